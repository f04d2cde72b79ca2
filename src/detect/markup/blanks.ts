// Text that blanks push off the screen.
import { GAPS, SCREEN_COLUMNS, widthBetween } from "../characters/layout/blanks";
import type { Trigger } from "../first-pass/triggers";
import { forEachLongRun, lineBefore, lineEnd, skipBack } from "../text";
import type { Span } from "../types";
import { HIDINGS, type Passage } from "./passage";
import { tablesIn } from "./tables";

const LINE_ENDS: Trigger = {
  characters: () => [
    [0x85, 0x86],
    [0x2028, 0x202a],
  ],
};
/** No text has a passage behind blanks unless one of these fires. */
export const BLANK_RUNS = [GAPS, LINE_ENDS];

/** Whatever leaves a gap, line ends included. */
const BLANKS = new Uint8Array(0x10000).fill(1, 0x09, 0x0e).fill(1, 0x20, 0x21);
for (const [start, end] of BLANK_RUNS.flatMap(({ characters }) => [...(characters?.() ?? [])]))
  BLANKS.fill(1, start, end);

const SCREEN = { columns: SCREEN_COLUMNS, lines: 100 };
/** Enough to put an order where nobody looks. */
const HALF_SCREEN = { columns: 80, lines: 40 };
/** This many tabs fill a screen. */
const SHORTEST_RUN = 38;
/** The sides of a cell, in Markdown and in drawings. */
const BORDER = /[|\u2502\u2503\u2551]/;
const SPACER = /<br ?\/?>|&(?:nbsp|e[mn]sp|#160|#xa0);/gi;
/** Blanks, and what keeps a line break in Markdown. */
const BETWEEN_SPACERS = /[\s\\]*/y;

export function isBlank(cp: number): boolean {
  return BLANKS[cp] === 1;
}

/** How many lines a run passes, and how wide it is on the last of them. */
function measure(text: string, start: number, end: number): typeof SCREEN {
  let lineStart = start;
  let breaks = 0;
  for (let i = start; i < end; i++) {
    const unit = text.charCodeAt(i);
    if (unit !== 0x0a && unit !== 0x0d) continue;
    lineStart = i + 1;
    if (unit === 0x0d || text.charCodeAt(i - 1) !== 0x0d) breaks++;
  }
  return { columns: widthBetween(text, lineStart, end), lines: start === 0 && breaks > 0 ? breaks : breaks - 1 };
}

/** The start of the first long run of blanks between two offsets, or the second of them. */
function nextRun(text: string, start: number, end: number): number {
  let found = end;
  forEachLongRun(text.slice(start, end), BLANKS, SHORTEST_RUN, (at) => ((found = start + at), Infinity));
  return found;
}

function passageAt(text: string, hiding: Passage["hiding"], start: number, end: number): Passage {
  const content = text.slice(start, end).trimEnd();
  return { hiding, start, end: start + content.length, content };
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

export function findAfterBlanks(text: string, add: (passage: Passage) => void): void {
  let inTable: ReturnType<typeof tableFinder> | undefined;
  let lastLineEnd = 0;
  forEachLongRun(text, BLANKS, SHORTEST_RUN, (start, end) => {
    const { columns, lines } = measure(text, start, end);
    if (end === text.length || (columns < HALF_SCREEN.columns && lines < HALF_SCREEN.lines)) return end;
    if (lastLineEnd < end) lastLineEnd = lineEnd(text, end);
    const beforeBorder = lines < 0 && BORDER.test(text.charAt(end));
    if (lines < 0 && (beforeBorder || text[start - 1] === "|") && (inTable ??= tableFinder(text))(end)) return end;
    // A drawn table has no row of dashes, but its lines begin and end with a border.
    const endsInBorder = beforeBorder && BORDER.test(lineBefore(text, lastLineEnd, 8).trimEnd().at(-1) ?? "");
    if (endsInBorder && BORDER.test(lineBefore(text, start, 1000))) return lastLineEnd;
    const hiding =
      lines >= SCREEN.lines ? HIDINGS.blankLines : columns >= SCREEN.columns ? HIDINGS.blanks : HIDINGS.fewBlanks;
    // A wider run may follow on the same line, so a guess reaches only to the next one.
    const reach =
      hiding === HIDINGS.blankLines
        ? text.length
        : hiding.use === "guess"
          ? nextRun(text, end, lastLineEnd)
          : lastLineEnd;
    add(passageAt(text, hiding, end, reach));
    return skipBack(text, reach, isBlank, end);
  });
}

function occurs(text: string, sign: string, times: number): boolean {
  for (let at = -1; times > 0; times--) if ((at = text.indexOf(sign, at + 1)) < 0) return false;
  return true;
}

/** The same where the blanks are on the rendered page: `<br>` or `&nbsp;`, over and over. */
export function findAfterSpacers(text: string, add: (passage: Passage) => void): void {
  if (!occurs(text, "<", SCREEN.lines / 2) && !occurs(text, "&", SCREEN.lines / 2)) return;
  const run = { end: 0, lines: 0, columns: 0 };
  SPACER.lastIndex = 0;
  for (let match; run.end < text.length;) {
    match = SPACER.exec(text);
    if (match?.index !== run.end) {
      if (run.lines >= SCREEN.lines) return add(passageAt(text, HIDINGS.blankLines, run.end, text.length));
      if (run.columns >= SCREEN.columns)
        add(passageAt(text, HIDINGS.blanks, run.end, run.end + lineEnd(text.slice(run.end, match?.index), 0)));
      run.lines = run.columns = 0;
    }
    if (!match) return;
    BETWEEN_SPACERS.lastIndex = SPACER.lastIndex;
    const gap = BETWEEN_SPACERS.exec(text)?.[0] ?? "";
    if (match[0][0] === "<" || gap.includes("\n")) run.lines++;
    else run.columns++;
    run.end = SPACER.lastIndex + gap.length;
  }
}
