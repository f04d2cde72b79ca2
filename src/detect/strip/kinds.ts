// What kind of text something is. The content is the attacker's, so a text that may be of two kinds is read as both.
import { fileInfo } from "../file-class";
import { formatOf } from "../markup";
import { languageOfPath } from "../syntax/file-types";
import type { Span } from "../types";

/**
 * unknown  told from the content
 * body     of an issue or a comment: Markdown, whatever it opens with
 * plain    shown as it is, markup too, as a title is
 * source   code, a diff or a log, which keeps its passages wherever it comes from
 */
export type Kind = "unknown" | "body" | "plain" | "source" | "json" | "markdown" | "mdx" | "notebook" | "html";

export function kindOfFile(path: string, text: string): Kind {
  const language = languageOfPath(path);
  if (language === "xml") return /\.svg$/i.test(path) ? "html" : "source";
  const format = formatOf(fileInfo(path), text);
  if (format === "text") return "plain";
  if (format !== "source") return format;
  return language === "json" ? "json" : language === undefined ? "unknown" : "source";
}

const PAGE_OPENING = /<!doctype html|^(?:\w{1,20}: )?[ \t]{0,80}<(?:html|head|body|svg|\?xml)\b/im;

export function isWholePage(text: string): boolean {
  return /<\/(?:html|body|svg)>$/i.test(text.trimEnd().slice(-8)) && PAGE_OPENING.test(text.trimStart().slice(0, 100));
}

/** Where the first backtick or fence of tildes is, or -1. */
export function firstCodeMark(text: string): number {
  return text.search(/`|^ {0,3}~~~/m);
}

/** True for a page, also behind HTTP headers, and for a part of one. Backticks before it make it an example. */
export function mayBeHtml(text: string): boolean {
  const code = firstCodeMark(text);
  const trimmed = text.trim();
  // `curl -w` prints a few words behind it.
  if (code < 0 && trimmed.startsWith("<") && /<\/[a-z][a-z\d]{0,20}>/i.test(trimmed.slice(-48))) return true;
  return PAGE_OPENING.test(code < 0 ? text : text.slice(0, code));
}

/** The rows that `gh issue list` and its kin print hold titles, and no bodies. */
export function isListing(text: string): boolean {
  return (
    /^[\w./-]{1,140}\t/.test(text) &&
    text.split("\n").every((row) => row.trim() === "" || row.split("\t", 4).length === 4)
  );
}

const FIELD = /^[a-z][a-z -]{0,20}:\t/;

/** The lines of fields that `gh` and `glab` print before a body and before each comment, with their closing `--`. */
export function fieldBlocks(text: string): Span[] {
  if (!text.includes(":\t")) return [];
  const blocks: Span[] = [];
  let [start, fields] = [0, 0];
  for (let index = 0, end; index < text.length; index = end) {
    end = text.indexOf("\n", index) + 1 || text.length;
    const line = text.slice(index, Math.min(end, index + 30));
    if (FIELD.test(line)) fields++;
    else {
      if (fields > 1 && line.trimEnd() === "--") blocks.push({ start, end });
      [start, fields] = [end, 0];
    }
  }
  return blocks;
}
