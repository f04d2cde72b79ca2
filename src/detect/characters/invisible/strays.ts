// Which characters of an invisible run have no business there, and what they stand in.
import * as unicode from "../../../unicode/properties";
import type { Scan } from "../../rule";
import { syntaxOf, type Region } from "../../syntax";
import { codePointAt, codePointsOf, lineAfter, lineBefore, skipBack, skipForward, widthOf } from "../../text";
import type { Span } from "../../types";
import { belongs, isDirectionMark, isFormat, isJoiner, type Neighbours } from "./context";

/** Real text doubles a joiner or a mark now and then. Beyond this many, context is no excuse. */
export const LONGEST_NATURAL_RUN = 3;

/** The characters of a run that have no business there. */
export interface Strays extends Span {
  count: number;
  /** They are all the same character. */
  uniform: boolean;
  isStray: (cp: number) => boolean;
  /** Where a needed joiner stands among them. */
  spared?: number;
}

export function straysIn(scan: Scan, run: Span, neighbours: Neighbours): Strays | undefined {
  const { text } = scan;
  const first = codePointAt(text, run.start);
  let count = 0;
  let uniform = true;
  for (let index = run.start, cp; index < run.end; index += widthOf(cp), count++) {
    if ((cp = codePointAt(text, index)) !== first) uniform = false;
  }
  const all = { start: run.start, end: run.end, count, uniform, isStray: unicode.isInvisible };
  if (count === 1) return isWanted(scan, first, run, neighbours) ? undefined : all;
  if (count > LONGEST_NATURAL_RUN || (uniform && isJoiner(first))) {
    // Of a repeated character the first may be needed, and so may a joiner among others.
    let at = run.start;
    while (!uniform && at < run.end && !isJoiner(text.charCodeAt(at))) at++;
    if (at === run.end || !belongs(text.charCodeAt(at), scan, run, neighbours)) return all;
    return at === run.start ? { ...all, start: at + 1, count: count - 1 } : { ...all, spared: at };
  }
  const unwanted = codePointsOf(text.slice(run.start, run.end)).filter((cp) => !isWanted(scan, cp, run, neighbours));
  if (unwanted.length === count) return all;
  if (unwanted.length === 0) return undefined;
  const isStray = (cp: number): boolean => unwanted.includes(cp);
  const start = skipForward(text, run.start, (cp) => !isStray(cp));
  return { start, end: skipBack(text, run.end, (cp) => !isStray(cp)), count: unwanted.length, uniform, isStray };
}

function isWanted(scan: Scan, cp: number, run: Span, neighbours: Neighbours): boolean {
  if (belongs(cp, scan, run, neighbours)) return true;
  if (!isDirectionMark(cp) || splitsWord(neighbours)) return false;
  const region = scan.ask(syntaxOf).at(run.start);
  return region.place === "string" && isFormat(scan.text, region);
}

/** Chinese and Japanese put no spaces between words, so a break between two of their characters may be a real one. */
function inSpacedWord(cp: number): boolean {
  if (cp < 0x80) return unicode.isAsciiWordPart(cp) || cp === 0x24;
  return unicode.isWordPart(cp) && !unicode.isCjk(cp) && !unicode.isUnspaced(cp);
}

export function splitsWord({ before, after }: Neighbours): boolean {
  return inSpacedWord(before) && inSpacedWord(after);
}

function isWordOrHidden(cp: number): boolean {
  return unicode.isWordPart(cp) || unicode.isInvisible(cp);
}

export function wordAround(text: string, run: Span): string {
  const ahead = text.slice(run.start, run.start + 40);
  const word =
    text.slice(skipBack(text, run.start, isWordOrHidden, run.start - 40), run.start) +
    ahead.slice(0, skipForward(ahead, 0, isWordOrHidden));
  return String.fromCodePoint(...codePointsOf(word).filter((cp) => !unicode.isInvisible(cp)));
}

/** An underscore or a capital inside the word, before or after the place. */
const SHAPED_LIKE_NAME =
  /(?<=(?:_|[a-z][A-Z])[a-z\d\u00ad]{0,20})|(?<=[a-z])\u00ad+[A-Z]|[a-z\d\u00ad]{0,20}(?:_|[a-z][A-Z])/y;

/** In a source file: true if the word stands in a string, a comment or a sentence, and is not shaped like a name. */
export function readsAsProse(scan: Scan, run: Span, { place }: Region): boolean {
  const { text } = scan;
  SHAPED_LIKE_NAME.lastIndex = run.start;
  if (place === "code" || SHAPED_LIKE_NAME.test(text)) return false;
  if (place !== "unsure") return true;
  // Hyphens come many to a word, and one look at the line serves for them all.
  const recent = scan.ask(lastLook);
  if (run.start >= recent.until) {
    recent.until = run.start + lineAfter(text, run.start, 40).search(/[^\w\xad]|$/);
    recent.isProse = lineReadsAsProse(text, run);
  }
  return recent.isProse;
}

const lastLook = (): { until: number; isProse: boolean } => ({ until: 0, isProse: false });

/** A guess, for a language that the lexer does not know. */
function lineReadsAsProse(text: string, run: Span): boolean {
  const before = lineBefore(text, run.start, 200);
  const inString = ['"', "'", "`"].some((mark) => before.includes(mark) && before.split(mark).length % 2 === 0);
  if (inString || /\/[/*]|#\s|^\s*\*\s|\w>[^<>]*$/.test(before)) return true;
  const line = before + lineAfter(text, run.end, 200);
  return !/[=(){}[\];]/.test(line) && (/^\s*[\w.-]+: /.test(before) || line.trim().split(" ").length >= 5);
}
