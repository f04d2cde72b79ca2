// A file as an agent gets it: all of it, and decoded from its bytes, whatever the editor makes of them.
import * as vscode from "vscode";
import { decode } from "../../encoding";
import type { Content } from "../../service/protocol";
import type { Folders, ServiceClient } from "../folders";
import { textOf } from "./document-text";
import { contentOfNotebook, notebookOf } from "./notebooks";

export { notebookOf };

/** The file of the active editor. For a cell, that is its notebook. */
export function activeFile(): vscode.Uri | undefined {
  const uri = vscode.window.activeTextEditor?.document.uri;
  return uri ? (notebookOf(uri)?.uri ?? uri) : vscode.window.activeNotebookEditor?.notebook.uri;
}

/** The documents that hold what can be edited of a file: its own, or one for each cell of a notebook. */
export async function documentsOf(uri: vscode.Uri): Promise<vscode.TextDocument[]> {
  const cells = notebookOf(uri)?.getCells();
  return cells?.map(({ document }) => document) ?? [await vscode.workspace.openTextDocument(uri)];
}

/** False if an agent may read other text than the document has: `files.encoding` can be anything. */
export function showsItsBytes({ encoding, isDirty, isUntitled }: vscode.TextDocument): boolean {
  return isDirty || isUntitled || encoding.startsWith("utf8");
}

async function decodedFile(uri: vscode.Uri): Promise<string | undefined> {
  const decoded = decode(Buffer.from(await vscode.workspace.fs.readFile(uri)), true);
  return typeof decoded === "string" ? undefined : decoded.text;
}

/** All of a file's text, edits that are not saved included, with the service and the path to hand it to. */
export async function wholeFile(
  folders: Folders,
  uri: vscode.Uri,
): Promise<{ place: ServiceClient; relPath: string; content: Content }> {
  const notebook = notebookOf(uri);
  if (notebook) {
    const { place, relPath } = folders.locate(notebook.uri);
    const saved = notebook.isDirty || notebook.isUntitled ? undefined : await decodedFile(notebook.uri);
    return { place, relPath, content: saved ?? contentOfNotebook(notebook) };
  }
  const document = await vscode.workspace.openTextDocument(uri);
  const content = (showsItsBytes(document) ? undefined : await decodedFile(uri)) ?? (await textOf(document));
  return { ...folders.locateDocument(document), content };
}
