// PSH001: words that mix scripts so as to pass for a word of one script, and twin names (UTS #39, UTS #55).
import { nameOf } from "../../unicode/character-names";
import { isLetter, isMark } from "../../unicode/properties";
import { inFalseAddress } from "../characters/lookalikes/addresses";
import { isAmidBytes } from "../characters/bytes";
import { isFormula, MATHS_GREEK, mayBeFormula } from "../characters/lookalikes/formulas";
import { ASCII_LIKE } from "../characters/lookalikes/looks";
import * as mixed from "../characters/lookalikes/mixed-words";
import { CYRILLIC, GREEK, LATIN, type Mixture } from "../characters/lookalikes/mixed-words";
import { namesOf } from "../characters/identifiers";
import { isAmongCyrillic, isAmongGreek } from "../characters/nearby";
import { claimsTwin, mayHoldTwins, plainLatinOf, twinOf } from "../characters/lookalikes/twins";
import { respelled } from "../characters/words";
import type { Details, Rule, RuleFile, Scan } from "../rule";
import { reportWithCare } from "../fix-safety/mend";
import { RISKS } from "../fix-safety/risks";
import { inBrackets } from "../fix-safety/values";
import { syntaxOf } from "../syntax";
import { codePointAt, lineAfter, lineBefore, skipForward, truncate } from "../text";
import type { Edit, Span } from "../types";

const PSH001: Rule = {
  id: "PSH001",
  fixTitle: "Replace the look-alike letters",
  title: "Look-alike letter",
  category: "HOMOGLYPH",
  severity: "HIGH",
  finds:
    "A word that passes for another through look-alike letters of another script, a name with a rare Latin look-alike, and two names in one file that look the same.",
  why: "It reads as a familiar name, but programs treat it as a different one.",
  quietOn:
    "Words in one script, Greek in maths and units, Latin beside CJK, and an escape or placeholder before a word. A slip of the keyboard in Cyrillic or Greek text is LOW, and so are a Cyrillic ending on a Latin name, Greek in the longer names of a mathematical file and letters in a character class or among escaped bytes. A name with a twin is always HIGH, but two spellings that the language takes for one name are no twins.",
  suggestion: "Replace the look-alikes with the letters that they imitate.",
  safeFix:
    "Swaps each look-alike for the letter that it imitates, in prose, comments and local names. Not in strings, nor where two names would become one.",
};

/** Judges one identifier or word: each part between underscores, and then the whole. */
function checkLookalikes(scan: Scan, word: Span): void {
  const { text } = scan;
  const whole = { start: mixed.afterEscape(text, word.start), end: word.end };
  let reported = false;
  let parts = 0;
  for (let start = whole.start, end = start; start < word.end; start = ++end, parts++) {
    while (end < word.end && text.charCodeAt(end) !== 0x5f) end++;
    if (end - start > 1 && checkPart(scan, { start, end }, false)) reported = true;
  }
  // A part wholly in look-alikes gives itself away only where nothing else on the line is in its script.
  if (!reported && parts > 1 && scan.fileClass === "code") {
    if (/[^\t -~]/.test(lineAfter(text, word.end, 80) + lineBefore(text, word.start, 80))) return;
    const body = text.slice(whole.start, whole.end);
    if (/[^ -~][^_]|[^_][^ -~]/.test(body) && !MATHS_GREEK.test(body)) checkPart(scan, whole, true);
  }
}

/** The script that a word passes for. Of several, that with the most letters; in a tie, that of the text around. */
function imitatedScript(scan: Scan, span: Span, mixture: Mixture, onlyLatin: boolean): number | undefined {
  const { counts, passes, passesWeakly, letters } = mixture;
  const [latin, cyrillic, greek] = counts;
  // Alphabets of the Caucasus and the Volga are typed with accented Latin letters, and spell no Latin word by that.
  const asLatin =
    (mixture.hasAscii || latin * 2 > letters) &&
    ((passes & 1) !== 0 || (passesWeakly && latin >= 3 && latin * 2 > letters));
  const asCyrillic = !onlyLatin && cyrillic > 0 && (passes & 2) !== 0;
  const asGreek = !onlyLatin && greek >= 3 && (passes & 4) !== 0;
  if (asGreek && (!asLatin || greek > latin) && (!asCyrillic || greek > cyrillic)) return GREEK;
  if (!asLatin || !asCyrillic) return asLatin ? LATIN : asCyrillic ? CYRILLIC : undefined;
  // Nobody types these for their Cyrillic twins, which few languages have.
  if (/[dhlqwQW]/.test(scan.text.slice(span.start, span.end))) return LATIN;
  return cyrillic > latin || (cyrillic === latin && isAmongCyrillic(scan, span)) ? CYRILLIC : LATIN;
}

/** A host, a path or a mail address goes on before or after. */
const IN_ADDRESS = /(?<=@|:\/\/|www\.)|[\w\u0370-\u052f-]{1,40}(?:\.[a-z]{2}|@\w)/y;

