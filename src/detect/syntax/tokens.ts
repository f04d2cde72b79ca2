// The parts from which the languages are put together.
import { lineEnd, membersOf } from "../text";
import { CODE, endOfMatch, isBreak, PAIRS, type Lexer, type Grammar, type Token } from "./lexer";
import type { Escapes, Kind } from "./types";

export const COMMENT: Kind = { place: "comment" };
export const LINE_COMMENT: Kind = { place: "comment", form: "line" };
export const RAW: Kind = { place: "string" };
export const BLOCK: Kind = { place: "string", form: "block" };
export const PLAIN: Kind = { place: "string", form: "plain" };

/** How the inside of a string, pattern or comment is read. */
export interface Body {
  kind: Kind;
  /** The character that takes the meaning from the next. */
  escape?: string;
  /** Written twice, the closer stands for itself. */
  doubled?: boolean;
  oneLine?: boolean;
  /** Each of these needs a closer of its own. */
  nests?: string;
  /** The first that matches is taken. */
  holes?: readonly Hole[];
}

/** An interpolation, or anything else in a body that is read by rules of its own. */
export interface Hole {
  /** Begins with a character of `HOLE_MARKS`. */
  open: string;
  /** Returns where the body goes on. */
  read(lexer: Lexer, inside: number): number;
}

const HOLE_MARKS = membersOf("$#%{\\`\"'");

/** Code, up to the partner of the bracket in `open`. */
export function hole(open: string): Hole {
  const bracket = open.includes("(") ? "(" : "{";
  return { open, read: (lexer, inside) => lexer.code(inside, bracket) };
}

/** Text that would otherwise pass for the start of a hole. */
export function noHole(open: string): Hole {
  return { open, read: (_lexer, inside) => inside };
}

/** The `{value:format}` of Python and C#. The format is a string again, with fields of its own. */
const FIELD: Hole = {
  open: "{",
  read(lexer, inside) {
    const end = lexer.codeUntil(inside, "([{", ")]}:") ?? lexer.lose();
    return lexer.text[end - 1] === ":" ? readBody(lexer, end, "}", FORMAT) : end;
  },
};
const FORMAT: Body = { kind: RAW, holes: [FIELD] };
export const FIELDS = [noHole("{{"), FIELD];

/** The body of a string with backslash escapes. */
export function escaped(escapes: Escapes | undefined, more: Partial<Body> = {}): Body {
  return { kind: { place: "string", escapes }, escape: "\\", ...more };
}

/** The same, for a string that must end on its line. */
export function escapedLine(escapes: Escapes | undefined, holes?: readonly Hole[]): Body {
  return escaped(escapes, { oneLine: true, holes });
}

/** Marks a body from `start`, and returns the offset after its closer. */
export function readBody(lexer: Lexer, start: number, close: string, body: Body, nests = body.nests ?? ""): number {
  const { text } = lexer;
  const { kind, doubled, oneLine, holes } = body;
  const escapeUnit = body.escape?.charCodeAt(0) ?? -1;
  const closeUnit = close.charCodeAt(0);
  const nestUnit = nests ? nests.charCodeAt(0) : -1;
  const isPlain = !holes && !nests && (close === '"' || close === "'");
  lexer.begin(start, kind);
  for (let index = start, depth = 1; index < text.length;) {
    const unit = text.charCodeAt(index);
    const found = holes && HOLE_MARKS[unit] === 1 ? holeAt(holes, text, index) : undefined;
    if (found) {
      const inside = index + found.open.length;
      lexer.begin((index = lexer.nested(() => found.read(lexer, inside))), kind);
    } else if (unit === escapeUnit) {
      // No backslash takes the meaning from the brace of a field.
      index += text.startsWith("\r\n", index + 1) ? 3 : holes?.at(-1) === FIELD && text[index + 1] === "{" ? 1 : 2;
    } else if (unit === closeUnit && text.startsWith(close, index)) {
      index += close.length;
      if (doubled && text.startsWith(close, index)) index += close.length;
      else if (--depth === 0) {
        lexer.begin(index - close.length, CODE);
        return index;
      }
    } else if (unit === nestUnit && text.startsWith(nests, index)) {
      index += nests.length;
      depth++;
    } else if (oneLine && isBreak(unit)) return lexer.loseLine(index);
    else
      index =
        (index & 31) === 0 && isPlain
          ? skipPlain(text, index + 1, [close, body.escape ?? close, "\n", "\r"])
          : index + 1;
  }
  return oneLine ? lexer.loseLine(text.length) : lexer.lose();
}

