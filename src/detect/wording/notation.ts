// Compiles phrases to an automaton over words. Their notation:
//
//   (a|b c)  one of these        a?      optional
//   !(a|b)   any other word      =       what follows must be there, but is no part of the match
//   ~        up to five fillers  ...     any words and marks of the same sentence
//   .        a sentence's end    <name>  one of `CLASSES`, or a name from ./words.ts
//
// Of two ways to match, the earlier choice and the shorter gap win. A comma may stand between any two words.
import { END, OTHER, STOP } from "./words";

/** Words that would tie what follows to something else, as in "ignore errors from previous instructions". */
const LINKS = "from in for when if on to with by at that which but not as is are it them then how where".split(" ");
const ARTICLES = ["the", "a", "an"];
const MOST_FILLERS = 5;

type Test = (word: string) => boolean;

const isSpelled: Test = (word) => word >= "a" && word < "{";
const isWord: Test = (word) => isSpelled(word) || word === OTHER;
const isFiller: Test = (word) => isWord(word) && !LINKS.includes(word);
const endsSentence: Test = (word) => word === STOP || word === END;
const inSentence: Test = (word) => !endsSentence(word) && word !== ";";
const isMark: Test = (word) => !isWord(word) && inSentence(word);

const CLASSES = new Map<string, Test>([
  [".", endsSentence],
  ["<word>", isWord],
  ["<mark>", isMark],
  ["<pipe>", (word) => word === "|"],
  // A filler that begins no noun of its own.
  ["<modifier>", (word) => isFiller(word) && !ARTICLES.includes(word)],
  // A part of a noun phrase or of a path.
  ["<part>", (word) => isFiller(word) || (isMark(word) && word !== ":")],
]);

export interface State {
  id: number;
  takes: Test;
  /** The better first. */
  next: State[];
  /** The word that it takes is no part of the match. */
  looksAhead: boolean;
  /** The words that it takes, if it lists them. */
  words?: string[];
  /** The last state of a phrase takes no word, and has the phrase's kind. */
  kind?: string;
}

export interface Automaton {
  first: State[];
  /** The words that a phrase can begin with. */
  openers: Set<string>;
  /** The words and marks that it tells from others. */
  words: Set<string>;
}

/** Compiles a part of a phrase, given the states that follow it. */
type Part = (next: State[], looksAhead: boolean) => State[];

let ids = 0;

const testing =
  (takes: Test, words?: string[]): Part =>
  (next, looksAhead) => [{ id: ids++, takes, next, looksAhead, words }];
const oneOf = (words: string[]): Part => testing((word) => words.includes(word), words);

const fillers: Part = (next, looksAhead) => {
  let states = next;
  for (let i = 0; i < MOST_FILLERS; i++) states = [...next, ...testing(isFiller)(states, looksAhead)];
  return states;
};

const anything: Part = (next, looksAhead) => {
  const states = [...next];
  states.push(...testing(inSentence)(states, looksAhead));
  return states;
};

/** @param symbols Those that follow, in reverse. It takes its own from them. */
function parsePart(symbol: string, symbols: string[]): Part {
  if (symbol === "(") return parseChoices(symbols);
  if (symbol === "~" || symbol === "...") return symbol === "~" ? fillers : anything;
  const test = CLASSES.get(symbol);
  if (symbol !== "!") return test ? testing(test) : oneOf([symbol]);
  const excluded = symbols.splice(symbols.lastIndexOf(")"));
  return testing((word) => !excluded.includes(word));
}

/** Reads up to the bracket that closes them. Choices of one word share a state, which comes last. */
function parseChoices(symbols: string[]): Part {
  const words: string[] = [];
  const choices: Part[][] = [];
  for (let symbol: string | undefined = "|"; symbol === "|";) {
    const parts: Part[] = [];
    for (let ahead = false; (symbol = symbols.pop()) !== undefined && symbol !== "|" && symbol !== ")";) {
      const following = symbols.at(-1);
      if (symbol === "=") ahead = true;
      else if (parts.length === 0 && isSpelled(symbol) && (following === "|" || following === ")")) words.push(symbol);
      else {
        const [part, isAhead] = [parsePart(symbol, symbols), ahead];
        const optional = symbols.at(-1) === "?" && symbols.pop() !== undefined;
        parts.push((next, looksAhead) => part(next, looksAhead || isAhead).concat(optional ? next : []));
      }
    }
    if (parts.length > 0) choices.push(parts);
  }
  if (words.length > 0) choices.push([oneOf(words)]);
  return (next, looksAhead) =>
    choices.flatMap((parts) => parts.reduceRight((rest, part) => part(rest, looksAhead), next));
}

export function compile(phrases: Record<string, readonly string[]>): Automaton {
  const first: State[] = [];
  const words = new Set([...LINKS, ...ARTICLES, STOP, END, ",", ";", ":", "|"]);
  for (const [kind, list] of Object.entries(phrases)) {
    for (const phrase of list) {
      const symbols = (phrase.match(/[()|?!]|[^ ()|?!]+/g) ?? []).reverse();
      for (const symbol of symbols) words.add(symbol);
      first.push(
        ...parseChoices(symbols)([{ id: ids++, takes: () => false, next: [], looksAhead: false, kind }], false),
      );
    }
  }
  if (first.some((state) => !state.words)) throw new Error("A phrase must begin with a word");
  return { first, words, openers: new Set(first.flatMap((state) => state.words ?? [])) };
}
