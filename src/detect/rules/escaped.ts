// The payload rules, for invisible characters that are written as escapes: a parser decodes them before a model reads them.
import { isInvisible } from "../../unicode/properties";
import { SUBDIVISION_FLAGS } from "../../unicode/tables";
import { BACKSLASHES, nextEscape, OTHER_ESCAPES, readEscape } from "../characters/invisible/escaped";
import { isPrivateUse, judgePrivateUse } from "../characters/invisible/private-use";
import { isTagLetter } from "../characters/invisible/spread";
import type { Rule, RuleFile, Scan } from "../rule";
import { syntaxOf } from "../syntax";
import type { Edit, Severity, Span } from "../types";
import { PSU005 } from "./invisible-rules";
import { decodePayload } from "./payloads";

const BLACK_FLAG = 0x1f3f4;
const CANCEL_TAG = 0xe007f;
const FLAGS = SUBDIVISION_FLAGS.split(",");
/** A payload is shown only in part, so the rest of a huge run need not be kept. */
const KEPT = 16_384;
/** Fewer characters than this may be a list of what to strip, in any order. */
const LONG_RUN = 8;
/** Visible text between the tags of a message that is spread thinly. */
const BETWEEN_TAGS = /[\w .,!]{1,12}/y;
/** YAML, Python and shells go on with a string after a backslash at the end of the line. */
const FOLD = /\\\r?\n[ \t]{0,80}/y;

interface Run extends Span {
  points: number[];
  /** It has visible characters in it. */
  spread: boolean;
}

interface EscapeFinding {
  rule: Rule;
  carrier: string;
  text?: string;
  severity?: Severity;
}

/** Where the next tag of a spread message is spelled, after a little text or a black flag. */
function nextTag(text: string, index: number): number | undefined {
  const flag = text.codePointAt(index) === BLACK_FLAG ? { cp: BLACK_FLAG, end: index + 2 } : readEscape(text, index);
  BETWEEN_TAGS.lastIndex = index;
  const next = flag?.cp === BLACK_FLAG ? flag.end : BETWEEN_TAGS.test(text) ? BETWEEN_TAGS.lastIndex : -1;
  return next >= 0 && isTagLetter(readEscape(text, next)?.cp ?? 0) ? next : undefined;
}

function readRun(text: string, start: number): Run {
  const run: Run = { start, end: start, points: [], spread: false };
  let escape = readEscape(text, start);
  const belongs = isPrivateUse(escape?.cp ?? 0) ? isPrivateUse : isInvisible;
  while (escape && belongs(escape.cp)) {
    const { cp, end } = escape;
    // Padding must not push the tags of a message out of what is kept.
    if (run.points.length < (isTagLetter(cp) ? 2 * KEPT : KEPT)) run.points.push(cp);
    run.end = end;
    FOLD.lastIndex = end;
    escape = readEscape(text, end) ?? (FOLD.test(text) ? readEscape(text, FOLD.lastIndex) : undefined);
    if ((escape && belongs(escape.cp)) || !(isTagLetter(cp) || cp === CANCEL_TAG)) continue;
    const next = nextTag(text, end);
    if (next === undefined) break;
    escape = readEscape(text, next);
    run.spread = true;
  }
  return run;
}

/** A sorted list of characters, as in a character class. A short word can be sorted too, so it needs the look of one. */
function isTable(text: string, { start, end, points }: Run): boolean {
  if (points.some((cp, i) => cp <= (points[i - 1] ?? 0))) return false;
  return (
    points.length >= LONG_RUN ||
    !points.every((cp) => cp > 0xe0001) ||
    /[-[\]]/.test(text.charAt(start - 1) + text.charAt(end))
  );
}

function judgeTags(run: Run, finding: EscapeFinding): EscapeFinding | undefined {
  const spelled = finding.text ?? "";
  // Patterns for emoji spell the standard flags in pieces.
  const rest = FLAGS.reduce((left, flag) => left.replaceAll(flag, ""), spelled);
  if (rest.length < 2 || FLAGS.some((flag) => flag.includes(rest))) return undefined;
  if (run.spread && rest.length < 4) return undefined;
  const oneFlag = /^[a-z]{2}[a-z\d]{1,3}$/.test(spelled) && run.points.at(-1) === CANCEL_TAG;
  return oneFlag ? { ...finding, severity: "LOW" } : finding;
}

