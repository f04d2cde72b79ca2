// Finds phrases among words, in linear time: each word is read once, all the ways through the phrases are followed side
// by side, and no phrase is longer than `LONGEST` words. ./notation.ts says how a phrase is written.
import { lazy } from "../../unicode/lookup";
import { isAsciiLetter } from "../../unicode/properties";
import { matchesIn, skipBack } from "../text";
import type { Span } from "../types";
import { Notation } from "./notation";
import { END, OTHER, readWord, type Word } from "./words";

const LONGEST = 48;
/** Past this many, the steps that have been worked out are forgotten. Ordinary text needs a few hundred. */
const MOST_STEPS = 10_000;

const LONG_TEXT = 1000;
const ODD = /[^\t\n\r -~]/g;

/** More than the letters that a known word can have before an odd character. */
const ODD_WORD_REACH = 24;

/** A word also begins after an escape such as `\n`, although a letter stands before it. */
function beginsWord(text: string, index: number): boolean {
  return (
    !isAsciiLetter(text.charCodeAt(index - 1)) || (text[index - 2] === "\\" && "nrt".includes(text.charAt(index - 1)))
  );
}

/** Gives the next match from an offset on, or the text's end. The offsets must ascend. */
function seeker(text: string, expression: () => RegExp): (from: number) => number {
  let found = -1;
  return (from) => {
    if (found >= from) return found;
    expression().lastIndex = from;
    return (found = expression().exec(text)?.index ?? text.length);
  };
}

export interface Match<Kind> extends Span {
  kind: Kind;
}

/** A way through a phrase. */
interface Path {
  place: number;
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
  readonly #notation: () => Notation;
  readonly #openers = lazy(() => new Set(this.#notation().first.map((place) => this.#notation().symbolAt(place))));
  readonly #opener = lazy(
    () => new RegExp(String.raw`(?<![a-z](?<!\\.))(?:${this.openers().join("|")})(?![a-z])`, "gi"),
  );
  readonly #steps = new Map<string, Step>();
  #first: Step | undefined;

  constructor(phrases: Record<Kind, readonly string[]>) {
    this.#notation = lazy(() => new Notation(phrases));
  }

  /** The letters that the first word of a phrase can begin with, up to any apostrophe. */
  openers(): string[] {
    return [...new Set(Array.from(this.#openers(), (word) => word.split("'")[0] as string))];
  }

  /** Where a phrase could begin, unless its first word is disguised. */
  *candidatesIn(text: string, start = 0, end = text.length): Generator<number> {
    for (const { index } of matchesIn(text.slice(start, end), this.#opener())) yield start + index;
  }

  /**
   * The phrases in a text, by their starts. They may overlap.
   * @param candidates Ascending offsets, to spare reading the words between them. Without them every word is tried.
   */
  *matchesIn(text: string, candidates?: Iterable<number>): Generator<Match<Kind>> {
    for (const word of candidates ? this.#wordsAt(text, candidates) : this.#wordsIn(text)) {
      const match = this.#matchAt(text, word);
      if (match) yield match;
    }
  }

  *#wordsAt(text: string, candidates: Iterable<number>): Generator<Word> {
    let word: Word | undefined;
    for (const start of candidates) {
      while (word && word.start < start) word = word.next;
      if (!beginsWord(text, start)) continue;
      yield word?.start === start ? word : (word = readWord(text, start, this.#notation().words));
    }
  }

  /** Plain ASCII disguises nothing, so in a long text it is passed up to the next opener. */
  *#wordsIn(text: string): Generator<Word> {
    const { words } = this.#notation();
    const [opener, odd] = [seeker(text, this.#opener), seeker(text, () => ODD)];
    const resume = (from: number): number =>
      text.length < LONG_TEXT || odd(from) < from + ODD_WORD_REACH
        ? from
        : Math.min(opener(from), skipBack(text, odd(from), isAsciiLetter, odd(from) - ODD_WORD_REACH));
    let word = readWord(text, 0, words);
    for (; word.text !== END; word = word.next ?? readWord(text, resume(word.end), words)) yield word;
  }

  #matchAt(text: string, opener: Word): Match<Kind> | undefined {
    const notation = this.#notation();
    const { first, words } = notation;
    if (!this.#openers().has(opener.text)) return undefined;
    let step: Step = (this.#first ??= { paths: first.map((place) => ({ place, ahead: 0 })), next: new Map() });
    let ended: Path | undefined;
    let length = 0;
    for (let word = opener, count = 1; ; count++) {
      // All the words that no phrase names are alike, and so are all such marks.
      const name = words.has(word.text) ? word.text : word.isMark ? "^" : OTHER;
      step = step.next.get(name) ?? this.#follow(step, name);
      if (step.ended) [ended, length] = [step.ended, count - step.ended.ahead];
      if (step.paths.length === 0 || count === LONGEST) break;
      word = word.next ??= readWord(text, word.end, words);
    }
    let last = opener;
    while (--length > 0) last = last.next as Word;
    return ended && { kind: notation.kindAt(ended.place) as Kind, start: opener.start, end: last.end };
  }

  #follow(from: Step, word: string): Step {
    const notation = this.#notation();
    const seen = new Set<number>();
    const paths: Path[] = [];
    for (const { place, ahead } of from.paths) {
      if (notation.takes(place, word))
        for (const next of notation.after(place, seen))
          paths.push({ place: next, ahead: notation.looksAhead(place) ? ahead + 1 : 0 });
      if (word === "," && !seen.has(place)) paths.push({ place, ahead: ahead + 1 });
    }
    const key = paths.map(({ place, ahead }) => place * LONGEST + ahead).join();
    let step = this.#steps.get(key);
    if (!step) {
      if (this.#steps.size >= MOST_STEPS) this.#first = void this.#steps.clear();
      const end = paths.findIndex(({ place }) => notation.kindAt(place) !== undefined);
      this.#steps.set(
        key,
        (step = { paths: end < 0 ? paths : paths.slice(0, end), ended: paths[end], next: new Map() }),
      );
    }
    from.next.set(word, step);
    return step;
  }
}
