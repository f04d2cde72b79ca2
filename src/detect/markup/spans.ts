// Sets of offsets, kept as lists of spans.
import { countUpTo } from "../../unicode/lookup";
import type { Span } from "../types";

export function byStart(a: Span, b: Span): number {
  return a.start - b.start || b.end - a.end;
}

/** Sorts the spans, and joins those that overlap. Of those, the first keeps its other properties. */
export function united<T extends Span>(spans: T[]): T[] {
  const kept: T[] = [];
  for (const span of spans.sort(byStart)) {
    const last = kept.at(-1);
    if (!last || span.start >= last.end) kept.push(span);
    else if (span.end > last.end) kept[kept.length - 1] = { ...last, end: span.end };
  }
  return kept;
}

/** Finds those of some spans, which are in order and apart, that overlap another. */
export function overlapFinder<T extends Span>(spans: T[]): (span: Span) => T[] {
  const starts = spans.map(({ start }) => start);
  const ends = spans.map(({ end }) => end);
  return ({ start, end }) => spans.slice(countUpTo(ends, start), countUpTo(starts, end - 1));
}

/** What is left of a span between some holes, which are in order and apart. */
export function without({ start, end }: Span, holes: Span[]): Span[] {
  const parts: Span[] = [];
  for (const hole of [...holes, { start: end, end }]) {
    if (hole.start > start) parts.push({ start, end: Math.min(hole.start, end) });
    start = hole.end;
  }
  return parts;
}

export function shifted({ start, end }: Span, by: number): Span {
  return { start: start + by, end: end + by };
}
