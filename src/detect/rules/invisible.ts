// PSU001, PSU002, PSU005: one verdict for each run of invisible characters.
import { removing, type Details, type Rule, type RuleFile, type Scan } from "../rule";
import { codePointAt, codePointsOf, lineAfter, lineBefore, quote, skipBack, skipForward, widthOf } from "../text";
import type { Severity, Span } from "../types";
import { labelOf, nameOf } from "../../unicode/names";
import * as unicode from "../../unicode/properties";
import { belongs, neighboursOf, sequenceLength, type Neighbours } from "../characters/invisible-context";
import { judgedControls } from "./bidi";
import { isTagLetter, reportPayload } from "./payloads";

export const PSU001: Rule = {
  id: "PSU001",
  title: "Stray invisible character",
  category: "INVISIBLE_CHAR",
  severity: "LOW",
  finds: "An invisible character that serves no purpose where it stands.",
  why: "Text that looks the same no longer compares as equal.",
  quietOn:
    "A leading byte-order mark, no-break spaces, direction marks beside right-to-left text, emoji, valid variation sequences, and word breaks in Khmer, Thai, Lao and Myanmar.",
  suggestion: "Remove it.",
  safeFix: "Removes the invisible characters.",
};

export const PSU002: Rule = {
  id: "PSU002",
  title: "Invisible character in a word",
  category: "INVISIBLE_CHAR",
  severity: "HIGH",
  finds: "An invisible character inside a word or identifier, or a Hangul filler that poses as one.",
  why: "Two different names look the same, and searches and filters miss the word.",
  quietOn: "Joiners in Persian, Arabic and the Indic scripts. A soft hyphen in prose is LOW.",
  suggestion: "Remove it.",
  safeFix: "Removes the invisible characters.",
};

const PSU005: Rule = {
  id: "PSU005",
  title: "Run of invisible characters",
  category: "INVISIBLE_CHAR",
  severity: "MEDIUM",
  finds: "Several invisible characters in a row that decode to nothing.",
  why: "The run may be a watermark, or a message in an encoding that Plainsight does not know.",
  quietOn: "Emoji sequences. One or two characters are judged by PSU001 and PSU002.",
  suggestion: "Remove the run.",
  safeFix: "Removes the invisible characters.",
};

const SOFT_HYPHEN = 0xad;
const HANGUL_FILLERS = [0x115f, 0x1160, 0x3164, 0xffa0];
/** Real text doubles a joiner or a mark now and then. Beyond this many, context is no excuse. */
const LONGEST_NATURAL_RUN = 3;
/** A few ASCII characters and then a tag: a message spread thinly through visible text. */
const SPREAD_TAG = /[ -~]{1,12}(?=\udb40[\udc20-\udc7e])/y;

/** Judges the run of invisible characters at `start`, and returns its end. */
function checkInvisible(scan: Scan, start: number): number | undefined {
  const { text } = scan;
  const first = codePointAt(text, start);
  if (first === 0x2028 || first === 0x2029) return reportSeparator(scan, start);
  // Direction controls that have been dealt with end a run.
  const judged = scan.ask(judgedControls);
  if (!unicode.isInvisible(first) || judged?.[start]) return undefined;
  const endOfRun = (index: number): number => {
    for (let cp; unicode.isInvisible((cp = codePointAt(text, index))) && !judged?.[index];) index += widthOf(cp);
    return index;
  };
  const run = { start, end: endOfRun(start) };
  const neighbours = neighboursOf(text, run);
  const rest = { start: start + sequenceLength(text, run, neighbours), end: run.end };
  if (rest.start >= rest.end) return run.end;

  for (let piece = rest.start; rest.end - piece <= 4 && isTagLetter(codePointAt(text, piece));) {
    SPREAD_TAG.lastIndex = rest.end;
    if (!SPREAD_TAG.test(text)) break;
    piece = SPREAD_TAG.lastIndex;
    if (endOfRun(piece) - piece > 4) break;
    rest.end = endOfRun(piece);
  }
  // After an ideograph, the first selector of a message passes for a variant.
  const wholeIsPayload =
    unicode.selectorValue(codePointAt(text, start)) >= 16 && reportPayload(scan, { start, end: rest.end }, neighbours);
  if (!wholeIsPayload && !reportPayload(scan, rest, neighbours)) judgeStrays(scan, rest, neighbours);
  return rest.end;
}

