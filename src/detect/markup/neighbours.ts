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
/** `title="a.js"` and `{1,3}` after a fence's language are for the site generator. */
const FENCE_OPTION = /(?<!\S)[\w-]{1,20}=(?:"[^"\s]{0,60}"|'[^'\s]{0,60}'|[^\s"']{1,30})(?!\S)/g;

function wordsOf({ hiding, content }: Passage): number {
  if (hiding === HIDINGS.comment || hiding === HIDINGS.definition) return countWords(withoutMarkers(content));
  return countWords(hiding === HIDINGS.info ? content.replace(FENCE_OPTION, "") : content);
}

function areNeighbours(text: string, end: number, start: number): boolean {
  if (start <= end) return true;
  const gap = text.slice(end, start);
  return (gap.length <= NEARBY && !/[\r\n]/.test(gap)) || countWords(gap.replace(/<\/?[a-z\d]{1,12}>/gi, "")) === 0;
}

/**
 * Joins neighbours, and gives those that have enough words together.
 * @param passages By their starts.
 */
export function addUp(text: string, passages: Passage[]): Sum[] {
  const sums: Sum[] = [];
  let sum: Sum | undefined;
  let words = 0;
  const close = (): void => void (sum && words >= ENOUGH_WORDS - 0.01 && sums.push(sum));
  for (const passage of passages) {
    const own = wordsOf(passage);
    if (own === 0) continue;
    if (sum && areNeighbours(text, sum.end, passage.start)) {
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
