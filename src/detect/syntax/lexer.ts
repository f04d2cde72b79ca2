// Walks code from one token to the next. Every step moves forward, so the whole is linear.
import { lineEnd } from "../text";
import type { Regions } from "./regions";
import type { Kind, Language, Token } from "./types";

export const CODE: Kind = { place: "code" };
export const PROSE: Kind = { place: "prose" };
export const UNSURE: Kind = { place: "unsure" };
const UNCLOSED: Kind = { place: "unsure", form: "unclosed" };

/** Interpolations and elements within each other. Real code stays far below this, and so does the stack. */
const MAX_DEPTH = 100;
export const PAIRS: Record<string, string | undefined> = { "(": ")", "[": "]", "{": "}", "<": ">" };

const tokenTables = new Map<Language, (Token[] | undefined)[]>();

/** The tokens of a language, by their first character. */
function tokensOf(language: Language): (Token[] | undefined)[] {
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
  readonly #idOf: (kind: Kind) => number;
  #depth = 0;
  #lost = false;
  /** The end of the last line that was given up. */
  #givenUp = 0;
  /** The last comments that only blanks divide. */
  #commentsStart = 0;
  #commentsEnd = 0;

  constructor(
    readonly text: string,
    readonly language: Language,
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
  }

  /** Everything from here on is of this kind, until more is said. */
  begin(start: number, kind: Kind): void {
    this.regions.begin(this.base + start, this.#idOf(kind));
  }

  /** Marks a stretch, and returns its end. */
  mark(start: number, end: number, kind: Kind, after = CODE): number {
    this.begin(start, kind);
    this.begin(end, after);
    return end;
  }

  /** Reads a stretch in another language. */
  embed(start: number, end: number, language: Language, example = this.example): void {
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
    return (this.#givenUp = this.mark(start, lineEnd(this.text, index), UNCLOSED));
  }

  /** Runs a reader that may call itself. */
  nested(read: () => number): number {
    if (this.#depth >= MAX_DEPTH) return this.lose();
    this.#depth++;
    const end = read();
    this.#depth--;
    return end;
  }

  /** Reads code to the end, or to the bracket that closes `opener`. Returns the offset after it. */
  code(index: number, opener = ""): number {
    const { text, pending } = this;
    const table = tokensOf(this.language);
    const open = opener ? opener.charCodeAt(0) : -1;
    const close = PAIRS[opener]?.charCodeAt(0) ?? -1;
    this.begin(index, CODE);
    for (let depth = 1; index < text.length;) {
      const unit = text.charCodeAt(index);
      const tokens = unit < 0x80 ? table[unit] : undefined;
      const next = tokens && this.#readToken(tokens, index);
      index = next ?? index + 1;
      if (next !== undefined) continue;
      if (unit === open) depth++;
      else if (unit === close && --depth === 0) return index;
      else if (unit === 0x0a && pending.length > 0) for (const read of pending.splice(0)) index = read(index);
    }
    return opener ? this.lose() : text.length;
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
    while (index > this.#commentsEnd && this.text.charCodeAt(index - 1) <= 0x20) index--;
    return index === this.#commentsEnd ? this.#commentsStart : index;
  }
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
