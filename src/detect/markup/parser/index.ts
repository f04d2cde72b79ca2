// The way into the parsers. Only ../index.ts loads it, and only when a document needs it.
import { byStart, type Parsed } from "../passage";
import { readHtml } from "./html";
import { Budget, Found, PastLimit } from "./limits";
import { renderMarkdown } from "./markdown";
import { wholePage } from "./page";

export function parse(text: string, format: "markdown" | "html"): Parsed {
  const found = new Found();
  const budget = new Budget(text.length);
  let unchecked: string | undefined;
  try {
    const page = format === "html" ? wholePage(text) : renderMarkdown(text, found, budget);
    if (page) readHtml(text, page, format === "markdown", found, budget);
  } catch (error) {
    // An expression that runs out of room to backtrack throws a RangeError.
    if (!(error instanceof PastLimit || error instanceof RangeError)) throw error;
    unchecked = error instanceof PastLimit ? error.message : "its markup is too tangled to follow";
  }
  return { passages: found.passages.sort(byStart), code: found.code.sort((a, b) => a - b), unchecked };
}