function judge(scan: Scan, run: Run): EscapeFinding | undefined {
  const { points } = run;
  if (points.length < 2 || isTable(scan.text, run)) return undefined;
  if (isPrivateUse(points[0] ?? 0)) {
    // Escapes are how programs list icons, so only a run that reads as words counts.
    const text = judgePrivateUse(points)?.text;
    return text && /\S \S|[a-z]{16}/.test(text) ? { rule: PSU005, carrier: "private-use characters", text } : undefined;
  }
  const payload = decodePayload(points);
  if (payload && points.some(isTagLetter)) return judgeTags(run, payload);
  if (payload)
    return points.length >= LONG_RUN || !/^[\da-f]{2}(?: [\da-f]{2})+$/.test(payload.text) ? payload : undefined;
  const repeats = points.length >= LONG_RUN && new Set(points).size * 2 <= points.length;
  return repeats && scan.fileClass === "agent" ? { rule: PSU005, carrier: "invisible characters" } : undefined;
}

/** Removes the escapes of a run. The text between them stays, and so does what completes an emoji before them. */
function removal(text: string, { start, end }: Span): Edit[] {
  const edits: Edit[] = [];
  for (let index = start + emojiEnding(text, start); index < end;) {
    const escape = readEscape(text, index);
    if (escape && escape.cp !== BLACK_FLAG) {
      const last = edits.at(-1);
      if (last?.end === index) last.end = escape.end;
      else edits.push({ start: index, end: escape.end, text: "" });
    }
    index = escape?.end ?? index + 1;
  }
  return edits;
}

/** The length of the escapes here that spell the emoji selector or the tags of a standard flag. */
function emojiEnding(text: string, start: number): number {
  let spelled = "";
  for (let escape = readEscape(text, start); escape && spelled.length < 8; escape = readEscape(text, escape.end)) {
    if (escape.cp === 0xfe0f ? spelled === "" : escape.cp === CANCEL_TAG && FLAGS.includes(spelled))
      return escape.end - start;
    spelled += String.fromCharCode(escape.cp & 0x7f);
  }
  return 0;
}

function riskOf(scan: Scan, { start, end }: Span): string | undefined {
  const { language, example } = scan.ask(syntaxOf).at(start);
  if (example || (language.family !== "data" && language.family !== "document")) {
    return "escapes in a program or an example may be there on purpose, as in a test";
  }
  const [before, after] = [scan.text.charAt(start - 1), scan.text.charAt(end)];
  return /[<&\\$@{*`]/.test(before) && /[^\s"']/.test(after) ? "it would join two characters into a token" : undefined;
}

/** Takes in as many of the backslashes before an escape as the next escape has. Any more are a backslash of the text. */
function startOf(text: string, index: number): number {
  if (text[index] !== "\\") return index;
  const depth = /^\\[^\\]{1,12}(\\{1,8})/.exec(text.slice(index, index + 22))?.[1]?.length ?? 1;
  let start = index;
  while (index - start + 1 < depth && text[start - 1] === "\\") start--;
  return start;
}

function checkEscapes(scan: Scan): void {
  const { text } = scan;
  const onlyBackslashes = !scan.saw(OTHER_ESCAPES);
  for (let from = 0, at; (at = nextEscape(text, from, onlyBackslashes)) >= 0;) {
    const run = readRun(text, startOf(text, at));
    from = Math.max(run.end, at + 1);
    const finding = judge(scan, run);
    if (!finding) continue;
    const { rule, severity, carrier, text: spelled } = finding;
    const span = { start: run.start, end: run.end };
    const count = run.points.length;
    scan.report({
      rule,
      severity,
      ...span,
      details: () => ({
        what: `Escapes of ${carrier} ${spelled ? "spell a message" : "stand in a long run"}`,
        label: `${count} escaped`,
        quoted: spelled,
        payload: spelled,
      }),
      fix: () => removal(text, span),
      risk: () => (severity || rule === PSU005 ? "the characters may be meant" : riskOf(scan, span)),
    });
  }
}

export default { rules: [], text: checkEscapes, triggers: [BACKSLASHES, OTHER_ESCAPES] } satisfies RuleFile;
