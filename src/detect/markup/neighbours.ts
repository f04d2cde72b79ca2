// Adds up passages that stand together, since a sentence can be cut into pieces that are each too short to count.
import { withoutMarkers } from "./markers";
import { HIDINGS, type Passage } from "./passage";
import { countWords, ENOUGH_WORDS } from "./words";

export interface Sum extends Passage {
  /** It is made of several passages. */
  joined: boolean;
}

/** Pieces this close on one line are neighbours even with words between them. */
const NEARBY = 40;
/** From a row's last cell to the surplus of the row below. */
const NEXT_ROW = /^[ \t|]*(?:\r\n?|\n)[^\r\n]*$/;
const BARE_TAG = /<\/?[a-z\d]{1,12}>/gi;
/** A quick sign that a gap has words in it. */
const WORD_OUTSIDE_TAG = /\s[a-z]/i;
/** `title="a.js"` and `{1,3}` after a fence's language are for the site generator. */
const FENCE_OPTION = /(?<!\S)[\w-]{1,20}=(?:"[^"\s]{0,60}"|'[^'\s]{0,60}'|[^\s"']{1,30})(?!\S)/g;

/** A rule of a style sheet, with nothing in it that reads as a sentence. */
const CSS_RULE =
  /(?<![^{}/])(?:\s*[^\s{}/"']{1,40}(?![^\s{])){1,4}\s*\{|[\w-]{1,30}: ?(?:[^\s;{}"']{1,30} ?){1,4}(?=\s*[;}])/g;
/** Markers and options are short. In more text than this there are words enough. */
const LONGEST_EXCUSE = 20_000;

function wordsOf({ hiding, content }: Passage): number {
  if (content.length > LONGEST_EXCUSE) return countWords(content);
  if (hiding === HIDINGS.sheet) return countWords(content.replace(CSS_RULE, ""));
  if (hiding === HIDINGS.comment || hiding === HIDINGS.definition) return countWords(withoutMarkers(content));
  return countWords(hiding === HIDINGS.info ? content.replace(FENCE_OPTION, "") : content);
}

function areNeighbours(text: string, end: number, { start, hiding }: Passage): boolean {
  if (start <= end) return true;
  const gap = text.slice(end, start);
  if (hiding === HIDINGS.cell && NEXT_ROW.test(gap)) return true;
  if (gap.length <= NEARBY && !/[\r\n]/.test(gap)) return true;
  return !WORD_OUTSIDE_TAG.test(gap) && countWords(gap.replace(BARE_TAG, "")) === 0;
}

/**
 * Joins neighbours, and gives those that have enough words together.
 * @param passages By their starts.
 */
export function addUp(text: string, passages: Passage[]): Sum[] {
  const sums: Sum[] = [];
  let sum: Sum | undefined;
  let words = 0;
  /** Where the last neighbour of the sum ends, or -1 once other words have come between. */
  let reach = -1;
  const close = (): void => void (sum && words >= ENOUGH_WORDS - 0.01 && sums.push(sum));
  for (const passage of passages) {
    const own = wordsOf(passage);
    // A marker between two pieces does not part them.
    if (own === 0) {
      if (reach >= 0 && areNeighbours(text, reach, passage)) reach = Math.max(reach, passage.end);
      else reach = -1;
      continue;
    }
    const joins = reach >= 0 && areNeighbours(text, reach, passage);
    reach = Math.max(reach, passage.end);
    if (sum && joins) {
      // What lies within another passage may be part of its content already.
      if (passage.end <= sum.end && (words >= ENOUGH_WORDS || sum.content.includes(passage.content))) continue;
      sum.end = Math.max(sum.end, passage.end);
      sum.content += ` ${passage.content}`;
      sum.joined = true;
      words += own;
    } else {
      close();
      sum = { ...passage, joined: false };
      words = own;
    }
  }
  close();
  return sums;
}
