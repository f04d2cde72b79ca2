// Walks code from one token to the next. Every step moves forward, so the whole is linear.
import { lineEnd } from "../text";
import type { Regions } from "./regions";
import type { Kind, Language } from "./types";

/** Something in code that begins a comment, a string or the like. */
export interface Token {
  /** The ASCII characters that it can begin with. */
  first: string;
  /** Sticky. A prefix is matched by looking behind. */
  open: RegExp;
  /** Marks it, and returns where code goes on; or nothing, if it is not this token after all. */
  read(lexer: Lexer, start: number, end: number): number | undefined;
}

/** A language, and how to read it. */
export interface Grammar extends Language {
  /** The first that matches is taken. */
  tokens?: readonly Token[];
  /** Marks the whole text, where tokens will not do. */
  read?(lexer: Lexer): void;
}

export const CODE: Kind = { place: "code" };
export const PROSE: Kind = { place: "prose" };
export const UNSURE: Kind = { place: "unsure" };
const UNCLOSED: Kind = { place: "unsure", form: "unclosed" };

/** Interpolations and elements within each other. Real code stays far below this, and so does the stack. */
const MAX_DEPTH = 100;
export const PAIRS: Record<string, string | undefined> = { "(": ")", "[": "]", "{": "}", "<": ">" };

/** These may begin a string or comment of many lines. */
const OPENS_LINES = /`|\/\*|"""|'''/;

const tokenTables = new Map<Grammar, (Token[] | undefined)[]>();

/** The tokens of a language, by their first character. */
function tokensOf(language: Grammar): (Token[] | undefined)[] {
  let table = tokenTables.get(language);
  if (!table) {
    table = Array.from({ length: 0x80 }, (_, unit) => {
      const tokens = language.tokens?.filter(({ first }) => first.includes(String.fromCharCode(unit)));
      return tokens?.length ? tokens : undefined;
    });
    tokenTables.set(language, table);
  }
  return table;
}

/** Reads one text in one language. A script or code block within it gets a lexer of its own. */
export class Lexer {
  /** Readers of the here-documents that begin on the next line. Each returns where it ends. */
  readonly pending: ((start: number) => number)[] = [];
  /** The offset after the last condition of an `if` or a loop, where a statement begins. */
  afterCondition = -1;
  readonly #idOf: (kind: Kind) => number;
  /** What stands for `CODE` at present. */
  #code = CODE;
  #depth = 0;
  #lost = false;
  #doubtfulFrom: number | undefined;
  /** The end of the last line that was given up. */
  #givenUp = 0;
  /** The last comments that only blanks divide. */
  #commentsStart = 0;
  #commentsEnd = 0;

  constructor(
    readonly text: string,
    readonly language: Grammar,
    private readonly regions: Regions,
    private readonly base = 0,
    readonly example = false,
  ) {
    this.#idOf = regions.palette(language, example);
  }

  run(): void {
    this.begin(0, CODE);
    if (this.language.read) this.language.read(this);
    else this.code(0);
    if (this.#lost) this.begin(0, UNSURE);
    else if (this.#doubtfulFrom !== undefined) this.begin(this.#doubtfulFrom, UNSURE);
  }

  /** Everything from here on is of this kind, until more is said. */
  begin(start: number, kind: Kind): void {
    this.regions.begin(this.base + start, this.#idOf(kind === CODE ? this.#code : kind));
  }

  /** Marks a stretch, and returns its end. */
  mark(start: number, end: number, kind: Kind, after = CODE): number {
    this.begin(start, kind);
    this.begin(end, after);
    return end;
  }

  /** Reads a stretch in another language. */
  embed(start: number, end: number, language: Grammar, example = this.example): void {
    if (end > start) new Lexer(this.text.slice(start, end), language, this.regions, this.base + start, example).run();
    this.begin(end, CODE);
  }

  /** Something never ends. The misreading may have begun anywhere, so nothing is sure. */
  lose(): number {
    this.#lost = true;
    return this.text.length;
  }

  /** Something that must end on its line does not. Returns the end of the line. */
  loseLine(index: number): number {
    let start = index;
    while (start > this.#givenUp && !isBreak(this.text.charCodeAt(start - 1))) start--;
    const end = lineEnd(this.text, index);
    // The lines after it are read as code, which they may not be.
    if (OPENS_LINES.test(this.text.slice(start, end))) this.#doubtfulFrom ??= end;
    return (this.#givenUp = this.mark(start, end, UNCLOSED));
  }

  /** Runs a reader that may call itself. The code that it meets is of the given kind. */
  nested(read: () => number, code = CODE): number {
    if (this.#depth >= MAX_DEPTH) return this.lose();
    const outer = this.#code;
    this.#code = code;
    this.#depth++;
    const end = read();
    this.#depth--;
    this.#code = outer;
    return end;
  }

  /** Reads code to the end, or to the bracket that closes `opener`. Returns the offset after it. */
  code(index: number, opener = ""): number {
    return this.codeUntil(index, opener, PAIRS[opener] ?? "") ?? (opener ? this.lose() : this.text.length);
  }

  /** Reads code up to one of `ends` that closes none of `openers` and stands within none. Returns the offset after it. */
  codeUntil(index: number, openers: string, ends: string): number | undefined {
    const { text, pending } = this;
    const table = tokensOf(this.language);
    this.begin(index, CODE);
    for (let depth = 0; index < text.length;) {
      const unit = text.charCodeAt(index);
      const tokens = unit < 0x80 ? table[unit] : undefined;
      const next = tokens && this.#readToken(tokens, index);
      index = next ?? index + 1;
      if (next !== undefined) continue;
      if (unit === 0x0a && pending.length > 0) for (const read of pending.splice(0)) index = read(index);
      else if (ends !== "") {
        const mark = text.charAt(index - 1);
        if (openers.includes(mark)) depth++;
        else if (!ends.includes(mark)) continue;
        else if (depth === 0) return index;
        else if (")]}".includes(mark)) depth--;
      }
    }
    return undefined;
  }

  #readToken(tokens: Token[], start: number): number | undefined {
    for (const token of tokens) {
      token.open.lastIndex = start;
      const end = token.open.test(this.text) ? token.read(this, start, token.open.lastIndex) : undefined;
      if (end !== undefined) return end;
    }
    return undefined;
  }

  /** Notes a comment, marks included, for `codeBefore` to pass over. Returns its end. */
  passComment(start: number, end: number): number {
    this.#commentsStart = this.codeBefore(start);
    return (this.#commentsEnd = end);
  }

  /** The offset after the last character before `index` that is neither blank nor in a comment. */
  codeBefore(index: number): number {
    while (index > this.#commentsEnd && isSpace(this.text.charCodeAt(index - 1))) index--;
    return index === this.#commentsEnd ? this.#commentsStart : index;
  }
}

function isSpace(unit: number): boolean {
  return unit <= 0x20 || (unit >= 0xa0 && /\s/.test(String.fromCharCode(unit)));
}

export function isBreak(unit: number): boolean {
  return unit === 0x0a || unit === 0x0d;
}

/** Where a sticky or global expression's match ends, or -1. */
export function endOfMatch(expression: RegExp, text: string, index: number): number {
  expression.lastIndex = index;
  return expression.test(text) ? expression.lastIndex : -1;
}

export function matchAt(expression: RegExp, text: string, index: number): RegExpExecArray | null {
  expression.lastIndex = index;
  return expression.exec(text);
}
