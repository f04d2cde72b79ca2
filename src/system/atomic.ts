import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { errorCode } from "./errors";
import { crypto } from "./on-demand";

export interface WriteOptions {
  mode: number;
  /** Wait for the disk. Signed data can do without: a torn file fails its check and is a miss. */
  durable?: boolean;
  /** Runs at the last moment before the file is replaced, and throws to prevent that. */
  guard?: () => void;
}

/** How Windows refuses a rename while a reader or a virus scanner has the file open. */
const TRANSIENT = ["EPERM", "EBUSY", ...(process.platform === "win32" ? ["EACCES"] : [])];
/** With the delays below, about two seconds. */
const ATTEMPTS = 16;

function isTransient(error: unknown): boolean {
  return TRANSIENT.includes(errorCode(error) ?? "");
}

export async function retrying<T>(action: () => T | Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await action();
    } catch (error) {
      if (!isTransient(error) || attempt === ATTEMPTS) throw error;
      await sleep(Math.min(2 ** attempt, 200));
    }
  }
}

/** A name beside the target that nobody can guess, and so nobody can have planted a link at. */
function stagingName(target: string): string {
  return `${target}.${crypto().randomInt(2 ** 47)}`;
}

/** The name that a leftover temporary file was meant for, or the name itself. */
export function targetOf(name: string): string {
  return name.replace(/(?:\.\d+){1,8}$/, "");
}

function discard(file: string): void {
  try {
    fs.unlinkSync(file);
  } catch {
    // It was never made, or it has been renamed. Pruning takes whatever else is left.
  }
}

const ignoreSignal = (): void => undefined;

/**
 * Replaces a file of Plainsight's own whole or not at all; ./user-files.ts writes a person's.
 * A symlink at `target` is replaced, not followed.
 * write-file-atomic follows links and takes a short write on a full disk for a whole one,
 * so it writes to a staging name, and the result is checked before the last rename.
 */
export async function writeAtomically(target: string, data: Buffer, options: WriteOptions): Promise<void> {
  const { default: writeFileAtomic } = await import("write-file-atomic");
  // Node ignores the signal for a file size limit, but write-file-atomic ends the process on it unless somebody listens.
  if (!process.listeners("SIGXFSZ").includes(ignoreSignal)) process.on("SIGXFSZ", ignoreSignal);
  const staged = stagingName(target);
  try {
    await retrying(() => writeFileAtomic(staged, data, { mode: options.mode, fsync: options.durable === true }));
    if (fs.statSync(staged).size !== data.length) {
      throw Object.assign(new Error(`ENOSPC: no space left on device, write '${target}'`), { code: "ENOSPC" });
    }
    await retrying(() => {
      options.guard?.();
      fs.renameSync(staged, target);
    });
  } catch (error) {
    discard(staged);
    throw error;
  }
}

function withStaged<T>(target: string, data: string, use: (staged: string) => T): T {
  const staged = stagingName(target);
  try {
    fs.writeFileSync(staged, data, { flag: "wx" });
    return use(staged);
  } finally {
    discard(staged);
  }
}

/** Replaces a small file, for callers that cannot wait. */
export function replaceSync(target: string, data: string): void {
  withStaged(target, data, (staged) => fs.renameSync(staged, target));
}

/** Creates a file unless something has its name. Where there are hard links, nobody ever sees it empty. */
export function createExclusively(target: string, data: string): boolean {
  try {
    withStaged(target, data, (staged) => {
      try {
        fs.linkSync(staged, target);
      } catch (error) {
        if (errorCode(error) === "EEXIST") throw error;
        fs.writeFileSync(target, data, { flag: "wx" });
      }
    });
    return true;
  } catch (error) {
    if (errorCode(error) === "EEXIST") return false;
    throw error;
  }
}

/** Frees a name of a link, pipe or folder. Links are not followed, and what may hold data is moved aside, not deleted. */
export function clearWay(file: string, stats: fs.Stats): void {
  try {
    if (stats.isDirectory() && fs.readdirSync(file).length === 0) fs.rmdirSync(file);
    else if (stats.isDirectory() || stats.isFile()) fs.renameSync(file, `${stagingName(file)}.displaced`);
    else fs.unlinkSync(file);
  } catch (error) {
    // Another process was there first.
    if (errorCode(error) !== "ENOENT") throw error;
  }
}
