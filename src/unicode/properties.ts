// Character properties from the generated tables. The runtime's own would differ between editor and command line.
import { codePointGroups, codePointMap, codePointSet } from "./lookup";
import * as tables from "./tables";

export const isInvisible = codePointSet(tables.INVISIBLE);
export const isLetter = codePointSet(tables.LETTER);
export const isMark = codePointSet(tables.MARK);
const isDigit = codePointSet(tables.DIGIT);
export const isUppercase = codePointSet(tables.UPPERCASE);
/** Invisible, and yet a legal part of an identifier. */
export const continuesIdentifier = codePointSet(tables.ID_CONTINUE);
export const isLatin = codePointSet(tables.LATIN);
export const isGreek = codePointSet(tables.GREEK);
export const isCyrillic = codePointSet(tables.CYRILLIC);
/** Letters of the other alphabets that have many Latin look-alikes. */
export const isOtherAlphabet = codePointSet(tables.ALPHABETIC_SCRIPT);
export const isCjk = codePointSet(tables.CJK);
export const isIdeograph = codePointSet(tables.IDEOGRAPH);
export const isRightToLeft = codePointSet(tables.RIGHT_TO_LEFT);
/** In a script whose spelling uses the two joiners. */
export const usesJoiners = codePointSet(tables.JOINING);
/** In a script that marks word breaks with a zero-width space. */
export const isUnspaced = codePointSet(tables.UNSPACED);
export const isEmoji = codePointSet(tables.EMOJI);
export const isPictograph = codePointSet(tables.PICTOGRAPH);
/** Beyond ASCII, and looking like ASCII letters or digits, or like nothing. */
export const isAsciiLike = codePointSet(tables.ASCII_LIKE);
/** Unassigned or for private use. */
export const isUnused = codePointSet(tables.UNUSED);

/** Letters of other scripts, to the ASCII letter that each imitates. */
export const lookalikes = codePointMap(tables.LOOKALIKES);
/** The same for letters that look like a small capital. */
export const smallCapitals = codePointMap(tables.SMALL_CAPITALS);
/** The same for Latin letters, such as those of phonetics. */
export const latinLookalikes = codePointMap(tables.LATIN_LOOKALIKES);
/** Full-width, mathematical and letter-like forms, to their ASCII letter. */
export const styledLetters = codePointMap(tables.STYLED);
/** Punctuation, and letters that look like it, to the ASCII sign that each passes for. */
export const signs = codePointGroups(tables.SIGNS);
/** Base characters, to one hex digit for each of the selectors from U+FE00 that they may take. */
export const variationSequences = codePointMap(tables.VARIATION_SEQUENCES);

export function isControl(cp: number): boolean {
  return (cp >= 0 && cp < 0x20) || (cp >= 0x7f && cp < 0xa0);
}

export function isAsciiLetter(cp: number): boolean {
  return (cp >= 0x41 && cp <= 0x5a) || (cp >= 0x61 && cp <= 0x7a);
}

export function isAsciiWordPart(cp: number): boolean {
  return isAsciiLetter(cp) || (cp >= 0x30 && cp <= 0x39) || cp === 0x5f;
}

export function isWordPart(cp: number): boolean {
  return cp < 0x80 ? isAsciiWordPart(cp) : isLetter(cp) || isMark(cp) || isDigit(cp);
}

/** Part of a word that has spaces around it. Other scripts meet Latin words and addresses without any. */
export function isSpacedWordPart(cp: number): boolean {
  return isWordPart(cp) && (cp < 0xe00 || !(isCjk(cp) || isUnspaced(cp) || (cp >= 0xac00 && cp <= 0xd7a3)));
}

/** The byte that a variation selector stands for, or -1 for any other character. */
export function selectorValue(cp: number): number {
  if (cp >= 0xfe00 && cp <= 0xfe0f) return cp - 0xfe00;
  return cp >= 0xe0100 && cp <= 0xe01ef ? cp - 0xe0100 + 16 : -1;
}
