// The parts of a document that a reader does not see.
import type { FileInfo } from "../file-class";
import { languageOfPath, languageOfShebang } from "../syntax/file-types";
import { skipBack } from "../text";
import type { Span } from "../types";
import { findAfterBlanks, findAfterSpacers, isBlank } from "./blanks";
import { parser } from "./load";
import type { Cell } from "./notebook";
import type { Parsed, Rendered } from "./passage";
import { byStart } from "./spans";

/** How people read a file: rendered, as plain prose, or as source. */
export type Format = Rendered | "text" | "source";

/** Agents' rule files are Markdown whatever they are called, unless the name or `#!` says otherwise. */
export function formatOf({ path, fileClass }: FileInfo, text: string): Format {
  const language = languageOfPath(path) ?? languageOfShebang(text);
  if (language === "markdown") return /\.mdx$/i.test(path) ? "mdx" : language;
  if (language === "html") return language;
  if (language === "json") return /\.ipynb$/i.test(path) ? "notebook" : "source";
  if (language === "text") return fileClass === "agent" ? "markdown" : fileClass === "prose" ? "text" : "source";
  return language === undefined && (fileClass === "agent" || fileClass === "prose") ? "markdown" : "source";
}

export function isRendered(format: Format): format is Rendered {
  return format !== "text" && format !== "source";
}

/** @param cells Of a notebook, if not all are to be read. */
export function parse(text: string, format: Rendered, cells?: Cell[]): Parsed {
  return parser().parse(text, format, cells);
}

export function decodeReferences(text: string): string {
  return text.includes("&") ? parser().decodeReferences(text) : text;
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
  const parsed = isRendered(format) ? parse(text, format) : undefined;
  const all = parsed?.passages ?? [];
  findAfterBlanks(text, (passage) => {
    if (passage.hiding.use === "guess") return;
    const start = skipBack(text, passage.start, isBlank);
    all.push({ ...passage, start });
  });
  if (format === "markdown" || format === "mdx") findAfterSpacers(text, (passage) => all.push(passage));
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
