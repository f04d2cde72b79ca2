import fs from "node:fs/promises";
import * as vscode from "vscode";
import { cleanResult } from "../../detect/result";
import type { DocumentOptions, DocumentReport } from "../../service/protocol";
import { errorMessage, isMissing } from "../../system/errors";
import { identityOf } from "../../system/file-io";
import { failsRun } from "../../sources/skipped";
import type { Problems } from "../findings/problems";
import { CELL_SCHEME, type Folders } from "../folders";
import type { Log } from "../log";
import { isEnabled } from "../settings";
import { textUnlessEdited } from "./document-text";
import { originalOf } from "./git-copies";

/** Why a scan is asked for. Only a `request` counts in the hit rate. */
export type Cause = "request" | "typing" | "file changed";

/** The identity of a file that has been deleted or moved. Its document can stay open long after. */
const GONE = "gone";

type Answer = Promise<DocumentReport | undefined>;

interface Run {
  answer: Answer;
  /** The version of the document that it is about. */
  version: number;
  /** The identity that the file had when it began. */
  file?: string;
  /** Edits since it took the text. */
  edits?: vscode.TextDocumentContentChangeEvent[];
  cancel?: () => void;
  overtaken?: boolean;
}

/** The scans of one open document, of which one runs at a time. */
export class DocumentScan {
  #running: Run | undefined;
  /** The one scan that waits for the running one. Any further request joins it. */
  #queued: { cause: Cause; answer: Answer } | undefined;
  /** What the last scan saw. `file` is the file's identity when its bytes were last scanned. */
  #seen: { version?: number; encoding?: string; dirty?: boolean; file?: string } = {};
  /** Present while the editor misreads the file. */
  #noise: string[] | undefined;

  constructor(
    readonly document: vscode.TextDocument,
    private readonly folders: Folders,
    private readonly problems: Problems,
    private readonly log: Log,
  ) {}

  /** False if the document is not as the last scan saw it. */
  get isCurrent(): boolean {
    const { version, encoding, isDirty } = this.document;
    return version === this.#seen.version && encoding === this.#seen.encoding && (isDirty || !this.#seen.dirty);
  }

