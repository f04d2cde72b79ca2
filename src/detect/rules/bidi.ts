// PST001, PST002: explicit direction controls, paired as UAX #9 pairs them.
import { isRightToLeftNear } from "../characters/invisible-context";
import { removing, type Details, type Rule, type RuleFile, type Scan } from "../rule";
import { reportForRemoval, reportWithCare } from "../safety/mend";
import { holdsValues, isValue } from "../safety/values";
import { syntaxOf, type Region } from "../syntax";
import { codePointAt, codePointBefore, hasCodePoint, lineAfter, lineBefore } from "../text";
import type { Span } from "../types";
import { labelOf, nameOf } from "../../unicode/names";
import { isRightToLeft, isWordPart } from "../../unicode/properties";
import { PSU001, PSU002 } from "./invisible";

const PST001: Rule = {
  id: "PST001",
  title: "Reordered text",
  category: "TROJAN_SOURCE",
  severity: "CRITICAL",
  finds: "Closed bidirectional controls that can reorder code or left-to-right text.",
  why: "People see the characters in one order while compilers and agents read them in another.",
  quietOn: "Balanced embeddings and isolates around right-to-left text, or around a placeholder in such text.",
  suggestion: "Remove the controls, then read the line again.",
  safeFix: "Removes the controls. From a string, only if they override or enclose what looks like code.",
};

const PST002: Rule = {
  id: "PST002",
  title: "Unclosed direction control",
  category: "TROJAN_SOURCE",
  severity: "CRITICAL",
  finds: "A bidirectional control that is still open at the end of its line.",
  why: "The rest of the line can be shown in another order than compilers and agents read it.",
  quietOn:
    "Controls that are closed on the same line, which PST001 judges. One with no code after it is LOW if it is a value or ends a right-to-left message, and so is the embedding before a pasted path or number.",
  suggestion: "Remove the controls, then read the line again.",
  safeFix: "Removes the controls, but not a value, nor from a string if they reorder no code.",
};

const PDF = 0x202c;
const PDI = 0x2069;
const CONTROL_OR_BREAK = /[\u202a-\u202e\u2066-\u2069\r\n]/g;
const OPENER = /[\u202a\u202b\u202d\u202e\u2066-\u2068]/;
const OVERRIDE = /[\u202d\u202e]/;
const ISOLATE = /[\u2066-\u2068]/;
const TURNS_RIGHT = /[\u202b\u202e\u2067\u200f\u061c]/;
const RIGHT_TO_LEFT_CONTROL = /[\u202b\u2067\u200f\u061c]/;
const PLACEHOLDER =
  /[$%#]?\{\{? ?[\w$.,:#-]{0,40} ?\}\}?|%(?:\d\$|\(\w{1,40}\))?[-.\d]{0,6}l{0,2}[a-zA-Z@]|[$%]\w{1,40}|<\/?[\w.:-]{1,40}(?: [\w-]{1,20}="[^"<>]{0,80}"){0,4} ?\/?>|https?:\/\/[\w./?=&%#~-]{1,200}|\\.|&#?\w{1,8};/g;
const CODE = /\/\*|\*\/|\/\/|-->|<!--|[{}]|&&|\|\||[\w)\]] ?[;=]|\w\([\w, ]{0,40}\)/;
/** How far along the line to look for right-to-left text or an enclosing quote. */
const REACH = 200;
/** No translated message has a longer line. */
const LONGEST_MESSAGE = 1000;

function isBidiControl(cp: number): boolean {
  return (cp >= 0x202a && cp <= 0x202e) || (cp >= 0x2066 && cp <= 0x2069);
}

/**
 * Judges every control that opens a range, or closes an open one.
 * Returns a mark for each of those; a closer without an opener is just another invisible character.
 */
