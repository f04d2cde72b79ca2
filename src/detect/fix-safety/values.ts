// A value is a character that a program means to hold: alone in a string, in a character class, or in a table.
import { isInvisible } from "../../unicode/properties";
import type { Region } from "../syntax";
import { endOfMatch } from "../syntax/lexer";
import { skipBack, skipForward } from "../text";
import type { Span } from "../types";

/** A list of every invisible character that text picks up by accident is shorter than this. */
const LONGEST_LIST = 64;
/** How far the brackets of a character class may be. */
const CLASS_REACH = 120;
/** So many different characters in a row, all beyond ASCII, are no word. */
const TABLE_STRETCH = 16;

export function holdsValues({ place, form }: Region): boolean {
  return place === "string" || place === "pattern" || form === "span";
}

/** Escapes, and what divides the choices in a pattern or a list. */
const BESIDE_A_VALUE = /^(?:\\+(?:u\{?[\da-f]{1,6}|x[\da-f]{2}|[^\\])|[^\\\w\u00a1-\u167f\u3040-\ufdff])*\\*$/i;

/** True if the string has no letter or digit besides the span. */
function standsAlone(text: string, { start, end }: Span, region: Region): boolean {
  if (region.end - region.start > LONGEST_LIST || end > region.end) return false;
  return BESIDE_A_VALUE.test(text.slice(region.start, start) + text.slice(end, region.end));
}

const CLASS_START = new RegExp(String.raw`(?<=(?<!\\)\[(?:\\.|[^[\]\r\n]){0,${CLASS_REACH}})`, "y");
const CLASS_END = new RegExp(String.raw`[^\]\r\n]{0,${CLASS_REACH}}\]`, "y");
/** Letters that go on as a word does, and not as ranges and escapes do. */
const WORD_BEFORE = /(?<=(?<![-\\]|\\[ux][\da-f]{0,3})\w)/iy;
const WORD_AFTER = /\w(?!-)/y;

/** True between the brackets of a character class. */
export function inBrackets(text: string, { start, end }: Span, region: Region): boolean {
  return (
    endOfMatch(CLASS_END, text, end) >= 0 &&
    CLASS_END.lastIndex <= region.end &&
    endOfMatch(CLASS_START, text, start) >= 0
  );
}

function inTable(text: string, { start, end }: Span, region: Region): boolean {
  const listed = (cp: number): boolean => cp > 0x7e;
  if (!listed(text.charCodeAt(start - 1)) && !listed(text.charCodeAt(end))) return false;
  const from = skipBack(text, start, listed, Math.max(region.start, start - TABLE_STRETCH));
  const ahead = text.slice(end, Math.min(region.end, end + TABLE_STRETCH));
  // Code pages have U+FFFD in their gaps.
  const units = (text.slice(from, end) + ahead.slice(0, skipForward(ahead, 0, listed))).replaceAll("\ufffd", "");
  for (let i = 1; i < units.length; i++) if (units.lastIndexOf(units.charAt(i), i - 1) >= 0) return false;
  return units.length >= TABLE_STRETCH;
}

/** True if the invisible characters of a span are values. A run that repeats itself may be a message, and is none. */
export function isValue(text: string, span: Span, region: Region): boolean {
  if (!holdsValues(region) || span.end - span.start > LONGEST_LIST) return false;
  if (span.end - span.start > 3) {
    const points = Array.from(text.slice(span.start, span.end)).filter((it) => isInvisible(it.codePointAt(0) ?? 0));
    if (new Set(points).size < points.length) return false;
  }
  if (standsAlone(text, span, region) || inTable(text, span, region)) return true;
  const inWord = endOfMatch(WORD_BEFORE, text, span.start) >= 0 && endOfMatch(WORD_AFTER, text, span.end) >= 0;
  return !inWord && inBrackets(text, span, region);
}

/** False for what a table of characters decodes to: one character, no letters, bytes that are no text, or an alphabet. */
export function isMessage(decoded: string): boolean {
  const start = decoded.slice(0, LONGEST_LIST);
  const ascends = start.length > 3 && [...start].every((it, i, all) => i === 0 || it > (all[i - 1] as string));
  const isBytes = /^[\da-f]{2} [\da-f]{2} [\da-f]{2}/.test(start) && /^[\da-f ]+$/.test(start);
  return decoded.length > 1 && !ascends && !isBytes && /[a-z\u00c0-\ufffc]/i.test(decoded);
}
