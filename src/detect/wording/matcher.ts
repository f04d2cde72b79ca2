// Finds phrases among words. A phrase compiles to an automaton without loops, and all its paths are followed side by
// side. So each word is read once, and costs a bounded number of steps whatever the text.
//
//   (a|b c)  one of these        a?      optional
//   !(a|b)   any other word      =       what follows must be there, but is no part of the match
//   ~        up to five fillers  ...     up to thirty words or marks of the same sentence
//   .        a sentence's end    <name>  one of `CLASSES`, or a name from ./words.ts
//
// Of two ways to match, the earlier choice and the shorter gap win. A comma may stand between any two words.
import { lazy } from "../../unicode/lookup";
import { isAsciiLetter } from "../../unicode/properties";
import { matchesIn } from "../text";
import type { Span } from "../types";
import { END, isWord, readWord, STOP, type Word } from "./words";

/** Words that would tie what follows to something else, as in "ignore errors from previous instructions". */
const LINKS = new Set(
  "from in for when if on to with by at that which but not as is are it them then how where".split(" "),
);

type Test = (word: Word) => boolean;

const isFiller: Test = (word) => isWord(word) && !LINKS.has(word.text);
const endsSentence: Test = ({ text }) => text === STOP || text === END;
const inSentence: Test = (word) => !endsSentence(word) && word.text !== ";";
const isMark: Test = (word) => !isWord(word) && inSentence(word);

const CLASSES: Record<string, Test | undefined> = {
  ".": endsSentence,
  "<word>": isWord,
  "<mark>": isMark,
  "<pipe>": ({ text }) => text === "|",
  /** A filler that begins no noun of its own. */
  "<modifier>": (word) => isFiller(word) && !["the", "a", "an"].includes(word.text),
  /** A part of a noun phrase or of a path. */
  "<part>": (word) => isFiller(word) || (isMark(word) && word.text !== ":"),
};
const GAPS: Record<string, [Test, number] | undefined> = { "~": [isFiller, 5], "...": [inSentence, 30] };

/** Takes one word. The last state of a phrase takes none, and has the phrase's kind. */
interface State<Kind> {
  takes: Test | ReadonlySet<string>;
  next: State<Kind>[];
  kind?: Kind;
  /** The word that it takes is no part of the match. */
  looksAhead?: boolean;
  /** The last step that reached it. */
  step?: number;
}

/** Compiles a part of a phrase, given the states that follow it. */
type Part<Kind> = (next: State<Kind>[], looksAhead: boolean) => State<Kind>[];

/** Reads choices up to the bracket that closes them. `symbols` is in reverse. */
function parseChoices<Kind>(symbols: string[], words: Set<string>): Part<Kind> {
  const single = new Set<string>();
  const choices: Part<Kind>[][] = [[]];
  for (let symbol, looking = false; (symbol = symbols.pop()) !== undefined && symbol !== ")";) {
    const parts = choices.at(-1) as Part<Kind>[];
    const isAlone =
      parts.length === 0 && ["|", ")"].includes(symbols.at(-1) ?? "") && isAsciiLetter(symbol.charCodeAt(0));
    if (symbol === "|") {
      looking = false;
      if (parts.length > 0) choices.push([]);
    } else if (symbol === "=") looking = true;
    else if (isAlone && !looking) (words.add(symbol), single.add(symbol));
    else {
      const part = parsePart<Kind>(symbol, symbols, words);
      const optional = symbols.at(-1) === "?" && symbols.pop() !== undefined;
      const ahead = looking;
      parts.push((next, outer) => [...part(next, outer || ahead), ...(optional ? next : [])]);
    }
  }
  return (next, looksAhead) => [
    ...choices.flatMap((parts) =>
      parts.length > 0 ? parts.reduceRight((rest, part) => part(rest, looksAhead), next) : [],
    ),
    ...(single.size > 0 ? [{ takes: single, next, looksAhead }] : []),
  ];
}

