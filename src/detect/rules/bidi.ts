// PST001, PST002: explicit direction controls, paired as UAX #9 pairs them.
import { removing, type Details, type Rule, type RuleFile, type Scan } from "../rule";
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
  safeFix: "Removes the controls.",
};

const PST002: Rule = {
  id: "PST002",
  title: "Unclosed direction control",
  category: "TROJAN_SOURCE",
  severity: "CRITICAL",
  finds: "A bidirectional control that is still open at the end of its line.",
  why: "The rest of the line can be shown in another order than compilers and agents read it.",
  quietOn: "Controls that are closed on the same line, which PST001 judges.",
  suggestion: "Remove the controls, then read the line again.",
  safeFix: "Removes the controls.",
};

const PDF = 0x202c;
const PDI = 0x2069;
const CONTROL_OR_BREAK = /[\u202a-\u202e\u2066-\u2069\r\n]/g;
const OPENER = /[\u202a\u202b\u202d\u202e\u2066-\u2068]/;
const OVERRIDE = /[\u202d\u202e]/;
const RIGHT_TO_LEFT_CONTROL = /[\u202b\u2067\u200f\u061c]/;
const PLACEHOLDER =
  /[$%#]?\{\{? ?[\w$.,:#-]{0,40} ?\}\}?|%(?:\d\$|\(\w{1,40}\))?[-.\d]{0,6}l{0,2}[a-zA-Z@]|[$%]\w{1,40}|<\/?[\w.:-]{1,40}(?: [\w-]{1,20}="[^"<>]{0,80}"){0,4} ?\/?>|https?:\/\/[\w./?=&%#~-]{1,200}|\\.|&#?\w{1,8};/g;
const CODE = /\/\*|\*\/|\/\/|-->|<!--|[{}]|&&|\|\||[\w)\]] ?[;=]|\w\([\w, ]{0,40}\)/;
/** How far along the line to look for right-to-left text or an enclosing quote. */
const REACH = 200;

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
  const open: number[] = [];
  let isolates = 0;
  let start = 0;
  let end = 0;
  const endLine = (): void => {
    if (open.length > 0) reportUnclosed(scan, { start, end });
    open.length = isolates = 0;
  };

  for (CONTROL_OR_BREAK.lastIndex = 0; CONTROL_OR_BREAK.test(text);) {
    const index = CONTROL_OR_BREAK.lastIndex - 1;
    const cp = text.charCodeAt(index);
    if (!isBidiControl(cp)) {
      endLine();
      continue;
    }
    if (open.length === 0) {
      if (cp === PDF || cp === PDI) continue;
      start = index;
    }
    judged[index] = 1;
    end = index + 1;
    if (cp === PDF) {
      if (!isIsolate(open.at(-1))) open.pop();
    } else if (cp !== PDI) {
      open.push(cp);
      if (isIsolate(cp)) isolates++;
    } else if (isolates > 0) {
      while (!isIsolate(open.pop()));
      isolates--;
    }
    if (open.length === 0) judgeClosed(scan, { start, end });
  }
  endLine();
  return judged;
}

function isIsolate(cp: number | undefined): boolean {
  return cp !== undefined && cp >= 0x2066;
}

function hasRightToLeft(text: string): boolean {
  return hasCodePoint(text, isRightToLeft);
}

function reportUnclosed(scan: Scan, span: Span): void {
  const cp = scan.text.charCodeAt(span.start);
  scan.report({
    rule: PST002,
    ...span,
    details: () => ({ what: `${nameOf(cp)} is still open at the end of its line`, label: labelOf(cp) }),
    fix: removing(scan.text, span, isBidiControl),
  });
}

function judgeClosed(scan: Scan, span: Span): void {
  const { text } = scan;
  const whole = text.slice(span.start, span.end);
  const inner = whole.slice(1, -1);
  const before = lineBefore(text, span.start, REACH);
  const around = before + lineAfter(text, span.end, REACH);
  const words = inner.replace(PLACEHOLDER, " ");
  const cp = text.charCodeAt(span.start);
  const report = (rule: Rule, what: string): void => {
    const details = (): Details => ({ what: `${nameOf(cp)} ${what} text`, quoted: inner, label: labelOf(cp) });
    scan.report({ rule, ...span, details, fix: removing(text, span, isBidiControl) });
  };

  if (OVERRIDE.test(whole) || CODE.test(words) || leavesString(before, words)) return report(PST001, "can reorder");
  if (hasRightToLeft(inner)) return;
  const hasWords = /[A-Za-z]/.test(words);
  if (hasRightToLeft(around)) {
    // Keeping a name or a placeholder in order is what these controls are for.
    if (hasWords && RIGHT_TO_LEFT_CONTROL.test(whole)) return report(PST001, "can reorder");
    if (/[^\u202a-\u202e\u2066-\u2069]/.test(inner)) return;
  } else if (RIGHT_TO_LEFT_CONTROL.test(whole + around) || (hasWords && scan.fileClass === "code")) {
    return report(PST001, "can reorder");
  }
  // Left-to-right controls in left-to-right text move nothing. They come along with pasted phone numbers and names.
  const splitsWord = [span.start, span.end].some(
    (edge, i) => isWordPart(codePointBefore(text, edge - i)) && isWordPart(codePointAt(text, edge + 1 - i)),
  );
  const fillsWord =
    inner === "" && isWordPart(codePointBefore(text, span.start)) && isWordPart(codePointAt(text, span.end));
  report(splitsWord || fillsWord ? PSU002 : PSU001, "invisibly encloses");
}

/** True if the range starts inside a quoted string and takes in its closing quote. */
function leavesString(before: string, inner: string): boolean {
  return ['"', "'", "`"].some((mark) => {
    if (!inner.includes(mark)) return false;
    const opened = before.replace(/\\./g, "").split(mark).length % 2 === 0;
    // Within a Hebrew word, quote marks spell abbreviations and foreign sounds.
    const bare = inner.replace(/(?<=[\u05d0-\u05ea])["'](?=[\u05d0-\u05ea])/g, "");
    return opened && bare.includes(mark);
  });
}

export default {
  rules: [PST001, PST002],
  character: (scan, index) => (scan.ask(judgedControls)?.[index] ? index + 1 : undefined),
} satisfies RuleFile;
