import { digestOf } from "./digest";
import type { FileInfo } from "./file-class";
import { runRules } from "./run-rules";
import type { Edit, Severity } from "./types";

/** Picks the findings to fix. */
export type Wanted = (finding: {
  ruleId: string;
  severity: Severity;
  silenced: boolean;
  start: number;
  digest: () => string;
}) => boolean;

/** One finding, and how to mend it: by its fix, safe or not; as an escape; or by deleting all its text. */
export interface FixTarget {
  ruleId: string;
  start: number;
  how: "fix" | "escape" | "remove";
}

interface Fixes {
  /** In order, and apart from each other. */
  edits: Edit[];
  /** How many findings they mend. */
  count: number;
}

/** One fix can uncover another, as when two halves of a word meet. Real text settles in two or three rounds. */
const MAX_ROUNDS = 16;

/** The fixes for the findings that the text has now. No limit on findings applies. */
function planFixes(text: string, file: FileInfo, wanted: Wanted, unsafe: boolean): Fixes {
  const all: Edit[] = [];
  let count = 0;
  runRules(text, file, ({ rule, start, end, fix, risk }, severity, silenced) => {
    const digest = (): string => digestOf(text, { start, end });
    if (!fix || !wanted({ ruleId: rule.id, severity, silenced, start, digest })) return;
    if (!unsafe && risk?.() !== undefined) return;
    count++;
    for (const edit of fix()) all.push(edit);
  });
  const edits: Edit[] = [];
  for (const edit of all.sort((a, b) => a.start - b.start)) {
    if (edit.start >= (edits.at(-1)?.end ?? 0)) edits.push(edit);
  }
  return { edits, count };
}

/** The edits that mend one finding. None if it is gone. */
export function planFixAt(text: string, file: FileInfo, { ruleId, start, how }: FixTarget): Edit[] {
  let edits: Edit[] = [];
  runRules(text, file, (finding) => {
    if (finding.rule.id !== ruleId || finding.start !== start) return;
    edits = how === "remove" ? [{ start, end: finding.end, text: "" }] : (finding[how]?.() ?? []);
  });
  return edits;
}

export function applyEdits(text: string, edits: Edit[]): string {
  const pieces = edits.map((edit, i) => text.slice(edits[i - 1]?.end ?? 0, edit.start) + edit.text);
  return pieces.join("") + text.slice(edits.at(-1)?.end ?? 0);
}

/** Applies the safe fixes, or all, until none is left, so that a second run changes nothing. */
export function fixText(
  text: string,
  file: FileInfo,
  wanted: Wanted,
  { unsafe = false } = {},
): { text: string; count: number } {
  let count = 0;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const fixes = planFixes(text, file, wanted, unsafe);
    if (fixes.edits.length === 0) break;
    text = applyEdits(text, fixes.edits);
    count += fixes.count;
  }
  return { text, count };
}

/** The lines that a fix changed, each as an edit of the old text, with its number from 1. */
export function changedLines(before: string, after: string): (Edit & { line: number })[] {
  // Splitting after each CR and LF keeps the lines paired even where a fix brings the two together.
  const [old, fixed] = [before.split(/(?<=[\r\n])/), after.split(/(?<=[\r\n])/)];
  const changes: (Edit & { line: number })[] = [];
  let start = 0;
  let line = 1;
  old.forEach((piece, i) => {
    const ending = /[\r\n]$/.test(piece) ? 1 : 0;
    const text = fixed[i] ?? "";
    if (text !== piece)
      changes.push({ start, end: start + piece.length - ending, text: text.slice(0, text.length - ending), line });
    start += piece.length;
    if (ending && !(piece.endsWith("\r") && old[i + 1] === "\n")) line++;
  });
  return changes;
}