export function judgedControls(scan: Scan): Uint8Array | undefined {
  const { text } = scan;
  if (!OPENER.test(text)) return undefined;
  const judged = new Uint8Array(text.length);
  /** For each open range, 1 if it is an isolate. */
  const open = new Uint8Array(text.length);
  let depth = 0;
  let isolates = 0;
  let start = 0;
  let end = 0;
  const endLine = (): void => {
    if (depth > 0) reportUnclosed(scan, { start, end });
    depth = isolates = 0;
  };

  for (CONTROL_OR_BREAK.lastIndex = 0; CONTROL_OR_BREAK.test(text);) {
    const index = CONTROL_OR_BREAK.lastIndex - 1;
    const cp = text.charCodeAt(index);
    if (!isBidiControl(cp)) {
      endLine();
      continue;
    }
    if (depth === 0) {
      if (cp === PDF || cp === PDI) continue;
      start = index;
    }
    judged[index] = 1;
    end = index + 1;
    if (cp === PDF) {
      if (open[depth - 1] === 0) depth--;
    } else if (cp !== PDI) {
      isolates += open[depth++] = cp >= 0x2066 ? 1 : 0;
    } else if (isolates > 0) {
      while (open[--depth] === 0);
      isolates--;
    }
    if (depth === 0) judgeClosed(scan, { start, end });
  }
  endLine();
  return judged;
}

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
function isHarmlessOpen(scan: Scan, span: Span, region: Region): boolean {
  const { text } = scan;
  if (region.place === "code" || region.place === "unsure") return false;
  const rest = lineAfter(text, span.start, Math.min(region.end - span.start, LONGEST_MESSAGE));
  const restEnd = span.start + rest.length;
  if (restEnd < span.end || rest.length === LONGEST_MESSAGE) return false;
  const endsLine = isFollowedBy(ONLY_CLOSERS, text, restEnd);
  const turnsRight = TURNS_RIGHT.test(rest);
  const movesNothing = (): boolean =>
    !turnsRight && !isRightToLeftNear(text, { start: span.start, end: span.start }, LONGEST_MESSAGE);
  if (isHeld(text, span, region)) return endsLine || movesNothing();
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

function reportUnclosed(scan: Scan, span: Span): void {
  const { text } = scan;
  const cp = text.charCodeAt(span.start);
  const region = scan.ask(syntaxOf).at(span.start);
  const harmless = isHarmlessOpen(scan, span, region);
  const report = harmless || isHeld(text, span, region) ? reportWithCare : reportForRemoval;
  report(scan, {
    rule: PST002,
    severity: harmless ? "LOW" : undefined,
    start: span.start,
    end: span.end,
    details: () => ({ what: `${nameOf(cp)} is still open at the end of its line`, label: labelOf(cp) }),
    edits: removing(text, span, isBidiControl),
  });
}

/** The rule that a closed range breaks, if any. */
function ruleForClosed(scan: Scan, span: Span, inner: string): Rule | undefined {
  const { text } = scan;
  const whole = text.slice(span.start, span.end);
  const hasAscii = /[!-~]/.test(inner);
  const rightToLeft = hasRightToLeft(inner);
  const overrides = OVERRIDE.test(whole);
  if (rightToLeft && !hasAscii && !overrides) return undefined;
  const region = scan.ask(syntaxOf).at(span.start);
  const inOneString = region.place === "string" && span.end <= region.end;
  if (!hasAscii && !rightToLeft && isHeld(text, span, region)) return PSU001;
  if (overrides) return PST001;
  // A message in a file of translations has braces and semicolons, and yet is no code.
  if (rightToLeft && inOneString && region.language.family === "data") return undefined;
  const words = hasAscii ? inner.replace(PLACEHOLDER, " ") : inner;
  if (hasAscii && (CODE.test(words) || (!inOneString && leavesString(text, span.start, words)))) return PST001;
  if (rightToLeft) return undefined;
  const hasWords = hasAscii && /[A-Za-z]/.test(words);
  if (isRightToLeftNear(text, span, REACH)) {
    // Keeping a name or a placeholder in order is what these controls are for.
    if (hasWords && RIGHT_TO_LEFT_CONTROL.test(whole)) return PST001;
    if (/[^\u202a-\u202e\u2066-\u2069]/.test(inner)) return undefined;
  } else {
    const around = whole + lineBefore(text, span.start, REACH) + lineAfter(text, span.end, REACH);
    // Libraries for translation put this isolate around every value, and tests then expect it.
    const formatted = inOneString && whole.startsWith("\u2068");
    if (RIGHT_TO_LEFT_CONTROL.test(around) || (hasWords && scan.fileClass === "code" && !formatted)) return PST001;
  }
  // Left-to-right controls in left-to-right text move nothing. They come along with pasted phone numbers and names.
  const joins = (left: number, right: number): boolean =>
    isWordPart(codePointBefore(text, left)) && isWordPart(codePointAt(text, right));
  const splitsWord =
    inner === "" ? joins(span.start, span.end) : joins(span.start, span.start + 1) || joins(span.end - 1, span.end);
  return splitsWord ? PSU002 : PSU001;
}

function judgeClosed(scan: Scan, span: Span): void {
  const { text } = scan;
  const { start, end } = span;
  const inner = text.slice(start + 1, end - 1);
  const rule = ruleForClosed(scan, span, inner);
  if (!rule) return;
  const details = (): Details => {
    const cp = text.charCodeAt(start);
    return {
      what: `${nameOf(cp)} ${rule === PST001 ? "can reorder" : "invisibly encloses"} text`,
      quoted: inner,
      label: labelOf(cp),
    };
  };
  const report = rule === PST001 && !staysInString(scan, span, inner) ? reportForRemoval : reportWithCare;
  report(scan, { rule, severity: undefined, start, end, details, edits: removing(text, span, isBidiControl) });
}

/** True if a range lies within one string, and neither overrides nor makes a part of it pass for code. */
function staysInString(scan: Scan, span: Span, inner: string): boolean {
  const region = scan.ask(syntaxOf).at(span.start);
  if (!holdsValues(region) || span.end > region.end || inner.length > LONGEST_MESSAGE) return false;
  return !OVERRIDE.test(scan.text.slice(span.start, span.end)) && !CODE.test(inner.replace(PLACEHOLDER, " "));
}

/** True if the range starts inside a quoted string and takes in its closing quote. */
function leavesString(text: string, start: number, inner: string): boolean {
  return ['"', "'", "`"].some((mark) => {
    if (!inner.includes(mark)) return false;
    const opened = lineBefore(text, start, REACH).replace(/\\./g, "").split(mark).length % 2 === 0;
    // Within a Hebrew word, quote marks spell abbreviations and foreign sounds.
    const bare = inner.replace(/(?<=[\u05d0-\u05ea])["'](?=[\u05d0-\u05ea])/g, "");
    return opened && bare.includes(mark);
  });
}

export default {
  rules: [PST001, PST002],
  character: (scan, index) => (scan.ask(judgedControls)?.[index] ? index + 1 : undefined),
} satisfies RuleFile;
