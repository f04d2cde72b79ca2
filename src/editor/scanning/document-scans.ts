import * as vscode from "vscode";
import { errorMessage } from "../../system/errors";
import type { DocumentReport } from "../../scan/service/service";
import { failsRun } from "../../workspace/skipped";
import { textOf } from "./document-text";
import { CELL_SCHEME, type Folders } from "../folders";
import type { Log } from "../log";
import type { Problems } from "../findings/problems";
import { isEnabled } from "../settings";

/** The editor reports a change before it reports that the document is dirty. */
const SETTLE_MS = 150;

interface State {
  running?: Promise<unknown>;
  /** The one scan that waits for the running one. Any further request joins it. */
  queued?: Promise<DocumentReport | undefined>;
  /** Edits since the running scan took the text. */
  edits?: vscode.TextDocumentContentChangeEvent[];
  scannedVersion?: number;
  timer?: NodeJS.Timeout;
}

/** The other side of a diff, an output channel and the like are copies or views, and would only repeat problems. */
export function isScannable({ scheme }: vscode.Uri): boolean {
  if (scheme === "file" || scheme === "untitled" || scheme === CELL_SCHEME) return true;
  if (vscode.workspace.workspaceFolders?.some(({ uri }) => uri.scheme === scheme)) return true;
  return scheme !== "vscode-local-history" && vscode.workspace.fs.isWritableFileSystem(scheme) === true;
}

/** Scans documents when they are opened, saved, or reloaded from disk. */
export class DocumentScans implements vscode.Disposable {
  readonly #states = new WeakMap<vscode.TextDocument, State>();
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
      workspace.onDidCloseTextDocument(({ uri }) => {
        const inFolder = uri.scheme !== CELL_SCHEME && folders.locate(uri).place.uri;
        if (!inFolder && isScannable(uri)) problems.clear(uri);
      }),
      folders.onDidConfigure((place) =>
        workspace.textDocuments.filter(({ uri }) => folders.locate(uri).place === place).forEach(scan),
      ),
      folders.onDidRemove((folder) => {
        const held = problems.within(folder.uri);
        for (const uri of held) if (!folders.locate(uri).place.uri) problems.clear(uri);
        workspace.textDocuments.filter(({ uri }) => uri.path.startsWith(folder.uri.path)).forEach(scan);
      }),
    );
  }

  /** Scans a document and shows the result. Gives nothing for a document that Plainsight does not look at. */
  scan(document: vscode.TextDocument): Promise<DocumentReport | undefined> {
    if (!isScannable(document.uri)) return Promise.resolve(undefined);
    const state = this.#states.get(document) ?? {};
    this.#states.set(document, state);
    const start = (): Promise<DocumentReport | undefined> => {
      state.queued = undefined;
      const running = this.#run(document, state).finally(() => (state.running = undefined));
      return (state.running = running);
    };
    return state.queued ?? (state.running ? (state.queued = state.running.then(start)) : start());
  }

  async #run(document: vscode.TextDocument, state: State): Promise<DocumentReport | undefined> {
    const { uri } = document;
    const ticket = this.problems.ticket();
    if (document.isClosed) return undefined;
    if (!isEnabled(document)) return void this.problems.clear(uri, ticket);
    const { place, relPath } = this.folders.locate(uri);
    const text = await textOf(document);
    if (document.isClosed) return undefined;
    const edits: vscode.TextDocumentContentChangeEvent[] = (state.edits = []);
    state.scannedVersion = document.version;
    const report = await place
      .call("scanDocument", relPath, text, uri.scheme === "file" && !document.isDirty)
      .catch((error: unknown): DocumentReport => {
        this.log.warn(`Scanning ${relPath} failed: ${errorMessage(error)}`);
        return { reason: "scan failed", detail: errorMessage(error) };
      });
    state.edits = undefined;

    if (!("reason" in report)) {
      if (this.problems.show(uri, ticket, report)) this.problems.follow(uri, edits);
    } else if (report.reason === "ignored") this.problems.clear(uri, ticket);
    else this.problems.showSkipped(uri, ticket, report, failsRun({ path: relPath, ...report }));
    return report;
  }

  /** A document that has changed and is not dirty was reloaded, reverted or undone to its saved text. */
  #changed({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const state = this.#states.get(document);
    if (!state) return;
    if (state.edits) for (const change of contentChanges) state.edits.push(change);
    if (document.uri.scheme === CELL_SCHEME) return;
    clearTimeout(state.timer);
    state.timer = setTimeout(() => {
      if (!document.isDirty && document.version !== state.scannedVersion) void this.scan(document);
    }, SETTLE_MS);
  }

  dispose(): void {
    this.#listeners.dispose();
  }
}
