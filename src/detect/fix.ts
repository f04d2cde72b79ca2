import { digestsOf } from "./digest";
import type { FileInfo } from "./file-class";
import type { Finding } from "./rule";
import { runRules } from "./run-rules";
import { isForPeople } from "./fix-safety/comments";
import { applyEdits, EditList } from "./fix-safety/edits";
import { planIgnoreLine } from "./fix-safety/ignore-line";
import { Respellings } from "./fix-safety/respellings";
import { RISKS } from "./fix-safety/risks";
import { syntaxOf, type Region } from "./syntax";
import type { Edit, Severity } from "./types";

export { applyEdits };

/** Picks the findings to fix. */
export type Wanted = (finding: {
  ruleId: string;
  severity: Severity;
  silenced: boolean;
  start: number;
  digests: () => ReturnType<typeof digestsOf>;
  /** From 0. Each round goes through the whole text, with the fixes of those before applied. */
  round: number;
}) => boolean;

type Candidate = Parameters<Wanted>[0];

export function candidate(
  text: string,
  finding: Finding,
  state: Pick<Candidate, "severity" | "silenced" | "round">,
): Candidate {
  const { rule, start } = finding;
  return {
    ...state,
    ruleId: rule.id,
    start,
    digests: () => digestsOf(text, finding),
  };
}

/** One finding, and how to mend it: by its fix, safe or not; as an escape; by deleting it; or with a directive. */
export interface FixTarget {
  ruleId: string;
  start: number;
  how: "fix" | "escape" | "remove" | "ignore";
}

/** How many fixes were held back, for each reason. A reason completes "held back because ...". */
export type HeldBack = Map<string, number>;

export interface Fixed {
  text: string;
  /** How many findings were mended. */
  count: number;
  /** Whether the file still begins with the byte-order mark of UTF-8. */
  bom: boolean;
  heldBack: HeldBack;
  /** How many of them were hidden messages in a string or in code. That changes the program, so the person is told. */
  payloadsInCode: number;
}

interface Plan {
  payloadsInCode: number;
  edits: EditList;
  count: number;
  dropsBom: boolean;
  heldBack: HeldBack;
}

/** One fix can uncover another, as when two halves of a word meet. Real text settles in two or three rounds. */
export const MAX_ROUNDS = 16;

const isRun = (text: string, region: Region): boolean => !region.example && !isForPeople(text, region);

/** The fixes for the findings that the text has now. No limit on findings applies. */
function planFixes(text: string, file: FileInfo, wanted: Wanted, unsafe: boolean, round: number): Plan {
  const plan: Plan = { edits: new EditList(), count: 0, dropsBom: false, heldBack: new Map(), payloadsInCode: 0 };
  const syntax = syntaxOf({ ...file, text });
  const holdBack = (reason: string, count: number): void =>
    void plan.heldBack.set(reason, (plan.heldBack.get(reason) ?? 0) + count);
  const respellings = new Respellings();
  runRules(text, file, (finding, severity, silenced) => {
    const { rule, start, fix } = finding;
    if (!fix || !wanted(candidate(text, finding, { severity, silenced, round }))) return;
    const risk = unsafe ? undefined : finding.risk?.();
    if (risk !== undefined) return holdBack(risk, 1);
    const renaming = unsafe ? undefined : finding.renames?.();
    if (renaming) return respellings.add(renaming, fix());
    plan.count++;
    if (rule.hiddenMessage === "always" && isRun(text, syntax.at(start))) plan.payloadsInCode++;
    for (const edit of fix()) plan.edits.add(edit);
    plan.dropsBom ||= finding.dropsBom === true;
  });
  const { whole, partial } = respellings.settle(plan.edits);
  plan.count += whole;
  if (partial > 0) holdBack(RISKS.partial, partial);
  return plan;
}

/** The edits that mend one finding, and with it the other uses of a name that it safely respells. None if it is gone. */
export function planFixAt(text: string, file: FileInfo, { ruleId, start, how }: FixTarget): Edit[] {
  if (how === "ignore") return [planIgnoreLine(text, file, start) ?? []].flat();
  let edits: Edit[] = [];
  let name: string | undefined;
  runRules(text, file, (finding) => {
    if (finding.rule.id !== ruleId || finding.start !== start) return;
    if (how === "remove") edits = finding.deletion?.() ?? [{ start, end: finding.end, text: "" }];
    else edits = finding[how]?.() ?? [];
    if (how === "fix" && finding.risk?.() === undefined) name = finding.renames?.()?.name;
  });
  if (name === undefined) return edits;
  const everywhere = new EditList();
  runRules(text, file, (finding) => {
    if (finding.renames?.()?.name === name) for (const edit of finding.fix?.() ?? []) everywhere.add(edit);
  });
  return [...everywhere];
}

/**
 * Applies the safe fixes, or all, until none is left, so that a second run changes nothing.
 * @param text Without its byte-order mark.
 */
export function fixText(text: string, file: FileInfo, wanted: Wanted, { unsafe = false } = {}): Fixed {
  const fixed: Fixed = { text, count: 0, bom: file.bom === true, heldBack: new Map(), payloadsInCode: 0 };
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const { edits, count, dropsBom, heldBack, payloadsInCode } = planFixes(
      fixed.text,
      { ...file, bom: fixed.bom },
      wanted,
      unsafe,
      round,
    );
    fixed.heldBack = heldBack;
    if (edits.size === 0 && !dropsBom) break;
    fixed.text = applyEdits(fixed.text, edits);
    fixed.count += count;
    fixed.payloadsInCode += payloadsInCode;
    fixed.bom &&= !dropsBom;
  }
  return fixed;
}

/** After whatever ends a line for any reader, so that a fix which swaps one such end for another keeps the lines paired. */
const AFTER_LINE = /(?<=[\n\u2028\u2029]|\r(?!\n))/;

/** The lines of two texts, side by side. If their numbers differ, all from the first change to the last is one. */
function pairLines(before: string, after: string): [string[], string[]] {
  const [old, fixed] = [before.split(AFTER_LINE), after.split(AFTER_LINE)];
  if (old.length === fixed.length) return [old, fixed];
  const room = Math.min(old.length, fixed.length) - 1;
  let [head, tail] = [0, 0];
  while (head < room && old[head] === fixed[head]) head++;
  while (head + tail < room && old.at(-1 - tail) === fixed.at(-1 - tail)) tail++;
  const merged = (lines: string[]): string[] => [
    ...lines.slice(0, head),
    lines.slice(head, lines.length - tail).join(""),
  ];
  return [merged(old), merged(fixed)];
}

/** The lines that a fix changed, each as an edit of the old text, with its number from 1. */
export function changedLines(before: string, after: string): (Edit & { line: number })[] {
  const [old, fixed] = pairLines(before, after);
  const changes: (Edit & { line: number })[] = [];
  const endingOf = (piece: string): string => /\r?\n$|\r$/.exec(piece.slice(-2))?.[0] ?? "";
  let start = 0;
  let line = 1;
  old.forEach((piece, i) => {
    const text = fixed[i] ?? "";
    const ending = endingOf(piece);
    if (text !== piece) {
      const kept = endingOf(text) === ending ? ending.length : 0;
      changes.push({ start, end: start + piece.length - kept, text: text.slice(0, text.length - kept), line });
    }
    start += piece.length;
    if (ending) line++;
  });
  return changes;
}
