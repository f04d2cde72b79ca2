// Finds the few places where a character rule has anything to judge.
import { lazy, type CodePointSet } from "../../unicode/lookup";
import * as unicode from "../../unicode/properties";

export interface Suspects {
  /** An invisible or control character may stand here. Returns where to go on. */
  hidden(index: number): number;
  /** Letters of two kinds meet in the word around here. Returns where to go on. */
  mixed(index: number): number;
}

// The state is the set of these kinds that the current word has shown. A character's entry has its own kind in the
// low byte and, in the high byte, the kinds that it lets live on: all within a word, none between words.
export const LATIN = 1;
const CYRILLIC = 2;
const GREEK = 4;
const OTHER = 8;
/** This and the next are two bits each, so that they are suspect even alone. */
const STYLED = 16 | LATIN;
const HIDDEN = 32 | LATIN;
const IN_WORD = 0xff00;

function nextState(state: number, entry: number): number {
  return (state & (entry >> 8)) | (entry & 0xff);
}

/** The entry of each UTF-16 unit. */
export const characterKinds = lazy(() => {
  const table = new Uint16Array(0x10000);
  const mark = (set: CodePointSet, entry: number): void => {
    for (const { 0: start, 1: end } of set.ranges()) table.fill(entry, start, end);
  };
  const markKeys = (map: ReadonlyMap<number, string>, entry: number): void => {
    for (const cp of map.keys()) table[String.fromCodePoint(cp).charCodeAt(0)] = entry;
  };
  mark(unicode.isMark, IN_WORD);
  table.fill(IN_WORD, 0x30, 0x3a).fill(IN_WORD, 0x5f, 0x60).fill(IN_WORD, 0xdc00, 0xe000);
  markKeys(unicode.lookalikes(), IN_WORD | OTHER);
  mark(unicode.isOtherAlphabet, IN_WORD | OTHER);
  mark(unicode.isLatin, IN_WORD | LATIN);
  mark(unicode.isCyrillic, IN_WORD | CYRILLIC);
  mark(unicode.isGreek, IN_WORD | GREEK);
  markKeys(unicode.styledLetters(), STYLED);
  for (const [start, end] of unicode.isInvisible.ranges()) {
    table.fill(HIDDEN, String.fromCodePoint(start).charCodeAt(0), String.fromCodePoint(end - 1).charCodeAt(0) + 1);
  }
  table.fill(HIDDEN, 0, 0x20).fill(HIDDEN, 0x7f, 0xa0).fill(HIDDEN, 0x2028, 0x202a);
  for (const harmless of [0x09, 0x0a, 0x0c, 0x0d, 0x85]) table[harmless] = 0;
  return table;
});

const NOT_PLAIN = /[^\t\n\r -~]/g;
/** After this many units, ask the regular expression again: it is faster over a long stretch of ASCII. */
const STRETCH = 2048;

export function survey(text: string, suspects: Suspects): void {
  const table = characterKinds();
  const { length } = text;
  for (let index = 0; ;) {
    NOT_PLAIN.lastIndex = index;
    if (!NOT_PLAIN.test(text)) return;
    const stretchEnd = Math.min(NOT_PLAIN.lastIndex + STRETCH, length);
    let wordStart = NOT_PLAIN.lastIndex - 1;
    while (wordStart > index && table[text.charCodeAt(wordStart - 1)] !== 0) wordStart--;
    index = wordStart;
    // A stretch ends only between words.
    for (let state = 0; index < stretchEnd || (state !== 0 && index < length);) {
      state = nextState(state, table[text.charCodeAt(index)] as number);
      if ((state & (state - 1)) === 0) {
        index++;
      } else {
        index = Math.max(index + 1, state === HIDDEN ? suspects.hidden(index) : suspects.mixed(index)) | 0;
        state = 0;
      }
    }
  }
}
