// The parts of a document that a reader does not see.
import type { FileInfo } from "../file-class";
import { languageOfPath, languageOfShebang } from "../syntax/file-types";
import { parser } from "./load";
import type { Cell } from "./notebook";
import type { Parsed, Rendered } from "./passage";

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
