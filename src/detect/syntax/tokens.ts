// The parts from which the languages are put together.
import { lineEnd } from "../text";
import { CODE, endOfMatch, isBreak, type Lexer } from "./lexer";
import type { Escapes, Kind, Token } from "./types";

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
  /** What begins an interpolation. Its last character is the bracket that must be closed. */
  hole?: string;
}

/** The body of a string with backslash escapes. */
export function escaped(escapes: Escapes | undefined, more: Partial<Body> = {}): Body {
  return { kind: { place: "string", escapes }, escape: "\\", ...more };
}

/** Marks a body from `start`, and returns the offset after its closer. */
export function readBody(lexer: Lexer, start: number, close: string, body: Body, nests = body.nests ?? ""): number {
  const { text } = lexer;
  const { kind, doubled, oneLine, hole = "" } = body;
  const escapeUnit = body.escape?.charCodeAt(0) ?? -1;
  const closeUnit = close.charCodeAt(0);
  const nestUnit = nests ? nests.charCodeAt(0) : -1;
  const holeUnit = hole ? hole.charCodeAt(0) : -1;
  lexer.begin(start, kind);
  for (let index = start, depth = 1; index < text.length;) {
    const unit = text.charCodeAt(index);
    if (unit === holeUnit && text.startsWith(hole, index)) {
      const inside = index + hole.length;
      // Where a bare brace begins an interpolation, two stand for one.
      if (hole === "{" && text[inside] === "{") index += 2;
      else lexer.begin((index = lexer.nested(() => lexer.code(inside, hole.slice(-1)))), kind);
    } else if (unit === escapeUnit) {
      index += text.startsWith("\r\n", index + 1) ? 3 : hole === "{" && text[index + 1] === "{" ? 1 : 2;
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
    else index++;
  }
  return oneLine ? lexer.loseLine(text.length) : lexer.lose();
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

export function lineComment(opener: Opener): Token {
  return token(opener, (lexer, start, end) =>
    lexer.passComment(start, lexer.mark(end, lineEnd(lexer.text, end), LINE_COMMENT)),
  );
}

export function blockComment(opener: Opener, close: string, nests?: string): Token {
  const body = { kind: COMMENT, nests };
  return token(opener, (lexer, start, end) => lexer.passComment(start, readBody(lexer, end, close, body)));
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

/** A here-document. The last word of its opener is the one that ends it, at the start of a line. */
export function hereDocument(open: RegExp, after = /[\r\n]|$/y): Token {
  return token(["<", open], (lexer, start, end) => {
    const { text } = lexer;
    const word = text.slice(start, end).replace(/^<+[-~]?[ \t]*|["'`\\]/g, "");
    lexer.pending.push((from) => {
      for (let line = from; line < text.length; line = lineEnd(text, line) + 1) {
        const first = endOfMatch(BLANKS, text, line);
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

export const BLANKS = /[ \t]*/y;
export const SLASH_COMMENTS = [lineComment("//"), blockComment("/*", "*/")];
export const NESTING_SLASH_COMMENTS = [lineComment("//"), blockComment("/*", "*/", "/*")];
export const HASH_COMMENT = lineComment("#");
/** A hash that begins a word. */
export const SPACED_HASH_COMMENT = lineComment(["#", /(?<![^\s;&|(])#/y]);
export const QUOTES: Opener = [`"'`, /["']/y];
export const TRIPLE_QUOTES: Opener = [`"'`, /"""|'''/y];
export const BACKSLASH = skip(["\\", /\\[^\r\n]/y]);
