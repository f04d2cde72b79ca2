// PSU001, PSU002, PSU005: one finding for each run of invisible characters.
import { removing, type Details, type Rule, type RuleFile, type Scan } from "../rule";
import { codePointAt, hasCodePoint, widthOf } from "../text";
import type { Edit, Severity, Span } from "../types";
import { labelOf, nameOf } from "../../unicode/character-names";
import * as unicode from "../../unicode/properties";
import { followsEscape } from "../characters/bytes";
import { inHidingGap } from "../characters/layout/gaps";
import { neighboursOf, sequenceLength, type Neighbours } from "../characters/invisible/context";
import { hidesCode } from "../characters/layout/line-ends";
import { endOfPadding } from "../characters/invisible/padding";
import { breaksProgram } from "../characters/invisible/programs";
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
import { PSU001, PSU002, PSU005 } from "./invisible-rules";
import { reportPayload } from "./payloads";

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
  if ((from !== rest.start || end !== rest.end) && reportPayload(scan, rest, neighbours)) return rest.end;
  return judgeStrays(scan, rest, neighbours);
}

type Judgement = [rule: Rule, predicate: string, severity?: Severity];

function judgementOf(scan: Scan, run: Span, strays: Strays, neighbours: Neighbours): Judgement {
  const { text } = scan;
  const { count, uniform } = strays;
  const { before, after } = neighbours;
  const first = codePointAt(text, strays.start);
  const region = scan.ask(syntaxOf).at(strays.start);
  const mayBeName = (region.place === "code" && !region.form) || region.place === "unsure";
  if (mayBeName && claimsTwin(scan, strays.start))
    return [PSU002, "in a name that looks the same as another in this file"];
  const harm = breaksProgram(scan, strays);
  if (isValue(text, run, region) && !(harm && region.form === "plain")) return [PSU001, "held as a value"];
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
    // German breaks a ligature where the parts of a compound meet.
    const unligated = region.place === "prose" && /^f\u200c[filt]$/.test(text.slice(run.start - 1, run.end + 1));
    return [PSU002, "inside a word", hyphenated || halfSpace || unligated ? "LOW" : undefined];
  }
  if (mayBeName && hasCodePoint(text.slice(strays.start, strays.end), isFiller)) return [PSU002, "can serve as a name"];
  const endsName = mayBeName || (region.place !== "comment" && run.end === region.end);
  if (inCode && endsName && unicode.isAsciiLetter(before) && unicode.continuesIdentifier(first)) {
    return [PSU002, "at the end of a name"];
  }
  if (count === LONGEST_NATURAL_RUN) return [PSU005, "in a row"];
  return harm ? [PSU001, harm, "MEDIUM"] : [PSU001, "with no purpose here"];
}

/** It is there on purpose, so it has no fix. A baseline may know it by its first run. */
function reportPadding(scan: Scan, { start, end }: Span, first: Span): number {
  const label = labelOf(codePointAt(scan.text, start));
  const details = (): Details => ({ what: "Invisible characters repeat between blanks, as padding", label });
  scan.report({ rule: PSU005, severity: "LOW", start, end, details, formerly: [first] });
  return end;
}

/** Returns the end of what it has judged. */
function judgeStrays(scan: Scan, run: Span, neighbours: Neighbours): number {
  const { text } = scan;
  const strays = straysIn(scan, run, neighbours);
  if (!strays || inHidingGap(scan, run.start)) return run.end;
  const padded = breaksProgram(scan, run) ? undefined : endOfPadding(text, run);
  if (padded !== undefined) return reportPadding(scan, { start: run.start, end: padded }, strays);
  const { start, end, count } = strays;
  const [rule, predicate, severity] = judgementOf(scan, run, strays, neighbours);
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
  return run.end;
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
