// The light-bulb menu. Its actions carry no ranges: each command works out its edit from the text as it is then.
import * as vscode from "vscode";
import { classifyFile, maySilence } from "../../detect/file-class";
import type { Threat } from "../../detect/types";
import { CONFIG_FILE } from "../../workspace/shipped";
import { commentSyntax } from "./comment-syntax";
import { toDiagnostic } from "../findings/diagnostics";
import { isScannable } from "../scanning/document-scans";
import { FIX } from "./commands";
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

function fixTitle({ fixable, category, ruleId, decodedPayload }: Threat): string {
  if (!fixable)
    return category === "PROMPT_INJECTION"
      ? "Delete this phrase"
      : category === "SMUGGLING"
        ? "Delete this instruction"
        : "Delete this character";
  if (category === "HOMOGLYPH" || category === "NORMALIZATION") return "Replace the look-alike letters";
  if (category === "TROJAN_SOURCE") return "Remove the direction controls";
  return ruleId === "PSU007"
    ? "Remove the control character"
    : decodedPayload
      ? "Remove the hidden text"
      : "Remove the invisible text";
}

export function registerQuickFixes(problems: Problems, folders: Folders): vscode.Disposable {
  const provideCodeActions = async (
    document: vscode.TextDocument,
    range: vscode.Range,
    { only }: vscode.CodeActionContext,
  ): Promise<vscode.CodeAction[]> => {
    const { uri } = document;
    // On save this runs before the scan, so it cannot go by the problems that are known.
    if (only?.contains(FIX_ALL))
      return isScannable(uri) && isEnabled(document) ? [action("Fix all hidden text", FIX_ALL, FIX.all, [uri])] : [];
    const all = problems.get(uri)?.problems ?? [];
    // An invisible character is hard to put the cursor on, so anywhere on its line will do.
    const touched = all.filter((problem) => problem.range.intersection(range));
    const near = (
      touched.length > 0 ? touched : all.filter((problem) => problem.range.start.line === range.start.line)
    ).slice(0, MOST_PROBLEMS);
    const [first] = near;
    if (!first) return [];

    const actions: vscode.CodeAction[] = near.map((problem) =>
      Object.assign(action(fixTitle(problem.threat), QuickFix, FIX.one, [uri, problem.id], problem), {
        isPreferred: problem.threat.fixable,
      }),
    );
    if (all.some(({ threat }) => threat.fixable))
      actions.push(action("Fix all hidden text in this file", QuickFix, FIX.all, [uri], first));
    const { place, relPath } = folders.locate(uri);
    const { trusted, noInlineIgnore } = workspaceSettings(place.uri);
    if (
      trusted &&
      !noInlineIgnore &&
      maySilence(classifyFile(relPath), first.threat.severity) &&
      (await commentSyntax(document.languageId))
    ) {
      actions.push(action("Ignore this line", QuickFix, FIX.ignoreLine, [uri, first.id], first));
    }
    for (const ruleId of trusted && place.uri ? new Set(near.map(({ threat }) => threat.ruleId)) : []) {
      actions.push(action(`Turn off ${ruleId} for this file in ${CONFIG_FILE}`, QuickFix, FIX.turnOff, [uri, ruleId]));
    }
    return actions;
  };
  return vscode.languages.registerCodeActionsProvider(
    "*",
    { provideCodeActions },
    { providedCodeActionKinds: [QuickFix, FIX_ALL] },
  );
}
