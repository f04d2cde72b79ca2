// The parts of a document that a reader does not see.
import type { FileInfo } from "../file-class";
import { languageOfPath, languageOfShebang } from "../syntax/names";
import type { Span } from "../types";
import { findAfterBlanks } from "./blanks";
import type * as Parser from "./parser";
import { byStart, type Parsed } from "./passage";

/** How people read a file: rendered from Markdown or HTML, as plain prose, or as source. */
export type Format = "markdown" | "html" | "text" | "source";

/** Agents' rule files are Markdown whatever they are called, unless the name or `#!` says otherwise. */
export function formatOf({ path, fileClass }: FileInfo, text: string): Format {
  const language = languageOfPath(path) ?? languageOfShebang(text);
  if (language === "markdown" || language === "html") return language;
  if (language === "text") return fileClass === "agent" ? "markdown" : "text";
  return language === undefined && (fileClass === "agent" || fileClass === "prose") ? "markdown" : "source";
}

export function parse(text: string, format: "markdown" | "html"): Parsed {
  // eslint-disable-next-line no-restricted-globals, @typescript-eslint/no-require-imports -- few runs need the parsers
  return (require("./parser") as typeof Parser).parse(text, format);
}

export interface HiddenPassage extends Span {
  /** Such as "in a comment". */
  where: string;
  /** The words, without the markup that hides them. */
  content: string;
}

/**
 * Every passage with anything in it that a reader does not see, in order and without overlaps. `unchecked` says why
 * there may be more.
 */
export function hiddenPassages(text: string, file: FileInfo): { passages: HiddenPassage[]; unchecked?: string } {
  const format = formatOf(file, text);
  const parsed = format === "markdown" || format === "html" ? parse(text, format) : undefined;
  const all = parsed?.passages ?? [];
  findAfterBlanks(text, (passage) => passage.hiding.use === "guess" || all.push(passage));
  const passages: HiddenPassage[] = [];
  let outer = "";
  for (const { start, end, hiding, content } of all.sort(byStart)) {
    const last = passages.at(-1);
    if (content === "") continue;
    if (!last || start >= last.end) passages.push({ start, end, where: hiding.where, content: (outer = content) });
    else {
      last.end = Math.max(last.end, end);
      if (outer.length > 10_000 || !outer.includes(content)) last.content += ` ${content}`;
    }
  }
  return { passages, unchecked: parsed?.unchecked };
}