const STRIDE = 2048;

/** Steps towards the next of some marks at once, since strings hold megabytes of Base64. `indexOf` is far the quickest. */
function skipPlain(text: string, index: number, marks: string[]): number {
  let ahead = text.slice(index, index + STRIDE);
  for (const mark of marks) if (ahead.includes(mark)) ahead = ahead.slice(0, ahead.indexOf(mark));
  // The caller comes back at the next multiple of 32.
  return ahead.length < STRIDE ? index + ahead.length : (index + STRIDE) & ~31;
}

function holeAt(holes: readonly Hole[], text: string, index: number): Hole | undefined {
  return holes.find(({ open }) => text.startsWith(open, index));
}

/** Reads from any delimiter to its twin, or from a bracket to the one that closes it. */
export function readDelimited(lexer: Lexer, start: number, body: Body): number {
  const open = lexer.text.charAt(start);
  const close = PAIRS[open];
  return readBody(lexer, start + 1, close ?? open, body, close ? open : "");
}

export function program(name: string, ...tokens: Token[]): Grammar {
  return { name, family: "program", tokens };
}

/** An opener: fixed text, or its possible first characters and a sticky expression. */
export type Opener = string | [first: string, open: RegExp];

export function token(opener: Opener, read: Token["read"]): Token {
  if (typeof opener !== "string") return { first: opener[0], open: opener[1], read };
  return { first: opener.charAt(0), open: new RegExp(opener.replace(/\W/g, "\\$&"), "y"), read };
}

/** Code that would otherwise pass for the start of a string or comment. */
export function skip(opener: Opener): Token {
  return token(opener, (_lexer, _start, end) => end);
}

/** @param close By default, the same as what opened it. */
export function quoted(opener: Opener, body: Body, close?: string | ((opened: string) => string)): Token {
  return token(opener, (lexer, start, end) => {
    if (typeof close === "string") return readBody(lexer, end, close, body);
    const opened = lexer.text.slice(start, end);
    return readBody(lexer, end, close ? close(opened) : opened, body);
  });
}

/** Of more than three quotes at the end, the first belong to the string. */
export function tripleQuoted(quotes: string, body: Body): Token {
  return token(quotes, (lexer, _start, end) => {
    let next = readBody(lexer, end, quotes, body);
    while (lexer.text[next] === quotes[0]) next++;
    return next;
  });
}

/** @param last Global. Its match is the end of the comment, where that is more than the end of the line. */
export function lineComment(opener: Opener, last?: RegExp): Token {
  return token(opener, (lexer, start, end) => {
    const stop = last ? endOfMatch(last, lexer.text, end) : lineEnd(lexer.text, end);
    return lexer.passComment(start, lexer.mark(end, stop, LINE_COMMENT));
  });
}

export function blockComment(opener: Opener, close: string, nests?: string): Token {
  const body = { kind: COMMENT, nests };
  return token(opener, (lexer, start, end) => lexer.passComment(start, readBody(lexer, end, close, body)));
}

/** A comment only where nothing but blanks stands before it. */
export function wholeLineComment(marks: string): Token {
  return lineComment([marks, /(?<=(?:^|[\r\n])[ \t]{0,80})[^]/y]);
}

/** Everything up to the end of a global expression's match, or of the text. */
export function until(opener: Opener, kind: Kind, last?: RegExp): Token {
  return token(opener, (lexer, _start, end) => {
    const stop = last ? endOfMatch(last, lexer.text, end) : -1;
    return lexer.mark(end, stop < 0 ? lexer.text.length : stop, kind);
  });
}

