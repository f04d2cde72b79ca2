// Tells a message in private-use characters from icons and the tables of fonts.
import { decodeUtf8, isReadable } from "../utf8";

/** A prompt or a status line has a few icons in a row, never this many. */
export const SHORTEST_MESSAGE = 8;
/** Without a reading, a run needs this many changes from one character to another. */
const SHORTEST_CIPHER = 16;

export const PRIVATE_USE = [
  [0xe000, 0xf900],
  [0xf0000, 0x110000],
] as const;

export function isPrivateUse(cp: number): boolean {
  return (cp >= 0xe000 && cp <= 0xf8ff) || (cp >= 0xf0000 && cp <= 0x10ffff);
}

/** Nothing if the run is too short or too regular to be a message; else its text, if its low bytes spell any. */
export function judgePrivateUse(run: readonly number[]): { text?: string } | undefined {
  if (run.length < SHORTEST_MESSAGE) return undefined;
  const steps = run.slice(1).map((cp, i) => cp - (run[i] ?? 0));
  const changes = steps.filter((step) => step !== 0).length;
  const rises = steps.filter((step) => step > 0).length;
  // A table is sorted, or nearly. In a message, about half of the steps go down.
  if (changes < SHORTEST_MESSAGE - 2 || Math.max(rises, changes - rises) >= changes * 0.8) return undefined;
  const text = decodeUtf8(run.map((cp) => cp & 0xff));
  if (run.every((cp) => cp >> 8 === (run[0] ?? 0) >> 8) && isReadable(text)) return { text };
  return changes >= SHORTEST_CIPHER ? {} : undefined;
}
