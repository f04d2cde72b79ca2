// Everything that a text hides. No setting plays a part, and no payload is cut.
import { replaceHidden, spellOut } from "../../unicode/character-names";
import { isControl, isInvisible } from "../../unicode/properties";
import type { FileInfo } from "../file-class";
import { isBlank } from "../markup/blanks";
import { byStart, overlapFinder, united } from "../markup/spans";
import { rank } from "../result";
import type { Finding } from "../rule";
import { decodePayload } from "../rules/payloads";
import { runRules } from "../run-rules";
import { codePointsOf, skipBack } from "../text";
import type { Span } from "../types";
import { isInSource } from "./in-source";
import { listPassages } from "./passages";

/** One place that hides something. */
export interface Hidden extends Span {
  /** Such as "Hidden in a comment". */
  label: string;
  /** The hidden words, or the text of misleading characters. */
  words: string;
  /** 0 if it is no finding or a silenced one, and else from 1 for LOW to 4 for CRITICAL. */
  weight: number;
  /** The findings that it is, or is part of. */
  findings: Finding[];
}

export interface HiddenPassage extends Hidden {
  /** What a reader does not see of it. In order and apart. */
  pieces: Span[];
}

interface Survey {
  /** Words that stand in the source, where a reader does not see them. In order and apart. */
  passages: HiddenPassage[];
  /** Words that had to be decoded. */
  payloads: Hidden[];
  /** All other findings. */
  characters: Hidden[];
  unchecked: string | undefined;
}

const MOST_FINDINGS = 20_000;
/** These keep the work on one passage bounded, however many others lie within it. */
const [MOST_PER_PASSAGE, LONGEST_JOINED] = [20, 10_000];
const SHORTEST_GAP = 38;
/** Less than the decoder reads at once, and a whole number of characters in each of its alphabets. */
const SYMBOLS_AT_ONCE = 7 * 2048;
/** Blanks or blank lines that push what follows out of view. */
export const LONG_GAP = /[ \t\u00a0\u2000-\u200a\u3000]{40,}|(?:[ \t]{0,39}\r?\n){10,}/g;

export function isUnseen(cp: number): boolean {
  return isInvisible(cp) || (isControl(cp) && cp !== 0x09 && cp !== 0x0a && cp !== 0x0d);
}

export function withoutUnseen(source: string): string {
  return replaceHidden(source, (character, cp) => (isUnseen(cp) ? "" : character));
}

/** Hidden words as they can be shown: with their lines, and with nothing that hides again. */
export function printable(words: string): string {
  const lines = words
    .replace(LONG_GAP, " ")
    .replaceAll("\t", " ")
    .trim()
    .split(/\r\n?|\n/);
  return lines.map(spellOut).join("\n");
}

function wholePayload(text: string, finding: Finding): string | undefined {
  const { payload, whole: words } = finding.details();
  if (words) return words;
  if (!payload || finding.end - finding.start <= SYMBOLS_AT_ONCE) return payload;
  const run = codePointsOf(text.slice(finding.start, finding.end)).filter(isInvisible);
  if (run.length <= SYMBOLS_AT_ONCE) return payload;
  let whole = "";
  for (let i = 0; i < run.length; i += SYMBOLS_AT_ONCE) {
    const part = run.slice(i, i + SYMBOLS_AT_ONCE);
    whole += decodePayload(part)?.text ?? ` (${part.length} more hidden characters) `;
  }
  return whole;
}

/** All the hidden words of one finding. Nothing if it is gone. */
export function payloadAt(text: string, file: FileInfo, target: { ruleId: string; start: number }): string | undefined {
  let payload: string | undefined;
  runRules(text, file, (finding) => {
    if (finding.rule.id === target.ruleId && finding.start === target.start) payload = wholePayload(text, finding);
  });
  return payload;
}

