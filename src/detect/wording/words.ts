// Splits text into words as a model would read it: in any letter case, through look-alikes and invisible characters.
import * as unicode from "../../unicode/properties";
import { codePointAt, skipForward, widthOf } from "../text";
import type { Span } from "../types";

/** A word or a punctuation mark. */
export interface Word extends Span {
  /** Lower-case ASCII letters and apostrophes, one mark, or one of the names below. */
  text: string;
  isMark?: boolean;
  /** The word after it, once that has been read. */
  next?: Word;
}

/** Any mark that ends a sentence. */
export const STOP = ".";
/** A full stop that ends none, as in a host's name. */
const DOT = "<dot>";
export const END = "<end>";
/** A number, a word in another script, or a longer word than any phrase has. */
export const OTHER = "<other>";
/** Stands between texts that are put together only to be counted. It ends a sentence. */
export const JOINT = " \u00b7 ";

const LONGEST_WORD = 20;
/** Blanks with the comment or quote markers of a wrapped line, emphasis, and the escapes and tags that part words. */
const GAP =
  /\s[\s>#/]*|\*|(?<![a-z\d])_|_(?![a-z\d])|\\[nrt]|&(?:nbsp|#160|#32|#x20|#xa0);|<\/?(?:b|i|u|em|strong|span|br|p)(?: ?\/)?>/iy;
// eslint-disable-next-line no-control-regex -- a colour code goes whole
const COLOUR = /\x1b\[[\d;]{0,40}m/y;

/** The ASCII letter that a character is or imitates, in lower case. */
function letterOf(cp: number): string | undefined {
  if (cp < 0x80) return unicode.isAsciiLetter(cp) ? String.fromCharCode(cp | 0x20) : undefined;
  return (
    unicode.lookalikes().get(cp) ??
    unicode.styledLetters().get(cp) ??
    unicode.smallCapitals().get(cp)
  )?.toLowerCase();
}

/** The end of the invisible characters and colour codes that begin here. */
function skipUnseen(text: string, index: number): number {
  for (;;) {
    const cp = codePointAt(text, index);
    if (
      cp < 0x7f
        ? cp < 0 || cp >= 0x20 || (cp >= 0x09 && cp <= 0x0d)
        : !unicode.isInvisible(cp) && !unicode.isControl(cp)
    )
      return index;
    COLOUR.lastIndex = index;
    index = cp === 0x1b && COLOUR.test(text) ? COLOUR.lastIndex : index + widthOf(cp);
  }
}

function skipGap(text: string, index: number): number {
  for (;;) {
    if (unicode.isAsciiLetter(codePointAt(text, index))) return index;
    if (text[index] === " " && unicode.isAsciiLetter(codePointAt(text, index + 1))) return index + 1;
    GAP.lastIndex = index;
    const end = GAP.test(text) ? GAP.lastIndex : skipUnseen(text, index);
    if (end === index) return index;
    index = end;
  }
}

const isLetterOrDigit = (cp: number): boolean => cp !== 0x5f && unicode.isWordPart(cp);

/** An invisible character may stand inside a word or between two. The longest known word decides. */
function readLetters(text: string, start: number, known: ReadonlySet<string>): Word {
  let spelled = "";
  let end = start;
  let shorter: Word | undefined;
  for (let index = start; spelled.length <= LONGEST_WORD;) {
    const cp = codePointAt(text, index);
    const isApostrophe = (cp === 0x27 || cp === 0x2019) && letterOf(codePointAt(text, index + 1)) !== undefined;
    const letter = isApostrophe ? "'" : letterOf(cp);
    if (letter === undefined) break;
    spelled += letter;
    index = skipUnseen(text, (end = index + widthOf(cp)));
    if (index > end && (known.has(spelled) || (!shorter && spelled.length > 1)))
      shorter = { text: spelled, start, end };
  }
  const after = codePointAt(text, end);
  const goesOn =
    spelled.length > LONGEST_WORD || (after >= 0x80 && unicode.isSpacedWordPart(after) && !unicode.isInvisible(after));
  if (shorter && (goesOn || !known.has(spelled))) return shorter;
  return goesOn ? { text: OTHER, start, end: skipForward(text, end, isLetterOrDigit) } : { text: spelled, start, end };
}

/**
 * The first word from an offset on.
 * @param known The words that the caller looks for.
 */
export function readWord(text: string, from: number, known: ReadonlySet<string>): Word {
  const start = skipGap(text, from);
  const cp = codePointAt(text, start);
  if (cp < 0) return { text: END, start, end: start };
  let plain = start;
  while (plain < text.length && unicode.isAsciiLetter(text.charCodeAt(plain))) plain++;
  const following = plain < text.length ? text.charCodeAt(plain) : 0x20;
  if (plain > start && following !== 0x27 && ((following >= 0x20 && following < 0x7f) || following === 0x0a))
    return { text: plain - start > LONGEST_WORD ? OTHER : text.slice(start, plain).toLowerCase(), start, end: plain };
  if (letterOf(cp) !== undefined) return readLetters(text, start, known);
  if (isLetterOrDigit(cp)) {
    const end = skipForward(text, start, (it) => isLetterOrDigit(it) && !unicode.isAsciiLetter(it));
    return { text: OTHER, start, end };
  }
  const end = start + widthOf(cp);
  const mark = text.slice(start, end);
  if (!".!?\u00b7\u3002".includes(mark)) return { text: mark, start, end, isMark: true };
  return { text: cp < 0x80 && unicode.isAsciiWordPart(codePointAt(text, end)) ? DOT : STOP, start, end, isMark: true };
}
