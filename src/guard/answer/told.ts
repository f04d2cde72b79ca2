// Remembers what the person has been told, as hashes, in a file of the user's own.
import fs from "node:fs";
import path from "node:path";
import envPaths from "env-paths";
import { readSmallFile } from "../../system/file-io";
import { sha256 } from "../../system/hash";

export interface Notice {
  text: string;
  /** What it is about. With this it is told once; without it, every time. */
  once?: string;
}

const KEY_LENGTH = 16;
/** At this size, about 30,000 notices, the file starts afresh. */
const SIZE_LIMIT = 512 * 1024;
/** A pipe or a link in the file's place fails the call, and neither hangs it nor leads elsewhere. */
const { O_WRONLY, O_CREAT, O_APPEND, O_TRUNC } = fs.constants;
const { O_NONBLOCK = 0, O_NOFOLLOW = 0 } = fs.constants as Partial<typeof fs.constants>;

function add(file: string, keys: string, afresh: boolean): void {
  fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
  const fd = fs.openSync(file, O_WRONLY | O_CREAT | O_NONBLOCK | O_NOFOLLOW | (afresh ? O_TRUNC : O_APPEND), 0o600);
  try {
    if (fs.fstatSync(fd).isFile()) fs.writeSync(fd, keys);
  } finally {
    fs.closeSync(fd);
  }
}

/** The notices to give now. If the file cannot be used, they are given again. */
export function notYetTold<T extends Notice>(notices: T[], agent: string): T[] {
  if (notices.every(({ once }) => once === undefined)) return notices;
  const file = path.join(envPaths("plainsight", { suffix: "" }).data, "told");
  let before = "";
  try {
    before = readSmallFile(file, SIZE_LIMIT).toString("latin1");
  } catch {
    // Nothing has been told yet.
  }
  const told = new Set(before.split("\n"));
  let added = "";
  const fresh = notices.filter(({ once }) => {
    if (once === undefined) return true;
    const key = sha256(`${agent}\0${once}`).slice(0, KEY_LENGTH);
    if (told.has(key)) return false;
    told.add(key);
    added += `${key}\n`;
    return true;
  });
  try {
    if (added) add(file, added, before === "");
  } catch {
    // Better twice than never.
  }
  return fresh;
}
