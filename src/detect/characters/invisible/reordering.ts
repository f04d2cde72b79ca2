// What a range of direction controls does to the text in it and after it.
import { isRightToLeft, isWordPart } from "../../../unicode/properties";
import type { Scan } from "../../rule";
import { isValue } from "../../fix-safety/values";
import { syntaxOf, type Region } from "../../syntax";
import { codePointAt, codePointBefore, hasCodePoint, lineAfter, lineBefore } from "../../text";
import type { Span } from "../../types";
import { isRightToLeftNear, isRightTurnNear } from "../nearby";

export type Effect = "reorders" | "splits a word" | "none";

const OVERRIDE = /[\u202d\u202e]/;
const ISOLATE = /[\u2066-\u2068]/;
const TURNS_RIGHT = /[\u202b\u202e\u2067\u200f\u061c]/;
const PLACEHOLDER =
  /[$%#]?\{\{? ?[\w$.,:#-]{0,40} ?\}\}?|%(?:\d\$|\(\w{1,40}\))?[-.\d]{0,6}l{0,2}[a-zA-Z@]|[$%]\w{1,40}|<\/?[\w.:-]{1,40}(?: [\w-]{1,20}="[^"<>]{0,80}"){0,4} ?\/?>|https?:\/\/[\w./?=&%#~-]{1,200}|\\.|&#?\w{1,8};/g;
const CODE = /\/\*|\*\/|\/\/|-->|<!--|[{}]|&&|\|\||[\w)\]] ?[;=]|\w\([\w, ]{0,40}\)/;
/** How far along the line to look for right-to-left text or an enclosing quote. */
const REACH = 200;
/** No translated message has a longer line. */
const LONGEST_MESSAGE = 1000;

function hasRightToLeft(text: string): boolean {
  return hasCodePoint(text, isRightToLeft);
}

/** What may follow a string or comment on its line without being code that could be misread. */
const ONLY_CLOSERS = /(?:["'`/\])};,\s]|(?<=\/)[dgimsuvy]{1,4}|\*\/|-->|<\/[\w:-]{1,40}>){0,24}?(?:[\r\n]|$)/y;
/** Windows puts an embedding before the paths that it copies, and phones before their numbers. */
const PASTED = /\u202a(?:[A-Z]:\\|\+?\d)/y;

function isFollowedBy(expression: RegExp, text: string, index: number): boolean {
  expression.lastIndex = index;
  return expression.test(text);
}

/** True if controls that are left open have no code to reorder, and have a reason to be there. */
export function isHarmlessOpen(scan: Scan, span: Span, region: Region): boolean {
  const { text } = scan;
  if (region.place === "code" || region.place === "unsure") return false;
  const rest = lineAfter(text, span.start, Math.min(region.end - span.start, LONGEST_MESSAGE));
  const restEnd = span.start + rest.length;
  if (restEnd < span.end || rest.length === LONGEST_MESSAGE) return false;
  const endsLine = isFollowedBy(ONLY_CLOSERS, text, restEnd);
  const turnsRight = TURNS_RIGHT.test(rest);
  const movesNothing = (): boolean =>
    !turnsRight && !isRightToLeftNear(scan, { start: span.start, end: span.start }, LONGEST_MESSAGE);
  if (isHeld(text, span, region)) return endsLine || movesNothing();
  // In a file of translations, a control with only an ellipsis or the like after it puts that on the other side.
  if (endsLine && region.language.family === "data" && /^.[\u2010-\u2027]{1,3}$/.test(rest)) return true;
  if (OVERRIDE.test(rest)) return false;
  if (isFollowedBy(PASTED, text, span.start) && movesNothing()) return true;
  // A translator's slip. Outside strings, only the embeddings that keyboards have count as one.
  if (!endsLine || (region.place !== "string" && ISOLATE.test(rest))) return false;
  const words = rest.replace(PLACEHOLDER, " ");
  const translated =
    hasRightToLeft(rest) ||
    hasRightToLeft(
      text
        .slice(Math.max(region.start, span.start - REACH), span.start)
        .split("\n")
        .pop() ?? "",
    );
  return translated && !CODE.test(words) && (!turnsRight || hasRightToLeft(words) || !/[A-Za-z]/.test(words));
}

/** True if the controls are values, with no text between them. */
function isHeld(text: string, span: Span, region: Region): boolean {
  return span.end <= region.end && isValue(text, span, region) && !/\w/.test(text.slice(span.start, span.end));
}

/** What a closed range does to the text. Nothing if the text needs it. */
export function effectOfClosed(scan: Scan, span: Span, inner: string): Effect | undefined {
  const { text } = scan;
  const whole = text.slice(span.start, span.end);
  const hasAscii = /[!-~]/.test(inner);
  const rightToLeft = hasRightToLeft(inner);
  const overrides = OVERRIDE.test(whole);
  if (rightToLeft && !hasAscii && !overrides) return undefined;
  const region = scan.ask(syntaxOf).at(span.start);
  const inOneString = region.place === "string" && span.end <= region.end;
  if (!hasAscii && !rightToLeft && isHeld(text, span, region)) return "none";
  if (overrides) return "reorders";
  // A message in a file of translations has braces and semicolons, and yet is no code.
  if (rightToLeft && inOneString && region.language.family === "data") return undefined;
  const words = hasAscii ? inner.replace(PLACEHOLDER, " ") : inner;
  if (hasAscii && (CODE.test(words) || (!inOneString && leavesString(text, span.start, words)))) return "reorders";
  if (rightToLeft) return undefined;
  const hasWords = hasAscii && /[A-Za-z]/.test(words);
  if (isRightToLeftNear(scan, span, REACH)) {
    // Keeping a name or a placeholder in order is what these controls are for.
    if (hasWords && isRightTurnNear(scan, span, 0)) return "reorders";
    if (/[^\u202a-\u202e\u2066-\u2069]/.test(inner)) return undefined;
  } else {
    // Libraries for translation put this isolate around every value, and tests then expect it.
    const formatted = inOneString && whole.startsWith("\u2068");
    if (isRightTurnNear(scan, span, REACH) || (hasWords && scan.fileClass === "code" && !formatted)) return "reorders";
  }
  // Left-to-right controls in left-to-right text move nothing. They come along with pasted phone numbers and names.
  const joins = (left: number, right: number): boolean =>
    isWordPart(codePointBefore(text, left)) && isWordPart(codePointAt(text, right));
  const splitsWord =
    inner === "" ? joins(span.start, span.end) : joins(span.start, span.start + 1) || joins(span.end - 1, span.end);
  return splitsWord ? "splits a word" : "none";
}

/** True if the range starts inside a quoted string and takes in its closing quote. */
function leavesString(text: string, start: number, inner: string): boolean {
  return (
    /["'`]/.test(inner) &&
    ['"', "'", "`"].some((mark) => {
      if (!inner.includes(mark)) return false;
      const opened = lineBefore(text, start, REACH).replace(/\\./g, "").split(mark).length % 2 === 0;
      // Within a Hebrew word, quote marks spell abbreviations and foreign sounds.
      const bare = inner.replace(/(?<=[\u05d0-\u05ea])["'](?=[\u05d0-\u05ea])/g, "");
      return opened && bare.includes(mark);
    })
  );
}