  /** Scans and shows the result. A scan of an older text is cancelled, and its callers get this result. */
  start(cause: Cause): Answer {
    const running = this.#running;
    if (!running) return this.#begin(cause);
    if (running.version !== this.document.version) this.cancel();
    const queued = (this.#queued ??= { cause, answer: running.answer.then((): Answer => this.#begin(queued.cause)) });
    if (cause === "request" || queued.cause === "typing") queued.cause = cause;
    return queued.answer;
  }

  /** The result of the newest scan among this one and those that overtake it. */
  async result(): Answer {
    let report = await this.start("request");
    for (let next; !report && (next = this.#queued ?? this.#running);) report = await next.answer;
    return report;
  }

  cancel(): void {
    if (!this.#running) return;
    this.#running.overtaken = true;
    this.#running.cancel?.();
  }

  edited(changes: readonly vscode.TextDocumentContentChangeEvent[]): void {
    for (const change of changes) this.#running?.edits?.push(change);
  }

  /** Makes the next scan look at the file's bytes, whatever has been typed. */
  forgetFile(): void {
    if (this.problems.get(this.document.uri)?.problems.some(({ onDisk }) => onDisk)) this.#seen.file = undefined;
  }

  /** The editor does not reload a document that is dirty, or whose file is excluded from its watcher. */
  async followFile(): Promise<void> {
    if (this.document.uri.scheme !== "file") return;
    const identity = await this.#identity();
    if (identity !== this.#seen.file && identity !== this.#running?.file) await this.start("file changed");
  }

  async isMisread(): Promise<boolean> {
    if (!this.isCurrent && !this.document.isDirty) void this.start("file changed");
    for (let next; (next = this.#queued ?? this.#running);) await next.answer;
    return this.#noise !== undefined;
  }

  get #hasFile(): boolean {
    return !this.document.isUntitled && this.document.uri.scheme !== CELL_SCHEME;
  }

  /** Empty if the file is not on a disk, or cannot be reached. */
  async #identity(): Promise<string> {
    const { scheme, fsPath } = this.document.uri;
    return scheme === "file" ? fs.stat(fsPath).then(identityOf, (error) => (isMissing(error) ? GONE : "")) : "";
  }

  #begin(cause: Cause): Answer {
    this.#queued = undefined;
    const run: Run = { version: this.document.version, answer: Promise.resolve(undefined) };
    this.#running = run;
    return (run.answer = this.#scan(run, cause).finally(() => (this.#running = undefined)));
  }

  async #scan(run: Run, cause: Cause): Answer {
    const { document, problems } = this;
    const { uri } = document;
    const ticket = problems.ticket();
    if (document.isClosed) return undefined;
    if (!isEnabled(document)) return void problems.clear(uri, ticket);
    const { place, relPath } = this.folders.locateDocument(document);
    const copyOf = originalOf(uri);
    const identity = (run.file = await this.#identity());
    let text;
    while (text === undefined && !run.overtaken && !document.isClosed) text = await textUnlessEdited(document);
    if (text === undefined) return undefined;

    const { version, encoding, isDirty: dirty } = document;
    Object.assign(run, { version, edits: [] });
    Object.assign(this.#seen, { version, encoding, dirty });
    const typed = this.#hasFile ? dirty && identity === this.#seen.file : document.isUntitled || cause === "typing";
    const options: DocumentOptions = {
      job: ticket,
      encoding,
      noise: dirty ? this.#noise : undefined,
      cell: uri.scheme === CELL_SCHEME,
    };
    let report: DocumentReport;
    try {
      if (!typed && this.#hasFile) Object.assign(options, await this.#source(place.uri));
      if (run.overtaken) return undefined;
      run.cancel = () => this.log.background("Cancelling", place.call("cancel", ticket));
      const quiet = cause === "file changed" || copyOf !== undefined || (dirty && this.#hasFile);
      report = await (typed
        ? place.call("scanTyped", relPath, text, options)
        : place.call("scanDocument", relPath, text, uri.scheme === "file", { ...options, quiet }));
    } catch (error) {
      if (run.overtaken) return undefined;
      report = { reason: "scan failed", detail: errorMessage(error) };
    }

    if (!typed) this.#seen.file = identity;
    const shown = { edits: run.edits, typed, copyOf, agentFile: report.agentFile };
    if (identity === GONE && !dirty) problems.clear(uri, ticket);
    else if (!("reason" in report)) {
      this.#noise = report.noise;
      problems.show(uri, ticket, report, shown);
    } else if (report.reason === "ignored") problems.clear(uri, ticket);
    else {
      if (report.reason === "scan failed") this.log.warn(`Scanning ${relPath} failed: ${report.detail}`);
      // Without a verdict on its bytes, a document in a code page cannot be told from a misread one.
      if (!typed && !encoding.startsWith("utf8")) this.#noise = [];
      const { byName = cleanResult(), agentFile, ...why } = report;
      const skip = { ...why, serious: failsRun({ path: relPath, ...why, hidesAgentFiles: agentFile }) };
      problems.show(uri, ticket, byName, { ...shown, skip });
    }
    return report;
  }

  /** Where the service finds the bytes, if not in its folder. */
  async #source(folder: vscode.Uri | undefined): Promise<DocumentOptions> {
    const { uri } = this.document;
    if (uri.scheme === "file") return folder ? {} : { file: uri.fsPath };
    // Fetching them may be slow, and text that was read as UTF-8 has lost nothing.
    return this.document.encoding.startsWith("utf8") ? {} : { bytes: await vscode.workspace.fs.readFile(uri) };
  }
}