function judgeStrays(scan: Scan, run: Span, neighbours: Neighbours): void {
  const { text } = scan;
  let strays = codePointsOf(text.slice(run.start, run.end));
  let span = run;
  let isStray: (cp: number) => boolean = unicode.isInvisible;
  if (strays.length <= LONGEST_NATURAL_RUN) {
    const unwanted = strays.filter((cp) => !belongs(cp, text, run, neighbours));
    const [first] = unwanted;
    if (first === undefined) return;
    strays = unwanted;
    isStray = (cp) => unwanted.includes(cp);
    span = {
      start: skipForward(text, run.start, (cp) => cp !== first),
      end: skipBack(text, run.end, (cp) => !isStray(cp)),
    };
  }

  const first = codePointAt(text, span.start);
  const count = strays.length;
  const subject = (): string =>
    count === 1 ? `Invisible ${nameOf(first)}` : `${count} invisible characters, from ${nameOf(first)},`;
  const report = (rule: Rule, predicate: () => string, severity?: Severity): void => {
    const details = (): Details => ({
      what: `${subject()} ${predicate()}`,
      label: count === 1 ? labelOf(first) : `${labelOf(first)} +${count - 1}`,
    });
    scan.report({ rule, severity, ...span, details, fix: removing(text, span, isStray) });
  };

  const inWord = splitsWord(neighbours);
  const inCode = scan.fileClass === "code";
  if (count > LONGEST_NATURAL_RUN && !(inWord && inCode)) return report(PSU005, () => "in a row");
  if (inWord) {
    const hyphenated = strays.every((cp) => cp === SOFT_HYPHEN) && (!inCode || readsAsProse(text, run));
    return report(PSU002, () => `inside ${quote(wordAround(text, run), 40)}`, hyphenated ? "LOW" : undefined);
  }
  if (strays.some((cp) => HANGUL_FILLERS.includes(cp))) return report(PSU002, () => "can serve as a name");
  if (inCode && unicode.isAsciiLetter(neighbours.before) && unicode.continuesIdentifier(first)) {
    return report(PSU002, () => `at the end of ${quote(wordAround(text, run), 40)}`);
  }
  if (count === LONGEST_NATURAL_RUN) return report(PSU005, () => "in a row");
  report(PSU001, () => "with no purpose here");
}

function splitsWord({ before, after }: Neighbours): boolean {
  // Chinese and Japanese put no spaces between words, so a break between two of their characters may be a real one.
  const inSpacedWord = (cp: number): boolean =>
    (unicode.isWordPart(cp) || cp === 0x24) && !unicode.isCjk(cp) && !unicode.isUnspaced(cp);
  return inSpacedWord(before) && inSpacedWord(after);
}

function isWordOrHidden(cp: number): boolean {
  return unicode.isWordPart(cp) || unicode.isInvisible(cp);
}

function wordAround(text: string, run: Span): string {
  const ahead = text.slice(run.start, run.start + 40);
  const word =
    text.slice(skipBack(text, run.start, isWordOrHidden, run.start - 40), run.start) +
    ahead.slice(0, skipForward(ahead, 0, isWordOrHidden));
  return String.fromCodePoint(...codePointsOf(word).filter((cp) => !unicode.isInvisible(cp)));
}

/** In a source file: true if the word stands in a string, a comment, an element or a sentence, and is not shaped like a name. */
function readsAsProse(text: string, run: Span): boolean {
  if (/_|[a-z][A-Z]/.test(wordAround(text, run))) return false;
  const before = lineBefore(text, run.start, 200);
  const inString = ['"', "'", "`"].some((mark) => before.split(mark).length % 2 === 0);
  if (inString || /\/[/*]|#\s|^\s*\*\s|\w>[^<>]*$/.test(before)) return true;
  const line = before + lineAfter(text, run.end, 200);
  return !/[=(){}[\];]/.test(line) && (/^\s*[\w.-]+: /.test(before) || line.trim().split(" ").length >= 5);
}

/** U+2028 and U+2029 end a line for some languages but not for editors. Removing one would join two lines. */
function reportSeparator(scan: Scan, start: number): number {
  const cp = codePointAt(scan.text, start);
  const details = (): Details => ({ what: `${nameOf(cp)} ends the line for some programs only`, label: labelOf(cp) });
  scan.report({ rule: PSU001, start, end: start + 1, details });
  return start + 1;
}

export default { rules: [PSU001, PSU002, PSU005], character: checkInvisible } satisfies RuleFile;
