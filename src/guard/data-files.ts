// The hook's own files, in the person's data folder. Hooks run at once, so each change is one call of the system.
import fs from "node:fs";
import path from "node:path";
import envPaths from "env-paths";
import { lstatOrNothing } from "../system/file-io";

/** A pipe or a link in the file's place fails the call, and neither hangs it nor leads elsewhere. */
const { O_WRONLY, O_CREAT, O_APPEND, O_TRUNC } = fs.constants;
const { O_NONBLOCK = 0, O_NOFOLLOW = 0 } = fs.constants as Partial<typeof fs.constants>;
const DAY_MS = 24 * 3600 * 1000;

export function dataFile(...names: string[]): string {
  return path.join(envPaths("plainsight", { suffix: "" }).data, ...names);
}

export function append(file: string, text: string, afresh = false): void {
  fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
  const fd = fs.openSync(file, O_WRONLY | O_CREAT | O_NONBLOCK | O_NOFOLLOW | (afresh ? O_TRUNC : O_APPEND), 0o600);
  try {
    if (fs.fstatSync(fd).isFile()) fs.writeSync(fd, text);
  } finally {
    fs.closeSync(fd);
  }
}

/** Sets the time of an empty file. A new one clears its folder of those that are older than so many days. */
export function touch(file: string, daysKept = Infinity): void {
  const now = new Date();
  if (lstatOrNothing(file)) return fs.lutimesSync(file, now, now);
  append(file, "");
  const folder = path.dirname(file);
  for (const other of daysKept < Infinity ? fs.readdirSync(folder).map((name) => path.join(folder, name)) : [])
    if ((lstatOrNothing(other)?.mtimeMs ?? Infinity) < now.getTime() - daysKept * DAY_MS) fs.unlinkSync(other);
}

/** The answer matters more than its record. */
export function quietly(action: () => void): void {
  try {
    action();
  } catch {
    // See above.
  }
}
