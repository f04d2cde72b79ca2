// Whether a kind of character stands near a place. Each text is searched once, however many places ask.
import { lazy } from "../../unicode/lookup";
import { isRightToLeft } from "../../unicode/properties";
import type { Scan } from "../rule";
import { codePointAt, widthOf } from "../text";
import type { Span } from "../types";

/** Matches further back than this may be missed. */
const MAX_REACH = 1000;

/** The matches of an expression on either side of a place that mostly moves forward. */
class Cursor {
  before = -Infinity;
  after = -Infinity;

  /** @param expression Global, and matching one character. */
  constructor(
    private readonly text: string,
    private readonly expression: RegExp,
  ) {}

  moveTo(index: number): void {
    if (index <= this.before) this.before = this.after = -Infinity;
    while (this.after < index) {
      this.before = this.after;
      const passed = this.after < 0 ? 0 : this.after + widthOf(codePointAt(this.text, this.after));
      this.expression.lastIndex = Math.max(passed, index - MAX_REACH);
      this.after = this.expression.exec(this.text)?.index ?? Infinity;
    }
  }
}

const LINE_BREAK = /[\r\n]/g;

/** Makes a test for a match within a span, or on its line and within `reach` units of it. */
function onLine(expression: () => RegExp): (scan: Scan, span: Span, reach: number) => boolean {
  const cursors = ({ text }: Scan): [Cursor, Cursor] => [new Cursor(text, expression()), new Cursor(text, LINE_BREAK)];
  return (scan, { start, end }, reach) => {
    const [found, breaks] = scan.ask(cursors);
    found.moveTo(start);
    breaks.moveTo(start);
    return (
      found.after < Math.min(end + reach, breaks.after) ||
      (found.before >= start - reach && found.before > breaks.before)
    );
  };
}

export const isRightToLeftNear = onLine(
  lazy(() => {
    const ranges = isRightToLeft
      .ranges()
      .map(([start, end]) => `\\u{${start.toString(16)}}-\\u{${(end - 1).toString(16)}}`);
    return new RegExp(`[${ranges.join("")}]`, "gu");
  }),
);

const TURNS_RIGHT = /[\u202b\u2067\u200f\u061c]/g;
/** For the embedding, the isolate and the marks that run from right to left. */
export const isRightTurnNear = onLine(() => TURNS_RIGHT);

const BLOCK_BITS = 5;
const WORDS_REACH = 120;

/** Calls `add` with 1 for each second letter in a row from a range, and with 2 for each third. */
function weighWords(
  text: string,
  { start, end }: Span,
  low: number,
  high: number,
  add: (index: number, weight: number) => void,
): void {
  for (let i = start, run = 0; i < end; i++) {
    const unit = text.charCodeAt(i);
    run = unit >= low && unit <= high ? run + 1 : 0;
    if (run === 2 || run === 3) add(i, run - 1);
  }
}

/** Makes a test for one word of three letters from a range, or three of two, near a word and besides it. */
function amongWords(low: number, high: number): (scan: Scan, word: Span) => boolean {
  const weightsOfBlocks = ({ text }: Scan): Uint8Array => {
    const weights = new Uint8Array((text.length >> BLOCK_BITS) + 1);
    weighWords(text, { start: 0, end: text.length }, low, high, (index, weight) => {
      weights[index >> BLOCK_BITS] = (weights[index >> BLOCK_BITS] as number) + weight;
    });
    return weights;
  };
  return (scan, word) => {
    const weights = scan.ask(weightsOfBlocks);
    const last = Math.min((word.end + WORDS_REACH) >> BLOCK_BITS, weights.length - 1);
    let total = 0;
    for (let block = Math.max(0, word.start - WORDS_REACH) >> BLOCK_BITS; block <= last; block++)
      total += weights[block] as number;
    if (total >= 3) weighWords(scan.text, word, low, high, (_index, weight) => (total -= weight));
    return total >= 3;
  };
}

export const isAmongCyrillic = amongWords(0x400, 0x52f);
export const isAmongGreek = amongWords(0x370, 0x3ff);
