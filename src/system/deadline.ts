// A time by which this process must have answered. Only the hook sets one. No timer fires while synchronous code
// runs, so such code is run under V8's own watchdog.
import { Script } from "node:vm";

export const OUT_OF_TIME = "it ran out of time";

const SLOT = "plainsight.work";
let deadline: number | undefined;
let caller: Script | undefined;

/** @param time As `Date.now` counts. */
export function setDeadline(time: number): void {
  deadline = time;
}

/**
 * How many milliseconds one piece of work may take, if there is a deadline: half of what is left, so that a slow
 * piece leaves time for those after it. Throws if the time is up.
 */
export function timeLeft(): number | undefined {
  if (deadline === undefined) return undefined;
  const share = Math.floor((deadline - Date.now()) / 2);
  if (share < 1) throw new Error(OUT_OF_TIME);
  return share;
}

/** Runs synchronous work, and throws if it takes longer than `timeLeft` allows. */
export function inTime<T>(work: () => T): T {
  const timeout = timeLeft();
  if (timeout === undefined) return work();
  Reflect.set(globalThis, Symbol.for(SLOT), work);
  caller ??= new Script(`globalThis[Symbol.for("${SLOT}")]()`);
  try {
    return caller.runInThisContext({ timeout, displayErrors: false }) as T;
  } catch (error) {
    const timedOut = (error as { code?: unknown } | undefined)?.code === "ERR_SCRIPT_EXECUTION_TIMEOUT";
    throw timedOut ? new Error(OUT_OF_TIME) : error;
  } finally {
    Reflect.deleteProperty(globalThis, Symbol.for(SLOT));
  }
}
