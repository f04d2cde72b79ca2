// Shells, and the files that hold commands for one.
import { lineEnd } from "../../text";
import { CODE, endOfMatch, PAIRS, PROSE, type Grammar, type Token } from "../lexer";
import {
  BLOCK,
  blockComment,
  COMMENT,
  DOUBLING,
  escaped,
  escapedLine,
  HASH_COMMENT,
  hole,
  lineComment,
  quoted,
  QUOTES,
  RAW,
  readBody,
  SHELL_DOCUMENT,
  skip,
  SPACED_HASH_COMMENT,
  token,
  until,
  VERBATIM,
  wholeLineComment,
  type Body,
  type Hole,
} from "../tokens";
import type { Kind } from "../types";

const command = (name: string, ...tokens: Token[]): Grammar => ({ name, family: "command", tokens });
const BACKSLASH = skip(["\\", /\\[^\r\n]/y]);
const LIST: Kind = { place: "code", form: "list" };
/** An expansion with no quote or other expansion in it. A hash there begins no comment. */
const SIMPLE_EXPANSION = /[^{}"'`\\\r\n]{0,200}\}/y;

const BACKTICKS: Hole = { open: "`", read: (lexer, inside) => readBody(lexer, inside, "`", escaped(undefined)) };
const EXPANSION: Hole = {
  open: "${",
  read(lexer, inside) {
    const end = endOfMatch(SIMPLE_EXPANSION, lexer.text, inside);
    return end < 0 ? readBody(lexer, inside, "}", IN_EXPANSION) : end;
  },
};
const QUOTED: Body = escaped(undefined, { holes: [hole("$("), EXPANSION, BACKTICKS] });
const IN_EXPANSION: Body = escaped(undefined, {
  holes: [
    ...(QUOTED.holes ?? []),
    { open: '"', read: (lexer, inside) => readBody(lexer, inside, '"', QUOTED) },
    { open: "'", read: (lexer, inside) => readBody(lexer, inside, "'", VERBATIM) },
  ],
});

export const shell = command(
  "shell",
  BACKSLASH,
  SPACED_HASH_COMMENT,
  skip(["<($", /<<<|\$[$#]|\(\([\w $<>=+*/%&|^~!#{}[\],?:-]{1,120}\)\)/y]),
  SHELL_DOCUMENT,
  token("${", (lexer, _start, end) => lexer.nested(() => EXPANSION.read(lexer, end))),
  token("=(", (lexer, _start, end) => {
    const next = lexer.nested(() => lexer.codeUntil(end, "(", ")") ?? lexer.text.length, LIST);
    lexer.begin(next, CODE);
    return next;
  }),
  quoted("$'", escaped("hex"), "'"),
  quoted("'", VERBATIM),
  quoted('"', QUOTED),
);

/** Commands that stand one on a line, where a quote need not be closed. */
const LINE_QUOTES = quoted(QUOTES, escapedLine(undefined));

export const makefile = command(
  "makefile",
  BACKSLASH,
  token(["d", /(?<=^[ \t]{0,40}(?:(?:override|export|private) ){0,3})define[ \t]/my], (lexer, _start, end) =>
    lexer.mark(end, endOfDefinition(lexer.text, end), BLOCK),
  ),
  // In a function's arguments a hash is text, and in a recipe the shell's rules apply.
  token(["$", /\$[({]/y], (lexer, start, end) => endOfCall(lexer.text, end, lexer.text.charAt(start + 1))),
  SPACED_HASH_COMMENT,
  LINE_QUOTES,
);

/** The start of the line that ends a `define`. They nest. */
function endOfDefinition(text: string, index: number): number {
  const bounds = /^[ \t]{0,40}(?:(define)[ \t]|endef\b)/gm;
  bounds.lastIndex = index;
  for (let depth = 1, match; (match = bounds.exec(text));) if ((depth += match[1] ? 1 : -1) === 0) return match.index;
  return text.length;
}

/** Where a call of make's ends: at its bracket, or else with its line. */
function endOfCall(text: string, index: number, open: string): number {
  for (let depth = 1; depth > 0 && index < text.length && text[index] !== "\n"; index++) {
    const mark = text[index];
    if (mark === "\\" && /[\r\n]/.test(text.charAt(index + 1))) index += text[index + 1] === "\r" ? 2 : 1;
    else depth += mark === open ? 1 : mark === PAIRS[open] ? -1 : 0;
  }
  return index;
}

export const dockerfile = command("dockerfile", BACKSLASH, wholeLineComment("#"), SHELL_DOCUMENT, LINE_QUOTES);

const longBracket = (opened: string): string => opened.replace("#", "").replaceAll("[", "]");

export const cmake = command(
  "cmake",
  BACKSLASH,
  quoted(["#", /#\[={0,32}\[/y], { kind: COMMENT }, longBracket),
  HASH_COMMENT,
  quoted(["[", /\[={0,32}\[/y], VERBATIM, longBracket),
  quoted('"', escaped(undefined)),
);

export const batch = command(
  "batch",
  lineComment([":rR", /(?<=^[ \t@]{0,40})(?:::|rem\b)/imy]),
  until(["eE", /\becho[ .]/iy], RAW, /(?=[\r\n&|>])/g),
  quoted('"', { kind: RAW, oneLine: true }),
);

export const powershell: Grammar = {
  ...command(
    "powershell",
    skip(["`", /`./y]),
    blockComment("<#", "#>"),
    SPACED_HASH_COMMENT,
    quoted(["@", /@["'](?=[ \t]{0,80}[\r\n])/y], { kind: BLOCK }, (opened) => `\n${opened.charAt(1)}@`),
    quoted("'", DOUBLING),
    quoted('"', { kind: RAW, escape: "`", doubled: true, holes: [hole("$(")] }),
  ),
  sigils: "$",
};

const PROMPT = /[ \t]*(?:[$%]|PS[^>\r\n]{0,80}>) /y;

/** A transcript: commands after a prompt, among their output. */
export const session: Grammar = {
  name: "session",
  family: "command",
  read(lexer) {
    const { text } = lexer;
    for (let start = 0, end; start < text.length; start = end + 1) {
      end = lineEnd(text, start);
      const typed = endOfMatch(PROMPT, text, start);
      lexer.begin(start, typed < 0 ? PROSE : CODE);
      if (typed >= 0) lexer.embed(typed, end, shell);
    }
  },
};
