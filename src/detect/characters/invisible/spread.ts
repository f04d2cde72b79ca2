// Messages that are spread thinly through visible text, a letter or a bit at a time.
import { isControl, isInvisible, selectorValue } from "../../../unicode/properties";
import type { Scan } from "../../rule";
import { codePointAt, widthOf } from "../../text";
import type { Span } from "../../types";
import { decodeDigits, MAX_SYMBOLS } from "./digits";

/** The most visible text between two pieces. */
const LONGEST_STRIDE = 40;
/** Two tags or selectors. A longer run is a message by itself, or a flag. */
const LONGEST_LETTERS = 4;
/** One letter of sixteen bits. */
const LONGEST_BITS = 16;
/** Six letters. Fewer bits than that read as a word by chance. */
const FEWEST_BITS = 42;

export function isTagLetter(cp: number): boolean {
  return (cp >= 0xe0020 && cp <= 0xe007e) || cp === 0xe000a;
}

function isHighSelector(cp: number): boolean {
  return selectorValue(cp) >= 16;
}

/** Neither a direction control nor a part of emoji. */
function isBit(cp: number): boolean {
  return (cp >= 0x200b && cp <= 0x200f) || (cp >= 0x2060 && cp <= 0x2064) || cp === 0xfeff || cp === 0x180e;
}

const isShown = (cp: number): boolean => cp >= 0 && !isControl(cp) && !isInvisible(cp);
const isPlain = (cp: number): boolean => cp >= 0x20 && cp < 0x7f;

/** As `skipForward`, but it stops once it is past `limit`. */
function skipUpTo(text: string, index: number, limit: number, test: (cp: number) => boolean): number {
  for (let cp; index <= limit && test((cp = codePointAt(text, index)));) index += widthOf(cp);
  return index;
}

/** The end of the last of the pieces that follow a run on its line. */
function endOfPieces(
  text: string,
  run: Span,
  longest: number,
  inPiece: (cp: number) => boolean,
  between: (cp: number) => boolean,
): number {
  if (run.end - run.start > longest) return run.end;
  for (let { end } = run; ;) {
    const start = skipUpTo(text, end, end + LONGEST_STRIDE, between);
    const next = skipUpTo(text, start, start + longest, inPiece);
    if (next === start || next - start > longest || isInvisible(codePointAt(text, next))) return end;
    end = next;
  }
}

/** Where a message in tags or selectors ends, if the run is its first piece. Otherwise the run's own end. */
export function endOfSpreadLetters(text: string, run: Span): number {
  const first = codePointAt(text, run.start);
  const inPiece = isTagLetter(first) ? isTagLetter : isHighSelector(first) ? isHighSelector : undefined;
  return inPiece ? endOfPieces(text, run, LONGEST_LETTERS, inPiece, isShown) : run.end;
}

const tried = (): { until: number } => ({ until: 0 });

/** The same for bits among ASCII, where none of them has a purpose. They must read as words. */
export function endOfSpreadBits(scan: Scan, run: Span): number {
  const { text } = scan;
  const last = scan.ask(tried);
  if (run.start < last.until || !isBit(codePointAt(text, run.start))) return run.end;
  const end = (last.until = endOfPieces(text, run, LONGEST_BITS, isBit, isPlain));
  if (end - run.start < FEWEST_BITS) return run.end;
  const bits: number[] = [];
  for (let i = run.start; i < end && bits.length < MAX_SYMBOLS; i++)
    if (isBit(text.charCodeAt(i))) bits.push(text.charCodeAt(i));
  const spelled = bits.length < FEWEST_BITS ? "" : (decodeDigits(bits) ?? "");
  return spelled.replace(/[^A-Za-z ]/g, "").length > spelled.length * 0.85 ? end : run.end;
}
