// Reads phrases as an automaton over words, whose states are the places in them. Their notation:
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

const isWord: Test = (word) => (word >= "a" && word < "{") || word === OTHER;
const isFiller: Test = (word) => isWord(word) && !LINKS.includes(word);
const endsSentence: Test = (word) => word === STOP || word === END;
const inSentence: Test = (word) => !endsSentence(word) && word !== ";";
const isMark: Test = (word) => !isWord(word) && inSentence(word);

const CLASSES = new Map<string, Test>([
  [".", endsSentence],
  ["~", isFiller],
  ["...", inSentence],
  ["<word>", isWord],
  ["<mark>", isMark],
  ["<pipe>", (word) => word === "|"],
  // A filler that begins no noun of its own.
  ["<modifier>", (word) => isFiller(word) && !ARTICLES.includes(word)],
  // A part of a noun phrase or of a path.
  ["<part>", (word) => isFiller(word) || (isMark(word) && word !== ":" && word !== "(")],
]);

/** Ends a phrase. Its kind follows. */
const FINISH = "#";

export class Notation {
  /** The words and marks that it tells from others. */
  readonly words: ReadonlySet<string>;
  /** The places that can take the first word. */
  readonly first: number[] = [];
  readonly #symbols: string[];
  /** For an opening bracket or a bar, the place of the next bar or the closing bracket. */
  readonly #nextBar: number[] = [];
  readonly #looksAhead = new Set<number>();

  constructor(phrases: Record<string, readonly string[]>) {
    const all = Object.entries(phrases).flatMap(([kind, list]) =>
      list.map((phrase) => `(${phrase}) ${FINISH} ${kind}`),
    );
    const symbols = (this.#symbols =
      all
        .join(" ")
        .replaceAll("~", "~ ".repeat(MOST_FILLERS))
        .match(/[()|?!]|[^ ()|?!]+/g) ?? []);
    this.words = new Set([...symbols, ...LINKS, ...ARTICLES, STOP, END, ",", ";", ":"]);
    const starts: number[] = [];
    const open: number[] = [];
    let aheadFrom = Infinity;
    for (let place = 0; place < symbols.length; place++) {
      const symbol = symbols[place];
      if (symbol === "|" || symbol === ")") this.#nextBar[open.pop() as number] = place;
      if (open.length < aheadFrom) aheadFrom = Infinity;
      if (symbol === "(" && open.length === 0) starts.push(place);
      if (symbol === "(" || symbol === "|") open.push(place);
      else if (symbol === "=") aheadFrom = open.length;
      else if (aheadFrom < Infinity) this.#looksAhead.add(place);
    }
    for (const start of starts) this.#enter(start, new Set(), this.first);
  }

  symbolAt(place: number): string {
    return this.#symbols[place] ?? "";
  }

  /** The kind of the phrase that ends here, if one does. */
  kindAt(place: number): string | undefined {
    return this.#symbols[place] === FINISH ? this.#symbols[place + 1] : undefined;
  }

  /** True if the word that is taken here is no part of the match. */
  looksAhead(place: number): boolean {
    return this.#looksAhead.has(place);
  }

  takes(place: number, word: string): boolean {
    const symbol = this.symbolAt(place);
    if (symbol !== "!") return CLASSES.get(symbol)?.(word) ?? symbol === word;
    return !this.#symbols.slice(place + 2, this.#endOf(place)).includes(word);
  }

  /**
   * The places that can take the next word, once this one has taken its own. The better come first.
   * @param seen Places to leave out. It gains those that are passed.
   */
  after(place: number, seen: Set<number>): number[] {
    const found: number[] = [];
    this.#enter(this.#symbols[place] === "..." ? place : this.#endOf(place) + 1, seen, found);
    return found;
  }

  /** The closing bracket of a group, from its start or one of its bars. Any other symbol ends where it is. */
  #endOf(place: number): number {
    if (this.#symbols[place] === "!") place++;
    while (this.#nextBar[place] !== undefined) place = this.#nextBar[place] as number;
    return place;
  }

  #enter(place: number, seen: Set<number>, found: number[]): void {
    if (seen.has(place)) return;
    seen.add(place);
    const symbol = this.#symbols[place];
    const next = this.#endOf(place) + 1;
    if (symbol === "|" || symbol === ")" || symbol === "?" || symbol === "=") return this.#enter(next, seen, found);
    if (symbol === "~" || symbol === "...") this.#enter(next, seen, found);
    if (symbol !== "(") found.push(place);
    else for (let bar = place; bar < next - 1; bar = this.#nextBar[bar] as number) this.#enter(bar + 1, seen, found);
    if (this.#symbols[next] === "?") this.#enter(next, seen, found);
  }
}
