import * as vscode from "vscode";
import { rank, summaryOf } from "../../detect/result";
import type { Severity } from "../../detect/types";
import { CONFIG_FILE } from "../../workspace/shipped";
import { describeSkip } from "../../workspace/skipped";
import { omittedNote } from "../../scan/wording";
import type { Folders } from "../folders";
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

export function toDiagnostic({ range, threat }: Problem): vscode.Diagnostic {
  return diagnostic(range, summaryOf(threat), LEVELS[threat.severity], { code: threat.ruleId });
}

function diagnosticsOf({ problems, unusedIgnores, omitted, skip }: FileProblems): vscode.Diagnostic[] {
  if (skip)
    return [
      diagnostic(TOP, `Not checked for hidden text: ${describeSkip(skip)}.`, skip.serious ? WARNING : INFORMATION),
    ];
  // The note about what is left out takes the place of one finding.
  const shown =
    omitted === 0
      ? problems
      : problems.toSorted((a, b) => rank(b.threat.severity) - rank(a.threat.severity)).slice(0, MOST_SHOWN - 1);
  return [
    ...shown.map(toDiagnostic),
    ...(omitted === 0 ? [] : [diagnostic(TOP, omittedNote(omitted + problems.length - shown.length), INFORMATION)]),
    ...unusedIgnores.map(({ range, message }) =>
      diagnostic(range, message, HINT, { tags: [vscode.DiagnosticTag.Unnecessary] }),
    ),
  ].slice(0, MOST_SHOWN);
}

/** Shows findings, skipped files and mistakes in `plainsight.json` in Problems. */
export function registerDiagnostics(problems: Problems, folders: Folders): vscode.Disposable {
  const findings = vscode.languages.createDiagnosticCollection("plainsight");
  const mistakes = vscode.languages.createDiagnosticCollection("plainsight-configuration");
  return vscode.Disposable.from(
    findings,
    mistakes,
    problems.onDidChange((uri) => {
      const file = problems.get(uri);
      if (file) findings.set(uri, diagnosticsOf(file));
      else findings.delete(uri);
    }),
    folders.onDidChangeStatus(({ uri: root, status }) => {
      const uri = root && vscode.Uri.joinPath(root, CONFIG_FILE);
      if (!uri || (status.configProblems.length === 0 && !mistakes.has(uri))) return;
      const list = status.configProblems.map(({ loc, message }) => {
        const at = new vscode.Position(loc.line - 1, loc.column - 1);
        return diagnostic(new vscode.Range(at, at), `${CONFIG_FILE}: ${message}`, ERROR);
      });
      if (list.length > 0) mistakes.set(uri, list);
      else mistakes.delete(uri);
    }),
    folders.onDidRemove(({ uri }) => mistakes.delete(vscode.Uri.joinPath(uri, CONFIG_FILE))),
  );
}
