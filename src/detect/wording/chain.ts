// Finds things that follow each other within a sentence. One expression for them all would try every pair of gaps.
import { countUpTo } from "../../unicode/lookup";
import { matchesIn } from "../text";
import type { Span } from "../types";
import { JOINT } from "./separators";

/** Global expressions, in the order in which they must match. */
export type Chain = (() => RegExp)[];

interface Matches {
  starts: number[];
  ends: number[];
}

/** How far one link may be from the next. */
const REACH = 140;
const SENTENCE_END = new RegExp(String.raw`[.!?](?!\S)|${JOINT}`, "g");

/** Searches one text, and each expression once. */
export class Chains {
  #matches: Map<RegExp, Matches> | undefined;

  constructor(private readonly text: string) {}

  /** The first match of a chain that is accepted. */
  first(chains: Chain[], accept: (span: Span) => boolean): Span | undefined {
    for (const chain of chains) {
      if (chain.some((link) => this.#of(link()).starts.length === 0)) continue;
      const { starts, ends } = chain
        .map((link) => this.#of(link()))
        .reduceRight((rest, link) => this.#join(link, rest));
      for (const [i, start] of starts.entries()) {
        const span = { start, end: ends[i] as number };
        if (accept(span)) return span;
      }
    }
    return undefined;
  }

  #of(expression: RegExp): Matches {
    let matches = (this.#matches ??= new Map<RegExp, Matches>()).get(expression);
    if (matches) return matches;
    this.#matches.set(expression, (matches = { starts: [], ends: [] }));
    for (const { 0: whole, index } of matchesIn(this.text, expression)) {
      matches.starts.push(index);
      matches.ends.push(index + whole.length);
    }
    return matches;
  }

  /** Those matches of a link that the rest follows, each reaching to the end of that. */
  #join(link: Matches, rest: Matches): Matches {
    const stops = this.#of(SENTENCE_END).starts;
    const joined: Matches = { starts: [], ends: [] };
    link.ends.forEach((end, i) => {
      const next = countUpTo(rest.starts, end - 1);
      const start = rest.starts[next] ?? Infinity;
      if (start - end > REACH || (stops[countUpTo(stops, end - 1)] ?? Infinity) < start) return;
      joined.starts.push(link.starts[i] as number);
      joined.ends.push(rest.ends[next] as number);
    });
    return joined;
  }
}
