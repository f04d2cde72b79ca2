// Chooses how to look for a file's hidden passages. The parsers run only where the cheap tests leave a doubt.
import { gapHidesCode } from "../characters/layout/gaps";
import type { Scan } from "../rule";
import { syntaxOf } from "../syntax";
import { skipBack } from "../text";
import { mayGiveOrders } from "../wording/orders";
import { decodeReferences, formatOf, isRendered, parse, type Format } from ".";
import { BLANK_RUNS, findAfterBlanks, findAfterSpacers, isBlank } from "./blanks";
import { parser } from "./load";
import { markdownCells, type Cell } from "./notebook";
import { HIDINGS, type Parsed, type Passage, type Rendered } from "./passage";
import { byStart } from "./spans";
import { commentedPart, mayHaveNotes, mayJoinWords, mayHideContent } from "./suspects";

export interface Survey extends Parsed {
  format: Format;
}

const MARKUP = /<!--[^]*?(?:-->|$)|<(?:[^<>"']|"[^"<]*"|'[^'<]*')*>/g;
const SVG_TEXT = />\s*[^<\s]|<!\[CDATA\[/;
const REFERENCE = /&(?:#|[a-z][a-z\d]{1,31};)/i;
const ESCAPE = /\\([!-/:-@[-`{-~])/g;
/** Beyond these, sorting out what is suspect would take more memory than the parsers do. */
const LONGEST_DECODED = 200_000;
const MOST_CELLS = 1000;
/** A page is copied without its tags this much at a time, and the windows overlap. */
const WINDOW = 1 << 16;
const LONGEST_ORDER = 3000;

function hasWording(scan: Scan, words: string): boolean {
  return mayGiveOrders(words, scan.disguised, words === scan.text ? scan.candidates : undefined);
}

/** In a page only wording counts, in a comment or an attribute or across the tags within an element. */
function pageHasWording(scan: Scan): boolean {
  for (let start = 0; start < scan.text.length; start += WINDOW) {
    const text = scan.text.slice(start, start + WINDOW + LONGEST_ORDER);
    if ([text, text.replace(MARKUP, " ")].some((words) => hasWording(scan, decodeReferences(words)))) return true;
  }
  return false;
}

/** Also where character references or backslashes part the words. */
function markdownHasWording(scan: Scan, text: string): boolean {
  if (hasWording(scan, text)) return true;
  const hasReferences = text.includes("&") && REFERENCE.test(text);
  const plain = text.includes("\\") ? text.replace(ESCAPE, "$1") : text;
  if (!hasReferences) return plain.length < text.length && hasWording(scan, plain);
  if (text.length > LONGEST_DECODED) return true;
  return [...new Set([text, plain])].some((it) => hasWording(scan, decodeReferences(it)));
}

function parseIfSuspect(scan: Scan, format: Rendered): Parsed | undefined {
  if (format === "html") return pageHasWording(scan) ? parse(scan.text, format) : undefined;
  const isSuspect = (text: string | undefined): boolean => {
    if (text === undefined || mayHideContent(text)) return true;
    const notes = mayHaveNotes(text, format === "mdx", scan.fileClass !== "agent") ? text : commentedPart(text);
    return notes !== "" && (scan.fileClass === "agent" || mayJoinWords(notes) || markdownHasWording(scan, notes));
  };
  if (format !== "notebook") return isSuspect(scan.text) ? parse(scan.text, format) : undefined;
  const cells: Cell[] = [];
  for (const cell of markdownCells(scan.text)) {
    if (isSuspect(cell.text) && cells.push(cell) > MOST_CELLS) return parse(scan.text, format);
  }
  return cells.length > 0 ? parse(scan.text, format, cells) : undefined;
}

function parseIfDrawing({ path, text }: Scan): Parsed | undefined {
  return /\.svg$/i.test(path) && SVG_TEXT.test(text) ? parser().parseSvg(text) : undefined;
}

/** True if what stands behind blanks is no prose: it is code, which is PSS007's, or a padded cell. */
function isCode(scan: Scan, format: Format, { start, end }: Passage): boolean {
  if (format === "source" && scan.fileClass !== "agent") return true;
  if (format === "text") return false;
  const gap = { start: skipBack(scan.text, start, (cp) => cp !== 0x0a && cp !== 0x0d && isBlank(cp)), end: start };
  if (gapHidesCode(scan, gap, end)) return true;
  return format === "source" && /^(?:csv|tsv)$/.test(scan.ask(syntaxOf).language.name);
}

export function survey(scan: Scan): Survey {
  const { text } = scan;
  const format = formatOf(scan, text);
  const parsed = isRendered(format) ? parseIfSuspect(scan, format) : parseIfDrawing(scan);
  const passages = parsed?.passages ?? [];
  if (BLANK_RUNS.some((trigger) => scan.saw(trigger))) {
    findAfterBlanks(text, (passage) => {
      const guess = passage.hiding === HIDINGS.blanks && isCode(scan, format, passage);
      passages.push(guess ? { ...passage, hiding: HIDINGS.fewBlanks } : passage);
    });
  }
  if (format === "markdown" || format === "mdx") findAfterSpacers(text, (passage) => passages.push(passage));
  return {
    format,
    passages: passages.sort(byStart),
    code: parsed?.code ?? [],
    unchecked: parsed?.unchecked,
  };
}
