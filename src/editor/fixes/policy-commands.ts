// The commands that leave a finding where it is, and change what the folder says about it.
import * as vscode from "vscode";
import { BASELINE_FILE } from "../../workspace/baseline/baseline";
import { CONFIG_FILE } from "../../workspace/config/config-files";
import type { Problem, Problems } from "../findings/problems";
import type { Folders } from "../folders";
import { plain, type Log } from "../log";
import { targetDocument } from "../scanning/commands";
import type { DocumentScans } from "../scanning/document-scans";
import { titleOf } from "../status-bar/tally";
import { problemOf, problemsAt, rewrite } from "./edits";

export const ACCEPT = "plainsight.acceptFinding";
export const TURN_OFF = "plainsight.turnOffRule";
const NOTE_MS = 8000;

export function registerPolicyCommands(
  problems: Problems,
  folders: Folders,
  documents: DocumentScans,
  log: Log,
): vscode.Disposable {
  const atCursor = async (document: vscode.TextDocument): Promise<Problem | undefined> => {
    const editor = vscode.window.activeTextEditor;
    if (document.isDirty) await documents.scan(document);
    const all = problems.get(document.uri)?.problems ?? [];
    const near = editor?.document === document ? problemsAt(all, editor.selection) : [];
    if (near.length === 0) throw new Error("There is no finding at the cursor.");
    if (near.length === 1) return near[0];
    const items = near.map((problem) => ({
      label: titleOf(problem.threat),
      description: `line ${problem.range.start.line + 1}, column ${problem.range.start.character + 1}`,
      problem,
    }));
    return (await vscode.window.showQuickPick(items, { placeHolder: "Pick the finding to accept" }))?.problem;
  };

  const accept = async (given: unknown, id?: number): Promise<void> => {
    const uri = id !== undefined && given instanceof vscode.Uri ? given : (await targetDocument(given)).uri;
    if (!vscode.workspace.isTrusted) throw new Error("Restricted Mode obeys no baseline. Trust the workspace first.");
    const { place, relPath } = folders.locate(uri);
    if (!place.uri)
      throw new Error(`${BASELINE_FILE} is for files in a folder. For others, run "plainsight baseline --user FILE".`);
    const problem = id === undefined ? await atCursor(await targetDocument(uri)) : problemOf(problems, uri, id);
    if (!problem) return;

    // An entry accepts the first of identical findings, so those before this one need theirs too.
    const all = problems.get(uri)?.problems ?? [];
    const { ruleId, digest, pieces } = problem.threat;
    const before = all.filter(
      ({ threat, range }) =>
        threat.ruleId === ruleId && threat.digest === digest && range.start.isBefore(problem.range.start),
    );
    const entries = [...before, problem].map(() => ({ ruleId, digest, pieces }));
    await rewrite(place.uri, BASELINE_FILE, (old) => place.call("withAccepted", old, relPath, entries));
    folders.configure(place);
    const also = before.length > 0 ? ", with the identical ones above it" : "";
    vscode.window.setStatusBarMessage(plain(`Plainsight: accepted in ${BASELINE_FILE}${also}`), NOTE_MS);
  };

  const turnOff = async (uri: vscode.Uri, ruleId: string): Promise<void> => {
    const { place, relPath } = folders.locate(uri);
    if (!place.uri) throw new Error(`${CONFIG_FILE} applies only to files in a folder.`);
    await rewrite(place.uri, CONFIG_FILE, (old) => place.call("withRuleOff", old, relPath, ruleId));
    folders.configure(place);
  };

  return vscode.Disposable.from(log.command(ACCEPT, accept), log.command(TURN_OFF, turnOff));
}