/** A key of the wrong layout, which imitates no other word. */
function isSlip(scan: Scan, span: Span, word: string, script: number, mixture: Mixture): boolean {
  if (script === CYRILLIC && !mixture.passesWeakly) return true;
  if (script === LATIN) {
    // Little words and Roman numerals can be read either way.
    const either = (mixture.letters <= 3 && (mixture.passes & 2) !== 0) || /^[IVX\u0406\u0425]+$/.test(word);
    if (!either || mixture.counts[CYRILLIC] === 0) return false;
  }
  if (!(script === GREEK ? isAmongGreek : isAmongCyrillic)(scan, span)) return false;
  IN_ADDRESS.lastIndex = span.start;
  return (mixture.passes & 1) === 0 || !IN_ADDRESS.test(scan.text);
}

const INFLECTED = /^[A-Za-z][A-Za-z\d]{1,40}[\u0430-\u045f\u0491-\u04ff]{1,4}$/;

/** A Latin name with the ending that a sentence in Cyrillic needs. */
function isInflected(scan: Scan, span: Span, word: string): boolean {
  IN_ADDRESS.lastIndex = span.start;
  if (!INFLECTED.test(word) || IN_ADDRESS.test(scan.text) || !isAmongCyrillic(scan, span)) return false;
  return scan.ask(syntaxOf).at(span.start).place !== "code";
}

/** Letters that a pattern lists, in order to match both. */
function isListed(scan: Scan, span: Span): boolean {
  const region = scan.ask(syntaxOf).at(span.start);
  const lists = region.place === "pattern" || (region.place === "string" && span.end - span.start <= 4);
  return lists && inBrackets(scan.text, span, region);
}

function checkPart(scan: Scan, span: Span, onlyLatin: boolean): boolean {
  const { text } = scan;
  const { start, end } = span;
  const mixture = mixed.mixtureOf(text, span);
  if (mixture.counts.includes(mixture.letters)) return false;
  const script = imitatedScript(scan, span, mixture, onlyLatin);
  if (script === undefined) return false;
  const word = text.slice(start, end);
  const greekInLatin = script === LATIN && mixture.counts[GREEK] > 0;
  if (inFalseAddress(scan, start)) return true;
  if (mixed.isOrdinaryMix(text, span, word, mixture) || (greekInLatin && isFormula(word))) return false;

  const twin = claimsTwin(scan, start);
  const inflected = script === LATIN && isInflected(scan, span, word);
  const honest =
    !twin &&
    (inflected ||
      (greekInLatin && mayBeFormula(scan, word)) ||
      isSlip(scan, span, word, script, mixture) ||
      isListed(scan, span) ||
      isAmidBytes(scan, span));
  const swap = (cp: number): number => {
    const letter = mixed.letterOf(cp);
    return letter?.twins[script] ?? letter?.weakTwin ?? cp;
  };
  const details = (): Details => {
    const first = codePointAt(
      text,
      skipForward(text, start, (cp) => swap(cp) === cp),
    );
    const culprit = first < 0x80 ? `the Latin letter "${String.fromCharCode(first)}"` : nameOf(first);
    const other = twin ? "another name in this file" : `a ${mixed.SCRIPTS[script]} one`;
    return { what: `A word has ${culprit}, and passes for ${other}`, quoted: respelled(truncate(word, 200), swap) };
  };
  const edits = (): Edit[] => [{ start, end, text: respelled(word, swap) }];
  const severity = honest ? "LOW" : undefined;
  // A letter that is meant has no plain spelling.
  if (honest && (greekInLatin || inflected)) scan.report({ rule: PSH001, severity, start, end, details });
  else reportWithCare(scan, { rule: PSH001, severity, start, end, details, edits });
  return true;
}

/** Reports the names that no other check has: twins wholly in one script, and names with rare Latin letters. */
function checkNames(scan: Scan): void {
  if (!mayHoldTwins(scan)) return;
  for (const name of scan.ask(namesOf).all.values()) {
    if (name.reported) continue;
    const twin = twinOf(scan, name);
    const seems = twin ?? plainLatinOf(scan, name);
    if (seems === undefined) continue;
    const { spelling } = name;
    const details = (): Details => {
      const same = skipForward(spelling, 0, (cp) => seems.includes(String.fromCodePoint(cp)));
      const culprit = nameOf(codePointAt(spelling, same < spelling.length ? same : 0));
      const other = twin ? "another in this file" : "one in ASCII";
      return { what: `A name has ${culprit}, and looks the same as ${other}`, quoted: seems };
    };
    const risk = (): string => (twin ? RISKS.twin : RISKS.shared);
    for (const start of name.uses) {
      const end = start + spelling.length;
      scan.report({ rule: PSH001, start, end, details, fix: () => [{ start, end, text: seems }], risk });
    }
  }
}

export default {
  rules: [PSH001],
  word: checkLookalikes,
  text: checkNames,
  triggers: [ASCII_LIKE, { characters: () => [...isLetter.ranges(), ...isMark.ranges()] }],
} satisfies RuleFile;
