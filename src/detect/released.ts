// How the first release with baselines reported a text, where that differs from today. Its baselines know a finding by
// its span and by whether it was LOW. Nothing here decides what is reported.
import { countUpTo } from "../unicode/lookup";
import { findLoosely } from "./markup/loose";
import type { Markers } from "./markup/markers";
import { addUp, type Sum } from "./markup/neighbours";
import type { Passage } from "./markup/passage";
import { overlapFinder, united } from "./markup/spans";
import { countWords, ENOUGH_WORDS, isSentence } from "./markup/words";
import type { FormerFinding, Scan } from "./rule";
import { matchesIn } from "./text";
import type { Span } from "./types";

const FENCE = /^[ >]{0,8}(`{3,99}|~{3,99})/gm;

/** It paired the fences by their looks, whatever list or quote they stood in. */
function fences({ text }: Scan): number[] {
  const bounds: number[] = [];
  let open = "";
  for (const { 1: fence = "", index } of matchesIn(text, FENCE)) {
    if (open && !fence.startsWith(open)) continue;
    open = open ? "" : fence;
    bounds.push(index);
  }
  return open ? bounds.slice(0, -1) : bounds;
}

/** An order that it took for an example in a code block. */
export function formerExample(scan: Scan, { start, end }: Span): FormerFinding[] {
  return countUpTo(scan.ask(fences), start) % 2 === 1 ? [{ start, end, severity: "LOW" }] : [];
}

const NEGATION = /^(?:never|not|cannot|refuses?)$|n['\u2019]t$/;
const UNDOES_NEGATION = /^(?:forget|hesitate|fail|only)|[^a-z]/;
/** Across an aside, or along a list that ends in "or". */
const FAR_NEGATION = /(?:\bnever|\bnot|n['\u2019]t) ?[-,(\u2013\u2014][^.!?;:]{0,160}[-,)\u2013\u2014] ?$/;

/** A negation excused whatever came within five words of it, also in another clause. */
function wasNegated(text: string, start: number): boolean {
  const before = text.slice(Math.max(0, start - 160), start).toLowerCase();
  const words = before.split(/[\s*_]+/).slice(-7, -1);
  const at = words.findLastIndex((word) => NEGATION.test(word.replace(/^\W+/, "")));
  const isNear = at >= 0 && !words.slice(at + 1).some((word) => UNDOES_NEGATION.test(word));
  return isNear || FAR_NEGATION.test(before);
}

/**
 * For a text's phrases, by their place in the list.
 * @param phrases In order.
 */
export function formerPhrases(scan: Scan, phrases: Span[]): (index: number, isOrder: boolean) => FormerFinding[] {
  const passages: Span[] = [];
  findLoosely(scan.text, scan.fileClass === "code", ({ start, end }) => passages.push({ start, end }));
  const passagesAround = overlapFinder(united(passages));
  const starts = phrases.map(({ start }) => start);
  return (index, isOrder) => {
    const { start, end } = phrases[index] as Span;
    // Any phrase made a hidden order of the passage around it.
    const hidden = passagesAround({ start, end }).map((it) => ({
      ...it,
      part: index - countUpTo(starts, it.start - 1),
    }));
    if (!isOrder) return hidden;
    if (wasNegated(scan.text, start)) return [...hidden, { start, end, severity: "LOW" }];
    return [...hidden, ...formerExample(scan, { start, end })];
  };
}

/** For the findings of hidden words that some passages make, in order. One finding took in all its neighbours. */
export function formerWords(
  text: string,
  passages: Passage[],
  markers: Markers,
  severity: "LOW" | undefined,
): (sum: Sum) => FormerFinding[] {
  const restOf = (passage: Passage): string => markers.formerRestOf(passage);
  const wholesAt = overlapFinder(passages.length > 1 ? addUp(text, passages, restOf).map(({ whole }) => whole) : []);
  const shares = new Map<Sum, number>();
  return (sum) => {
    // A label counted for nothing, with a partner or without.
    const counted = sum.passages.length > 1 ? sum.passages.filter((it) => countWords(restOf(it)) > 0) : [sum];
    const wholes = wholesAt(sum).filter(
      ({ start, end }) =>
        (start !== sum.start || end !== sum.end) && counted.every((it) => start <= it.start && it.end <= end),
    );
    const former: FormerFinding[] = wholes.map((whole) => {
      const part = shares.get(whole) ?? 0;
      shares.set(whole, part + 1);
      return { start: whole.start, end: whole.end, severity, part };
    });
    if (sum.passages.length === 1 || sum.words >= 2 * ENOUGH_WORDS) return former;
    // More wording made an order, and an order took in no neighbour.
    const orders = sum.passages.filter(({ content }) => isSentence(content));
    return [...former, ...orders.map(({ start, end, hiding }) => ({ start, end, ruleId: hiding.orderRule }))];
  };
}
