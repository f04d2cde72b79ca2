// The Markdown cells of a Jupyter notebook. Its outputs, which may be megabytes of images, are only stepped over.
import type { Span } from "../types";

/** The span is that of its `source`: one string, or a list of them. */
export interface Cell extends Span {
  /** Absent if it has more lines than can be held. */
  text: string | undefined;
}

const MOST_LINES = 500_000;
/** Within the notebook, its list of cells, and a cell. */
const CELL_DEPTH = 3;
const SIGN = /["{}[\]]/g;
const COLON = /\s*:\s*/y;

/** The end of the string that begins here. */
function stringEnd(json: string, start: number): number {
  for (let at = json.indexOf('"', start + 1); at >= 0; at = json.indexOf('"', at + 1)) {
    let slashes = 0;
    while (json[at - 1 - slashes] === "\\") slashes++;
    if (slashes % 2 === 0) return at + 1;
  }
  return json.length;
}

/** The text of a string or a list of them. What is neither has none, and Jupyter would not show it. */
function textAt(json: string, { start, end }: Span): string {
  try {
    const value = JSON.parse(json.slice(start, end)) as unknown;
    if (!Array.isArray(value)) return typeof value === "string" ? value : "";
    return value.every((line) => typeof line === "string") ? value.join("") : "";
  } catch {
    return "";
  }
}

function nameAt(json: string, start: number, end: number): string {
  const name = end - start < 80 ? json.slice(start + 1, end - 1) : "";
  return name.includes("\\") ? textAt(json, { start, end }) : name;
}

export function* markdownCells(json: string): Generator<Cell> {
  let key = "";
  let isMarkdown = false;
  let source = { start: 0, end: 0, parts: 0 };
  for (let at = 0, depth = 0; (SIGN.lastIndex = at), SIGN.test(json);) {
    const start = SIGN.lastIndex - 1;
    const sign = json[start];
    at = sign === '"' ? stringEnd(json, start) : start + 1;
    COLON.lastIndex = at;
    if (depth === CELL_DEPTH && sign === '"' && COLON.test(json)) {
      key = nameAt(json, start, at);
      if (key === "source") source = { start: COLON.lastIndex, end: 0, parts: 0 };
    } else if (depth === CELL_DEPTH && sign === "}") {
      if (isMarkdown) yield { ...source, text: source.parts > MOST_LINES ? undefined : textAt(json, source) };
      [key, isMarkdown, source] = ["", false, { start: 0, end: 0, parts: 0 }];
    } else if (key === "source") {
      source.end = at;
      source.parts++;
    } else if (key === "cell_type" && sign === '"') isMarkdown = nameAt(json, start, at) === "markdown";
    if (sign !== '"') depth += sign === "{" || sign === "[" ? 1 : -1;
  }
}

/** Finds where in the notebook these offsets of a cell's text are: as the start of a character, or the end of one. */
export function sourceOffsets(
  json: string,
  cell: Span,
  offsets: number[],
): Record<"start" | "end", (offset: number) => number> {
  const starts = new Map<number, number>();
  const ends = new Map<number, number>();
  let at = json.indexOf('"', cell.start) + 1;
  let offset = 0;
  const enterString = (): void => {
    while (json[at] === '"' && at < cell.end) at = json.indexOf('"', at + 1) + 1 || cell.end;
  };
  let end = at;
  for (const wanted of offsets.sort((a, b) => a - b)) {
    for (enterString(); offset < wanted; offset++, enterString())
      end = at += json[at] !== "\\" ? 1 : json[at + 1] === "u" ? 6 : 2;
    starts.set(wanted, at);
    ends.set(wanted, end);
  }
  return { start: (it) => starts.get(it) as number, end: (it) => ends.get(it) as number };
}
