// No watcher outlives its folder, and none can be set on a folder that is missing. So the root itself is polled.
import fs from "node:fs";

const POLL_MS = 1000;

function statOf(root: string): fs.Stats | undefined {
  try {
    return fs.statSync(root);
  } catch {
    return undefined;
  }
}

function isSame(before: fs.Stats | undefined, now: fs.Stats | undefined): boolean {
  if (!before || !now) return before === now;
  // A new folder often gets the old one's inode. Where no time of birth is kept, Node gives that of the last change.
  return before.ino === now.ino && (before.birthtimeMs === now.birthtimeMs || now.birthtimeMs === now.ctimeMs);
}

/** Tells when a folder goes, comes back or is made anew. */
export class RootWatch {
  readonly #timer = setInterval(() => this.check(), POLL_MS).unref();
  #seen: fs.Stats | undefined;

  constructor(
    private readonly root: string,
    private readonly onReplaced: () => void,
  ) {
    this.#seen = statOf(root);
  }

  check(): void {
    const now = statOf(this.root);
    if (isSame(this.#seen, now)) return;
    this.#seen = now;
    this.onReplaced();
  }

  close(): void {
    clearInterval(this.#timer);
  }
}
