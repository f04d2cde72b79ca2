// Where a character stands: in code, a string, a pattern, a comment or prose.
import type { FileInfo } from "../file-class";
import * as data from "./data";
import * as html from "./html";
import * as javascript from "./javascript";
import { Lexer, UNSURE } from "./lexer";
import { markdown } from "./markdown";
import { languageNamed, languageOfPath, languageOfShebang, type LanguageName } from "./names";
import * as programs from "./programs";
import { Regions } from "./regions";
import * as scripts from "./scripts";
import type { Language, Region } from "./types";
import { yaml } from "./yaml";

export type { Language, Place, Region } from "./types";

export interface Syntax {
  language: Language;
  /** The region that holds the character at an offset. */
  at(offset: number): Region;
}

const unknown: Language = { name: "unknown", family: "unknown", read: (lexer) => lexer.begin(0, UNSURE) };

const LANGUAGES: Record<LanguageName, Language> = {
  ...data,
  ...html,
  ...javascript,
  ...programs,
  ...scripts,
  yaml,
  text: data.prose,
  markdown: markdown((alias) => {
    const name = languageNamed(alias);
    return name && LANGUAGES[name];
  }),
};

/** By the file's name, then its `#!` line, then its class. */
export function languageOf({ path, fileClass }: FileInfo, text: string): Language {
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
