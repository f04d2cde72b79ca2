// Text that blanks push off the screen. Finding the runs is apart from judging them, so that a faster pass can do it.
import { forEachLongRun, lineBefore, lineEnd, membersOf } from "../text";
import type { Span } from "../types";
import { HIDINGS, type Passage } from "./passage";
import { tablesIn } from "./tables";

/** Whatever leaves a gap, line ends included. */
const BLANKS = membersOf(
  " \t\r\n\v\f\u0085\u00a0\u115f\u1160\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u2800\u3000\u3164\uffa0",
);
const SCREEN = { columns: 150, lines: 100 };
/** Enough to put an order where nobody looks. */
const HALF_SCREEN = { columns: 80, lines: 40 };
/** This many tabs fill a screen. */
export const SHORTEST_BLANK_RUN = 38;
/** The sides of a cell, in Markdown and in drawings. */
const BORDER = /[|\u2502\u2503\u2551]/;

/** Calls `visit` with each run of at least `SHORTEST_BLANK_RUN` blanks. It returns where to go on. */
export type BlankRuns = (text: string, visit: (start: number, end: number) => number) => void;

const everyBlankRun: BlankRuns = (text, visit) => forEachLongRun(text, BLANKS, SHORTEST_BLANK_RUN, visit);

/** How many lines a run passes, and how wide it is on the last of them. */
function measure(text: string, start: number, end: number): typeof SCREEN {
  let columns = 0;
  let breaks = 0;
  for (let i = start; i < end; i++) {
    const unit = text.charCodeAt(i);
    if (unit === 0x0a || unit === 0x0d) {
      columns = 0;
      if (unit === 0x0d || text.charCodeAt(i - 1) !== 0x0d) breaks++;
    } else
      columns += unit === 0x09 ? 4 : unit === 0x3000 || unit === 0x3164 || unit === 0x2003 || unit === 0x2001 ? 2 : 1;
  }
  return { columns, lines: start === 0 ? breaks : breaks - 1 };
}

/** Tells if an offset is in a table. The offsets must ascend. */
function tableFinder(text: string): (offset: number) => boolean {
  const tables = tablesIn(text);
  let table: Span | undefined = { start: 0, end: 0 };
  return (offset) => {
    while (table && table.end <= offset) table = tables.next().value as Span | undefined;
    return table !== undefined && table.start <= offset;
  };
}

export function findAfterBlanks(text: string, add: (passage: Passage) => void, runs = everyBlankRun): void {
  let inTable: ReturnType<typeof tableFinder> | undefined;
  runs(text, (start, end) => {
    const { columns, lines } = measure(text, start, end);
    if (end === text.length || (columns < HALF_SCREEN.columns && lines < HALF_SCREEN.lines)) return end;
    const below = lines >= SCREEN.lines;
    const beforeBorder = lines <= 0 && BORDER.test(text.charAt(end));
    if (lines <= 0 && (beforeBorder || text[start - 1] === "|") && (inTable ??= tableFinder(text))(end)) return end;
    const content = text.slice(end, below ? text.length : lineEnd(text, end)).trimEnd();
    // A drawn table has no row of dashes, but its lines begin and end with a border.
    const drawn = beforeBorder && BORDER.test(content.at(-1) ?? "") && BORDER.test(lineBefore(text, start, 1000));
    if (drawn) return end + content.length;
    const hiding = below ? HIDINGS.blankLines : columns >= SCREEN.columns ? HIDINGS.blanks : HIDINGS.fewBlanks;
    // A wider run may follow on the same line, so a guess reaches only to the next one.
    const next = hiding.use === "guess" ? content.search(/\s{38}/) : -1;
    const words = next > 0 ? content.slice(0, next) : content;
    add({ hiding, start: end, end: end + words.length, content: words });
    return end + words.length;
  });
}