function parsePart<Kind>(symbol: string, symbols: string[], words: Set<string>): Part<Kind> {
  if (symbol === "(") return parseChoices(symbols, words);
  const [inGap, longest = 0] = GAPS[symbol] ?? [];
  if (inGap) {
    return (next, looksAhead) => {
      let states = next;
      for (let i = 0; i < longest; i++) states = [...next, { takes: inGap, next: states, looksAhead }];
      return states;
    };
  }
  let takes: State<Kind>["takes"];
  if (symbol === "!") {
    const excluded = new Set(symbols.splice(symbols.lastIndexOf(")")));
    takes = ({ text }) => !excluded.has(text);
  } else takes = (!isAsciiLetter(symbol.charCodeAt(0)) && CLASSES[symbol]) || (words.add(symbol), new Set([symbol]));
  return (next, looksAhead) => [{ takes, next, looksAhead }];
}

interface Automaton<Kind> {
  /** By the word that they take, the states that begin a phrase. */
  first: Map<string, State<Kind>[]>;
  words: Set<string>;
}

function compile<Kind extends string>(phrases: Record<Kind, readonly string[]>): Automaton<Kind> {
  const automaton: Automaton<Kind> = { first: new Map(), words: new Set() };
  for (const kind of Object.keys(phrases) as Kind[]) {
    for (const phrase of phrases[kind]) {
      const symbols = (phrase.match(/[()|?!]|[^ ()|?!]+/g) ?? []).reverse();
      for (const state of parseChoices<Kind>(symbols, automaton.words)([{ takes: new Set(), next: [], kind }], false)) {
        if (typeof state.takes === "function" || state.kind)
          throw new Error(`A phrase must begin with a word: ${phrase}`);
        for (const word of state.takes) automaton.first.set(word, [...(automaton.first.get(word) ?? []), state]);
      }
    }
  }
  return automaton;
}

export interface Match<Kind> extends Span {
  kind: Kind;
}

/** A path through the automaton: the states that may take the next word, and where its match ends so far. */
interface Path<Kind> {
  state: State<Kind>;
  end: number;
}

let steps = 0;

/** Phrases by their kind. Where several begin at one word, the first that is listed wins. */
export class Phrases<Kind extends string> {
  readonly #automaton: () => Automaton<Kind>;
  readonly #opener = lazy(
    () => new RegExp(String.raw`(?<![a-z](?<!\\.))(?:${this.openers().join("|")})(?![a-z])`, "gi"),
  );

  constructor(phrases: Record<Kind, readonly string[]>) {
    this.#automaton = lazy(() => compile(phrases));
  }

  /** The letters that the first word of a phrase can begin with, up to any apostrophe. */
  openers(): string[] {
    return [...new Set(Array.from(this.#automaton().first.keys(), (word) => word.split("'")[0] as string))];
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
      if (isAsciiLetter(text.charCodeAt(start - 1)) && !/^\\[nrt]$/.test(text.slice(start - 2, start))) continue;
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
    const { first, words } = this.#automaton();
    let paths = first.get(opener.text)?.map((state): Path<Kind> => ({ state, end: opener.start }));
    let match: Match<Kind> | undefined;
    for (let word = opener, afterComma = false; paths?.length; word = word.next ??= readWord(text, word.end, words)) {
      const next: Path<Kind>[] = [];
      const step = ++steps;
      const reach = (state: State<Kind>, end: number): void => {
        if (state.step !== step) next.push({ state, end });
        state.step = step;
      };
      const skipsComma: boolean = word.text === "," && !afterComma;
      for (const { state, end } of paths) {
        const { takes, kind } = state;
        if (kind) {
          // The paths after this one are worse, but those before it may still end in a better match.
          match = { kind, start: opener.start, end };
          break;
        }
        if (typeof takes === "function" ? takes(word) : takes.has(word.text))
          for (const following of state.next) reach(following, state.looksAhead ? end : word.end);
        if (skipsComma) reach(state, end);
      }
      [paths, afterComma] = [next, word.text === ","];
    }
    return match;
  }
}
