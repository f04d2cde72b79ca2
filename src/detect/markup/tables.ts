// Markdown's tables, found without a parser.
import { lineEnd } from "../text";
import type { Span } from "../types";

/** A row of dashes has a dash next to a pipe or a colon. */
const IN_RULE = /-(?:[ \t]*\||:)|(?::|\|[ \t]*)-/g;
const RULE = /^[\s>|:-]*$/;
const BREAK = /\r\n?|\n/y;

/** The cells of a row, up to `limit` of them. A pipe after a backslash parts none. */
export function cellsOf(row: string, limit: number): Span[] {
  const cells: Span[] = [];
  const end = row.trimEnd().length;
  let start = row.length - row.trimStart().length;
  if (row[start] === "|") start++;
  for (let at = row.indexOf("|", start); at >= 0 && cells.length < limit; at = row.indexOf("|", at + 1)) {
    if (row[at - 1] === "\\") continue;
    cells.push({ start, end: at });
    start = at + 1;
  }
  if (start < end) cells.push({ start, end });
  return cells;
}

function lineStart(text: string, index: number): number {
  while (index > 0 && text[index - 1] !== "\n" && text[index - 1] !== "\r") index--;
  return index;
}

function nextLine(text: string, end: number): number {
  BREAK.lastIndex = end;
  return BREAK.test(text) ? BREAK.lastIndex : text.length;
}

export interface Table extends Span {
  /** A row may have more cells than the table has columns. */
  ragged: boolean;
}

function pipesBetweenCells(row: string): number {
  const inner = row.replace(/^[\s>]*\|?/, "").trimEnd();
  let count = 0;
  for (let at = inner.indexOf("|"); at >= 0 && at < inner.length - 1; at = inner.indexOf("|", at + 1))
    if (inner[at - 1] !== "\\") count++;
  return count;
}

/** What may be a table, from its header to the next blank line. Those in code blocks are among them. */
export function* tablesIn(text: string): Generator<Table> {
  for (let from = 0; from < text.length;) {
    IN_RULE.lastIndex = from;
    if (!IN_RULE.test(text)) return;
    const ruleStart = lineStart(text, IN_RULE.lastIndex - 1);
    let end = lineEnd(text, ruleStart);
    const rule = text.slice(ruleStart, end);
    from = nextLine(text, end);
    if (ruleStart === 0 || !RULE.test(rule)) continue;
    let fewest = pipesBetweenCells(rule);
    let ragged = false;
    for (let row; /\S/.test((row = text.slice(from, lineEnd(text, from)))); from = nextLine(text, end)) {
      end = from + row.length;
      const pipes = row.includes("|") ? pipesBetweenCells(row) : 0;
      // Another table may begin here. And outside a quote, `>` is a cell of its own.
      if (RULE.test(row)) fewest = Math.min(fewest, pipes);
      ragged ||= pipes > fewest || (pipes === fewest && /^(?: {4}|[^\S\t]*\t)\s*>/.test(row));
    }
    yield { start: lineStart(text, ruleStart - (text.startsWith("\r\n", ruleStart - 2) ? 2 : 1)), end, ragged };
  }
}
