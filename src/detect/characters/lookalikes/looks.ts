// Whether a text can have twin names at all. It needs no lexer, and so spares most texts the lexing.
import { perCodePoint } from "../../../unicode/lookup";
import { isAsciiLike, isAsciiWordPart, isInvisible, isMark, isWordPart } from "../../../unicode/properties";
import { skeleton } from "../../../unicode/skeleton";
import type { Trigger } from "../../first-pass/triggers";
import { codePointAt, codePointsOf, skipBack, widthOf } from "../../text";

export const ASCII_LIKE: Trigger = { characters: () => isAsciiLike.ranges() };

/** A text with more words than this is lexed, which bounds the memory that they take. */
const MAX_WORDS = 50_000;
const BEYOND_ASCII = /[^\0-\x7f]/g;

/** What a character does to the hash of a word's skeleton. Marks are only added, since their order does not count. */
interface Look {
  factor: number;
  term: number;
  likeAscii: boolean;
}

const lookOf = perCodePoint((cp): Look | null => {
  if (!isWordPart(cp) && !isAsciiLike(cp)) return null;
  const look = { factor: 1, term: 0, likeAscii: cp < 0x80 || isAsciiLike(cp) };
  for (const part of isInvisible(cp) ? [] : codePointsOf(skeleton(String.fromCodePoint(cp)))) {
    const factor = isMark(part) ? 1 : 65_599;
    look.factor = Math.imul(look.factor, factor);
    look.term = (Math.imul(look.term, factor) + Math.imul(part, part + 7919)) | 0;
  }
  return look;
});

/**
 * False if no word passes for an ASCII one, and no two look the same. Strings and comments count too.
 * @param shortest The length from which a word that passes for ASCII counts.
 * @param anyScript Whether to compare the other words as well.
 */
export function mayHaveTwins(text: string, shortest: number, anyScript: boolean): boolean {
  const spellings = new Map<number, string>();
  for (let index = 0; index < text.length;) {
    if (text.charCodeAt(index) < 0x80 && !(text.charCodeAt(++index) >= 0x80)) {
      BEYOND_ASCII.lastIndex = index;
      if (!BEYOND_ASCII.test(text)) return false;
      index = BEYOND_ASCII.lastIndex - 1;
    }
    const first = codePointAt(text, index);
    if (!lookOf(first)) {
      index += widthOf(first);
      continue;
    }
    const start = (index = skipBack(text, index, isAsciiWordPart));
    let hash = 0;
    let likeAscii = true;
    for (let cp, look; index < text.length && (look = lookOf((cp = codePointAt(text, index)))); index += widthOf(cp)) {
      hash = (Math.imul(hash, look.factor) + look.term) | 0;
      likeAscii &&= look.likeAscii;
    }
    // The selectors and joiners of emoji look like nothing.
    if (hash === 0) continue;
    if (likeAscii && index - start >= shortest) return true;
    if (!anyScript) continue;
    const known = spellings.get(hash >> 1);
    if (known === undefined) spellings.set(hash >> 1, text.slice(start, index));
    else if (known.length !== index - start || !text.startsWith(known, start)) return true;
    if (spellings.size > MAX_WORDS) return true;
  }
  return false;
}
