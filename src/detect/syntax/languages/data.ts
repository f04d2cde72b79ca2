// Formats for data and settings.
import { lineEnd } from "../../text";
import { endOfMatch, PROSE, type Grammar, type Token } from "../lexer";
import {
  blockComment,
  DOUBLING,
  escaped,
  escapedLine,
  HASH_COMMENT,
  hole,
  lineComment,
  noHole,
  PLAIN,
  quoted,
  QUOTES,
  RAW,
  readBody,
  SCRIPT_COMMENTS,
  SHELL_DOCUMENT,
  skip,
  SLASH_COMMENTS,
  token,
  tripleQuoted,
  VERBATIM,
  wholeLineComment,
} from "../tokens";
import type { Kind } from "../types";

const data = (name: string, ...tokens: Token[]): Grammar => ({ name, family: "data", tokens });

/** With the comments and single quotes of its dialects. */
export const json = data("json", ...SCRIPT_COMMENTS, quoted(QUOTES, escapedLine("utf16")));

export const toml = data(
  "toml",
  HASH_COMMENT,
  tripleQuoted('"""', escaped("long")),
  tripleQuoted("'''", VERBATIM),
  quoted('"', escapedLine("long")),
  quoted("'", { kind: RAW, oneLine: true }),
);

/** A value runs to the end of its line, and on through lines that end in a backslash. */
function setting(kind: Kind): Token {
  return token(["=:", /[=:][ \t]*/y], (lexer, _start, start) => {
    const { text } = lexer;
    let end = lineEnd(text, start);
    while (end < text.length && text[end - 1] === "\\")
      end = lineEnd(text, end + (text.startsWith("\r\n", end) ? 2 : 1));
    return lexer.mark(start, end, kind);
  });
}

export const ini = data(
  "ini",
  wholeLineComment("#;"),
  // In a `.env` file, a quote that its line does not close holds the lines after it.
  quoted(["=", /=(["'`])(?!.*\1)/y], escaped(undefined), (opened) => opened.charAt(1)),
  setting(PLAIN),
);
export const properties = data(
  "properties",
  skip(["\\", /\\(?:\r?\n[ \t]{0,80})?[^]/y]),
  wholeLineComment("#!"),
  setting({ ...PLAIN, escapes: "utf16" }),
);
export const po = data("po", HASH_COMMENT, quoted('"', escapedLine("octal")));

export const hcl = data(
  "hcl",
  HASH_COMMENT,
  ...SLASH_COMMENTS,
  SHELL_DOCUMENT,
  quoted('"', escapedLine("long", [noHole("$${"), noHole("%%{"), hole("${"), hole("%{")])),
);

const CSS_TOKENS = [
  blockComment("/*", "*/"),
  skip(["\\", /\\./y]),
  quoted(["(", /(?<=url)\((?!\s{0,8}["'$@])/iy], escapedLine("css"), ")"),
];
export const css = data("css", ...CSS_TOKENS, quoted(QUOTES, escapedLine("css")));
export const scss: Grammar = {
  ...data("scss", ...CSS_TOKENS, quoted(QUOTES, escapedLine("css", [hole("#{")])), lineComment("//")),
  sigils: "@",
};

/** Lists of file patterns, such as `.gitignore`. */
export const patterns: Grammar = {
  name: "patterns",
  family: "data",
  tokens: [lineComment(["#", /^#/my])],
};

function table(name: string, cellEnd: RegExp): Grammar {
  return {
    name,
    family: "data",
    read(lexer) {
      const { text } = lexer;
      for (let index = 0; index < text.length; index++) {
        if (text[index] === '"') index = readBody(lexer, index + 1, '"', DOUBLING);
        index = lexer.mark(index, endOfMatch(cellEnd, text, index), PLAIN);
      }
    },
  };
}

export const csv = table("csv", /[^,;\r\n]*/y);
export const tsv = table("tsv", /[^\t\r\n]*/y);

export const prose: Grammar = { name: "text", family: "document", read: (lexer) => lexer.begin(0, PROSE) };
