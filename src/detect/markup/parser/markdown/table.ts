// Where a table begins and ends, as on GitHub. markdown-it wants a pipe in the header, takes an underlined heading for
// a table, and cuts a sparse one short.
import type { StateBlock } from "markdown-it";
import { cellsOf } from "../../tables";
import { LIMITS } from "../limits";
import { TAG } from "./tag";

/** A row of dashes has a pipe or a colon, and does not begin as an item of a list does. */
const RULE = /^(?!-[ \t])(?=.*[|:])[|:-][ \t|:-]*$/;
/** Nothing, a footnote, or a tag alone on its line. */
const NO_ROW = new RegExp(String.raw`^(?:\[\^[^\s\]]+\]:|(?:\|?|${TAG})[ \t]*$)`, "i");
const RULE_CELL = /^[ \t]*:?-+:?[ \t]*$/;

function textOf(state: StateBlock, line: number): string {
  return state.src.slice((state.bMarks[line] as number) + (state.tShift[line] as number), state.eMarks[line]);
}

/** True if the line is in the same container, and not indented as code. */
function goesOn(state: StateBlock, line: number, end: number): boolean {
  const indent = (state.sCount[line] as number) - state.blkIndent;
  return line < end && indent >= 0 && indent < 4;
}

/** How many columns the table has whose header is on this line, or 0. */
export function columnsAt(state: StateBlock, line: number, end: number): number {
  const rule = goesOn(state, line + 1, end) ? textOf(state, line + 1) : "";
  if (!RULE.test(rule)) return 0;
  const cells = cellsOf(rule, LIMITS.parts);
  const fits = cells.every(({ start, end }) => RULE_CELL.test(rule.slice(start, end)));
  return fits && cellsOf(textOf(state, line), LIMITS.parts).length === cells.length ? cells.length : 0;
}

/** True if the line is one more row of the table above it. */
export function isRow(state: StateBlock, line: number, end: number): boolean {
  if (!goesOn(state, line, end) || NO_ROW.test(textOf(state, line))) return false;
  return !state.md.block.ruler.getRules("blockquote").some((begins) => begins(state, line, end, true));
}
