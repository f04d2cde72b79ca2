// What the two rules about whole words share.
import { codePointsOf, skipBack, skipForward, truncate } from "../text";
import type { Span } from "../types";
import { isSpacedWordPart, lookalikes, styledLetters } from "../../unicode/properties";

function inWord(cp: number): boolean {
  return isSpacedWordPart(cp) || (cp >= 0xe00 && (lookalikes().has(cp) || styledLetters().has(cp)));
}

/** The word around `index`, reaching back no further than `limit`. */
export function wordAt(text: string, index: number, limit: number): Span {
  return { start: skipBack(text, index, inWord, limit), end: skipForward(text, index, inWord) };
}

/** The word with its letters swapped. */
export function respelled(word: string, swap: (cp: number) => number): string {
  let result = "";
  // In pieces, since a word may be longer than a call has room for arguments.
  for (let index = 0, piece; index < word.length; index += piece.length) {
    piece = truncate(word.slice(index, index + 1025), 1024);
    result += String.fromCodePoint(...codePointsOf(piece).map(swap));
  }
  return result;
}
