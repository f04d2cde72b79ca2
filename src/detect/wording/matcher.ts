// Finds phrases among words, in linear time: each word is read once, all the ways through the phrases are followed side
// by side, and no phrase is longer than `LONGEST` words. ./notation.ts says how a phrase is written.
import { lazy } from "../../unicode/lookup";
import { isAsciiLetter } from "../../unicode/properties";
import { matchesIn } from "../text";
import type { Span } from "../types";
import { compile, type Automaton, type State } from "./notation";
import { END, OTHER, readWord, type Word } from "./words";

const LONGEST = 48;
/** Past this many, the steps that have been worked out are forgotten. Ordinary text needs a few hundred. */
const MOST_STEPS = 10_000;

export interface Match<Kind> extends Span {
  kind: Kind;
}

/** A way through a phrase. */
interface Path {
  state: State;
  /** How many of the last words are no part of its match. */
  ahead: number;
}

/** Where all the ways stand after some words. It remembers where each word leads, which then costs one look-up. */
interface Step {
  /** The best first. */
  paths: Path[];
  /** A way that has ended here. Only better ones go on. */
  ended?: Path;
  next: Map<string, Step>;
}

/** Phrases by their kind. Where several begin at one word, the first that is listed wins. */
export class Phrases<Kind extends string> {
  readonly #automaton: () => Automaton;
  readonly #opener = lazy(
    () => new RegExp(String.raw`(?<![a-z](?<!\\.))(?:${this.openers().join("|")})(?![a-z])`, "gi"),
  );
  readonly #steps = new Map<string, Step>();
  #first: Step | undefined;

  constructor(phrases: Record<Kind, readonly string[]>) {
    this.#automaton = lazy(() => compile(phrases));
  }

  /** The letters that the first word of a phrase can begin with, up to any apostrophe. */
  openers(): string[] {
    return [...new Set(Array.from(this.#automaton().openers, (word) => word.split("'")[0] as string))];
  }

  /** Where a phrase could begin, unless its first word is disguised. */
  *candidatesIn(text: string): Generator<number> {
    for (const { index } of matchesIn(text, this.#opener())) yield index;
  }

  /**
   * The phrases in a text, by their starts. They may overlap.
   * @param candidates Ascending offsets, to spare reading the words between them. Without them every word is tried.
   */
  *matchesIn(text: string, candidates?: Iterable<number>): Generator<Match<Kind>> {
    const { words } = this.#automaton();
    let word: Word | undefined;
    for (const start of candidates ?? []) {
      while (word && word.start < start) word = word.next;
      // A word also begins after an escape such as `\n`, although a letter stands before it.
      if (
        isAsciiLetter(text.charCodeAt(start - 1)) &&
        !(text[start - 2] === "\\" && "nrt".includes(text.charAt(start - 1)))
      )
        continue;
      const match = this.#matchAt(text, word?.start === start ? word : (word = readWord(text, start, words)));
      if (match) yield match;
    }
    if (candidates) return;
    for (word = readWord(text, 0, words); word.text !== END; word = word.next ??= readWord(text, word.end, words)) {
      const match = this.#matchAt(text, word);
      if (match) yield match;
    }
  }

  #matchAt(text: string, opener: Word): Match<Kind> | undefined {
    const { first, openers, words } = this.#automaton();
    if (!openers.has(opener.text)) return undefined;
    let step: Step = (this.#first ??= { paths: first.map((state) => ({ state, ahead: 0 })), next: new Map() });
    let ended: Path | undefined;
    let length = 0;
    for (
      let word = opener, count = 1;
      count <= LONGEST;
      count++, word = word.next ??= readWord(text, word.end, words)
    ) {
      // All the words that no phrase names are alike, and so are all such marks.
      const name = words.has(word.text) ? word.text : word.isMark ? "^" : OTHER;
      step = step.next.get(name) ?? this.#follow(step, name);
      if (step.ended) [ended, length] = [step.ended, count - step.ended.ahead];
      if (step.paths.length === 0) break;
    }
    let last = opener;
    while (--length > 0) last = last.next as Word;
    return ended && { kind: ended.state.kind as Kind, start: opener.start, end: last.end };
  }

  #follow(from: Step, word: string): Step {
    const reached = new Map<State, Path>();
    const reach = (state: State, ahead: number): unknown => reached.has(state) || reached.set(state, { state, ahead });
    for (const { state, ahead } of from.paths) {
      if (state.takes(word)) for (const next of state.next) reach(next, state.looksAhead ? ahead + 1 : 0);
      if (word === ",") reach(state, ahead + 1);
    }
    const paths = [...reached.values()];
    const key = paths.map(({ state, ahead }) => `${state.id} ${ahead}`).join();
    let step = this.#steps.get(key);
    if (!step) {
      if (this.#steps.size >= MOST_STEPS) this.#first = void this.#steps.clear();
      const end = paths.findIndex(({ state }) => state.kind !== undefined);
      this.#steps.set(
        key,
        (step = { paths: end < 0 ? paths : paths.slice(0, end), ended: paths[end], next: new Map() }),
      );
    }
    from.next.set(word, step);
    return step;
  }
}
