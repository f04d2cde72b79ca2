// Where a character stands: in code, a string, a pattern, a comment or prose.
import type { FileInfo } from "../file-class";
import * as cFamily from "./languages/c-family";
import * as data from "./languages/data";
import * as html from "./languages/html";
import * as javascript from "./languages/javascript";
import { markdown } from "./languages/markdown";
import * as programs from "./languages/programs";
import { python } from "./languages/python";
import * as scripts from "./languages/scripts";
import * as shells from "./languages/shells";
import { yaml } from "./languages/yaml";
import { Lexer, UNSURE, type Grammar } from "./lexer";
import { languageNamed, languageOfPath, languageOfShebang, type LanguageName } from "./file-types";
import { Regions } from "./regions";
import type { Region } from "./types";

export type { Language, Place, Region } from "./types";

export interface Syntax {
  language: Grammar;
  /** The region that holds the character at an offset. */
  at(offset: number): Region;
}

const unknown: Grammar = { name: "unknown", family: "unknown", read: (lexer) => lexer.begin(0, UNSURE) };

const LANGUAGES: Record<LanguageName, Grammar> = {
  ...cFamily,
  ...data,
  ...html,
  ...javascript,
  ...programs,
  ...scripts,
  ...shells,
  python,
  yaml,
  text: data.prose,
  markdown: markdown((alias) => {
    const name = languageNamed(alias);
    return name && LANGUAGES[name];
  }),
};

/** By the file's name, then its `#!` line, then its class. */
export function languageOf({ path, fileClass }: FileInfo, text: string): Grammar {
  const name = languageOfPath(path) ?? languageOfShebang(text);
  if (name) return LANGUAGES[name];
  return fileClass === "prose" ? LANGUAGES.text : fileClass === "markup" ? LANGUAGES.xml : unknown;
}

/** For `scan.ask`. The text is read when the first offset is asked for, so ask only about a candidate. */
export function syntaxOf(file: FileInfo & { text: string }): Syntax {
  const { text } = file;
  const language = languageOf(file, text);
  let regions: Regions | undefined;
  return {
    language,
    at(offset) {
      if (!regions) new Lexer(text, language, (regions = new Regions(text.length))).run();
      return regions.at(offset);
    },
  };
}
