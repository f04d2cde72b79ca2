// The one way to write a file that belongs to a person: a source file, an agent's settings, a baseline.
// Only its bytes change. Links, owner, mode, access lists and extended attributes stay, and a failure leaves the old bytes.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { errorCode, errorMessage } from "./errors";
import { lstatOrNothing } from "./file-io";
import { childProcess, crypto } from "./on-demand";

/** Node can neither read nor set an access list. With these flags, the system's `cp` carries them to another file. */
const COPY_ATTRIBUTES: Partial<Record<NodeJS.Platform, string[]>> = {
  // Naming `xattr` makes a failure to copy one an error.
  linux: ["--attributes-only", "--preserve=all", "--preserve=xattr"],
  darwin: ["-p"],
};
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * Gives a file new bytes, or makes it. A symbolic link is followed. If this throws, the file is as it was, unless
 * the error says otherwise.
 * @param old The bytes that the change was worked out from, or nothing for a new file. It throws if they are stale.
 */
export function writeUserFile(file: string, bytes: Buffer, old: Buffer | undefined): Promise<void> {
  return uninterrupted(() => {
    if (lstatOrNothing(file) && !fs.existsSync(file)) throw new Error("it is a link whose target is missing");
    if (!old) return create(file, bytes);
    const target = fs.realpathSync(file);
    // A rename would get past a file's write protection.
    fs.accessSync(target, fs.constants.W_OK);
    if (!replaceByCopy(target, bytes, old)) overwrite(target, bytes, old);
  });
}

/** Holds back Ctrl+C and its like until the work is done, and then lets the signal take its course. */
async function uninterrupted(work: () => void): Promise<void> {
  let caught: NodeJS.Signals | undefined;
  const hold = (signal: NodeJS.Signals): void => void (caught = signal);
  for (const signal of SIGNALS) process.on(signal, hold);
  try {
    work();
  } finally {
    // Signals are delivered when the event loop polls, which it has surely done after two turns.
    await nextTurn();
    await nextTurn();
    for (const signal of SIGNALS) process.off(signal, hold);
    if (caught && process.listenerCount(caught) === 0) process.kill(process.pid, caught);
  }
}

function withOpen(file: string, flags: string, use: (fd: number) => void): void {
  const fd = fs.openSync(file, flags);
  try {
    use(fd);
  } finally {
    fs.closeSync(fd);
  }
}

/** Writes a part of the bytes to the same offsets in the file. */
function writeRange(fd: number, bytes: Buffer, start: number, end: number): void {
  for (let at = start; at < end;) at += fs.writeSync(fd, bytes, at, end - at, at);
}

/** The file grows first, so that a full disk is met before any byte that it has is touched. */
function fill(fd: number, bytes: Buffer): void {
  const kept = Math.min(fs.fstatSync(fd).size, bytes.length);
  writeRange(fd, bytes, kept, bytes.length);
  writeRange(fd, bytes, 0, kept);
  fs.ftruncateSync(fd, bytes.length);
  fs.fsyncSync(fd);
}

function requireUnchanged(file: string, old: Buffer): void {
  if (!fs.readFileSync(file).equals(old)) throw new Error("it changed meanwhile");
}

function create(file: string, bytes: Buffer): void {
  if (lstatOrNothing(file)) throw new Error("it changed meanwhile");
  withOpen(file, "wx", (fd) => {
    try {
      fill(fd, bytes);
    } catch (error) {
      fs.unlinkSync(file);
      throw error;
    }
  });
}

/** Its length does not depend on the name of the file that it stands in for, which may be as long as names can be. */
function spareName(folder: string): string {
  return path.join(folder, `.plainsight-${crypto().randomInt(2 ** 47)}`);
}

/** Renames a finished copy over the file, which no crash can tear. Returns false where a copy cannot be the same file. */
function replaceByCopy(target: string, bytes: Buffer, old: Buffer): boolean {
  const flags = COPY_ATTRIBUTES[process.platform];
  const original = fs.statSync(target);
  if (!flags || original.nlink > 1) return false;
  const copy = spareName(path.dirname(target));
  try {
    if (childProcess().spawnSync("/bin/cp", [...flags, target, copy], { stdio: "ignore" }).status !== 0) return false;
    withOpen(copy, "r+", (fd) => fill(fd, bytes));
    const made = fs.statSync(copy);
    if (made.uid !== original.uid || made.gid !== original.gid || made.mode !== original.mode) return false;
    requireUnchanged(target, old);
    fs.renameSync(copy, target);
    return true;
  } catch (error) {
    // A file that is mounted into a container cannot be renamed over, nor another user's in a sticky folder.
    if (["EBUSY", "EPERM", "EACCES"].includes(errorCode(error) ?? "")) return false;
    throw error;
  } finally {
    fs.rmSync(copy, { force: true });
  }
}

function overwrite(target: string, bytes: Buffer, old: Buffer): void {
  requireUnchanged(target, old);
  withOpen(target, "r+", (fd) => {
    try {
      fill(fd, bytes);
    } catch (error) {
      if (putBack(target, fd, old)) throw error;
      throw new DamagedFile(error, old);
    }
  });
}

function putBack(target: string, fd: number, old: Buffer): boolean {
  try {
    fs.ftruncateSync(fd, old.length);
    writeRange(fd, old, 0, old.length);
  } catch {
    // What cannot be written now may not have been written before either.
  }
  return fs.readFileSync(target).equals(old);
}

/** A write in place failed half-way, and so did putting the old bytes back. The file is not as it was. */
export class DamagedFile extends Error {
  constructor(cause: unknown, old: Buffer) {
    const rescue = spareName(os.tmpdir());
    let advice = `its old bytes are in ${rescue}`;
    try {
      fs.writeFileSync(rescue, old, { flag: "wx", mode: 0o600 });
    } catch {
      advice = "restore it from a backup";
    }
    super(`it was written only in part (${errorMessage(cause)}); ${advice}`, { cause });
  }
}

/** What to tell a person after `writeUserFile` has thrown. */
export function writeFailure(name: string, error: unknown): string {
  return `${name} ${error instanceof DamagedFile ? "is damaged" : "is left as it is"}: ${errorMessage(error)}`;
}
