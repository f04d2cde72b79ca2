import { setImmediate } from "node:timers/promises";
import type { Entry } from "./types";

interface Batch {
  entries: Map<string, Entry>;
  bulk: boolean;
  written: Promise<void>;
}

/** Runs one instance's changes in order, and lets entries that arrive together share a write. */
export class WriteQueue {
  readonly #write: (entries: Entry[], bulk: boolean) => Promise<void>;
  #tail: Promise<unknown> = Promise.resolve();
  /** The last thing in the queue, if it is a batch that has not started. */
  #open: Batch | undefined;

  constructor(write: (entries: Entry[], bulk: boolean) => Promise<void>) {
    this.#write = write;
  }

  /** Runs a task after everything that is queued now. */
  run<T>(task: () => Promise<T>): Promise<T> {
    this.#open = undefined;
    const result = this.#tail.then(task);
    this.#tail = result.catch(() => undefined);
    return result;
  }

  /** Resolves when the entries are on disk. */
  add(entries: readonly Entry[], bulk: boolean): Promise<void> {
    if (this.#open?.bulk !== bulk) {
      const batch = new Map<string, Entry>();
      const written = this.run(async () => {
        await setImmediate();
        if (this.#open?.entries === batch) this.#open = undefined;
        await this.#write([...batch.values()], bulk);
      });
      this.#open = { entries: batch, bulk, written };
    }
    for (const entry of entries) this.#open.entries.set(entry.relPath, entry);
    return this.#open.written;
  }

  /** Resolves when all that is queued now has ended, well or not. */
  async drain(): Promise<void> {
    await this.#tail;
  }
}
