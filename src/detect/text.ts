// Small steps through UTF-16 text. Positions outside the text give the code point -1.
import { spellOut } from "../unicode/character-names";
import type { Location } from "./types";

export function codePointAt(text: string, index: number): number {
  // A read outside the text, or `codePointAt` itself, takes V8 off its quick path.
  if (index < 0 || index >= text.length) return -1;
  const unit = text.charCodeAt(index);
  return unit >> 10 === 0x36 ? (text.codePointAt(index) as number) : unit;
}

export function codePointBefore(text: string, index: number): number {
  const unit = codePointAt(text, index - 1);
  const pair = unit >> 10 === 0x37 ? codePointAt(text, index - 2) : 0;
  return pair > 0xffff ? pair : unit > 0xffff ? text.charCodeAt(index - 1) : unit;
}

export function widthOf(cp: number): number {
  return cp > 0xffff ? 2 : 1;
}

export function codePointsOf(text: string): number[] {
  const points: number[] = [];
  for (let i = 0; i < text.length; i += widthOf(points[points.length - 1] ?? 0)) points.push(codePointAt(text, i));
  return points;
}

/** The first position from `index` on whose character fails the test. */
export function skipForward(text: string, index: number, test: (cp: number) => boolean): number {
  for (let cp; index < text.length && test((cp = codePointAt(text, index)));) index += widthOf(cp);
  return index;
}

/** The start of the run of characters before `index` that pass the test, going no further than `limit`. */
export function skipBack(text: string, index: number, test: (cp: number) => boolean, limit = 0): number {
  for (let cp; index > Math.max(limit, 0) && test((cp = codePointBefore(text, index)));) index -= widthOf(cp);
  return index;
}

const LINE_BREAK = /[\r\n]/g;

export function lineEnd(text: string, index: number): number {
  LINE_BREAK.lastIndex = index;
  return LINE_BREAK.test(text) ? LINE_BREAK.lastIndex - 1 : text.length;
}

/** Up to `reach` units of the line before `index`. The bound keeps rules linear on one enormous line. */
export function lineBefore(text: string, index: number, reach: number): string {
  const behind = text.slice(Math.max(0, index - reach), index);
  const after = (mark: string): number => (behind.includes(mark) ? behind.lastIndexOf(mark) + 1 : 0);
  return behind.slice(Math.max(after("\n"), after("\r")));
}

/** Up to `reach` units of the line from `index` on. */
export function lineAfter(text: string, index: number, reach: number): string {
  const ahead = text.slice(index, index + reach);
  return ahead.slice(0, lineEnd(ahead, 0));
}

/** True if one of the characters passes the test. */
export function hasCodePoint(text: string, test: (cp: number) => boolean): boolean {
  return skipForward(text, 0, (cp) => !test(cp)) < text.length;
}

/** As `matchAll`, which copies the expression on each call: for a long one, that costs more than searching a small file. */
export function* matchesIn(text: string, expression: RegExp): Generator<RegExpExecArray> {
  for (let from = 0; ;) {
    expression.lastIndex = from;
    const match = expression.exec(text);
    if (!match) return;
    from = Math.max(expression.lastIndex, match.index + 1);
    yield match;
  }
}

/** At most `limit` units, without half a surrogate pair at the end. */
export function truncate(text: string, limit: number): string {
  return text.length <= limit ? text : text.slice(0, codePointAt(text, limit - 1) > 0xffff ? limit - 1 : limit);
}

/** A short, printable quotation for a message. */
export function quote(text: string, limit = 80): string {
  const flat = truncate(text, limit * 4)
    .replace(/[ \t\r\n]+/g, " ")
    .trim();
  return `"${spellOut(truncate(flat, limit))}${flat.length > limit || text.length > limit * 4 ? "..." : ""}"`;
}

/** Finds the line and column of each offset in one pass. LF, CRLF and CR each end a line. */
export function locate(text: string, offsets: number[]): (offset: number) => Location {
  const found = new Map<number, Location>();
  const breaks = /\r\n?|\n/g;
  let line = 1;
  let lineStart = 0;
  let more = offsets.length > 0 && breaks.test(text);
  for (const index of offsets.toSorted((a, b) => a - b)) {
    for (; more && breaks.lastIndex <= index; more = breaks.test(text)) {
      line++;
      lineStart = breaks.lastIndex;
    }
    found.set(index, { line, column: index - lineStart + 1, index });
  }
  return (offset) => {
    const location = found.get(offset);
    if (!location) throw new RangeError(`Offset ${offset} was not located`);
    return location;
  };
}

/**
 * Calls `visit` with each run of at least `length` characters that `members` marks.
 * It samples one character in `length`, so text without such runs is mostly skipped.
 */
export function forEachLongRun(
  text: string,
  members: Uint8Array,
  length: number,
  visit: (start: number, end: number) => number,
): void {
  const { length: size } = text;
  const { length: limit } = members;
  for (let start = 0; start + length <= size;) {
    let probe = start + length - 1;
    for (let unit; probe >= start && (unit = text.charCodeAt(probe)) < limit && members[unit] === 1;) probe--;
    if (probe >= start) {
      start = probe + 1;
      continue;
    }
    let end = start + length;
    while (end < size && members[text.charCodeAt(end)] === 1) end++;
    start = Math.max(end, visit(start, end));
  }
}

/** The table that `forEachLongRun` takes. */
export function membersOf(characters: string): Uint8Array {
  const units = codePointsOf(characters);
  const members = new Uint8Array(Math.max(...units) + 1);
  for (const unit of units) members[unit] = 1;
  return members;
}

/** The words of a list that is written with blanks between them. */
export function setOf(words: string): ReadonlySet<string> {
  return new Set(words.split(/\s+/));
}
