import * as vscode from "vscode";
import type { DocumentReport } from "../../service/protocol";
import type { Problems } from "../findings/problems";
import { CELL_SCHEME, type Folders, type ServiceClient } from "../folders";
import type { Log } from "../log";
import { scansOnType } from "../settings";
import { DocumentScan } from "./document-scan";
import { lengthOf } from "./document-text";
import { isStagedAndShown, originalOf } from "./git-copies";

/** The pause in typing that starts a scan. It also lets the editor say whether a change has made the document dirty. */
const PAUSE_MS = 200;
/** Handing over a large document takes time, so it gets a longer pause: a second more at 10 MB. */
const UNITS_PER_MS = 10_000;

/** True for a document that stands for itself. A side of a diff, an output channel and the like are copies or views. */
export function isScannable({ scheme }: vscode.Uri): boolean {
  if (scheme === "file" || scheme === "untitled" || scheme === CELL_SCHEME) return true;
  if (vscode.workspace.workspaceFolders?.some(({ uri }) => uri.scheme === scheme)) return true;
  return scheme !== "vscode-local-history" && vscode.workspace.fs.isWritableFileSystem(scheme) === true;
}

/** Scans documents when they are opened, edited, saved, or changed on disk. */
export class DocumentScans implements vscode.Disposable {
  readonly #scans = new Map<vscode.TextDocument, DocumentScan>();
  readonly #pauses = new Map<vscode.TextDocument, NodeJS.Timeout>();
  readonly #listeners: vscode.Disposable;

  constructor(
    private readonly folders: Folders,
    private readonly problems: Problems,
    private readonly log: Log,
  ) {
    const { workspace } = vscode;
    const scan = (document: vscode.TextDocument): void => void this.scan(document);
    this.#listeners = vscode.Disposable.from(
      workspace.onDidOpenTextDocument(scan),
      workspace.onDidSaveTextDocument(scan),
      workspace.onDidSaveNotebookDocument((notebook) => notebook.getCells().forEach((cell) => scan(cell.document))),
      workspace.onDidChangeTextDocument((event) => this.#changed(event)),
      workspace.onDidCloseTextDocument((document) => this.#close(document)),
      vscode.window.tabGroups.onDidChangeTabs(() => this.#followTabs()),
      folders.onDidConfigure((place) => this.#rescan(place)),
      folders.onDidReclass(({ place, relPaths }) => this.#rescan(place, relPaths)),
      folders.onDidRemove((folder) => {
        const held = problems.within(folder.uri);
        for (const uri of held) if (!folders.locate(uri).place.uri) problems.clear(uri);
        workspace.textDocuments.filter(({ uri }) => uri.path.startsWith(folder.uri.path)).forEach(scan);
      }),
    );
  }

  /** Scans a document and shows the result. Gives nothing for a document that Plainsight does not look at. */
  async scan(document: vscode.TextDocument): Promise<DocumentReport | undefined> {
    return this.#scanOf(document)?.result();
  }

  /** Scans a place's documents, or some of them, because what applies to them has changed. */
  #rescan(place: ServiceClient, relPaths?: string[]): void {
    for (const document of vscode.workspace.textDocuments) {
      const located = this.folders.locate(document.uri);
      if (located.place !== place || relPaths?.includes(located.relPath) === false) continue;
      this.#scans.get(document)?.forgetFile();
      void this.scan(document);
    }
  }

  /** Scans the documents whose files have changed since their bytes were scanned. */
  followFiles(): void {
    for (const scan of this.#scans.values()) this.log.background("Checking an open file", scan.followFile());
  }

  /** Why a document must not be edited on the user's behalf, if it must not. */
  async whyNoEdits(document: vscode.TextDocument): Promise<string | undefined> {
    if (!(await this.#scans.get(document)?.isMisread())) return undefined;
    return `The editor reads this file as ${document.encoding}, which does not fit its bytes, so saving an edit could damage it. Use "Reopen with Encoding" first.`;
  }

  #scanOf(document: vscode.TextDocument): DocumentScan | undefined {
    if (document.isClosed || !(isScannable(document.uri) || isStagedAndShown(document.uri))) return undefined;
    const scan = this.#scans.get(document) ?? new DocumentScan(document, this.folders, this.problems, this.log);
    this.#scans.set(document, scan);
    return scan;
  }

  /** A document that has changed and is not dirty was reloaded, reverted or undone to its saved text. */
  #changed({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const scan = this.#scans.get(document);
    if (!scan) return;
    scan.edited(contentChanges);
    const paused = (): void => {
      if (scan.isCurrent) return;
      const typing = document.isDirty || document.isUntitled || document.uri.scheme === CELL_SCHEME;
      if (!typing || scansOnType(document)) void scan.start(typing ? "typing" : "request");
    };
    clearTimeout(this.#pauses.get(document));
    this.#pauses.set(document, setTimeout(paused, PAUSE_MS + lengthOf(document) / UNITS_PER_MS));
  }

  /** A copy's document may open before its tab does, and stay open after it. */
  #followTabs(): void {
    for (const document of vscode.workspace.textDocuments) {
      if (!originalOf(document.uri)) continue;
      const [shown, scanned] = [isStagedAndShown(document.uri), this.#scans.has(document)];
      if (shown && !scanned) void this.scan(document);
      else if (scanned && !shown) this.#close(document);
    }
  }

  /** The problems of a file in a folder outlive its document. */
  #close(document: vscode.TextDocument): void {
    const { uri } = document;
    const scan = this.#scans.get(document);
    clearTimeout(this.#pauses.get(document));
    this.#pauses.delete(document);
    this.#scans.delete(document);
    const stays = uri.scheme !== CELL_SCHEME && !originalOf(uri) && this.folders.locate(uri).place.uri;
    if (!scan || stays) return;
    scan.cancel();
    this.problems.clear(uri);
  }

  dispose(): void {
    this.#listeners.dispose();
    this.#pauses.forEach((pause) => clearTimeout(pause));
  }
}
