// Remembers what the person has been told, as hashes, in a file of the user's own.
import fs from "node:fs";
import path from "node:path";
import envPaths from "env-paths";
import { readSmallFile } from "../../system/file-io";
import { sha256 } from "../../system/hash";
import type { Notice } from "./verdict";
import { moreNotice } from "./words";

const KEY_LENGTH = 16;
/** At this size, about 30,000 notices, the file starts afresh. */
const SIZE_LIMIT = 512 * 1024;

/** The notices to give now. If the file cannot be used, they are given again. */
export function notYetTold(notices: Notice[], to: { agent: string; session: string; limit: number }): string[] {
  if (notices.length === 0) return [];
  const file = path.join(envPaths("plainsight", { suffix: "" }).data, "told");
  let before = "";
  try {
    before = readSmallFile(file, SIZE_LIMIT).toString("latin1");
  } catch {
    // Nothing has been told yet.
  }
  const told = new Set(before.split("\n"));
  const texts = new Set<string>();
  let added = "";
  for (const { text, once, eachSession } of notices) {
    if (once !== undefined) {
      const key = sha256([to.agent, eachSession ? to.session : "", once].join("\0")).slice(0, KEY_LENGTH);
      if (told.has(key)) continue;
      told.add(key);
      added += `${key}\n`;
    }
    texts.add(text);
  }
  try {
    if (added) {
      fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
      fs.writeFileSync(file, added, { flag: before ? "a" : "w", mode: 0o600 });
    }
  } catch {
    // Better twice than never.
  }
  const shown = [...texts].slice(0, to.limit);
  return texts.size > shown.length ? [...shown, moreNotice(texts.size - shown.length)] : shown;
}
