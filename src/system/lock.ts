import fs from "node:fs";
import os from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { clearWay, createExclusively, retrying } from "./atomic";
import { errorCode, isMissing } from "./errors";
import { identityOf, lstatOrNothing, readSmallFile } from "./file-io";
import { crypto } from "./on-demand";

/** A holder that has shown no sign of life for this long is taken to be gone. */
export const LOCK_TTL_MS = 5000;
const HEARTBEAT_MS = 1000;
/** How long to wait for one live holder. Giving up costs a rescan; waiting on would hang the command. */
const PATIENCE_MS = 60_000;
export const TAKEOVER_SUFFIX = ".takeover";

/** Throws if the lock has been taken over. Call it at the last moment before each change. */
export type Guard = () => void;

/** Runs work under a lock, from the start again if its guard finds the lock lost. */
export type Locked = (work: (guard: Guard) => Promise<void>) => Promise<void>;

class LockLost extends Error {}

function readHolder(file: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(readSmallFile(file, 1024, false).toString()) as Record<string, unknown>;
  } catch {
    return undefined;
  }
}

function isDead(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // A killed process stays a zombie until its parent notices.
    return process.platform === "linux" && /\) Z [^)]*$/.test(fs.readFileSync(`/proc/${pid}/stat`, "latin1"));
  } catch (error) {
    return errorCode(error) === "ESRCH";
  }
}

function isStale(file: string, stats: fs.Stats): boolean {
  // A time far in the future comes from a clock that was set back.
  if (!stats.isFile() || Math.abs(Date.now() - stats.mtimeMs) > LOCK_TTL_MS) return true;
  const { pid, host } = readHolder(file) ?? {};
  return host === os.hostname() && Number.isInteger(pid) && Number(pid) > 0 && isDead(Number(pid));
}

function removeIfUnchanged(file: string, stats: fs.Stats): void {
  if (identityOf(lstatOrNothing(file)) !== identityOf(stats)) return;
  if (stats.isFile()) fs.rmSync(file, { force: true });
  else clearWay(file, stats);
}

/** Removes a stale lock. Only one waiter at a time may, or the second would remove the first one's new lock. */
function takeOver(file: string, stale: fs.Stats, holder: string): void {
  const claim = file + TAKEOVER_SUFFIX;
  if (createExclusively(claim, holder)) {
    try {
      removeIfUnchanged(file, stale);
    } finally {
      fs.rmSync(claim, { force: true });
    }
    return;
  }
  const rival = lstatOrNothing(claim);
  if (rival && isStale(claim, rival)) removeIfUnchanged(claim, rival);
}

/** A crash-safe lock between the processes of one machine. */
export class FileLock {
  readonly #file: string;
  readonly #prepare: () => void;

  /** @param prepare Makes sure that the lock's folder exists and is safe to write in. */
  constructor(file: string, prepare: () => void) {
    this.#file = file;
    this.#prepare = prepare;
  }

  /** What the holder, live or not, said that it was doing. */
  purpose(): unknown {
    return readHolder(this.#file)?.purpose;
  }

  async hold(work: (guard: Guard) => Promise<void>, purpose?: string): Promise<void> {
    for (;;) {
      const token = await this.#acquire(purpose);
      const held = (): boolean => readHolder(this.#file)?.token === token;
      let lastBeat = performance.now();
      const beat = (): void => {
        lastBeat = performance.now();
        const now = Date.now() / 1000;
        try {
          if (held()) fs.lutimesSync(this.#file, now, now);
        } catch {
          // The guard will tell if the lock is gone.
        }
      };
      const heartbeat = setInterval(beat, HEARTBEAT_MS).unref();
      try {
        return await work(() => {
          if (performance.now() - lastBeat > HEARTBEAT_MS) beat();
          if (!held()) throw new LockLost();
        });
      } catch (error) {
        if (!(error instanceof LockLost)) throw error;
      } finally {
        clearInterval(heartbeat);
        // A lock that cannot be removed goes stale by itself.
        await retrying(() => held() && fs.rmSync(this.#file, { force: true })).catch(() => undefined);
      }
    }
  }

  async #acquire(purpose: string | undefined): Promise<string> {
    const token = crypto().randomUUID();
    const holder = JSON.stringify({ pid: process.pid, host: os.hostname(), token, purpose });
    let waitingFor: unknown;
    for (let since = performance.now(); performance.now() - since < PATIENCE_MS; await sleep(2 + Math.random() * 18)) {
      this.#prepare();
      try {
        const stats = lstatOrNothing(this.#file);
        if (stats && isStale(this.#file, stats)) await retrying(() => takeOver(this.#file, stats, holder));
        if (!lstatOrNothing(this.#file) && (await retrying(() => createExclusively(this.#file, holder)))) return token;
      } catch (error) {
        if (!isMissing(error)) throw error;
      }
      const current = readHolder(this.#file)?.token;
      if (typeof current === "string" && current !== waitingFor) [waitingFor, since] = [current, performance.now()];
    }
    throw new Error(`Another process has held ${this.#file} for over a minute`);
  }
}
