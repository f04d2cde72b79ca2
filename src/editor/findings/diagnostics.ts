import path from "node:path";
import * as vscode from "vscode";
import { rank, summaryOf } from "../../detect/result";
import type { Severity } from "../../detect/types";
import { CONFIG_FILE } from "../../workspace/config/config-files";
import { describeSkip } from "../../sources/skipped";
import { omittedNote } from "../../scan/messages";
import type { Folders, ServiceClient } from "../folders";
import { masked } from "../log";
import type { FileProblems, Problem, Problems } from "./problems";

const { Error: ERROR, Warning: WARNING, Information: INFORMATION, Hint: HINT } = vscode.DiagnosticSeverity;
const LEVELS: Record<Severity, vscode.DiagnosticSeverity> = {
  CRITICAL: ERROR,
  HIGH: ERROR,
  MEDIUM: WARNING,
  LOW: INFORMATION,
};
/** VS Code drops a file's diagnostics beyond this many. */
const MOST_SHOWN = 1000;
const TOP = new vscode.Range(0, 0, 0, 0);

function diagnostic(
  range: vscode.Range,
  message: string,
  level: vscode.DiagnosticSeverity,
  more: Partial<vscode.Diagnostic> = {},
): vscode.Diagnostic {
  return Object.assign(new vscode.Diagnostic(range, message, level), { source: "Plainsight" }, more);
}

export function toDiagnostic({ range, threat, part }: Problem): vscode.Diagnostic {
  return diagnostic(range, `${part ? `In ${masked(part)}: ` : ""}${summaryOf(threat)}`, LEVELS[threat.severity], {
    code: threat.ruleId,
  });
}

export function diagnosticsOf({ problems, unusedIgnores, omitted, skip }: FileProblems): vscode.Diagnostic[] {
  const skipped = skip
    ? [
        diagnostic(
          TOP,
          `Not checked for hidden text: ${masked(describeSkip(skip))}.`,
          skip.serious ? WARNING : INFORMATION,
        ),
      ]
    : [];
  // Each note takes the place of one finding.
  const room = MOST_SHOWN - skipped.length;
  const shown =
    omitted === 0 && problems.length <= room
      ? problems
      : problems.toSorted((a, b) => rank(b.threat.severity) - rank(a.threat.severity)).slice(0, room - 1);
  const left = omitted + problems.length - shown.length;
  return [
    ...skipped,
    ...shown.map(toDiagnostic),
    ...(left === 0 ? [] : [diagnostic(TOP, omittedNote(left), INFORMATION)]),
    ...unusedIgnores.map(({ range, message }) =>
      diagnostic(range, message, HINT, { tags: [vscode.DiagnosticTag.Unnecessary] }),
    ),
  ].slice(0, MOST_SHOWN);
}

/** The mistakes in the files that set a place's policy. */
function mistakesOf({ uri: root, status }: ServiceClient): [vscode.Uri, vscode.Diagnostic[]][] {
  const all = [
    ...status.configProblems.map((it) => ({ ...it, file: CONFIG_FILE })),
    ...(status.baselineProblems ?? []),
  ];
  return all.flatMap(({ file, loc, message }) => {
    const uri = path.isAbsolute(file) ? vscode.Uri.file(file) : root && vscode.Uri.joinPath(root, file);
    const at = new vscode.Position(loc.line - 1, loc.column - 1);
    return uri ? [[uri, [diagnostic(new vscode.Range(at, at), `${path.basename(file)}: ${message}`, ERROR)]]] : [];
  });
}

/** Shows findings, skipped files and mistakes in `plainsight.json` or a baseline in Problems. */
export function registerDiagnostics(problems: Problems, folders: Folders): vscode.Disposable {
  const findings = vscode.languages.createDiagnosticCollection("plainsight");
  const mistakes = vscode.languages.createDiagnosticCollection("plainsight-configuration");
  let shown = "[]";
  const showMistakes = (): void => {
    // Every folder reports the damage to the user's own baseline.
    const all = new Map(folders.all.flatMap(mistakesOf).map((it) => [JSON.stringify([String(it[0]), it[1]]), it]));
    const now = JSON.stringify([...all.keys()]);
    if (now === shown) return;
    shown = now;
    mistakes.clear();
    mistakes.set([...all.values()]);
  };
  return vscode.Disposable.from(
    findings,
    mistakes,
    problems.onDidChange((uri) => {
      const file = problems.get(uri);
      if (file) findings.set(uri, diagnosticsOf(file));
      else findings.delete(uri);
    }),
    folders.onDidChangeStatus(showMistakes),
    folders.onDidRemove(showMistakes),
  );
}
