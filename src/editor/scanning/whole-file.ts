// A file as an agent gets it: all of it, and decoded from its bytes, whatever the editor makes of them.
import * as vscode from "vscode";
import { decode, type Decoded } from "../../encoding";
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
export function showsItsBytes({ encoding, isUntitled }: vscode.TextDocument): boolean {
  return isUntitled || encoding.startsWith("utf8");
}

async function decodedFile(uri: vscode.Uri): Promise<Decoded | undefined> {
  const decoded = decode(Buffer.from(await vscode.workspace.fs.readFile(uri)), true);
  return typeof decoded === "string" ? undefined : decoded;
}

/** The text of a file that the editor misreads. Edits do not count then: the misreading has lost what they would save. */
async function misreadText({ uri, encoding }: vscode.TextDocument): Promise<string | undefined> {
  const file = await decodedFile(uri);
  if (!file || file.encoding === encoding) return undefined;
  // In a file that is not Unicode, U+FFFD stands for each byte of the code page.
  const differs = `${file.encoding} ${encoding}`.includes("utf16") || /[\x80-\ufffc]/.test(file.text);
  return differs ? file.text : undefined;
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
    return { place, relPath, content: saved?.text ?? contentOfNotebook(notebook) };
  }
  const document = await vscode.workspace.openTextDocument(uri);
  const content = (showsItsBytes(document) ? undefined : await misreadText(document)) ?? (await textOf(document));
  return { ...folders.locateDocument(document), content };
}
