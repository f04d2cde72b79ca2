// PSH001: words that mix scripts so as to pass for a word of one script (UTS #39, UTS #55).
import type { Details, Rule, RuleFile, Scan } from "../rule";
import { codePointsOf, lineAfter, lineBefore, quote } from "../text";
import type { Span } from "../types";
import { lazy } from "../../unicode/lookup";
import { nameOf } from "../../unicode/names";
import * as unicode from "../../unicode/properties";
import { swapping } from "../characters/words";

const PSH001: Rule = {
  id: "PSH001",
  title: "Look-alike letter",
  category: "HOMOGLYPH",
  severity: "HIGH",
  finds: "A word that passes for another through look-alike letters of another script.",
  why: "It reads as a familiar name, but programs treat it as a different one.",
  quietOn:
    "Words in one script, Greek in maths and units, Latin beside CJK, and an escape or placeholder before a word. One Latin letter in a Cyrillic word of up to three letters, among other such words, is LOW.",
  suggestion: "Replace the look-alikes with the letters that they imitate.",
  safeFix: "Swaps each look-alike for the letter that it imitates.",
};

type Script = "Latin" | "Cyrillic" | "Greek" | "other";

/** An escape, placeholder or option at the start of what looks like a word, with the text that leads up to it. */
const ESCAPES: [lead: RegExp, body: RegExp][] = [
  [/\\$/, /^(?:u[\da-fA-F]{4}|x[\da-fA-F]{2}|f[A-Z]|[a-zA-Z])/],
  [/\\[*f]?\($/, /^[a-zA-Z]{2}/],
  // eslint-disable-next-line no-control-regex -- a colour code
  [/(?:\x1b|\\e|\\033|\\x1b|\\u001b)\[[\d;]*$/i, /^\d*[mK]/],
  [/%(?:\d\$|\(\w+\))?[-+#0.\d]*$/, /^\d*(?:ll?|z)?[a-zA-Z]/],
  // A one-letter option with the name of its argument attached, in another script.
  [/(?:^|[\s[(|"'`\\]|\\f[A-Z])-$/, /^[A-Za-z](?=[^ -~]{3,}$)/],
];
/** Greek letters that formulas use. The other look-alikes are too like Latin for that. */
const MATHS_GREEK = /[\u03b1\u03b3\u03b9\u03ba\u03bd\u03c1\u03c3\u03c4\u03c5\u03d2\u03f0\u03f1]/;
const MATHS_NAME =
  /^(?:.{0,2}|[A-Z\d]+|[A-Z][a-z]+|a?(?:sin|cos|tan)h?|log|exp|max|min|avg|eff|tot|ref|rms|obs|crit|init)$/;
/** A field of a date format, as in a Russian "yyyy" with the letter for "year" after it. */
const DATE_FIELD = /^(?:yy|yyyy|YY|YYYY|MM+|dd|DD|HH|hh|mm|ss)$/;

function scriptOf(cp: number): Script | undefined {
  if (cp < 0x80) return unicode.isAsciiLetter(cp) ? "Latin" : undefined;
  if (unicode.isCyrillic(cp)) return "Cyrillic";
  if (unicode.isGreek(cp)) return "Greek";
  if (unicode.isLatin(cp)) return "Latin";
  return unicode.isOtherAlphabet(cp) || unicode.lookalikes().has(cp) ? "other" : undefined;
}

/** For Cyrillic and Greek, the commonest letter that looks like each ASCII letter. */
const twins = lazy(() => {
  const found = new Map<string, number>();
  const basicFirst = [...unicode.lookalikes()].sort(([a], [b]) => Number(a < 0x391) - Number(b < 0x391));
  for (const [cp, ascii] of basicFirst) {
    const key = `${scriptOf(cp)}${ascii}`;
    if (!found.has(key) && unicode.isUppercase(cp) === ascii < "a") found.set(key, cp);
  }
  return found;
});

function twinIn(script: Script, cp: number, weak: boolean): number | undefined {
  const ascii =
    cp < 0x80
      ? String.fromCharCode(cp)
      : (unicode.lookalikes().get(cp) ?? (weak ? unicode.smallCapitals().get(cp) : undefined));
  if (ascii === undefined) return undefined;
  return script === "Latin" ? ascii.charCodeAt(0) : twins().get(script + ascii);
}

/** Judges one identifier or word: each part between underscores, and then the whole. */
function checkLookalikes(scan: Scan, word: Span): void {
  const { text } = scan;
  const lead = text.slice(Math.max(0, word.start - 16), word.start);
  const body = text.slice(word.start, word.end);
  const escape = ESCAPES.find(([before, inside]) => before.test(lead) && inside.test(body))?.[1].exec(body);
  let start = word.start + (escape?.[0].length ?? 0);
  const whole = { start, end: word.end };
  const parts = text.slice(start, word.end).split("_");
  let reported = false;
  for (const part of parts) {
    if (checkPart(scan, { start, end: start + part.length }, ["Latin", "Cyrillic", "Greek"])) reported = true;
    start += part.length + 1;
  }
  // A part wholly in look-alikes gives itself away only where nothing else on the line is in its script.
  if (!reported && parts.length > 1 && scan.fileClass === "code") {
    const around = lineBefore(text, word.start, 80) + lineAfter(text, word.end, 80);
    const foreign = parts.filter((part) => /[^ -~]/.test(part)).join("");
    if (foreign.length > 1 && !/[^\t -~]/.test(around) && !MATHS_GREEK.test(foreign)) checkPart(scan, whole, ["Latin"]);
  }
}

/** @param scripts Those that the word may be said to pass for. */
function checkPart(scan: Scan, span: Span, scripts: Script[]): boolean {
  const { text } = scan;
  const word = text.slice(span.start, span.end);
  const letters = codePointsOf(word).filter((cp) => scriptOf(cp) !== undefined);
  const counts = new Map<Script | undefined, number>();
  for (const cp of letters) counts.set(scriptOf(cp), (counts.get(scriptOf(cp)) ?? 0) + 1);
  if (counts.size < 2 || isOrdinaryMix(text, span, word)) return false;

  const count = (script: Script): number => counts.get(script) ?? 0;
  const amongCyrillic = lazy(() => {
    const around = `${text.slice(Math.max(0, span.start - 120), span.start)} ${text.slice(span.end, span.end + 120)}`;
    return /[\u0400-\u04ff]{3}/.test(around) || (around.match(/[\u0400-\u04ff]{2}/g)?.length ?? 0) >= 3;
  });
  // The script with the most letters goes first. In a tie, the text around the word decides.
  const weight = (script: Script): number =>
    count(script) + (script === "Cyrillic" && count(script) === count("Latin") && amongCyrillic() ? 0.5 : 0);
  for (const script of scripts.toSorted((a, b) => weight(b) - weight(a))) {
    if (count(script) === 0 || (script === "Greek" && count(script) < 3)) continue;
    const intruders = letters.filter((cp) => scriptOf(cp) !== script);
    const weak = script === "Latin" && count(script) >= 3 && count(script) > intruders.length;
    const swap = (cp: number): number | undefined =>
      scriptOf(cp) && scriptOf(cp) !== script ? twinIn(script, cp, weak) : cp;
    if (intruders.some((cp) => swap(cp) === undefined)) continue;
    if (script === "Latin" && isFormula(word)) return false;
    // One wrong key in a little word of Cyrillic text is a common slip, and imitates no name.
    const slip = script === "Cyrillic" && word.length <= 3 && intruders.length === 1 && amongCyrillic();
    const { fixed, fix } = swapping(word, span, (cp) => swap(cp) ?? cp);
    const first = intruders[0] ?? 0;
    const details = (): Details => {
      const culprit = first < 0x80 ? `the Latin letter "${String.fromCharCode(first)}"` : nameOf(first);
      return { what: `${quote(word, 40)} has ${culprit}, and passes for the ${script} word ${quote(fixed(), 40)}` };
    };
    scan.report({ rule: PSH001, severity: slip ? "LOW" : undefined, ...span, details, fix });
    return true;
  }
  return false;
}

/** Greek with a short Latin name or subscript beside it, as in formulas and the names of proteins. */
function isFormula(word: string): boolean {
  const names = word.split(MATHS_GREEK);
  if (names.some((name) => /[^ -~]/.test(name))) return false;
  if (word.replace(/\d/g, "").length <= 3) return true;
  // Between two lowercase letters it stands in for a third.
  const inside = names.some(
    (name, i) =>
      /[A-Za-z]$/.test(name) && /^[a-z]/.test(names[i + 1] ?? "") && name.length + (names[i + 1]?.length ?? 0) > 2,
  );
  return !inside && names.every((name, i) => MATHS_NAME.test(name) && !(i === 0 && /^[A-Z][a-z]{2,}$/.test(name)));
}

/** Mixtures that people write on purpose. */
function isOrdinaryMix(text: string, span: Span, word: string): boolean {
  // The ends of two ranges in a character class.
  if (
    /\[[^\s\]]*$/.test(lineBefore(text, span.start, 60)) &&
    (text[span.start - 1] === "-" || text[span.end] === "-")
  ) {
    if (word.length <= 6 && /^[^\s[]*\]/.test(lineAfter(text, span.end, 60))) return true;
  }
  // Hebrew, Arabic and other caseless scripts attach prefixes and endings to Latin words.
  const points = codePointsOf(word);
  const caseless = (cp: number): boolean => scriptOf(cp) === "other" && cp < 0x10000 && !unicode.isOtherAlphabet(cp);
  if (points.some(caseless) && !/[a-z]{2}[^ -~]+[a-z]|[a-z][^ -~]+[a-z]{2}/.test(word)) return true;

  const halves = /^(?:([ -~]+)([^ -~]+)|([^ -~]+)([ -~]+))$/.exec(word);
  if (!halves) return false;
  const ascii = halves[1] ?? halves[4] ?? "";
  const other = codePointsOf(halves[2] ?? halves[3] ?? "");
  if (halves[1] && DATE_FIELD.test(ascii) && other.length <= 3) return true;
  // An acronym joined to a word of another script, among other words of that script or too unlike Latin to pass for it.
  if (!/^[A-Z]{2,}\d*$/.test(ascii) || other.every(unicode.isUppercase)) return false;
  const around = lineBefore(text, span.start, 40) + lineAfter(text, span.end, 40);
  return (
    other.some((cp) => !unicode.lookalikes().has(cp)) ||
    codePointsOf(around).some((cp) => scriptOf(cp) === scriptOf(other[0] ?? 0))
  );
}

export default { rules: [PSH001], word: checkLookalikes } satisfies RuleFile;
