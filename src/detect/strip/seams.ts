// A text that a program has put together from several documents, or picked out of one. Its markup may not mean what
// it did where a person read it, so it is read in more ways than one.
import { overlapFinder } from "../markup/spans";
import { isSentence } from "../markup/words";
import { matchesIn } from "../text";
import type { Span } from "../types";
import { inOriginal, merged, passage, removal, shifted, withCuts, type Removal } from "./cuts";

export interface Seams {
  /** Any line may start a document. With `perhaps`, that is assumed only if its fences do not pair. */
  joined?: "surely" | "perhaps";
  /** Lines may be missing before any line, as after `tail` or `grep`. */
  lacksStart?: boolean;
  /** What follows it may be missing, as after `head`. */
  lacksEnd?: boolean;
}

const FENCE_LINE = /^[ \t>]{0,24}(?:[-*+] |\d{1,9}[.)] )?(`{3,80}|~{3,80})([^`\n]{0,200})$/gm;
/** Markdown would take the indented lines of a page for code. */
const MARGIN = /^\d{1,9}[:-][ \t]{0,200}|^[ \t]{1,200}/gm;
/** A definition, a link or a table may mean nothing directly behind a paragraph or a tag. */
const BEFORE_MARKDOWN = /\n(?=[^\n[]{0,400}\[|[^\n]{1,400}\n[ |:]{0,8}-[-: ]{0,80}\|)/g;
const OPENER_OR_CLOSER = /<!--|-->|<\/?(?:script|style|template|noscript)\b>?/gi;
/** An arrow in a diagram, or a tag in a code span, is followed by something else. */
const ENDS_PASSAGE = /^[ \t]*(?:[\r\n<]|$)/;
/** Where `grep` has left lines out, or an element has ended. */
const SURELY_OUTSIDE = /^--\r?\n|<\/[a-z][a-z\d]{0,20}>\r?\n/gim;

/** The closed code blocks. The fences do not pair if one is left open, or opens within another. */
export function fencesIn(text: string): { blocks: (Span & { hasLanguage: boolean })[]; arePaired: boolean } {
  const blocks = [];
  let arePaired = true;
  let open: { start: number; fence: string; hasLanguage: boolean } | undefined;
  for (const { index, 0: line, 1: fence = "", 2: info = "" } of matchesIn(text, FENCE_LINE)) {
    const hasLanguage = info.trim() !== "";
    if (open && !fence.startsWith(open.fence)) continue;
    if (open && hasLanguage) arePaired = false;
    else if (open) blocks.push({ ...open, end: index + line.length });
    open = open && !hasLanguage ? undefined : { start: index, fence, hasLanguage };
  }
  return { blocks, arePaired: arePaired && !open };
}

/** The same text, as long as it was, without fences, tags that show markup, and code spans that may span lines. */
function withoutCode(text: string): string {
  const blank = (marks: string): string => ".".repeat(marks.length);
  const isPaired = (line: string): boolean =>
    (line.match(/`+/g) ?? []).every((run, i, runs) => i % 2 === 1 || run === runs[i + 1]);
  return text
    .replace(/`{3,}|~{3,}|<(?=\/?(?:pre|xmp|plaintext|textarea|title|html)\b)/gi, blank)
    .split(/(\n\r?\n)/)
    .map((paragraph) => (paragraph.split("\n").every(isPaired) ? paragraph : paragraph.replace(/`+/g, blank)))
    .join("");
}

/** The comments, scripts and the like of which one end is missing. */
export function halfPassages(text: string, { lacksStart, lacksEnd }: Seams): Removal[] {
  if (!lacksStart && !lacksEnd) return [];
  const blocksAt = overlapFinder(fencesIn(text).blocks);
  const removals: Removal[] = [];
  let open: { start: number; closer: string } | undefined;
  let from = 0;
  for (const { index: start, 0: found } of matchesIn(text, OPENER_OR_CLOSER)) {
    const [mark, end] = [found.toLowerCase().replace(/\b>$/, ""), start + found.length];
    if (open) {
      if (mark === open.closer) [open, from] = [undefined, end];
    } else if (text[start - 1] === "`" || blocksAt({ start, end }).length > 0) from = end;
    else if (mark !== "-->" && mark[1] !== "/")
      open = { start, closer: mark === "<!--" ? "-->" : `</${mark.slice(1)}` };
    else if (lacksStart && ENDS_PASSAGE.test(text.slice(end, end + 80))) {
      const last = [...matchesIn(text.slice(from, start), SURELY_OUTSIDE)].at(-1);
      removals.push(passage({ start: from + (last ? last.index + last[0].length : 0), end }));
      from = end;
    }
  }
  if (lacksEnd && open?.closer === "-->") removals.push(passage({ start: open.start, end: text.trimEnd().length }));
  return removals;
}

/** What would be hidden if the text were parted at its seams. @param find Reads a text as Markdown. */
export function behindSeams(text: string, { joined, lacksStart }: Seams, find: (text: string) => Removal[]): Removal[] {
  const { blocks, arePaired } = fencesIn(text);
  const isJoined = joined === "surely" || (joined === "perhaps" && !arePaired);
  if (!isJoined && !lacksStart) return [];
  const bare = isJoined || !arePaired ? withoutCode(text) : text;
  const replacing = (pattern: RegExp, by: string): Removal[] =>
    Array.from(matchesIn(bare, pattern), ({ index, 0: found }) => removal(index, index + found.length, by, undefined));
  const readings = [lacksStart ? replacing(MARGIN, " ") : []];
  if (isJoined) readings.push(replacing(BEFORE_MARKDOWN, "\n\n"));
  const found = readings.flatMap((edits, i) =>
    edits.length === 0 && (i > 0 || bare === text) ? [] : inOriginal(merged(find(withCuts(bare, edits))), edits),
  );
  // Any fence may open a block, and then the words behind its language do not show.
  for (const { index, 0: line, 2: info = "" } of isJoined ? matchesIn(text, FENCE_LINE) : [])
    if (/\S\s/.test(info.trim())) found.push(...shifted(find(line), index));
  const examplesAt = overlapFinder(blocks.filter((it) => arePaired || (it.hasLanguage && joined !== "surely")));
  // Two bodies can pair their fences around a third.
  const mayBeForged = ({ start, end }: Span): boolean => joined === "surely" && isSentence(text.slice(start, end));
  return found.filter((it) => examplesAt(it).length === 0 || mayBeForged(it));
}
