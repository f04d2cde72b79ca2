// Where an invisible character belongs: the quiet cases of the PSU rules.
import { codePointAt, codePointBefore, codePointsOf, skipBack, widthOf } from "../../text";
import type { Scan } from "../../rule";
import { isRightToLeftNear } from "../nearby";
import type { Span } from "../../types";
import * as unicode from "../../../unicode/properties";
import { SUBDIVISION_FLAGS } from "../../../unicode/tables";

const ZWSP = 0x200b;
const ZWNJ = 0x200c;
const ZWJ = 0x200d;
const WORD_JOINER = 0x2060;
const GRAPHEME_JOINER = 0x34f;
const BLACK_FLAG = 0x1f3f4;
const KEYCAP = 0x20e3;
/** An ideograph has a few dozen variants at most. The selectors from here on stand for the bytes of letters. */
const UNREGISTERED_SELECTOR = 0x41;

const FLAG_TAGS = SUBDIVISION_FLAGS.split(",").map((code) =>
  String.fromCodePoint(...codePointsOf(code).map((cp) => cp + 0xe0000), 0xe007f),
);

/** The visible characters on either side of a run. */
export interface Neighbours {
  before: number;
  after: number;
}

export function neighboursOf(text: string, run: Span): Neighbours {
  // Direction controls that another rule has judged may stand between the run and its neighbours.
  let ahead = run.end;
  for (let cp; ahead < run.end + 8 && unicode.isInvisible((cp = codePointAt(text, ahead)));) ahead += widthOf(cp);
  return {
    before: codePointBefore(text, skipBack(text, run.start, unicode.isInvisible, run.start - 8)),
    after: ahead < run.end + 8 ? codePointAt(text, ahead) : -1,
  };
}

/** How many units at the start of a run complete the character before it, as a flag or a variation sequence. */
export function sequenceLength(text: string, run: Span, { after }: Neighbours): number {
  const base = codePointBefore(text, run.start);
  if (base === BLACK_FLAG) {
    const tags = FLAG_TAGS.find((flag) => text.startsWith(flag, run.start));
    if (tags) return tags.length;
  }
  const selector = unicode.selectorValue(codePointAt(text, run.start));
  if (selector < 0) return 0;
  if (selector >= 16) return selector < UNREGISTERED_SELECTOR && unicode.isIdeograph(base) ? 2 : 0;
  if (base < 0x80 && after !== KEYCAP) {
    // Digits have variants, but not in the middle of a number or a name.
    if (unicode.isWordPart(after) || unicode.isAsciiWordPart(codePointBefore(text, run.start - 1))) return 0;
  }
  const valid =
    selector >= 14 ? unicode.isEmoji(base) : unicode.variationSequences().get(base)?.includes(selector.toString(16));
  return valid ? 1 : 0;
}

/** True if the script or emoji around a run calls for this character. */
export function belongs(cp: number, scan: Scan, run: Span, { before, after }: Neighbours): boolean {
  const beside = (test: (neighbour: number) => boolean): boolean => test(before) || test(after);
  if (unicode.isAsciiWordPart(before) && unicode.isAsciiWordPart(after)) return false;
  switch (cp) {
    case ZWJ:
      return (unicode.isPictograph(before) && unicode.isPictograph(after)) || beside(unicode.usesJoiners);
    case ZWNJ:
      return (
        beside(unicode.usesJoiners) ||
        beside(unicode.isUnspaced) ||
        (unicode.isRightToLeft(before) && unicode.isMark(before))
      );
    case ZWSP:
    case WORD_JOINER:
      return beside(unicode.isUnspaced);
    case GRAPHEME_JOINER:
      return unicode.isMark(after);
    case 0x200e:
    case 0x200f:
    case 0x61c:
      return beside(unicode.isRightToLeft) || isRightToLeftNear(scan, run, 80);
    default:
      // Hangul jamo, Khmer, Mongolian, shorthand and music have invisible characters of their own, in their own block.
      return [0x11, 0x17, 0x18, 0x1bc, 0x1d1].includes(cp >> 8) && beside((it) => it >> 8 === cp >> 8);
  }
}

export function isDirectionMark(cp: number): boolean {
  return cp === 0x200e || cp === 0x200f || cp === 0x61c;
}

export function isJoiner(cp: number): boolean {
  return cp === ZWJ || cp === ZWNJ;
}

/** Fields such as `yyyy`, codes such as `US$` and `GMT`, and placeholders: anything but a word. */
const FIELD = /^(?:([A-Za-z])\1*|[A-Z]{2,4}|\{\w+\})$/;
const LETTERS = /\{\w+\}|[A-Za-z\u00c0-\u052f]+/g;

/** True if a string is the format of a date or number. Its marks keep it in order among right-to-left text. */
export function isFormat(text: string, { start, end }: Span): boolean {
  return end - start <= 80 && (text.slice(start, end).match(LETTERS) ?? []).every((part) => FIELD.test(part));
}
