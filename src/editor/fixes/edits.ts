// The steps that all changes share. Each change is one edit, and so one undo step.
import * as vscode from "vscode";
import type { Edit } from "../../detect/types";
import type { Problem, Problems } from "../findings/problems";

export const GONE = "That text has changed since it was scanned, so nothing was done.";

export function problemOf(problems: Problems, uri: vscode.Uri, id: number): Problem {
  const problem = problems.get(uri)?.problems.find((it) => it.id === id);
  if (!problem) throw new Error(GONE);
  return problem;
}

/** The problems that a selection touches or, since an invisible character is hard to put the cursor on, those of its line. */
export function problemsAt(all: Problem[], range: vscode.Range): Problem[] {
  const touched = all.filter((problem) => problem.range.intersection(range));
  return touched.length > 0 ? touched : all.filter((problem) => problem.range.start.line === range.start.line);
}

/** Plans edits for a document, and applies them only if it has not changed meanwhile. Returns false if there are none. */
export async function applyPlanned(document: vscode.TextDocument, plan: () => Promise<Edit[]>): Promise<boolean> {
  const { version } = document;
  const edits = await plan();
  if (edits.length === 0) return false;
  if (document.version !== version) throw new Error(GONE);
  const change = new vscode.WorkspaceEdit();
  for (const { start, end, text } of edits)
    change.replace(document.uri, new vscode.Range(document.positionAt(start), document.positionAt(end)), text);
  // VS Code sends the version along, and refuses the edit if the document has moved on meanwhile.
  if (!(await vscode.workspace.applyEdit(change))) throw new Error("The file could not be edited.");
  return true;
}

/** Changes and saves a file at a folder's root, or makes it. `change` gets "" if there is none yet. */
export async function rewrite(root: vscode.Uri, name: string, change: (old: string) => Promise<string>): Promise<void> {
  const file = vscode.Uri.joinPath(root, name);
  if (await vscode.workspace.fs.stat(file).then(Boolean, () => false)) {
    const document = await vscode.workspace.openTextDocument(file);
    const old = document.getText();
    await applyPlanned(document, async () => [{ start: 0, end: old.length, text: await change(old) }]);
    if (document.isDirty && !(await document.save())) throw new Error(`${name} could not be saved.`);
  } else {
    const creation = new vscode.WorkspaceEdit();
    creation.createFile(file, { contents: Buffer.from(await change("")) });
    if (!(await vscode.workspace.applyEdit(creation))) throw new Error(`${name} could not be created.`);
  }
}
