// The way into the parsers. Only ../load.ts loads it, and only when a document needs it.
import { lazy } from "../../../unicode/lookup";
import { markdownCells, sourceOffsets, type Cell } from "../notebook";
import { HIDINGS, type CodeList, type Origin, type Parsed, type Rendered } from "../passage";
import { byStart } from "../spans";
import { settlePieces } from "./exact";
import type * as Html from "./html";
import { Found } from "./found";
import { Budget, PastLimit } from "./limits";
import { readDiagramsAndFormulas } from "./markdown/comments";
import { addExpressionComments, withHtmlStyles } from "./markdown/mdx";
import type * as Markdown from "./markdown/render";
import { wholePage } from "./page";

export { decodeReferences } from "./entities";

// Each takes milliseconds to load, and many documents need only one.
/* eslint-disable no-restricted-globals, @typescript-eslint/no-require-imports -- `import()` cannot serve a synchronous caller */
const html = lazy(() => require("./html/index") as typeof Html);
const markdown = lazy(() => require("./markdown/render") as typeof Markdown);
/* eslint-enable no-restricted-globals, @typescript-eslint/no-require-imports */

/** Steps that it takes to set the parsers up for one cell. */
const CELL = 1000;

function readMarkdown(text: string, found: Found, budget: Budget): void {
  try {
    const page = markdown().renderMarkdown(text, found, budget);
    readDiagramsAndFormulas(text, found);
    if (page) html().readHtml(text, page, found, (see) => html().buildTree(page.html, true, budget, see));
  } finally {
    settlePieces(text, found, true);
  }
}

function readPage(text: string, found: Found, budget: Budget, isSvg = false): void {
  try {
    html().readHtml(text, wholePage(text), found, (see) =>
      isSvg ? html().buildSvgTree(text, see) : html().buildTree(text, false, budget, see),
    );
  } finally {
    settlePieces(text, found, false);
  }
}

/** Each cell is a document of its own. */
function readNotebook(text: string, found: Found, budget: Budget, cells?: Cell[]): void {
  for (const cell of cells ?? markdownCells(text)) {
    if (cell.text === undefined) throw new PastLimit("a cell has more than 500,000 lines");
    budget.spend(CELL);
    const inCell = new Found(found.thorough);
    const { passages, code } = inCell;
    readMarkdown(cell.text, inCell, budget);
    const pieces = passages.flatMap(({ cuts = [], deletion = [] }) => [...cuts, ...deletion]);
    const spans = [...new Set([...passages, ...pieces, ...code, ...code.map(({ content }) => content)])];
    const at = sourceOffsets(
      text,
      cell,
      spans.flatMap(({ start, end }) => [start, end]),
    );
    for (const span of spans) Object.assign(span, { start: at.start(span.start), end: at.end(span.end) });
    for (const passage of passages) found.add(passage);
    for (const each of code) found.addCode(each);
  }
}

const READERS: Record<Rendered, (text: string, found: Found, budget: Budget, cells?: Cell[]) => void> = {
  markdown: readMarkdown,
  mdx(text, found, budget) {
    readMarkdown(withHtmlStyles(text, budget), found, budget);
    addExpressionComments(text, found);
  },
  notebook: readNotebook,
  html: (text, found, budget) => readPage(text, found, budget),
};

function withinLimits(text: string, read: (found: Found, budget: Budget) => void, found = new Found()): Parsed {
  let unchecked: string | undefined;
  try {
    read(found, new Budget(text.length));
  } catch (error) {
    // An expression that runs out of room to backtrack throws a RangeError.
    if (!(error instanceof PastLimit || error instanceof RangeError)) throw error;
    unchecked = error instanceof PastLimit ? error.message : "its markup is too tangled to follow";
  }
  return { passages: found.passages.sort(byStart), code: found.code.sort(byStart), unchecked };
}

export function parse(text: string, format: Rendered, cells?: Cell[]): Parsed {
  return withinLimits(text, (found, budget) => READERS[format](text, found, budget, cells));
}

/** Only the text that an SVG file does not draw. The rest of it is source. */
export function parseSvg(text: string): Parsed {
  const parsed = withinLimits(text, (found, budget) => readPage(text, found, budget, true));
  return { ...parsed, passages: parsed.passages.filter(({ hiding }) => hiding === HIDINGS.element) };
}

/** Also finds what is cut from a page but never reported. */
export function parseAll(text: string, format: Rendered, origin: Origin): Parsed {
  return withinLimits(text, (found, budget) => READERS[format](text, found, budget), new Found(origin));
}

export function findCode(text: string, withSpans: boolean): CodeList {
  const { code, unchecked } = withinLimits(text, (found, budget) =>
    markdown().readCode(text, withSpans, found, budget),
  );
  return { code, unchecked };
}
