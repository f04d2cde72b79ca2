// Formats for data and settings.
import { lineEnd } from "../text";
import { endOfMatch, PROSE } from "./lexer";
import {
  escaped,
  HASH_COMMENT,
  lineComment,
  PLAIN,
  quoted,
  QUOTES,
  RAW,
  readBody,
  SLASH_COMMENTS,
  token,
} from "./tokens";
import type { Kind, Language, Token } from "./types";

const data = (name: string, ...tokens: Token[]): Language => ({ name, family: "data", tokens });

/** With the comments and single quotes of its dialects. */
export const json = data("json", ...SLASH_COMMENTS, quoted(QUOTES, escaped("utf16", { oneLine: true })));

export const toml = data(
  "toml",
  HASH_COMMENT,
  quoted('"""', escaped("long")),
  quoted("'''", { kind: RAW }),
  quoted('"', escaped("long", { oneLine: true })),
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

export const ini = data("ini", lineComment(["#;", /[#;]/y]), setting(PLAIN));
export const properties = data("properties", lineComment(["#!", /[#!]/y]), setting({ ...PLAIN, escapes: "utf16" }));
export const po = data("po", HASH_COMMENT, quoted('"', escaped("octal", { oneLine: true })));

/** Lists of file patterns, such as `.gitignore`. */
export const patterns: Language = {
  name: "patterns",
  family: "data",
  tokens: [lineComment(["#", /^#/my])],
};

const QUOTED_CELL = { kind: RAW, doubled: true };

function table(name: string, cellEnd: RegExp): Language {
  return {
    name,
    family: "data",
    read(lexer) {
      const { text } = lexer;
      for (let index = 0; index < text.length; index++) {
        if (text[index] === '"') index = readBody(lexer, index + 1, '"', QUOTED_CELL);
        index = lexer.mark(index, endOfMatch(cellEnd, text, index), PLAIN);
      }
    },
  };
}

export const csv = table("csv", /[^,;\r\n]*/y);
export const tsv = table("tsv", /[^\t\r\n]*/y);

export const prose: Language = { name: "text", family: "document", read: (lexer) => lexer.begin(0, PROSE) };