/** One character in single quotes, in languages where a lone quote means something else. */
export function character(escapes: Escapes | undefined, open = /'(?:\\.[^'\r\n]{0,9}|[^'\\\r\n]{1,2})'/y): Token {
  const kind: Kind = { place: "string", escapes };
  return token(["'", open], (lexer, start, end) => lexer.mark(start + 1, end - 1, kind) + 1);
}

/** Examples, and the scripts in a workflow, are indented as a whole. */
const INDENTED = /[\r\n]{0,4}[ \t]/y;

/** A here-document. The last word of its opener is the one that ends it, at the start of a line. */
export function hereDocument(open: RegExp, after = /[\r\n]|$/y): Token {
  return token(["<", open], (lexer, start, end) => {
    const { text } = lexer;
    const word = text.slice(start, end).replace(/^<+[-~]?[ \t]*|["'`\\]/g, "");
    const mayIndent = "-~<".includes(text.charAt(start + 2)) || lexer.example || endOfMatch(INDENTED, text, 0) >= 0;
    lexer.pending.push((from) => {
      for (let line = from; line < text.length; line = lineEnd(text, line) + 1) {
        const first = mayIndent ? endOfMatch(BLANKS, text, line) : line;
        if (text.startsWith(word, first) && endOfMatch(after, text, first + word.length) >= 0) {
          lexer.mark(from, line, BLOCK);
          return first + word.length;
        }
      }
      return lexer.lose();
    });
    return end;
  });
}

const BEFORE_OPERAND =
  /(?<=^|[(,=~!&|?:;{[]|\.\.|=>| (?:<<|[-+*^])|(?<![\w$@%.])(?:if|elsif|unless|while|until|when|and|or|not|return|split|grep|map|then))/y;

const FLAGS = /[a-z]*/y;

/** Steps over a pattern's flags. In Perl, `s` and `m` would begin the next pattern. */
export function afterFlags(text: string, index: number): number {
  return endOfMatch(FLAGS, text, index);
}

/**
 * A pattern between slashes, where an operand is due.
 * @param alsoAt Sticky. Matches at a slash that begins a pattern after something else.
 */
export function slashPattern(body: Body, alsoAt?: RegExp): Token {
  return token("/", (lexer, start, end) => {
    const { text } = lexer;
    const opens =
      endOfMatch(BEFORE_OPERAND, text, lexer.codeBefore(start)) >= 0 ||
      (alsoAt && endOfMatch(alsoAt, text, start) >= 0);
    return opens ? afterFlags(text, readBody(lexer, end, "/", body)) : undefined;
  });
}

export const PATTERN: Body = { kind: { place: "pattern" }, escape: "\\" };
export const VERBATIM: Body = { kind: RAW };
export const DOUBLING: Body = { kind: RAW, doubled: true };
export const SHELL_DOCUMENT = hereDocument(
  /<<-?[ \t]{0,4}(?:\\?\w[\w.-]{0,80}|[!%+@]{1,9}|'[^'\n]{1,80}'|"[^"\n]{1,80}")/y,
);
export const BLANKS = /[ \t]*/y;
export const SLASH_COMMENTS = [lineComment("//"), blockComment("/*", "*/")];
/** JavaScript and JSON5 end a line at the separators of Unicode too. */
export const SCRIPT_COMMENTS = [lineComment("//", /[\u2028\u2029]|(?=[\r\n])|$/g), blockComment("/*", "*/")];
export const NESTING_SLASH_COMMENTS = [lineComment("//"), blockComment("/*", "*/", "/*")];
export const HASH_COMMENT = lineComment("#");
/** A hash that begins a word. */
export const SPACED_HASH_COMMENT = lineComment(["#", /(?<![^ \t\r\n;&|]|\\[^\r\n]|[^ \t]\\\n)#|(?<=\()#(?=\s)/y]);
export const QUOTES: Opener = [`"'`, /["']/y];
