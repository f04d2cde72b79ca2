// A guard keeps two characters from forming a token. Taking it out would end a comment, or begin a mention.
import { isControl, isInvisible } from "../../unicode/properties";
import { plainSpelling } from "../characters/identifiers";
import type { Region } from "../syntax";
import { codePointAt, codePointBefore, widthOf } from "../text";
import type { Span } from "../types";
import { SPELLED_IN_PROSE, SPELLED, tokensIn } from "./joins";

/** How many visible characters on each side count. No token is longer. */
const SIGHT = 20;
/** How far to look for them. The bound keeps a flood of invisible characters linear. */
const REACH = 64;

function isUnseen(cp: number): boolean {
  return cp < 0xa0 ? isControl(cp) && cp !== 0x09 && cp !== 0x0a && cp !== 0x0d : isInvisible(cp);
}

/** CJK and full-width punctuation matter to emphasis. Any other character beyond ASCII is taken for a letter. */
function standIn(cp: number): string {
  if (cp < 0x80) return String.fromCharCode(cp);
  if (cp >> 6 === 0xc0 || cp >> 5 === 0x7f8) return ",";
  const plain = plainSpelling(String.fromCodePoint(cp));
  return plain < "\x80" ? plain : "\u00e9";
}

/**
 * What shows before an offset, as it would be with every other fix applied: so fixes that are each safe are safe together.
 * The text's start counts as a line break. Nothing if it is out of reach.
 */
function seenBefore(text: string, index: number): string | undefined {
  let seen = "";
  for (const limit = index - REACH; seen.length < SIGHT && index > limit;) {
    if (index <= 0) return `\n${seen}`;
    const cp = codePointBefore(text, index);
    if (!isUnseen(cp)) seen = standIn(cp) + seen;
    index -= widthOf(cp);
  }
  return seen || undefined;
}

function seenAfter(text: string, index: number): string | undefined {
  let seen = "";
  for (const limit = index + REACH; seen.length < SIGHT && index < limit;) {
    if (index >= text.length) return `${seen}\n`;
    const cp = codePointAt(text, index);
    if (!isUnseen(cp)) seen += standIn(cp);
    index += widthOf(cp);
  }
  return seen || undefined;
}

/** True if a match begins before `to` and ends after `from`. */
function matchesAcross(tokens: RegExp, text: string, from: number, to: number): boolean {
  tokens.lastIndex = 0;
  for (let match; (match = tokens.exec(text)) && match.index < to; tokens.lastIndex = match.index + 1) {
    if (match.index + match[0].length > from) return true;
  }
  return false;
}

/**
 * True if the characters on either side of a span would form a token once it is gone, or may.
 * @param kinds Only the tokens of the language's `syntax`, or `all`, with those that mean something to other tools.
 */
export function joinsToken(text: string, { start, end }: Span, region: Region, kinds: "syntax" | "all"): boolean {
  const before = seenBefore(text, start);
  const after = seenAfter(text, end);
  if (before === undefined || after === undefined) return true;
  // The line breaks that stand for the ends of the text are not real.
  if (end >= text.length && before.endsWith("\r")) return false;
  return matchesAcross(tokensIn(region)[kinds], before + after, before.length, before.length);
}

/** True if putting other letters in the place of a span would spell a word that a tool acts on. */
export function spellsActiveWord(text: string, { start, end }: Span, letters: string, { place }: Region): boolean {
  const before = seenBefore(text, start) ?? "";
  const whole = before + letters + (seenAfter(text, end) ?? "");
  const words = place === "prose" ? SPELLED_IN_PROSE : SPELLED;
  return matchesAcross(words, whole, before.length, before.length + letters.length);
}

const CLOSING_TAG = /(?<=<\/([a-z]{1,7}))[^ -~]{1,3}([a-z]{1,7})/iy;

/** The guards that stand between two word characters: in `$name` and in `</script`. */
export function guardsWord(text: string, start: number): boolean {
  if (text[start - 1] === "$") return true;
  CLOSING_TAG.lastIndex = start;
  const match = CLOSING_TAG.exec(text);
  return match !== null && /^(?:script|style|textarea)$/i.test(`${match[1]}${match[2]}`);
}

/** True if the edit takes out a U+FEFF, which JavaScript reads as a space, where a space may be needed. */
export function dividesWords(text: string, { start, end }: Span): boolean {
  // After a pattern, a word would be taken for its flags.
  const between = /[\w$./\u00aa-\uffff]/.test(text.charAt(start - 1)) && /[\w$\u00aa-\uffff]/.test(text.charAt(end));
  return between && text.slice(start, end).includes("\ufeff");
}
