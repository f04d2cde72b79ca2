// What a check can ask the first pass to watch for.

/** The bits are those of ./kernel.wat. */
export const SIGNS = {
  "not ASCII": 1,
  /** A control or invisible character, or a word of mixed letters: the survey might stop somewhere. */
  suspect: 2,
  "lone CR": 4,
  /** `SHORTEST_BLANKS` or more in a row, of ASCII spaces, line breaks and control characters. */
  blanks: 8,
  /** `Scan.encoded` is not empty. */
  encoded: 16,
  /** `Scan.candidates` is not empty. */
  candidates: 32,
} as const;

/** A tab counts as four columns, so this many can be wider than a screen. */
export const SHORTEST_BLANKS = 36;
/** The shortest sentence has about 21 bytes. Like the above, it must be more than the 16 that are read at once. */
export const SHORTEST_ENCODED = 28;

/** It fires if any of its parts is in the text. It may fire without, so it never stands in for the check itself. */
export interface Trigger {
  signs?: readonly (keyof typeof SIGNS)[];
  /** ASCII strings of two or more characters, in any letter case. The first four count. */
  marks?: readonly string[];
  /** Half-open ranges of code points beyond ASCII. It is called once a text has any. */
  characters?: () => Iterable<readonly [start: number, end: number]>;
}

/** Bits for what a text has, or for what a trigger waits for. */
export interface Seen {
  signs: number;
  marks: number;
  characters: number;
}

/** What the first pass knows about a text. Offsets are in UTF-16 units. */
export interface Sifted extends Seen {
  /** Where a word may begin as one of the opening words does. It misses none, and may give others too. */
  candidates: readonly number[];
  /** The start and the end, in turn, of each long run of Base64 or hex digits. */
  encoded: readonly number[];
}

export function fires(trigger: Seen, text: Seen): boolean {
  return ((trigger.signs & text.signs) | (trigger.marks & text.marks) | (trigger.characters & text.characters)) !== 0;
}
