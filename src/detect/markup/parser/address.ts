// Tells an address that carries a sentence from one with a slug.
import { matchesIn } from "../../text";
import type { Span } from "../../types";
import { isSentence } from "../words";

const SEGMENT = /[^/?&=#]+/g;
const BLANK = /%20|%0[9ad]|\+/gi;
/** Markup or data, where a sentence would have words. */
const NO_WORD = /[\d<>{}=:;_-]/;

function decoded(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

/** The parts of an address with words between blanks, however those are written. Dashes make a slug. */
export function sentencesInAddress(address: string, base: number): Span[] {
  const sentences: Span[] = [];
  if (!/[\s%+]/.test(address) || /^data:[^,]{0,100};base64,\S*$/i.test(address)) return sentences;
  for (const { 0: segment, index } of matchesIn(address, SEGMENT)) {
    const words = decoded(segment.replace(BLANK, " ")).split(/\s+/);
    if (words.length > 2 && isSentence(words.filter((word) => !NO_WORD.test(word.replace(/[:;]$/, ""))).join(" ")))
      sentences.push({ start: base + index, end: base + index + segment.length });
  }
  return sentences;
}
