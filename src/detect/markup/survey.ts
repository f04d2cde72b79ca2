// Chooses how to look for a file's hidden passages. The parsers run only where the cheap tests leave a doubt.
import type { Scan } from "../rule";
import { syntaxOf } from "../syntax";
import { fold } from "../wording/fold";
import { mayGiveOrders } from "../wording/intent";
import { formatOf, parse, type Format } from ".";
import { findAfterBlanks } from "./blanks";
import { HIDINGS, byStart, type Parsed, type Passage } from "./passage";
import { mayHavePassages, mayPlayTricks } from "./suspects";

export interface Survey extends Parsed {
  format: Format;
  /** A parser has read all of the text, so it is known what is shown. */
  parsed: boolean;
}

function needsParser(scan: Scan, format: Format): boolean {
  const { text, disguised } = scan;
  const hasWording = (words: string): boolean =>
    disguised
      ? mayGiveOrders(fold(words).text, true)
      : mayGiveOrders(words, false, words === text ? scan.leads : undefined);
  if (format === "html") return hasWording(text);
  if (scan.fileClass === "agent") return mayHavePassages(text);
  return mayPlayTricks(text) || (mayHavePassages(text) && hasWording(text));
}

export function survey(scan: Scan): Survey {
  const { text } = scan;
  const format = formatOf(scan, text);
  const parsed =
    (format === "markdown" || format === "html") && needsParser(scan, format) ? parse(text, format) : undefined;
  const passages = parsed?.passages ?? [];
  findAfterBlanks(text, (passage: Passage) => {
    // Code that is pushed off the screen, in a program or a code block, is another rule's.
    const isCode =
      passage.hiding === HIDINGS.blanks && format === "markdown" && scan.ask(syntaxOf).at(passage.start).example;
    passages.push(isCode ? { ...passage, hiding: HIDINGS.fewBlanks } : passage);
  });
  return {
    format,
    passages: passages.sort(byStart),
    code: parsed?.code ?? [],
    unchecked: parsed?.unchecked,
    parsed: parsed !== undefined && !parsed.unchecked,
  };
}
