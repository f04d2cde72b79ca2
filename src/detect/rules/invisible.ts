// PSU001, PSU002, PSU005: one verdict for each run of invisible characters.
import { removing, type Details, type Rule, type RuleFile, type Scan } from "../rule";
import { codePointAt, hasCodePoint, widthOf } from "../text";
import type { Edit, Severity, Span } from "../types";
import { labelOf, nameOf } from "../../unicode/character-names";
import * as unicode from "../../unicode/properties";
import { followsEscape } from "../characters/bytes";
import { inHidingGap } from "../characters/layout/gaps";
import { neighboursOf, sequenceLength, type Neighbours } from "../characters/invisible/context";
import { hidesCode } from "../characters/layout/line-ends";
import { endOfSpreadBits, endOfSpreadLetters } from "../characters/invisible/spread";
import {
  LONGEST_NATURAL_RUN,
  readsAsProse,
  splitsWord,
  straysIn,
  wordAround,
  type Strays,
} from "../characters/invisible/strays";
import { claimsTwin } from "../characters/lookalikes/twins";
import { guardsWord } from "../fix-safety/guards";
import { reportWithCare } from "../fix-safety/mend";
import { isValue } from "../fix-safety/values";
import { syntaxOf } from "../syntax";
import { judgedControls } from "./bidi";
import { reportPayload } from "./payloads";

export const PSU001: Rule = {
  id: "PSU001",
  title: "Stray invisible character",
  category: "INVISIBLE_CHAR",
  severity: "LOW",
  finds:
    "An invisible character that serves no purpose where it stands, or that a program holds as a value or a guard.",
  why: "Text that looks the same no longer compares as equal.",
  quietOn:
    "A leading byte-order mark, no-break spaces, direction marks beside right-to-left text or in the format of a date or number, emoji, valid variation sequences, and word breaks in Khmer, Thai, Lao and Myanmar.",
  suggestion: "Remove it, or write it as an escape if it is meant.",
  safeFix:
    "Removes the invisible characters, but not from a string, nor where they guard. A repeated joiner becomes one.",
};

export const PSU002: Rule = {
  id: "PSU002",
  title: "Invisible character in a word",
  category: "INVISIBLE_CHAR",
  severity: "HIGH",
  finds: "An invisible character inside a word or identifier, or a Hangul filler that poses as one.",
  why: "Two different names look the same, and searches and filters miss the word.",
  quietOn:
    "Joiners in Persian, Arabic and the Indic scripts. A soft hyphen in prose is LOW, and so is a zero-width space in a Persian or Arabic string. Values and guards are judged by PSU001.",
  suggestion: "Remove it.",
  safeFix: "Removes the invisible characters, but not from a string, nor where two names would become one.",
};

export const PSU005: Rule = {
  id: "PSU005",
  title: "Run of invisible characters",
  category: "INVISIBLE_CHAR",
  severity: "MEDIUM",
  finds: "Several invisible characters in a row that decode to nothing, or a long run of private-use characters.",
  why: "The run may be a watermark, or a message in an encoding that Plainsight does not know.",
  quietOn:
    "Emoji sequences and icon glyphs in a prompt. A table of icons in a string is LOW. One or two characters, a list of values, a joiner typed a few times and residue beside ideographs are judged by PSU001 and PSU002.",
  suggestion: "Remove the run.",
  safeFix: "Removes the invisible characters, but not from a string, nor where they guard.",
};

const SOFT_HYPHEN = 0xad;
const HANGUL_FILLERS = [0x115f, 0x1160, 0x3164, 0xffa0];
/** A key that was held down too long, and what editors for Chinese leave behind. One character, repeated, spells nothing. */
const LONGEST_REPETITION = 7;
const LONGEST_RESIDUE = 16;

/** Judges the run of invisible characters at `start`, and returns its end. */
function checkInvisible(scan: Scan, start: number): number | undefined {
  const { text } = scan;
  const first = codePointAt(text, start);
  if (first === 0x2028 || first === 0x2029) return hidesCode(scan, start) ? start + 1 : reportSeparator(scan, start);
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

  // After an ideograph, the first selector of a message passes for a variant.
  const from = unicode.selectorValue(first) >= 16 ? start : rest.start;
  const end = Math.max(endOfSpreadLetters(text, rest), endOfSpreadBits(scan, rest));
  if (reportPayload(scan, { start: from, end }, neighbours)) return end;
  if ((from === rest.start && end === rest.end) || !reportPayload(scan, rest, neighbours))
    judgeStrays(scan, rest, neighbours);
  return rest.end;
}

