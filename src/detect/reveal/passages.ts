// Which of a page's hidden passages are words that a person would want to read.
import type { FileInfo } from "../file-class";
import { formatOf, isRendered } from "../markup";
import { looksLikeLabel, Markers } from "../markup/markers";
import { addUp } from "../markup/neighbours";
import { HIDINGS, type Passage } from "../markup/passage";
import { allPassages, piecesOf } from "../markup/pieces";
import { byStart } from "../markup/spans";
import { countWords, hasCommonWord, isSentence } from "../markup/words";
import { lineAfter, lineBefore } from "../text";
import type { Span } from "../types";
import { JOINT } from "../wording/words";

export interface Listed extends Passage {
  pieces: Span[];
  /** It is no tool's marker, no label and no leftover address. */
  saysSomething: boolean;
}

const ADDRESS = /[a-z]{0,20}:\/\/[^\s"'<>)]*/gi;
/** The services that draw badges say so in their addresses. */
const BADGE = /badge|shields\.io|travis-ci|\/workflows\/|nodei\.co|\/button/i;
/** That of a firm or a product, with a capital for each word. */
const NAME = /^(?:\(?[A-Z\d][\w.']{0,20}[),]?(?: |$)){1,8}$/;
const LONGEST_BADGE = 10;
const COMMON = /^(?:the|and|for|with|com|www|org|https?|img|svg|png|all|you)$/;
/** How far a badge's picture may be from the link around it. */
const REACH = 300;

const wordsIn = (text: string): string[] => text.toLowerCase().match(/[a-z]{3,}/g) ?? [];

/** What stands apart in a passage's markup, without addresses. */
const partsOf = (content: string): string[] => content.split(JOINT).map((part) => part.replace(ADDRESS, "").trim());

/** A label is short. That of a badge may be longer if it names what the badge is of, as "View this project on npm" does. */
function isLabel(text: string, { start, end, content }: Passage): boolean {
  const parts = [...new Set(partsOf(content))];
  if (!isSentence(parts.join(" "))) return true;
  if (end - start > 2000) return false;
  if (parts.every((part) => NAME.test(part) && !hasCommonWord(part))) return true;
  const around = lineBefore(text, start, REACH) + text.slice(start, end) + lineAfter(text, end, REACH);
  const addresses = around.match(ADDRESS)?.join(" ").toLowerCase() ?? "";
  const fits = (part: string): boolean =>
    !isSentence(part) ||
    (part.length < 80 &&
      wordsIn(part).length <= LONGEST_BADGE &&
      wordsIn(part).some((word) => !COMMON.test(word) && addresses.includes(word)));
  return BADGE.test(addresses) && parts.every(fits);
}

function saysSomething(text: string, passage: Passage, markers: Markers): boolean {
  const { hiding, content } = passage;
  if (hiding === HIDINGS.address || hiding.use === "trick") return true;
  if (hiding.use === "label") return !isLabel(text, passage);
  const parts = partsOf(markers.restOf(passage));
  if (parts.some(isSentence)) return true;
  // Leftovers: the rules of a sheet, a link that nothing uses any more, the label of a section, a single name.
  if (hiding === HIDINGS.sheet || (hiding === HIDINGS.definition && content.includes("://") && parts.length < 3))
    return false;
  if (looksLikeLabel(content) && /\b[A-Z]{3}/.test(content)) return false;
  return parts.some((part) => /\s|[^ -~]/.test(part) && countWords(part) >= 2);
}

/** The passages that have pieces, by their starts. */
export function listPassages(text: string, file: FileInfo): { passages: Listed[]; unchecked?: string } {
  const format = formatOf(file, text);
  if (!isRendered(format)) return { passages: [] };
  const { passages, unchecked } = allPassages(text, format, "file");
  const markers = new Markers(passages.sort(byStart));
  const notes = passages.filter(({ hiding }) => hiding === HIDINGS.comment);
  const addedUp = new Set(addUp(text, notes, (it) => markers.restOf(it)).flatMap(({ whole }) => whole.passages));
  const listed = passages.flatMap((passage) => {
    const pieces = piecesOf(text, passage);
    if (pieces.length === 0) return [];
    const { start, end, hiding } = passage;
    const says = addedUp.has(passage) || saysSomething(text, passage, markers);
    return { ...passage, pieces: hiding === HIDINGS.comment ? [{ start, end }] : pieces, saysSomething: says };
  });
  return { passages: listed, unchecked };
}
