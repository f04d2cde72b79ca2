// An open notebook is judged as the whole file that it is, or would be if it were saved. Its findings are then given
// their places in the cells.
import { parseTree, type Node } from "jsonc-parser";
import { classifyFile, type FileInfo } from "../../detect/file-class";
import { locate } from "../../detect/text";
import type { Span, Threat } from "../../detect/types";
import type { DocumentResult, DocumentThreat, NotebookContent } from "../protocol";
import { judgeText } from "./judge";

type Cell = NotebookContent["cells"][number];

/** A cell as the file holds it. */
interface Stored extends Span {
  /** The strings of its `source`, without their quotes. */
  strings: Span[];
  text: string;
  outputs?: Node;
}

const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];
const withLineFeeds = (text: string): string => text.replaceAll("\r\n", "\n");

/** Laid out as Jupyter does it, so that a finding is the same one before a save and after. */
export function notebookText({ cells, metadata }: NotebookContent): string {
  const stored = cells.map((cell) => ({
    cell_type: cell.isMarkdown ? "markdown" : "code",
    metadata: JSON.parse(cell.metadata) as unknown,
    outputs: cell.outputs.map(({ mime, data }) => ({ data: { [mime]: linesOf(Buffer.from(data).toString()) } })),
    source: linesOf(withLineFeeds(cell.text)),
  }));
  return JSON.stringify({ cells: stored, metadata: JSON.parse(metadata) as unknown }, undefined, 1);
}

/** A cell by itself, which is how its fixes are judged: in its own language, and not as a string of JSON. */
export function cellFile({ path, fileClass }: FileInfo, ending: string): FileInfo {
  return { path: path + ending, fileClass: fileClass === "agent" ? fileClass : classifyFile(path + ending) };
}

/** As for `JSON.parse`, the last of several properties with one name counts. */
function property(object: Node | undefined, name: string): Node | undefined {
  return object?.children?.findLast(({ children }) => children?.[0]?.value === name)?.children?.[1];
}

function storedCells(json: string): Stored[] {
  return (property(parseTree(json), "cells")?.children ?? []).map((cell) => {
    const source = property(cell, "source");
    const strings = (source?.children ?? (source ? [source] : [])).filter(({ type }) => type === "string");
    return {
      start: cell.offset,
      end: cell.offset + cell.length,
      strings: strings.map(({ offset, length }) => ({ start: offset + 1, end: offset + length - 1 })),
      text: strings.map(({ value }) => value as string).join(""),
      outputs: property(cell, "outputs"),
    };
  });
}

/** For each unit of a cell's text, where it starts in the file. One more entry is for the end of the text. */
function fileOffsets(json: string, { strings, text }: Stored): Uint32Array {
  const offsets = new Uint32Array(text.length + 1);
  let unit = 0;
  for (const { start, end } of strings)
    for (let at = start; at < end; at += json[at] !== "\\" ? 1 : json[at + 1] === "u" ? 6 : 2) offsets[unit++] = at;
  offsets[text.length] = strings.at(-1)?.end ?? 0;
  return offsets;
}

/** The first unit that starts at or after an offset of the file. */
function unitAt(offsets: Uint32Array, offset: number): number {
  let [low, high] = [0, offsets.length - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((offsets[middle] ?? 0) < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

const endOf = ({ loc, end = loc }: Threat): number => end.index;
const unfixable = ({ fixable, unsafeFix, escapable, ...threat }: DocumentThreat): DocumentThreat => threat;

/** @param found The file's findings within this cell's source. @param known Those that a directive silences too. */
function placeInCell(
  file: FileInfo,
  json: string,
  stored: Stored,
  { ending }: Cell,
  index: number,
  found: Threat[],
  known: Threat[],
): DocumentThreat[] {
  const offsets = fileOffsets(json, stored);
  const spanOf = (threat: Threat): Span => ({
    start: unitAt(offsets, threat.loc.index),
    end: unitAt(offsets, endOf(threat)),
  });
  const alone = judgeText(cellFile(file, ending), { text: stored.text, encoding: "utf8" }).threats;
  const spans = found.map(spanOf);
  const at = locate(
    stored.text,
    spans.flatMap(({ start, end }) => [start, end]),
  );
  const placed = found.map((threat, i): DocumentThreat => {
    const { start = 0, end = 0 } = spans[i] ?? {};
    const same = alone.find(({ ruleId, loc }) => ruleId === threat.ruleId && loc.index === start);
    const { fixable, unsafeFix, escapable } = same ?? {};
    return { ...threat, fixable, unsafeFix, escapable, cell: { index, loc: at(start), end: at(end) } };
  });
  // An escape in the file is plain to see there, but the cell shows the character itself.
  const escaped = alone.flatMap((threat): DocumentThreat[] => {
    const { loc, end = loc } = threat;
    const [from = 0, to = 0] = [offsets[loc.index], offsets[end.index]];
    if (!json.slice(from, to).includes("\\u") || known.some((it) => it.loc.index < to && endOf(it) > from)) return [];
    return [{ ...threat, loc: { ...loc, index: from }, end: { ...end, index: to }, cell: { index, loc, end } }];
  });
  return [...placed, ...escaped];
}

/** @param json The text in which `result` was found. */
export function placeInCells(
  file: FileInfo,
  json: string,
  notebook: NotebookContent,
  result: DocumentResult,
): DocumentResult {
  if (result.threats.length === 0 && !json.includes("\\u")) return { ...result, unusedIgnores: [] };
  const threats: DocumentThreat[] = [];
  const left = new Set(result.threats);
  for (const [index, stored] of storedCells(json).entries()) {
    const [cell, { strings, outputs }] = [notebook.cells[index], stored];
    const within = (start: number, end: number): DocumentThreat[] =>
      [...left].filter(({ loc, onDisk }) => !onDisk && loc.index >= start && loc.index < end);
    const take = (found: DocumentThreat[], taken: DocumentThreat[]): void => {
      for (const threat of found) left.delete(threat);
      threats.push(...taken);
    };
    const name = (found: DocumentThreat[], part: string): void =>
      take(
        found,
        found.map((it) => ({ ...unfixable(it), part })),
      );

    const [start = 0, end = 0] = [strings[0]?.start, strings.at(-1)?.end];
    const inSource = within(start, end);
    const isShown = cell !== undefined && withLineFeeds(cell.text) === withLineFeeds(stored.text);
    if (isShown && (inSource.length > 0 || json.slice(start, end).includes("\\u")))
      take(inSource, placeInCell(file, json, stored, cell, index, inSource, [...inSource, ...result.ignoredThreats]));
    if (outputs) name(within(outputs.offset, outputs.offset + outputs.length), `an output of cell ${index + 1}`);
    name(within(start, end), `cell ${index + 1} as saved`);
    name(within(stored.start, stored.end), `the metadata of cell ${index + 1}`);
  }
  for (const threat of left)
    threats.push({ ...unfixable(threat), part: threat.onDisk ? "the notebook as saved" : "the notebook's metadata" });
  return { ...result, threats: threats.sort((a, b) => a.loc.index - b.loc.index), unusedIgnores: [] };
}
