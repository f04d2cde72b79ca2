// Which script a word of mixed letters passes for, and the mixtures that people write on purpose.
import { lazy, perCodePoint } from "../../../unicode/lookup";
import * as unicode from "../../../unicode/properties";
import { codePointAt, codePointsOf, hasCodePoint, lineAfter, lineBefore, widthOf } from "../../text";
import type { Span } from "../../types";

/** The first three are those that a word may be said to pass for. */
export const SCRIPTS = ["Latin", "Cyrillic", "Greek", "other"] as const;
export const [LATIN, CYRILLIC, GREEK, OTHER] = [0, 1, 2, 3] as const;

interface Letter {
  /** Its place in `SCRIPTS`. */
  script: number;
  /** In each script, the letter that it is or looks like. */
  twins: (number | undefined)[];
  /** The Latin letter whose small capital it looks like. */
  weakTwin: number | undefined;
}

function scriptOf(cp: number): number | undefined {
  if (cp < 0x80) return unicode.isAsciiLetter(cp) ? LATIN : undefined;
  if (unicode.isCyrillic(cp)) return CYRILLIC;
  if (unicode.isGreek(cp)) return GREEK;
  if (unicode.isLatin(cp)) return LATIN;
  return unicode.isOtherAlphabet(cp) || unicode.lookalikes().has(cp) ? OTHER : undefined;
}

/** For Cyrillic and Greek, the commonest letter that looks like each ASCII letter. */
const commonestTwins = lazy(() => {
  const found = new Map<string, number>();
  const basicFirst = [...unicode.lookalikes()].sort(([a], [b]) => Number(a < 0x391) - Number(b < 0x391));
  for (const [cp, ascii] of basicFirst) {
    const key = `${scriptOf(cp)}${ascii}`;
    if (!found.has(key) && unicode.isUppercase(cp) === ascii < "a") found.set(key, cp);
  }
  return found;
});

export const letterOf = perCodePoint((cp): Letter | null => {
  const script = scriptOf(cp);
  if (script === undefined) return null;
  const ascii = cp < 0x80 ? String.fromCharCode(cp) : unicode.lookalikes().get(cp);
  const twins = [LATIN, CYRILLIC, GREEK].map((it) =>
    it === script ? cp : it === LATIN ? ascii?.charCodeAt(0) : commonestTwins().get(`${it}${ascii}`),
  );
  return { script, twins, weakTwin: unicode.smallCapitals().get(cp)?.charCodeAt(0) };
});

/** What a word is made of. */
export interface Mixture {
  letters: number;
  hasAscii: boolean;
  /** How many letters each script has. */
  counts: [number, number, number, number];
  /** A bit for each script in which every letter has a twin. */
  passes: number;
  /** It passes for Latin if small capitals count. */
  passesWeakly: boolean;
}

export function mixtureOf(text: string, { start, end }: Span): Mixture {
  const mixture: Mixture = { letters: 0, hasAscii: false, counts: [0, 0, 0, 0], passes: 7, passesWeakly: true };
  for (let cp; start < end; start += widthOf(cp)) {
    const letter = letterOf((cp = codePointAt(text, start)));
    if (!letter) continue;
    mixture.letters++;
    mixture.hasAscii ||= cp < 0x80;
    mixture.counts[letter.script as 0]++;
    for (let script = 0; script < OTHER; script++)
      if (letter.twins[script] === undefined) mixture.passes &= ~(1 << script);
    if ((letter.twins[LATIN] ?? letter.weakTwin) === undefined) mixture.passesWeakly = false;
  }
  return mixture;
}

/** An escape, placeholder or option at the start of what looks like a word, by what leads up to it. */
const ESCAPE = new RegExp(
  [
    String.raw`(?<=\\)(?:u[\da-fA-F]{4}|x[\da-fA-F]{2}|f[A-Z]|[a-zA-Z])`,
    String.raw`(?<=\\[*f]?\()[a-zA-Z]{2}`,
    String.raw`(?<=(?:\x1b|\\[eE]|\\033|\\x1[bB]|\\u001[bB])\[[\d;]{0,12})\d{0,8}[mK]`,
    String.raw`(?<=%(?:\d\$|\(\w{1,12}\))?[-+#0.\d]{0,8})\d{0,8}(?:ll?|z)?[a-zA-Z]`,
    // A one-letter option with the name of its argument attached, in another script.
    String.raw`(?<=(?:^|[\s[(|"'\x60\\]|\\f[A-Z])-)[A-Za-z](?=[^\0-~]{3,40}(?![^\0-~]|\w))`,
  ].join("|"),
  "y",
);

/** Where the word proper begins. */
export function afterEscape(text: string, start: number): number {
  ESCAPE.lastIndex = start;
  return text.charCodeAt(start - 1) > 0x20 && ESCAPE.test(text) ? ESCAPE.lastIndex : start;
}

/** A field of a date format, as in a Russian "yyyy" with the letter for "year" after it. */
const DATE_FIELD = /^(?:yy|yyyy|YY|YYYY|MM+|dd|DD|HH|hh|mm|ss)$/;
const HALVES = /^(?:([yYMdDHhms]+|[A-Z]{2,}\d*)([^ -~]+)|([^ -~]+)([A-Z]{2,}\d*))$/;

/** Mixtures that people write on purpose. */
export function isOrdinaryMix(text: string, span: Span, word: string, { counts }: Mixture): boolean {
  // The ends of two ranges in a character class.
  if (word.length <= 6 && (text[span.start - 1] === "-" || text[span.end] === "-")) {
    if (/\[[^\s[\]]*$/.test(lineBefore(text, span.start, 60)) && /^[^\s[]*\]/.test(lineAfter(text, span.end, 60)))
      return true;
  }
  // Hebrew, Arabic and other caseless scripts attach prefixes and endings to Latin words.
  const caseless = (cp: number): boolean =>
    letterOf(cp)?.script === OTHER && cp < 0x10000 && !unicode.isOtherAlphabet(cp);
  if (counts[OTHER] > 0 && hasCodePoint(word, caseless) && !/[a-z]{2}[^ -~]+[a-z]|[a-z][^ -~]+[a-z]{2}/.test(word))
    return true;

  const halves = word.length > 80 ? null : HALVES.exec(word);
  if (!halves) return false;
  const ascii = halves[1] ?? halves[4] ?? "";
  const other = codePointsOf(halves[2] ?? halves[3] ?? "");
  if (halves[1] && DATE_FIELD.test(ascii) && other.length <= 3) return true;
  // An acronym joined to a word of another script, among other words of that script or too unlike Latin to pass for it.
  if (!/^[A-Z]{2,}\d*$/.test(ascii) || other.every(unicode.isUppercase)) return false;
  if (other.some((cp) => !unicode.lookalikes().has(cp))) return true;
  const script = letterOf(other[0] ?? 0)?.script;
  return hasCodePoint(
    lineBefore(text, span.start, 40) + lineAfter(text, span.end, 40),
    (cp) => letterOf(cp)?.script === script,
  );
}
