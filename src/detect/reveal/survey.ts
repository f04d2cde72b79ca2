// Everything that a text hides. No setting plays a part, and no payload is cut.
import { replaceHidden, spellOut } from "../../unicode/character-names";
import { isControl, isInvisible } from "../../unicode/properties";
import type { FileInfo } from "../file-class";
import { hiddenPassages } from "../markup";
import { rank } from "../result";
import type { Finding } from "../rule";
import { decodePayload } from "../rules/payloads";
import { runRules } from "../run-rules";
import { codePointsOf } from "../text";
import type { Span } from "../types";
import { isInSource } from "./in-source";

interface Hidden extends Span {
  label: string;
  words: string;
  /** It is a finding that nothing silences. */
  alarming: boolean;
}

interface Survey {
  /** Words that stand in the source, where a reader does not see them. In order and apart. */
  passages: Hidden[];
  /** Words that had to be decoded. */
  payloads: Hidden[];
  /** All other findings. */
  characters: Finding[];
  unchecked: string | undefined;
}

const MOST_FINDINGS = 20_000;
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
  const { payload } = finding.details();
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

export function survey(text: string, file: FileInfo): Survey {
  const listed = hiddenPassages(text, file);
  const findings: [Finding, alarming: boolean][] = [];
  let total = 0;
  const run = runRules(text, file, (finding, severity, silenced) => {
    if (finding.rule.category !== "PROMPT_INJECTION" && total++ < MOST_FINDINGS)
      findings.push([finding, !silenced && rank(severity) > rank("LOW")]);
  });
  const flood =
    Math.max(total, listed.passages.length) > MOST_FINDINGS ? "it hides too many things to show" : undefined;
  const passages = listed.passages.slice(0, MOST_FINDINGS).map(({ start, end, where, content }) => ({
    start,
    end,
    label: `Hidden ${where}`,
    words: content,
    alarming: false,
  }));
  const result: Survey = {
    passages: [],
    payloads: [],
    characters: [],
    unchecked: run.unchecked ?? listed.unchecked ?? flood,
  };

  for (const [finding, alarming] of findings) {
    const { start, end, rule } = finding;
    const words = wholePayload(text, finding);
    const hidden = { start, end, label: rule.title, words: words ?? text.slice(start, end), alarming };
    if (rule.id === "PSU007" || (words === undefined && rule.category !== "SMUGGLING")) result.characters.push(finding);
    else if (isInSource(rule.id, text.slice(start, end), hidden.words)) {
      // What is LOW here is an example in code, which the page shows, or a label, which is listed already.
      if (alarming || rule.id === "PSS007") passages.push(hidden);
    } else result.payloads.push(hidden);
  }
  // The sort is stable, so of two that start together the parser's account is kept.
  for (const passage of passages.sort((a, b) => a.start - b.start)) {
    const last = result.passages.at(-1);
    const same = last && passage.start < last.end;
    if (same && passage.alarming) last.alarming = true;
    if (!same) result.passages.push(passage);
  }
  return result;
}
