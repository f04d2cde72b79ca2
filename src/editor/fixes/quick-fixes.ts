// The light-bulb menu. Its actions carry no ranges: each command works out its edit from the text as it is then.
import * as vscode from "vscode";
import { classifyFile, maySilence } from "../../detect/file-class";
import { isBomThreat } from "../../detect/result";
import { CONFIG_FILE } from "../../workspace/config/config-files";
import { toDiagnostic } from "../findings/diagnostics";
import { isScannable } from "../scanning/document-scans";
import { textOf } from "../scanning/document-text";
import { FIX } from "./commands";
import { problemsAt } from "./edits";
import { ACCEPT, TURN_OFF } from "./policy-commands";
import { isInName, remediesFor } from "./titles";
import type { Folders } from "../folders";
import type { Problem, Problems } from "../findings/problems";
import { isEnabled, workspaceSettings } from "../settings";

const { QuickFix } = vscode.CodeActionKind;
const FIX_ALL = vscode.CodeActionKind.SourceFixAll.append("plainsight");
const MOST_PROBLEMS = 3;

function action(
  title: string,
  kind: vscode.CodeActionKind,
  command: string,
  args: unknown[],
  problem?: Problem,
): vscode.CodeAction {
  return Object.assign(new vscode.CodeAction(title, kind), {
    command: { title, command, arguments: args },
    diagnostics: problem && [toDiagnostic(problem)],
  });
}

export function registerQuickFixes(problems: Problems, folders: Folders): vscode.Disposable {
  /** False where a comment would change the program, or the language has none. */
  const canIgnore = async (document: vscode.TextDocument, { threat, range }: Problem): Promise<boolean> => {
    const { place, relPath } = folders.locateDocument(document);
    const target = { ruleId: threat.ruleId, start: document.offsetAt(range.start), how: "ignore" } as const;
    return (await place.call("fixOne", relPath, await textOf(document), target).catch(() => [])).length > 0;
  };

  const provideCodeActions = async (
    document: vscode.TextDocument,
    range: vscode.Range,
    { only, triggerKind }: vscode.CodeActionContext,
  ): Promise<vscode.CodeAction[]> => {
    const { uri } = document;
    // On save this runs before the scan, so it cannot go by the problems that are known.
    if (only?.contains(FIX_ALL)) {
      const saving = triggerKind === vscode.CodeActionTriggerKind.Automatic;
      return isScannable(uri) && isEnabled(document)
        ? [action("Fix all hidden text", FIX_ALL, FIX.all, [uri, saving])]
        : [];
    }
    const file = problems.get(uri);
    const near = problemsAt(file?.problems ?? [], range).slice(0, MOST_PROBLEMS);
    if (!file || file.copyOf || near.length === 0) return [];
    const inText = near.filter(({ threat, onDisk, part }) => !onDisk && !part && !isInName(threat));
    /** Tells the actions of several findings apart. */
    const at = (problem: Problem): string => {
      const { line, character } = problem.range.start;
      return near.length > 1
        ? ` at ${line === range.start.line ? "" : `line ${line + 1}, `}column ${character + 1}`
        : "";
    };

    const actions: vscode.CodeAction[] = inText.flatMap((problem) =>
      remediesFor(problem.threat, at(problem)).map(({ title, how, safe }, i) =>
        // Auto Fix applies a preferred action unasked.
        Object.assign(action(title, QuickFix, FIX.one, [uri, problem.id, how], problem), {
          isPreferred: safe && i === 0,
        }),
      ),
    );
    if (file.problems.some(({ threat, onDisk }) => threat.fixable && !onDisk))
      actions.push(action("Fix all hidden text in this file", QuickFix, FIX.all, [uri], near[0]));

    const { place, relPath } = folders.locate(uri);
    const { trusted, noInlineIgnore } = workspaceSettings(place.uri);
    for (const problem of trusted && place.uri ? near : [])
      actions.push(action(`Accept This Finding${at(problem)}`, QuickFix, ACCEPT, [uri, problem.id], problem));
    const fileClass = file.agentFile ? "agent" : classifyFile(relPath);
    const silenceable = inText.find(
      ({ threat }) => !isBomThreat(threat) && maySilence(fileClass, threat.severity, threat.ruleId),
    );
    if (trusted && !noInlineIgnore && !folders.isOwn(uri) && silenceable && (await canIgnore(document, silenceable)))
      actions.push(action("Ignore this line", QuickFix, FIX.ignoreLine, [uri, silenceable.id], silenceable));
    for (const ruleId of trusted && place.uri ? new Set(near.map(({ threat }) => threat.ruleId)) : []) {
      actions.push(action(`Turn off ${ruleId} for this file in ${CONFIG_FILE}`, QuickFix, TURN_OFF, [uri, ruleId]));
    }
    return actions;
  };
  return vscode.languages.registerCodeActionsProvider(
    "*",
    { provideCodeActions },
    { providedCodeActionKinds: [QuickFix, FIX_ALL] },
  );
}
