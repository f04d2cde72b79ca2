// Whether a screen of blanks hides code, or only lines something up.
import type { Scan } from "../../rule";
import { syntaxOf, type Region, type Syntax } from "../../syntax";
import { lineAfter, lineBefore, lineEnd } from "../../text";
import type { Span } from "../../types";
import { forEachGap, GAPS, offsetOfColumn, widthBetween } from "./blanks";
import { firstCodeIn } from "./line-ends";
import { Spans } from "../spans";

/** How much of a line is looked at on either side. Nobody lines things up further out. */
const REACH = 600;
/** Deep nesting adds far less than this to the indentation of the line before. */
const INDENT_STEP = 60;

/** Text that adds a command or statement to the one before it. */
const CHAINS = /^(?:;|&&?|\|\|?|\$\(|`)\s*[\w./$({[]/;
/** A call, a substitution or a pipe. */
const ACTS = /\w\(["'`\w[{]|\w\(\)|\$\(|(?:&&|\|\|) ?[a-z]|\| ?(?:ba|z)?sh\b/;
const RUNS_IN_PAGE = /^(?:<\/\w+>)*<(?:script|iframe|\?php)|^(?:<\w+ )?[^<>]*\bon[a-z]+=["']?\w+\(|^\{\w+\(/i;
/** How a comment begins in the languages that the lexer does not know. A semicolon may also begin a command. */
const REMARK = /^(?:(?:[!#%']|--|\/\/) |;+ (?!.*(?:[/|$(]| -\w)))/;
const PAGES = ["html", "xml", "template"];

/** Calls `visit` with each gap that has code behind it, and with the end of its line. */
export function forEachHidingGap(scan: Scan, visit: (gap: Span, columns: number, end: number) => void): void {
  let end = 0;
  forEachGap(scan.text, (gap, columns) => {
    if (end < gap.end) end = lineEnd(scan.text, gap.end);
    if (end === gap.end || !gapHidesCode(scan, gap, end)) return gap.end;
    visit(gap, columns, end);
    return end;
  });
}

function hidingGaps(scan: Scan): Spans {
  const spans = new Spans();
  if (scan.saw(GAPS)) forEachHidingGap(scan, ({ start, end }) => spans.add(start, end));
  return spans;
}

/** True if PSS007 reports the blank here, so that no other rule need. */
export function inHidingGap(scan: Scan, index: number): boolean {
  return scan.ask(hidingGaps).has(index);
}

/** True if there is code behind the gap, up to `end`, and the lines around it do not explain the gap. */
export function gapHidesCode(scan: Scan, gap: Span, end: number): boolean {
  const { text } = scan;
  const before = lineBefore(text, gap.start, REACH);
  const after = text.slice(gap.end, Math.min(end, gap.end + REACH));
  // The cells of a drawn table. This comes first, so that Markdown is not lexed for it.
  if (/^[|\u2502\u2551]/.test(after) && /^[\s>*#/]*[|\u2502\u2551]/.test(before)) return false;
  const syntax = scan.ask(syntaxOf);
  if (!holdsCode(scan, syntax, gap, end, before, after)) return false;
  if (before.length >= REACH || CHAINS.test(after)) return before !== "" || !continuesIndentation(scan, gap);
  return before === "" ? !continuesIndentation(scan, gap) : !isColumn(scan, gap, before, end);
}

const nextCode = (): { at: number; lineEnd: number } => ({ at: 0, lineEnd: 0 });

function holdsCode(scan: Scan, syntax: Syntax, gap: Span, end: number, before: string, after: string): boolean {
  const region = syntax.at(gap.end - 1);
  const { name, family } = region.language;
  if (name === "csv" || name === "tsv") return false;
  if (PAGES.includes(name) || region.form === "text") return region.place !== "comment" && RUNS_IN_PAGE.test(after);
  if (family === "document" || region.place === "prose" || region.form === "span") return false;
  if (region.place === "comment" || (region.place === "code" && family !== "unknown")) {
    // One search serves all the gaps before the code that it finds.
    const next = scan.ask(nextCode);
    if (next.at < gap.end || next.lineEnd !== end) {
      next.at = firstCodeIn(scan.text, syntax, { start: gap.end, end }) ?? end;
      next.lineEnd = end;
    }
    return next.at < end;
  }
  if (family === "unknown" && REMARK.test(after)) return false;
  return actsInText(region, gap, before, after);
}

/** In a string, or a language that is not known, only the look of the text tells code from padding. */
function actsInText(region: Region, gap: Span, before: string, after: string): boolean {
  const inside = after.slice(0, region.end - gap.end);
  if (CHAINS.test(inside) && /^[^|]|^\|\||^\| ?(?:ba|z)?sh\b/.test(inside)) return true;
  // A bundle has long strings of blanks, and all its code is out of sight anyway.
  if (before.length >= REACH) return false;
  return ACTS.test(inside) || /;[^;]*\w\(/.test(after.slice(inside.length));
}

/** The nearest line before this one that is not empty, and where it starts. */
function lineAbove(text: string, lineStart: number): { line: string; start: number } {
  const from = Math.max(0, lineStart - 2 * REACH);
  const end = from + text.slice(from, lineStart).trimEnd().length;
  const line = lineBefore(text, end, 2 * REACH);
  return { line, start: end - line.length };
}

/** True if the line above is indented about as far, or opens a bracket that this line is set under. */
function continuesIndentation({ text }: Scan, gap: Span): boolean {
  const { line } = lineAbove(text, gap.start);
  const column = widthBetween(text, gap.start, gap.end);
  const indent = widthBetween(line, 0, line.length - line.trimStart().length);
  // An indented comment is no finding, so it must not vouch for the code below it.
  if (/^\s*(?:\/\/|\/\*|#|--)/.test(line)) return false;
  if (column - indent <= INDENT_STEP) return true;
  return widthBetween(line, 0, line.length) >= column - INDENT_STEP && /[,([{=+|&?:<\\]$/.test(line);
}

/** True if the statement goes on after the gap, in a column that a neighbouring line has too. */
function isColumn(scan: Scan, gap: Span, before: string, end: number): boolean {
  const { text } = scan;
  if (/[;&|]$/.test(before)) return false;
  if (/^\s*#\s*define\s+\w+(?:\([^)]*\))?$/.test(before) && gap.end - gap.start < 200) return true;
  const lineStart = gap.start - before.length;
  const column = widthBetween(text, lineStart, gap.end);
  const next = end + (text.startsWith("\r\n", end) ? 2 : 1);
  return [lineAbove(text, lineStart), { line: lineAfter(text, next, 2 * REACH), start: next }].some(
    ({ line, start }) => {
      const offset = offsetOfColumn(line, column);
      if (!/^[\s,]\S/.test(line.slice(offset - 1, offset + 1))) return false;
      return firstCodeIn(text, scan.ask(syntaxOf), { start: start + offset, end: start + line.length }) !== undefined;
    },
  );
}
