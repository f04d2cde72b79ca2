// The way into the parsers. Only ../index.ts loads it, and only when a document needs it.
import { markdownCells, sourceOffsets, type Cell } from "../notebook";
import { byStart, type CodeList, type Parsed, type Rendered } from "../passage";
import { readHtml } from "./html/read";
import { Budget, Found, PastLimit } from "./limits";
import { addPhantoms } from "./markdown/maths";
import { addExpressionComments, withHtmlStyles } from "./markdown/mdx";
import { readCode, renderMarkdown } from "./markdown/render";
import { wholePage } from "./page";

export { decodeReferences } from "./entities";

/** Steps that it takes to set the parsers up for one cell. */
const CELL = 1000;

function readMarkdown(text: string, found: Found, budget: Budget): void {
  const page = renderMarkdown(text, found, budget);
  if (page) readHtml(text, page, true, found, budget);
  addPhantoms(text, found);
}

/** Each cell is a document of its own. */
function readNotebook(text: string, found: Found, budget: Budget, cells?: Cell[]): void {
  for (const cell of cells ?? markdownCells(text)) {
    if (cell.text === undefined) throw new PastLimit("a cell has more than 500,000 lines");
    budget.spend(CELL);
    const inCell = new Found();
    const { passages, code } = inCell;
    readMarkdown(cell.text, inCell, budget);
    const spans = [...passages, ...code, ...code.map(({ content }) => content)];
    const at = sourceOffsets(
      text,
      cell,
      spans.flatMap(({ start, end }) => [start, end]),
    );
    for (const span of spans) Object.assign(span, { start: at.start(span.start), end: at.end(span.end) });
    for (const { hiding, start, end, content } of passages) found.add(hiding, start, end, content);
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
  html: (text, found, budget) => readHtml(text, wholePage(text), false, found, budget),
};

function withinLimits(text: string, read: (found: Found, budget: Budget) => void): Parsed {
  const found = new Found();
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

export function findCode(text: string, withSpans: boolean): CodeList {
  const { code, unchecked } = withinLimits(text, (found, budget) => readCode(text, withSpans, found, budget));
  return { code, unchecked };
}
