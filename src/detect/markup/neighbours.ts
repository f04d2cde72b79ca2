// Adds up passages that stand together, since a sentence can be cut into pieces that are each too short to count.
import type { Span } from "../types";
import { looksLikeLabel } from "./markers";
import { HIDINGS, type Passage } from "./passage";
import { countWords, ENOUGH_WORDS } from "./words";

/** Passages with enough words between them. The span may hold what shows. */
export interface Sum extends Passage {
  passages: Passage[];
  words: number;
}

/** Gives the words of a passage that count. */
type RestOf = (passage: Passage) => string;

interface Counted {
  passage: Passage;
  words: number;
}

/** Pieces this close on one line are neighbours even with words between them. */
const NEARBY = 40;
/** From a row's last cell to the surplus of the row below. */
const NEXT_ROW = /^[ \t|]*(?:\r\n?|\n)[^\r\n]*$/;
const BARE_TAG = /<\/?[a-z\d]{1,12}>/gi;
/** A quick sign that a gap has words in it. */
const WORD_OUTSIDE_TAG = /\s[a-z]/i;

const isEnough = (words: number): boolean => words >= ENOUGH_WORDS - 0.01;
const totalOf = (group: Counted[]): number => group.reduce((sum, { words }) => sum + words, 0);

function areNeighbours(text: string, end: number, { start, hiding }: Passage): boolean {
  if (start <= end) return true;
  const gap = text.slice(end, start);
  if (hiding === HIDINGS.cell && NEXT_ROW.test(gap)) return true;
  if (gap.length <= NEARBY && !/[\r\n]/.test(gap)) return true;
  return !WORD_OUTSIDE_TAG.test(gap) && countWords(gap.replace(BARE_TAG, "")) === 0;
}

function* groupsOf(text: string, passages: Passage[], restOf: RestOf): Generator<Counted[]> {
  let group: Counted[] = [];
  /** Where the last neighbour of the group ends, or -1 once other words have come between. */
  let reach = -1;
  for (const passage of passages) {
    const words = countWords(restOf(passage));
    const joins = reach >= 0 && areNeighbours(text, reach, passage);
    // A marker between two pieces does not part them.
    reach = joins || words > 0 ? Math.max(reach, passage.end) : -1;
    if (words === 0) continue;
    if (!joins) {
      yield group;
      group = [];
    }
    group.push({ passage, words });
  }
  yield group;
}

function sumOf(group: Counted[]): Sum {
  const passages = group.map(({ passage }) => passage);
  const sum = { ...(passages[0] as Passage), passages, words: group[0]?.words ?? 0 };
  for (const { passage, words } of group.slice(1)) {
    // What lies within another passage may be part of its content already.
    if (passage.end <= sum.end && (isEnough(sum.words) || sum.content.includes(passage.content))) continue;
    sum.end = Math.max(sum.end, passage.end);
    sum.content += ` ${passage.content}`;
    sum.words += words;
  }
  return sum;
}

/** A passage with enough words of its own stands alone. Shorter ones go with a neighbour. */
function split(group: Counted[]): Counted[][] {
  const parts: Counted[][] = [];
  let [words, end] = [0, 0];
  for (const each of group) {
    if (parts.length === 0 || (isEnough(words) && isEnough(each.words) && each.passage.start >= end)) {
      parts.push([]);
      words = 0;
    }
    parts.at(-1)?.push(each);
    words += each.words;
    end = Math.max(end, each.passage.end);
  }
  return parts;
}

/**
 * Finds the neighbours that have enough words together. Each set is given whole, and in the parts that are reported.
 * @param passages By their starts.
 */
export function addUp(text: string, passages: Passage[], restOf: RestOf): { whole: Sum; parts: Sum[] }[] {
  const sums = [];
  for (const all of groupsOf(text, passages, restOf)) {
    if (!isEnough(totalOf(all))) continue;
    // A short label that has lost its partner is no part of the note beside it.
    const notes = all.filter(({ passage, words }) => isEnough(words) || !looksLikeLabel(passage.content));
    const group = isEnough(totalOf(notes)) ? notes : all;
    const whole = sumOf(group);
    if (isEnough(whole.words)) sums.push({ whole, parts: split(group).map(sumOf) });
  }
  return sums;
}

/** Those passages, by their starts, that lie within no other. */
export function outermost(passages: Passage[]): Span[] {
  let reach = 0;
  return passages.flatMap(({ start, end }) => (end > reach ? [{ start, end: (reach = end) }] : []));
}
