// Runs of blank characters that are wide enough to push what follows off the screen.
import { asRanges } from "../../../unicode/lookup";
import type { Trigger } from "../../first-pass/triggers";
import { codePointsOf, forEachLongRun, membersOf } from "../../text";
import type { Span } from "../../types";

/** Wider than an editor's or a review page's text area usually is. */
export const SCREEN_COLUMNS = 150;
const TAB_COLUMNS = 4;

/** The spaces of Unicode that are not ASCII, for use in a character class. */
export const ODD_SPACES =
  "\u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000";
/** These take no room, but must not cut a run in two. */
const WITHOUT_WIDTH = "\u00ad\u180e\u200b\u200e\u200f\u2060\u2061\u2062\u2063\u2064\u200c\ufeff\u200d";
const ODD_BLANKS = `${ODD_SPACES}\u115f\u1160\u2800\u3164\uffa0${WITHOUT_WIDTH}`;
const BLANKS = membersOf(` \t\v\f${ODD_BLANKS}`);
const NARROW = membersOf(WITHOUT_WIDTH);
/** An empty statement or comment, which shows next to nothing between two runs. */
const FILLER = /^(?:;|\/\*[ *]{0,4}\*\/)$/;

export const GAPS: Trigger = { signs: ["blanks"], characters: () => asRanges(codePointsOf(ODD_BLANKS)) };

function columnsOf(unit: number): number {
  if (unit < 0x80) return unit === 0x09 ? TAB_COLUMNS : 1;
  return unit === 0x3000 || unit === 0x3164 || unit === 0x2001 || unit === 0x2003 ? 2 : NARROW[unit] === 1 ? 0 : 1;
}

/** How many columns a stretch of one line takes. */
export function widthBetween(text: string, start: number, end: number): number {
  let columns = 0;
  for (let i = start; i < end; i++) columns += columnsOf(text.charCodeAt(i));
  return columns;
}

/** The offset at which a line reaches a column, or its end. */
export function offsetOfColumn(line: string, column: number): number {
  let offset = 0;
  for (let columns = 0; offset < line.length && columns < column;) columns += columnsOf(line.charCodeAt(offset++));
  return offset;
}

/**
 * Calls `visit` with each run of blanks within a line that is wider than a screen. It returns where to go on.
 * Such a run has at least 38 blank characters in a row.
 */
export function forEachGap(text: string, visit: (gap: Span, columns: number) => number): void {
  let last = { start: 0, end: 0, columns: 0 };
  forEachLongRun(text, BLANKS, Math.ceil(SCREEN_COLUMNS / TAB_COLUMNS), (start, end) => {
    const joins = last.columns > 0 && start - last.end <= 8 && FILLER.test(text.slice(last.end, start));
    const columns = widthBetween(text, start, end) + (joins ? last.columns : 0);
    last = { start: joins ? last.start : start, end, columns: columns < SCREEN_COLUMNS ? columns : 0 };
    if (columns < SCREEN_COLUMNS) return end;
    return visit({ start: last.start, end }, columns);
  });
}
