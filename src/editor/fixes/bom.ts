// The byte-order mark before `#!`. It is no part of a document's text, and an extension cannot choose the encoding of
// a save. So it is taken out of the file, at a moment when the file holds all that the document does.
import * as vscode from "vscode";
import type { Log } from "../log";

const BOM = Buffer.from("\ufeff");

export class BomRemover implements vscode.Disposable {
  readonly #waiting = new WeakSet<vscode.TextDocument>();
  readonly #listener: vscode.Disposable;

  constructor(log: Log) {
    this.#listener = vscode.workspace.onDidSaveTextDocument((document) => {
      if (this.#waiting.delete(document)) log.background("Removing a byte-order mark", this.remove(document));
    });
  }

  /** Removes the mark now, or with the next save if the document has edits. */
  async remove(document: vscode.TextDocument): Promise<void> {
    const bytes = await vscode.workspace.fs.readFile(document.uri);
    if (document.isDirty) return this.afterSave(document);
    if (BOM.equals(bytes.subarray(0, BOM.length)))
      await vscode.workspace.fs.writeFile(document.uri, bytes.subarray(BOM.length));
    // Otherwise the next save would put it back.
    await vscode.workspace.openTextDocument(document.uri, { encoding: "utf8" });
  }

  afterSave(document: vscode.TextDocument): void {
    this.#waiting.add(document);
  }

  dispose(): void {
    this.#listener.dispose();
  }
}
