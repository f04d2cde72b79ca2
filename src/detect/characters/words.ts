// What the two rules about whole words share.
import { codePointsOf, skipBack, skipForward } from "../text";
import type { Edit, Span } from "../types";
import { isCjk, isUnspaced, isWordPart, lookalikes, styledLetters } from "../../unicode/properties";

/** Scripts without spaces meet Latin words all the time, so they end a word. */
function inWord(cp: number): boolean {
  if (cp < 0xe00) return isWordPart(cp);
  if (lookalikes().has(cp) || styledLetters().has(cp)) return true;
  return isWordPart(cp) && !isCjk(cp) && !isUnspaced(cp) && !(cp >= 0xac00 && cp <= 0xd7a3);
}

/** The word around `index`, reaching back no further than `limit`. */
export function wordAt(text: string, index: number, limit: number): Span {
  return { start: skipBack(text, index, inWord, limit), end: skipForward(text, index, inWord) };
}

/** The word with its letters swapped, and the fix that makes it so. */
export function swapping(
  word: string,
  span: Span,
  swap: (cp: number) => number,
): { fixed: () => string; fix: () => Edit[] } {
  const fixed = (): string =>
    codePointsOf(word)
      .map((cp) => String.fromCodePoint(swap(cp)))
      .join("");
  return { fixed, fix: () => [{ ...span, text: fixed() }] };
}
