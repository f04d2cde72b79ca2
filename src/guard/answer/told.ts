// Remembers what the person has been told, as hashes, in a file of the user's own.
import { sha256 } from "../../system/hash";
import { append, dataFile, quietly } from "../data-files";
import { textOrEmpty } from "../tools/paths";

export interface Notice {
  text: string;
  /** What it is about. With this it is told once; without it, every time. */
  once?: string;
}

const KEY_LENGTH = 16;
/** At this size, about 30,000 notices, the file starts afresh. */
const SIZE_LIMIT = 512 * 1024;

/** The notices to give now. If the file cannot be used, they are given again. */
export function notYetTold<T extends Notice>(notices: T[], agent: string): T[] {
  if (notices.every(({ once }) => once === undefined)) return notices;
  const file = dataFile("told");
  const before = textOrEmpty(file, SIZE_LIMIT);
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
  if (added) quietly(() => append(file, added, before === ""));
  return fresh;
}
