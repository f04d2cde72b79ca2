// Readers for the generated tables. Each decodes on first use, so ASCII text pays for none of them.

import type * as LargeTables from "./large-tables";

export function lazy<T>(make: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= make());
}

/** Three quarters of the data, which only a finding needs. The build gives them a file of their own. */
// eslint-disable-next-line no-restricted-globals, @typescript-eslint/no-require-imports
export const largeTables = lazy(() => require("./large-tables") as typeof LargeTables);

/** Remembers a function's answer for each code point. */
export function perCodePoint<T extends object | null>(answer: (codePoint: number) => T): (codePoint: number) => T {
  const pages: (T | undefined)[][] = new Array<(T | undefined)[]>(0x1100);
  return (codePoint) => {
    const page = (pages[codePoint >> 8] ??= new Array<T | undefined>(0x100));
    const known = page[codePoint & 0xff];
    return known === undefined ? (page[codePoint & 0xff] = answer(codePoint)) : known;
  };
}

/** How many of the ascending `values` are at most `value`. */
export function countUpTo(values: readonly number[], value: number): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((values[middle] ?? Infinity) <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export interface CodePointSet {
  (codePoint: number): boolean;
  /** Half-open ranges, ascending. */
  ranges(): [start: number, end: number][];
}

/** Each code point as a half-open range. */
export function asRanges(codePoints: Iterable<number>): [start: number, end: number][] {
  return Array.from(codePoints, (cp) => [cp, cp + 1]);
}

/** Numbers between commas, each as its distance from the one before, in base 36. */
function readSteps(steps: string): number[] {
  let value = 0;
  return steps.split(",").map((step) => (value += parseInt(step, 36)));
}

/** @param table The starts and ends of ranges in turn, as steps. */
export function codePointSet(table: string): CodePointSet {
  const bounds = lazy(() => readSteps(table));
  const ranges = (): [number, number][] => {
    const pairs: [number, number][] = [];
    for (let all = bounds(), i = 0; i < all.length - 1; i += 2) pairs.push([all[i] as number, all[i + 1] as number]);
    return pairs;
  };
  /** For each character of the first plane, 1 if it is out and 2 if it is in, once it has been asked for. */
  let known: Uint8Array | undefined;
  const has = (codePoint: number): boolean => {
    if (codePoint >>> 16 !== 0) return countUpTo(bounds(), codePoint) % 2 === 1;
    known ??= new Uint8Array(0x10000);
    return (known[codePoint] ||= 1 + (countUpTo(bounds(), codePoint) % 2)) === 2;
  };
  return Object.assign(has, { ranges });
}

/** @param table `codePoint=value` pairs between semicolons, the code point in base 36. */
export function codePointMap(table: string): () => ReadonlyMap<number, string> {
  return lazy(() => new Map(table.split(";").map((pair) => [parseInt(pair, 36), pair.slice(pair.indexOf("=") + 1)])));
}

/** @param table `text=members` groups between semicolons, both sides as steps. Each member maps to its group's text. */
export function codePointGroups(table: string): () => ReadonlyMap<number, string> {
  return lazy(() => {
    const map = new Map<number, string>();
    for (const group of table.split(";")) {
      const [points = [], members = []] = group.split("=").map(readSteps);
      const text = String.fromCodePoint(...points);
      for (const member of members) map.set(member, text);
    }
    return map;
  });
}
