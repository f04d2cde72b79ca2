import { setImmediate } from "node:timers/promises";

/** Synchronous I/O is several times faster than asynchronous. Slices this long leave room for other work. */
const SLICE_MS = 8;

/** Milliseconds that never run backwards. The first use of `performance` would cost a millisecond. */
export function clock(): number {
  return process.uptime() * 1000;
}

/** Lets a long synchronous loop share its thread: `if (pace.due()) await pace.rest()`. */
export class Pace {
  #since = clock();
  #calls = 0;

  /** @param stride How many steps to take between two looks at the clock. */
  constructor(private readonly stride = 32) {}

  due(): boolean {
    return ++this.#calls % this.stride === 0 && clock() - this.#since > SLICE_MS;
  }

  async rest(): Promise<void> {
    await setImmediate();
    this.#since = clock();
  }
}
