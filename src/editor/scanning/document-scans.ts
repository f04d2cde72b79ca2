import * as vscode from "vscode";
import type { DocumentReport } from "../../service/protocol";
import type { OpenFileScans } from "../../service/scheduling/open-file-scans";
import { isStagedAndShown, originalOf } from "./git-copies";
import { CELL_SCHEME, notebookOf } from "./notebooks";
import { OpenNotebook, OpenText } from "./open-files";

/** True for a document that stands for itself. A side of a diff, an output channel and the like are copies or views. */
export function isScannable({ scheme }: vscode.Uri): boolean {
  if (scheme === "file" || scheme === "untitled" || scheme === CELL_SCHEME) return true;
  if (vscode.workspace.workspaceFolders?.some(({ uri }) => uri.scheme === scheme)) return true;
  return scheme !== "vscode-local-history" && vscode.workspace.fs.isWritableFileSystem(scheme) === true;
}

function isShownAsText(key: string): boolean {
  return vscode.window.tabGroups.all.some(({ tabs }) =>
    tabs.some(({ input }) => input instanceof vscode.TabInputText && input.uri.toString() === key),
  );
}

/** A cell is scanned as a part of its notebook. */
function fileOf(uri: vscode.Uri): vscode.Uri {
  return (uri.scheme === CELL_SCHEME && notebookOf(uri)?.uri) || uri;
}

/** Tells the scheduler which files are open, and what is done to them. */
export class DocumentScans {
  readonly #texts = new Map<string, vscode.TextDocument>();
  readonly #files = new Map<string, OpenText | OpenNotebook>();

  constructor(private readonly scans: OpenFileScans) {}

  listen(): vscode.Disposable {
    const { workspace } = vscode;
    const opened = (document: vscode.TextDocument): void => {
      if (document.uri.scheme === CELL_SCHEME) return;
      this.#texts.set(document.uri.toString(), document);
      this.#follow(document.uri);
    };
    const closed = ({ uri }: vscode.TextDocument): void => {
      if (this.#texts.delete(uri.toString())) this.#follow(uri);
    };
    workspace.notebookDocuments.forEach(({ uri }) => this.#follow(uri));
    workspace.textDocuments.forEach(opened);
    return vscode.Disposable.from(
      workspace.onDidOpenTextDocument(opened),
      workspace.onDidCloseTextDocument(closed),
      workspace.onDidSaveTextDocument(({ uri }) => this.scans.scan(uri)),
      workspace.onDidChangeTextDocument(({ document: { uri }, contentChanges: changes }) => {
        const file = this.#files.get(fileOf(uri).toString());
        if (file instanceof OpenNotebook && changes.length > 0) file.version++;
        if (file) this.scans.edited(file.uri, { uri, changes });
      }),
      workspace.onDidOpenNotebookDocument(({ uri }) => this.#follow(uri)),
      workspace.onDidCloseNotebookDocument((notebook) => this.#follow(notebook.uri, notebook)),
      workspace.onDidSaveNotebookDocument(({ uri }) => this.scans.scan(uri)),
      workspace.onDidChangeNotebookDocument(({ notebook }) => {
        const file = this.#files.get(notebook.uri.toString());
        if (!(file instanceof OpenNotebook)) return;
        file.version++;
        this.scans.edited(file.uri);
      }),
      // A document may open before its tab does, and stay open after it.
      vscode.window.tabGroups.onDidChangeTabs(() => {
        const copies = [...this.#texts.values()].filter(({ uri }) => originalOf(uri));
        for (const { uri } of [...copies, ...workspace.notebookDocuments]) this.#follow(uri);
      }),
    );
  }

  /** Scans a document's file and shows the result. Gives nothing for a document that Plainsight does not look at. */
  async scan({ uri }: { uri: vscode.Uri }): Promise<DocumentReport | undefined> {
    return this.scans.scan(fileOf(uri));
  }

  /** False if a setting turns scanning off for this open file. */
  isOn(uri: vscode.Uri): boolean {
    return this.scans.isOn(fileOf(uri));
  }

  /** Why a document must not be edited on the user's behalf, if it must not. */
  async whyNoEdits(document: vscode.TextDocument): Promise<string | undefined> {
    if (!(await this.scans.isMisread(fileOf(document.uri)))) return undefined;
    return `The editor reads this file as ${document.encoding}, which does not fit its bytes, so saving an edit could damage it. Use "Reopen with Encoding" first.`;
  }

  /** A file can be open as a notebook and as text at once. The text speaks for it only while a tab shows that. */
  #follow(uri: vscode.Uri, closing?: vscode.NotebookDocument): void {
    const key = uri.toString();
    const text = this.#texts.get(key);
    const notebook = notebookOf(uri);
    const asNotebook = notebook && notebook !== closing && isScannable(uri) && !(text && isShownAsText(key));
    const asText = text && (isScannable(uri) || isStagedAndShown(uri));
    if (this.#files.get(key)?.source === (asNotebook ? notebook : asText ? text : undefined)) return;
    const file = asNotebook ? new OpenNotebook(notebook) : asText ? new OpenText(text) : undefined;
    if (file) {
      this.#files.set(key, file);
      this.scans.open(file);
    } else {
      this.#files.delete(key);
      this.scans.close(uri);
    }
  }
}
