// PST001, PST002: explicit direction controls, paired as UAX #9 pairs them.
import { labelOf, nameOf } from "../../unicode/character-names";
import { effectOfClosed, isHarmlessOpen } from "../characters/invisible/reordering";
import { removing, type Details, type Rule, type RuleFile, type Scan } from "../rule";
import { reportReordering, reportWithCare } from "../fix-safety/mend";
import { syntaxOf } from "../syntax";
import type { Span } from "../types";
import { PSU001, PSU002 } from "./invisible-rules";

const PST001: Rule = {
  id: "PST001",
  fixTitle: "Remove the direction controls",
  title: "Reordered text",
  category: "TROJAN_SOURCE",
  severity: "CRITICAL",
  finds: "Closed bidirectional controls that can reorder code or left-to-right text.",
  why: "People see the characters in one order while compilers and agents read them in another.",
  quietOn: "Balanced embeddings and isolates around right-to-left text, or around a placeholder in such text.",
  suggestion: "Remove the controls, then read the line again.",
  safeFix: "Removes the controls, but not from a string: there the editor offers escapes, which keep its value.",
};

const PST002: Rule = {
  id: "PST002",
  fixTitle: "Remove the direction controls",
  title: "Unclosed direction control",
  category: "TROJAN_SOURCE",
  severity: "CRITICAL",
  finds: "A bidirectional control that is still open at the end of its line.",
  why: "The rest of the line can be shown in another order than compilers and agents read it.",
  quietOn:
    "Controls that are closed on the same line, which PST001 judges. One with no code after it is LOW if it is a value or ends a right-to-left message, and so is the embedding before a pasted path or number.",
  suggestion: "Remove the controls, then read the line again.",
  safeFix: "Removes the controls, but not from a string: there the editor offers escapes, which keep its value.",
};

const PDF = 0x202c;
const PDI = 0x2069;
const CONTROL_OR_BREAK = /[\u202a-\u202e\u2066-\u2069\r\n]/g;
const OPENER = /[\u202a\u202b\u202d\u202e\u2066-\u2068]/;

function isBidiControl(cp: number): boolean {
  return (cp >= 0x202a && cp <= 0x202e) || (cp >= 0x2066 && cp <= 0x2069);
}

/**
 * Judges every control that opens a range, or closes an open one.
 * Returns a mark for each of those; a closer without an opener is just another invisible character.
 */
export function judgedControls(scan: Scan): Uint8Array | undefined {
  const { text } = scan;
  if (!OPENER.test(text)) return undefined;
  const judged = new Uint8Array(text.length);
  /** For each open range, 1 if it is an isolate. */
  const open = new Uint8Array(text.length);
  let depth = 0;
  let isolates = 0;
  let start = 0;
  let end = 0;
  const endLine = (): void => {
    if (depth > 0) reportUnclosed(scan, { start, end });
    depth = isolates = 0;
  };

  for (CONTROL_OR_BREAK.lastIndex = 0; CONTROL_OR_BREAK.test(text);) {
    const index = CONTROL_OR_BREAK.lastIndex - 1;
    const cp = text.charCodeAt(index);
    if (!isBidiControl(cp)) {
      endLine();
      continue;
    }
    if (depth === 0) {
      if (cp === PDF || cp === PDI) continue;
      start = index;
    }
    judged[index] = 1;
    end = index + 1;
    if (cp === PDF) {
      if (open[depth - 1] === 0) depth--;
    } else if (cp !== PDI) {
      isolates += open[depth++] = cp >= 0x2066 ? 1 : 0;
    } else if (isolates > 0) {
      while (open[--depth] === 0);
      isolates--;
    }
    if (depth === 0) judgeClosed(scan, { start, end });
  }
  endLine();
  return judged;
}

function reportUnclosed(scan: Scan, span: Span): void {
  const { text } = scan;
  const cp = text.charCodeAt(span.start);
  const region = scan.ask(syntaxOf).at(span.start);
  const harmless = isHarmlessOpen(scan, span, region);
  const report = harmless ? reportWithCare : reportReordering;
  report(scan, {
    rule: PST002,
    severity: harmless ? "LOW" : undefined,
    start: span.start,
    end: span.end,
    details: () => ({ what: `${nameOf(cp)} is still open at the end of its line`, label: labelOf(cp) }),
    edits: removing(text, span, isBidiControl),
  });
}

function judgeClosed(scan: Scan, span: Span): void {
  const { text } = scan;
  const { start, end } = span;
  const inner = text.slice(start + 1, end - 1);
  const effect = effectOfClosed(scan, span, inner);
  if (!effect) return;
  const rule = effect === "reorders" ? PST001 : effect === "none" ? PSU001 : PSU002;
  const details = (): Details => {
    const cp = text.charCodeAt(start);
    return {
      what: `${nameOf(cp)} ${rule === PST001 ? "can reorder" : "invisibly encloses"} text`,
      quoted: inner,
      label: labelOf(cp),
    };
  };
  const report = rule === PST001 ? reportReordering : reportWithCare;
  report(scan, { rule, severity: undefined, start, end, details, edits: removing(text, span, isBidiControl) });
}

export default {
  rules: [PST001, PST002],
  character: (scan, index) => (scan.ask(judgedControls)?.[index] ? index + 1 : undefined),
} satisfies RuleFile;
