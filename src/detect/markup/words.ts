// Counts words in any script, without knowing what they mean.
import { isCjk, isIdeograph, isInvisible, isMark, isUnspaced, isWordPart } from "../../unicode/properties";
import { matchesIn } from "../text";

/** This many words can give an order. */
export const ENOUGH_WORDS = 5;

/** Stands in place of what was cut. Its words count for nothing. */
export const CUT_MARKER = "[hidden text removed by Plainsight]";

/** In scripts without spaces, five words take about 8 ideographs, 12 kana, or 20 letters of Thai and its like. */
const SHARE = { ideograph: 5 / 8, kana: 5 / 12, letter: 1 / 4 };
const TOKEN = /\S+/g;
/** An address, or a path to a file. */
const ADDRESS = /:\/\/|^\W{0,3}(?:www\.|\.{0,2}\/[\w.-]+\/)|\/[\w.-]*\.[a-z\d]{1,5}\W{0,3}$/i;
/** A key or a hash. */
const KEY = /^\W{0,3}(?=[^\d]*\d[^\d]*\d)(?:[\da-f-]{16,}|(?=.*[A-Z])(?=.*[a-z])[a-zA-Z\d+/=]{24,})\W{0,3}$/;
const HUMP = /[a-z](?=[A-Z])/g;
/** Programs have long names in camel case, so it takes more of those words to make a sentence. */
const ENOUGH_HUMPS = 7;

function wordsIn(token: string, most = ENOUGH_WORDS): number {
  let count = 0;
  let counted = false;
  for (let i = 0; i < token.length && count < most; i++) {
    const cp = token.codePointAt(i) as number;
    if (cp > 0xffff) i++;
    if (cp < 0x80 ? !((cp | 0x20) >= 0x61 && (cp | 0x20) <= 0x7a) : !isWordPart(cp)) {
      // Digits, apostrophes and invisible characters neither make a word nor end one.
      if (!((cp >= 0x30 && cp <= 0x39) || cp === 0x27 || cp === 0x2019 || (cp > 0x7f && isInvisible(cp))))
        counted = false;
    } else if (cp >= 0x800 && isIdeograph(cp)) count += SHARE.ideograph;
    else if (cp >= 0x3040 && cp <= 0x30ff) count += SHARE.kana;
    else if (cp >= 0x800 && isUnspaced(cp) && !(isCjk(cp) && cp >= 0xac00 && cp <= 0xd7a3)) count += SHARE.letter;
    else if (!counted && !(cp > 0x7f && isMark(cp))) {
      counted = true;
      count++;
    }
  }
  return count;
}

function weigh(token: string): number {
  const short = token.length <= 2000;
  if (token.length < 12 || !short) return wordsIn(token);
  // The parts of an address are no sentence, though one of them may be.
  if (ADDRESS.test(token))
    return token
      .split(/[/.?&=#:]/)
      .some((part) => !KEY.test(part) && wordsIn(part.replaceAll("%20", " ")) >= ENOUGH_WORDS)
      ? ENOUGH_WORDS
      : 1;
  if (KEY.test(token)) return 1;
  return wordsIn(token.replace(HUMP, "$& "), ENOUGH_HUMPS) >= ENOUGH_HUMPS ? ENOUGH_WORDS : wordsIn(token);
}

/** It stops counting at `ENOUGH_WORDS`. Words joined by punctuation are words; a number is none. */
export function countWords(text: string): number {
  let count = 0;
  for (const [token] of matchesIn(text.replaceAll(CUT_MARKER, " "), TOKEN))
    if ((count += weigh(token)) >= ENOUGH_WORDS - 0.01) return ENOUGH_WORDS;
  return count;
}

export function isSentence(text: string): boolean {
  return countWords(text) >= ENOUGH_WORDS;
}

/** False for blanks, punctuation and marks of cuts alone. */
export function hasContent(text: string): boolean {
  return /[a-z\d\xa1-\uffff]/i.test(text.replaceAll(CUT_MARKER, ""));
}

const COMMON =
  /\s(?:the|an?|to|of|in|on|with|and|or|for|from|every|each|all|any|your?|always|never|not|is|it|this|der|die|das|dem|den|mit|und|jede[mnrs]?|les?|la|avec|et|chaque|el|los|con|cada|de|com|ogni|met)(?![\w-])/i;

/** Hardly a sentence does without one, in English and some languages near it, where a list of names does. */
export function hasCommonWord(text: string): boolean {
  return COMMON.test(text);
}
