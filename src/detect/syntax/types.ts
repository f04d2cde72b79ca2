import type { Span } from "../types";

/** Where a character stands. Quotes and comment marks are code; what lies between them is not. */
export type Place = "code" | "string" | "pattern" | "comment" | "prose" | "unsure";

/** How a character is spelled in ASCII. ./escapes.ts has the spellings. */
export type Escapes = "utf16" | "long" | "c" | "braces" | "decimal" | "hex" | "octal" | "perl" | "css" | "entity";

/** What a stretch of text is. */
export interface Kind {
  place: Place;
  /**
   * line       a comment that ends with its line
   * plain      a value without quotes: a YAML scalar, an INI value, a CSV cell
   * block      a here-document, a YAML block scalar, a Markdown code block in no known language
   * text       the text of a JSX or XML element
   * attribute  the value of an attribute
   * list       the words of a shell's array, a line break between YAML's brackets
   * span       a Markdown code span
   * unclosed   a line on which a string or pattern is left open
   */
  form?: "line" | "plain" | "block" | "text" | "attribute" | "list" | "span" | "unclosed";
  /** Absent where there are none, as in a raw string. */
  escapes?: Escapes;
}

/** A stretch of one kind. An interpolation cuts a string in two. */
export interface Region extends Kind, Span {
  /** That of the script, style sheet or code block, if it stands in one. */
  language: Language;
  /** It stands in a Markdown code block or code span. */
  example: boolean;
}

export interface Language {
  /** Unique. The same bytes get the same findings in all files of one language. */
  name: string;
  /**
   * program  words in code are names and keywords
   * command  words in code may be values too, as in a shell
   * data     words in code are keys, which others read
   * document text for people, with some markup
   */
  family: "program" | "command" | "data" | "document" | "unknown";
  /** The characters that begin a name inside a string. */
  sigils?: string;
}
