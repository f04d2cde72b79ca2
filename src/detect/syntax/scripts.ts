// Shells, and the scripting languages that took their quoting from shells.
import { lineEnd } from "../text";
import { CODE, endOfMatch, PAIRS, PROSE, UNSURE, type Lexer } from "./lexer";
import {
  BACKSLASH,
  BLOCK,
  blockComment,
  COMMENT,
  escaped,
  HASH_COMMENT,
  hereDocument,
  lineComment,
  quoted,
  QUOTES,
  RAW,
  readBody,
  skip,
  SLASH_COMMENTS,
  SPACED_HASH_COMMENT,
  token,
  until,
  type Body,
} from "./tokens";
import type { Kind, Language, Token } from "./types";

const command = (name: string, ...tokens: Token[]): Language => ({ name, family: "command", tokens });
const literal = escaped(undefined);
const pattern: Body = { kind: { place: "pattern" }, escape: "\\" };
const SHELL_DOCUMENT = hereDocument(/<<-?[ \t]{0,4}(?:\\?[A-Za-z_][\w.-]{0,80}|'[^'\n]{1,80}'|"[^"\n]{1,80}")/y);

export const shell = command(
  "shell",
  BACKSLASH,
  SPACED_HASH_COMMENT,
  skip(["<(", /<<<|\(\([\w $<>=+*/%&|^~!-]{1,80}\)\)/y]),
  SHELL_DOCUMENT,
  quoted("$'", escaped("hex"), "'"),
  quoted("'", { kind: RAW }),
  quoted('"', escaped(undefined, { hole: "$(" })),
);

/** Commands that stand one on a line, where a quote need not be closed. */
const LINE_QUOTES = quoted(QUOTES, escaped(undefined, { oneLine: true }));
export const makefile = command("makefile", BACKSLASH, HASH_COMMENT, LINE_QUOTES);
export const dockerfile = command("dockerfile", BACKSLASH, SPACED_HASH_COMMENT, SHELL_DOCUMENT, LINE_QUOTES);
export const cmake = command(
  "cmake",
  BACKSLASH,
  blockComment("#[[", "]]"),
  HASH_COMMENT,
  quoted(["[", /\[={0,32}\[/y], { kind: RAW }, (opened) => opened.replaceAll("[", "]")),
  quoted('"', literal),
);
export const batch = command(
  "batch",
  lineComment([":rR", /(?<=^[ \t@]{0,40})(?:::|rem\b)/imy]),
  until(["eE", /\becho[ .]/iy], RAW, /(?=[\r\n&|>])/g),
  quoted('"', { kind: RAW, oneLine: true }),
);

export const powershell = command(
  "powershell",
  skip(["`", /`./y]),
  blockComment("<#", "#>"),
  SPACED_HASH_COMMENT,
  quoted(["@", /@["'](?=[ \t]{0,80}[\r\n])/y], { kind: BLOCK }, (opened) => `\n${opened.charAt(1)}@`),
  quoted("'", { kind: RAW, doubled: true }),
  quoted('"', { kind: { place: "string", escapes: "powershell" }, escape: "`", doubled: true, hole: "$(" }),
);

/** Reads from any delimiter to its twin, or from a bracket to the one that closes it. */
function readDelimited(lexer: Lexer, start: number, body: Body): number {
  const open = lexer.text.charAt(start);
  const close = PAIRS[open];
  return readBody(lexer, start + 1, close ?? open, body, close ? open : "");
}

const BEFORE_OPERAND =
  /(?<=^|[(,=~!&|?:;{[]|(?<![\w$@%.])(?:if|elsif|unless|while|until|when|and|or|not|return|split|grep|map|then))/y;
/** After a method's name and a space, a slash that no space follows begins its argument. */
const ARGUMENT = /(?<=(?<![\w$@])[a-z_][\w?!]{0,40} |\n[ \t]{0,80})\/(?![\s=])/y;

function slashPattern(body: Body): Token {
  return token("/", (lexer, start, end) => {
    const { text } = lexer;
    const opens =
      endOfMatch(BEFORE_OPERAND, text, lexer.codeBefore(start)) >= 0 || endOfMatch(ARGUMENT, text, start) >= 0;
    return opens ? readBody(lexer, end, "/", body) : undefined;
  });
}

const SCRIPT_DOCUMENT = hereDocument(/<<(?:[-~]?[A-Z_]\w{0,80}|[-~]\w{1,80}|[-~ ]?(?:'[^'\n]{1,80}'|"[^"\n]{1,80}"))/y);
const DATA_SECTION = until(["_", /^__(?:END|DATA)__\b/my], UNSURE);

export const ruby: Language = {
  name: "ruby",
  family: "program",
  tokens: [
    skip(["$?:", /\$["'`/]|(?<![\w)\]])\?\\?["'`#/](?![\w{])|:[/`](?=[\s,)])/y]),
    HASH_COMMENT,
    until(["=", /^=begin\b/my], COMMENT, /^=end\b/gm),
    DATA_SECTION,
    SCRIPT_DOCUMENT,
    quoted("'", literal),
    quoted(['"`', /["`]/y], escaped("braces", { hole: "#{" })),
    token(["%", /(?<![\w)\]}])%(?:[qQwWiIrsx][^\w\s]|[([{<|!/])/y], (lexer, start, end) =>
      readDelimited(lexer, end - 1, lexer.text[start + 1] === "r" ? pattern : literal),
    ),
    slashPattern({ ...pattern, hole: "#{" }),
  ],
};

const SPACE = /\s*/y;

export const perl: Language = {
  name: "perl",
  family: "program",
  tokens: [
    skip(["$/'", /\$[#"'`/]|(?<=[\w)}\]] ?)(?<!split ?)\/\/=?(?= )|(?<=[$&]\w{1,40})'(?=\w)/y]),
    HASH_COMMENT,
    until(["=", /^=(?=[a-z])/my], COMMENT, /^=cut\b/gm),
    DATA_SECTION,
    SCRIPT_DOCUMENT,
    quoted("'", literal),
    quoted(['"`', /["`]/y], escaped("perl")),
    token(
      ["qmsty", /(?<![\w$@%&*:-]|->|sub )(?:q[qwrx]?|m|s|tr|y)(?:#|\s{0,4}(?!=>|= )[^\w\s;)}\]#>,.]|,(?!\s))/y],
      (lexer, start, end) => {
        const { text } = lexer;
        const body = text[start] === "q" && text[start + 1] !== "r" ? literal : pattern;
        const next = readDelimited(lexer, end - 1, body);
        if ("qm".includes(text.charAt(start)) || next >= text.length) return next;
        // The replacement shares a delimiter with the pattern, or has brackets of its own.
        return readDelimited(lexer, PAIRS[text.charAt(end - 1)] ? endOfMatch(SPACE, text, next) : next - 1, literal);
      },
    ),
    slashPattern(pattern),
  ],
};

const PHP_START = /<\?(?:php\b|=)?/g;
/** What a PHP file prints as it stands. */
const PAGE: Kind = { place: "string", form: "text" };

function readPage(lexer: Lexer, start: number): number {
  const end = endOfMatch(PHP_START, lexer.text, start);
  return lexer.mark(start, end < 0 ? lexer.text.length : end, PAGE);
}

export const php: Language = {
  name: "php",
  family: "program",
  tokens: [
    token("?>", (lexer, _start, end) => readPage(lexer, end)),
    until(["/#", /\/\/|#(?!\[)/y], { place: "comment", form: "line" }, /(?=[\r\n]|\?>)/g),
    ...SLASH_COMMENTS,
    hereDocument(/<<<[ \t]{0,4}["']?\w{1,80}["']?/y, /(?!\w)/y),
    quoted(["'`", /['`]/y], literal),
    quoted('"', escaped("braces")),
  ],
  // Examples often leave the opening tag out.
  read: (lexer) => void lexer.code(lexer.example && !lexer.text.includes("<?") ? 0 : readPage(lexer, 0)),
};

export const hcl: Language = {
  name: "hcl",
  family: "data",
  tokens: [
    HASH_COMMENT,
    ...SLASH_COMMENTS,
    SHELL_DOCUMENT,
    quoted('"', escaped("long", { oneLine: true, hole: "${" })),
  ],
};

const PROMPT = /[ \t]*(?:[$%]|PS[^>\r\n]{0,80}>) /y;

/** A transcript: commands after a prompt, among their output. */
export const session: Language = {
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