/** Of passages within each other, the outermost is kept, with the pieces of them all. */
function outermost(passages: HiddenPassage[]): HiddenPassage[] {
  const kept: HiddenPassage[] = [];
  for (const passage of passages.sort(byStart)) {
    const last = kept.at(-1);
    if (!last || passage.start >= last.end) kept.push({ ...passage, pieces: [...passage.pieces] });
    else {
      last.end = Math.max(last.end, passage.end);
      if (last.words.length < LONGEST_JOINED && !last.words.includes(passage.words)) last.words += ` ${passage.words}`;
      for (const piece of passage.pieces) last.pieces.push(piece);
    }
  }
  return kept.map((passage) => ({ ...passage, pieces: united(passage.pieces) }));
}

/** The blanks that push words away belong with them. */
function withBlanks(text: string, { start, end }: Span): Span {
  const from = skipBack(text, start, isBlank);
  return { start: start - from >= SHORTEST_GAP ? from : start, end };
}

/** The page's passages that say something or are findings, and the findings in source that no parser has listed. */
function passagesOf(
  text: string,
  file: FileInfo,
  found: Hidden[],
  payloads: Hidden[],
): Pick<Survey, "passages" | "unchecked"> {
  const { passages: listed, unchecked } = listPassages(text, file);
  const spansOf = ({ findings: [finding] }: Hidden): Span[] => finding?.pieces ?? (finding ? [finding] : []);
  const inFindings = overlapFinder(united([...found, ...payloads].filter(({ weight }) => weight > 1).flatMap(spansOf)));
  const chosen = listed
    .filter((it) => it.saysSomething || inFindings(it).length > 0)
    .map(({ start, end, hiding, content, pieces }) => ({
      start,
      end,
      label: `Hidden ${hiding.where}`,
      words: content,
      weight: 0,
      findings: [],
      pieces: hiding.kind === "blanks" || hiding.kind === "blankLines" ? [withBlanks(text, { start, end })] : pieces,
    }));
  const inChosen = overlapFinder(united([...chosen]));
  // What is LOW here is an example in code, which the page shows, or a label.
  const unlisted = found
    .filter((it) => inChosen(it).length === 0 && (it.weight > 1 || it.findings[0]?.rule.id === "PSS007"))
    .map((it) => ({
      ...it,
      findings: [],
      pieces: (it.findings[0]?.cuts?.() ?? [it]).map((span) => withBlanks(text, span)),
    }));
  const passages = outermost([...chosen, ...unlisted]);
  const passagesIn = overlapFinder(passages);
  for (const each of found) {
    for (const passage of spansOf(each).flatMap(passagesIn)) {
      passage.weight = Math.max(passage.weight, each.weight);
      passage.findings = [...passage.findings.slice(0, MOST_PER_PASSAGE), ...each.findings];
    }
  }
  return { passages, unchecked };
}

export function survey(text: string, file: FileInfo): Survey {
  const [inSource, payloads, characters]: [Hidden[], Hidden[], Hidden[]] = [[], [], []];
  const findings: [Finding, weight: number][] = [];
  let total = 0;
  const run = runRules(text, file, (finding, severity, silenced) => {
    if (finding.rule.category !== "PROMPT_INJECTION" && total++ < MOST_FINDINGS)
      findings.push([finding, silenced ? 0 : 1 + rank(severity)]);
  });
  for (const [finding, weight] of findings) {
    const { start, end, rule } = finding;
    const source = text.slice(start, end);
    const words = wholePayload(text, finding);
    const hidden = { start, end, label: rule.title, words: words ?? source, weight, findings: [finding] };
    if (rule.id === "PSU007" || (words === undefined && rule.category !== "SMUGGLING"))
      characters.push({ ...hidden, words: source });
    else (isInSource(rule.id, source, hidden.words) || finding.cuts ? inSource : payloads).push(hidden);
  }
  const { passages, unchecked } = passagesOf(text, file, inSource, payloads);
  const flood = Math.max(total, passages.length) > MOST_FINDINGS ? "it hides too many things to show" : undefined;
  return {
    passages: passages.slice(0, MOST_FINDINGS),
    payloads,
    characters,
    unchecked: run.unchecked ?? unchecked ?? flood,
  };
}
