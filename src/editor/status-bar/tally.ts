// Findings in numbers and words. Nothing here quotes a file's text, so an agent may read all of it.
import * as vscode from "vscode";
import { isRuleId, RULES } from "../../detect/catalog";
import { rank } from "../../detect/result";
import type { Severity, Threat } from "../../detect/types";
import { count, number } from "../../scan/messages";
import { describeSkip } from "../../sources/skipped";
import type { FileProblems, Problem } from "../findings/problems";

export interface Tally {
  /** Those of MEDIUM or above. */
  findings: number;
  critical: number;
  /** Hidden words in agent files, whatever they say and in whichever language. */
  hiddenWords: number;
  low: number;
  /** The files that have `findings`. */
  files: number;
  /** The files that had to be checked, and could not be. */
  unchecked: number;
}

function hidesWords({ severity, category, decodedPayload }: Threat): boolean {
  return severity !== "LOW" && (category === "SMUGGLING" || decodedPayload !== undefined);
}

export function tally(all: readonly FileProblems[]): Tally {
  const sum = { findings: 0, critical: 0, hiddenWords: 0, low: 0, files: 0, unchecked: 0 };
  for (const { problems, skip, agentFile } of all) {
    const before = sum.findings;
    for (const { threat } of problems) {
      sum[threat.severity === "LOW" ? "low" : "findings"]++;
      if (threat.severity === "CRITICAL") sum.critical++;
      if (agentFile && hidesWords(threat)) sum.hiddenWords++;
    }
    if (sum.findings > before) sum.files++;
    if (skip?.serious) sum.unchecked++;
  }
  return sum;
}

export function describeTally({ findings, critical, hiddenWords, low, files, unchecked }: Tally): string {
  const worst = critical > 0 ? `, ${number(critical)} CRITICAL` : "";
  return [
    findings > 0 && `${count(findings, "finding")} in ${count(files, "file")}${worst}.`,
    critical === 0 && hiddenWords > 0 && "Agents would read words that you cannot see.",
    low > 0 && `${count(low, findings > 0 ? "more LOW finding" : "LOW finding")}.`,
    unchecked > 0 && `${count(unchecked, "file")} could not be checked.`,
    findings + low + unchecked === 0 && "No findings in the files checked so far.",
  ]
    .filter(Boolean)
    .join(" ");
}

/** The first of a file's most severe findings. */
export function worstOf(file: FileProblems | undefined): Problem | undefined {
  let worst: Problem | undefined;
  for (const problem of file?.problems ?? [])
    if (!worst || rank(problem.threat.severity) > rank(worst.threat.severity)) worst = problem;
  return worst;
}

/** How much a file needs a look, from 0. One that went unchecked could hold anything, so it comes right after the errors. */
export function urgency(file: FileProblems | undefined): number {
  const worst = worstOf(file);
  return Math.max(worst ? rank(worst.threat.severity) + 1 : 0, file?.skip?.serious ? 2.5 : 0);
}

/** Such as "3 findings" or "not checked: binary". Empty if there is neither to say. */
export function describeFile({ problems, omitted, skip }: FileProblems): string {
  return [
    problems.length > 0 && count(problems.length + omitted, "finding"),
    skip && `not checked: ${describeSkip(skip)}`,
  ]
    .filter(Boolean)
    .join(", ");
}

export function titleOf({ ruleId }: Threat): string {
  return isRuleId(ruleId) ? RULES[ruleId].title : ruleId;
}

const ICONS: Record<Severity | "unchecked", [id: string, colour: string]> = {
  CRITICAL: ["error", "problemsErrorIcon.foreground"],
  HIGH: ["error", "problemsErrorIcon.foreground"],
  MEDIUM: ["warning", "problemsWarningIcon.foreground"],
  LOW: ["info", "problemsInfoIcon.foreground"],
  unchecked: ["question", "problemsWarningIcon.foreground"],
};

/** The icons of Problems, which differ in shape as well as colour. */
export function iconOf(state: Severity | "unchecked"): vscode.ThemeIcon {
  const [id, colour] = ICONS[state];
  return new vscode.ThemeIcon(id, new vscode.ThemeColor(colour));
}

export function opening(file: vscode.Uri, problem?: Problem): vscode.Command {
  const at = problem?.range.start;
  const options = { selection: at && new vscode.Range(at, at) };
  return { title: "Open", command: "vscode.open", arguments: [problem?.uri ?? file, options] };
}

/** Opens a file with the cursor on its worst finding. */
export async function showWorst(file: FileProblems): Promise<void> {
  const { command, arguments: args = [] } = opening(file.uri, worstOf(file));
  await vscode.commands.executeCommand(command, ...(args as unknown[]));
}