type Verdict = [rule: Rule, predicate: string, severity?: Severity];

function verdictOn(scan: Scan, run: Span, strays: Strays, neighbours: Neighbours): Verdict {
  const { text } = scan;
  const { count, uniform } = strays;
  const { before, after } = neighbours;
  const first = codePointAt(text, strays.start);
  const region = scan.ask(syntaxOf).at(strays.start);
  const mayBeName = (region.place === "code" && !region.form) || region.place === "unsure";
  if (mayBeName && claimsTwin(scan, strays.start))
    return [PSU002, "in a name that looks the same as another in this file"];
  if (isValue(text, run, region)) return [PSU001, "held as a value"];
  const repeated = uniform && strays.start > run.start;
  if (repeated) return count < LONGEST_REPETITION ? [PSU001, "after the one that is needed"] : [PSU005, "in a row"];
  if (uniform && count <= LONGEST_RESIDUE && (unicode.isCjk(before) || unicode.isCjk(after)) && !mayBeName) {
    return [PSU001, "with no purpose here"];
  }

  const inWord = splitsWord(neighbours);
  const inCode = scan.fileClass === "code";
  if (count > LONGEST_NATURAL_RUN && !(inWord && inCode)) return [PSU005, "in a row"];
  if (inWord) {
    if (count === 1 && (!mayBeName || region.example) && guardsWord(text, run.start)) return [PSU001, "as a guard"];
    if (count === 1 && followsEscape(scan, run.start)) return [PSU001, "with no purpose here"];
    // Keyboards for Persian without a key for the half-space have this one in its place.
    const halfSpace =
      count === 1 && first === 0x200b && region.place === "string" && before >> 8 === 6 && after >> 8 === 6;
    // UTF-8 that was read as Latin-1 has a soft hyphen for every i with an acute.
    const isMojibake = before === 0xc3;
    const hyphenated = uniform && first === SOFT_HYPHEN && (!inCode || isMojibake || readsAsProse(scan, run, region));
    return [PSU002, "inside a word", hyphenated || halfSpace ? "LOW" : undefined];
  }
  if (mayBeName && hasCodePoint(text.slice(strays.start, strays.end), isFiller)) return [PSU002, "can serve as a name"];
  const endsName = mayBeName || (region.place !== "comment" && run.end === region.end);
  if (inCode && endsName && unicode.isAsciiLetter(before) && unicode.continuesIdentifier(first)) {
    return [PSU002, "at the end of a name"];
  }
  return count === LONGEST_NATURAL_RUN ? [PSU005, "in a row"] : [PSU001, "with no purpose here"];
}

function judgeStrays(scan: Scan, run: Span, neighbours: Neighbours): void {
  const { text } = scan;
  const strays = straysIn(scan, run, neighbours);
  if (!strays || inHidingGap(scan, run.start)) return;
  const { start, end, count } = strays;
  const [rule, predicate, severity] = verdictOn(scan, run, strays, neighbours);
  const details = (): Details => {
    const first = codePointAt(text, start);
    const subject =
      count === 1 ? `Invisible ${nameOf(first)}` : `${count} invisible characters, from ${nameOf(first)},`;
    return {
      what: `${subject} ${predicate}`,
      quoted: rule === PSU002 ? wordAround(text, run) : undefined,
      label: count === 1 ? labelOf(first) : `${labelOf(first)} +${count - 1}`,
    };
  };
  const edits = (): Edit[] => {
    const { spared, isStray } = strays;
    const parts =
      spared === undefined
        ? [strays]
        : [
            { start, end: spared },
            { start: spared + 1, end },
          ];
    return parts.flatMap((part) => removing(text, part, isStray)());
  };
  reportWithCare(scan, { rule, severity, start, end, details, edits });
}

function isFiller(cp: number): boolean {
  return HANGUL_FILLERS.includes(cp);
}

/** U+2028 and U+2029 end a line for some languages but not for editors. Removing one would join two lines. */
function reportSeparator(scan: Scan, start: number): number {
  const cp = codePointAt(scan.text, start);
  const details = (): Details => ({ what: `${nameOf(cp)} ends the line for some programs only`, label: labelOf(cp) });
  scan.report({ rule: PSU001, start, end: start + 1, details });
  return start + 1;
}

export default { rules: [PSU001, PSU002, PSU005], character: checkInvisible } satisfies RuleFile;
