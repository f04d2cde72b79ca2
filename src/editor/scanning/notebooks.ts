import * as vscode from "vscode";
import type { NotebookContent } from "../../service/protocol";
import { languageEnding } from "./endings";

export const CELL_SCHEME = "vscode-notebook-cell";
/** Outputs of these types are pictures and the like, which a notebook's file holds in base64. */
const NOT_TEXT = /^(?:image\/(?!svg)|audio\/|video\/|application\/pdf)/;

/** The open notebook that is this file, or that has this cell. */
export function notebookOf(uri: vscode.Uri): vscode.NotebookDocument | undefined {
  const key = uri.toString();
  const candidates = vscode.workspace.notebookDocuments.filter((it) => it.uri.path === uri.path);
  if (uri.scheme !== CELL_SCHEME) return candidates.find((it) => it.uri.toString() === key);
  // Git's copy of a notebook has the same path.
  if (candidates.length === 1) return candidates[0];
  return candidates.find((it) => it.getCells().some(({ document }) => document.uri.toString() === key));
}

/** All the text that the editor holds of a notebook. */
export function contentOfNotebook(notebook: vscode.NotebookDocument): NotebookContent {
  return {
    metadata: JSON.stringify(notebook.metadata),
    cells: notebook.getCells().map(({ kind, document, metadata, outputs }) => ({
      isMarkdown: kind === vscode.NotebookCellKind.Markup,
      ending: languageEnding(document.languageId),
      text: document.getText(),
      metadata: JSON.stringify(metadata),
      // An item may be a view of a far larger buffer, all of which would go to the scanner's thread.
      outputs: outputs.flatMap(({ items }) =>
        items.flatMap(({ mime, data }) => (NOT_TEXT.test(mime) ? [] : { mime, data: new Uint8Array(data) })),
      ),
    })),
  };
}
