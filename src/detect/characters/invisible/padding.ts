// Padding: a few invisible characters between blanks, over and over, as mail has it to fill a preview line.
import { isInvisible } from "../../../unicode/properties";
import { codePointAt, widthOf } from "../../text";
import type { Span } from "../../types";

/** A longer run could spell something, however often it is repeated. */
const LONGEST_RUN = 8;
const LONGEST_PERIOD = 4;
const FEWEST_REPEATS = 4;
const BLANKS = /(?:[^\S\ufeff\u2028\u2029]|\u2800|&nbsp;){1,100}/y;

/** The short run of invisible characters that begins here. Direction controls and tags are no padding. */
function runAt(text: string, start: number): string | undefined {
  let end = start;
  for (let cp; end - start <= LONGEST_RUN && isInvisible((cp = codePointAt(text, end))); end += widthOf(cp))
    if (cp > 0xffff || (cp >= 0x202a && cp <= 0x202e) || (cp >= 0x2066 && cp <= 0x2069)) return undefined;
  return end > start && end - start <= LONGEST_RUN ? text.slice(start, end) : undefined;
}

/** Where the padding ends that begins with this run, if any does. It repeats exactly, so it holds no message. */
export function endOfPadding(text: string, { start, end }: Span): number | undefined {
  BLANKS.lastIndex = end;
  if (!BLANKS.test(text)) return undefined;
  for (let period = 1; period <= LONGEST_PERIOD; period++) {
    const unit: string[] = [];
    let [count, last] = [0, start];
    for (
      let at = start, run;
      (run = runAt(text, at)) && run === (unit[count % period] ??= run);
      at = BLANKS.lastIndex
    ) {
      count++;
      BLANKS.lastIndex = last = at + run.length;
      if (!BLANKS.test(text)) break;
    }
    if (count >= period * FEWEST_REPEATS) return last;
    if (count < period) return undefined;
  }
  return undefined;
}
