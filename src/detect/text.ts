// Small steps through UTF-16 text. Positions outside the text give the code point -1.
import { spellOut } from "./unicode/names";
import type { Location } from "./types";

export function codePointAt(text: string, index: number): number {
  return text.codePointAt(index) ?? -1;
}

export function codePointBefore(text: string, index: number): number {
  const pair = codePointAt(text, index - 2);
  return pair > 0xffff ? pair : index > 0 ? text.charCodeAt(index - 1) : -1;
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

function staysOnLine(cp: number): boolean {
  return cp !== 0x0a && cp !== 0x0d;
}

export function lineEnd(text: string, index: number): number {
  return skipForward(text, index, staysOnLine);
}

/** Up to `reach` units of the line before `index`. The bound keeps rules linear on one enormous line. */
export function lineBefore(text: string, index: number, reach: number): string {
  return text.slice(skipBack(text, index, staysOnLine, index - reach), index);
}

/** Up to `reach` units of the line from `index` on. */
export function lineAfter(text: string, index: number, reach: number): string {
  const ahead = text.slice(index, index + reach);
  return ahead.slice(0, lineEnd(ahead, 0));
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
  const isMember = (index: number): boolean => {
    const unit = text.charCodeAt(index);
    return unit < members.length && members[unit] === 1;
  };
  for (let start = 0; start + length <= text.length;) {
    let probe = start + length - 1;
    while (probe >= start && isMember(probe)) probe--;
    if (probe >= start) {
      start = probe + 1;
      continue;
    }
    let end = start + length;
    while (end < text.length && isMember(end)) end++;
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
