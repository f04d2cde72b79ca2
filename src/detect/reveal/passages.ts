// Which of a page's hidden passages are words that a person would want to read.
import type { FileInfo } from "../file-class";
import { formatOf, isRendered } from "../markup";
import { Markers } from "../markup/markers";
import { addUp } from "../markup/neighbours";
import { HIDINGS, type Passage } from "../markup/passage";
import { allPassages, piecesOf } from "../markup/pieces";
import { byStart } from "../markup/spans";
import { countWords, isSentence } from "../markup/words";
import type { Span } from "../types";
import { JOINT } from "../wording/words";

export interface Listed extends Passage {
  pieces: Span[];
  /** It is no tool's marker, no label and no leftover address. */
  saysSomething: boolean;
}

const ADDRESS = /\S{0,20}:\/\/\S*/g;
/** The services that draw badges say so in their addresses, or are named for what they measure. */
const BADGE = /badge|shields\.io|travis-ci|\/(?:actions\/)?workflows\/|nodei\.co|\/button/i;
/** A badge's text may be as long as "Join the chat at" and an address, or "Total alerts on the main branch". */
const LONGEST_BADGE = 6;

function isLabel(text: string, { start, end, content }: Passage): boolean {
  const parts = content.split(JOINT).map((part) => part.replace(ADDRESS, "").trim());
  if (BADGE.test(text.slice(start, Math.min(end, start + 2000))))
    return parts.every((part) => part.length < 60 && part.split(/\s+/).length <= LONGEST_BADGE);
  return !isSentence([...new Set(parts)].join(" "));
}

function saysSomething(text: string, passage: Passage, markers: Markers): boolean {
  const { hiding, content } = passage;
  if (hiding === HIDINGS.address || hiding.use === "trick") return true;
  if (hiding.use === "label") return !isLabel(text, passage);
  const words = markers.wordsOf(passage);
  if (hiding === HIDINGS.sheet) return words >= 5;
  // One name, as in `<!-- sponsors-start -->` or a definition that nothing uses any more, is no note.
  const parts = content.split(JOINT).map((part) => part.replace(ADDRESS, "").trim());
  return words >= 2 && parts.some((part) => isSentence(part) || (/\s|[^ -~]/.test(part) && countWords(part) >= 2));
}

/** The passages that have pieces, by their starts. */
export function listPassages(text: string, file: FileInfo): { passages: Listed[]; unchecked?: string } {
  const format = formatOf(file, text);
  if (!isRendered(format)) return { passages: [] };
  const { passages, unchecked } = allPassages(text, format, "file");
  const markers = new Markers(passages.sort(byStart));
  const notes = passages.filter(({ hiding }) => hiding === HIDINGS.comment);
  const addedUp = new Set(addUp(text, notes, markers).flatMap(({ whole }) => whole.passages));
  const listed = passages.flatMap((passage) => {
    const pieces = piecesOf(text, passage);
    if (pieces.length === 0) return [];
    const { start, end, hiding } = passage;
    const says = addedUp.has(passage) || saysSomething(text, passage, markers);
    return { ...passage, pieces: hiding === HIDINGS.comment ? [{ start, end }] : pieces, saysSomething: says };
  });
  return { passages: listed, unchecked };
}
