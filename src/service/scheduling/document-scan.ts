import fs from "node:fs/promises";
import { cleanResult } from "../../detect/result";
import { failsRun } from "../../sources/skipped";
import { errorMessage, isMissing } from "../../system/errors";
import { identityOf } from "../../system/file-io";
import type { DocumentOptions, DocumentReport } from "../protocol";
import type { Clients, ServiceClient } from "./clients";
import type { Editor, OpenFile, TextEdit } from "./editor";
import type { FileVerdict, Verdicts } from "./verdicts";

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
  edits?: TextEdit[];
  cancel?: () => void;
  overtaken?: boolean;
}

/** What the last scan of the file's bytes left for the scans of typed text. */
interface OnDisk {
  identity: string;
  findings: number;
  skip: FileVerdict["skip"];
  /** Some of its findings are not in the text as shown. */
  differs: boolean;
  /** Other settings apply now, or another class. */
  outdated?: boolean;
}

/** The scans of one open file, of which one runs at a time. */
export class DocumentScan {
  #running: Run | undefined;
  /** The one scan that waits for the running one. Any further request joins it. */
  #queued: { cause: Cause; answer: Answer } | undefined;
  /** What the last scan saw. */
  #seen: { version?: number; encoding?: string; dirty?: boolean } = {};
  #onDisk: OnDisk | undefined;
  /** Present while the editor misreads the file. */
  #noise: string[] | undefined;
  /** The verdict is what a scan of the closed file would give. */
  #asClosed = false;
  #closed = false;

  constructor(
    readonly document: OpenFile,
    private readonly editor: Editor,
    private readonly clients: Clients,
    private readonly verdicts: Verdicts,
  ) {}

  /** False if the document is not as the last scan saw it. */
  get isCurrent(): boolean {
    const { version, encoding, isDirty } = this.document;
    return version === this.#seen.version && encoding === this.#seen.encoding && (isDirty || !this.#seen.dirty);
  }

  /** A setting for one language does not reach agent files: opening one must not take its findings away. */
  get scope(): "all" | "agentFiles" | "off" {
    const { place } = this.#located;
    if (this.clients.isOwn(this.document.uri) || this.document.isEnabled()) return "all";
    return this.editor.isEnabled(place.uri) ? "agentFiles" : "off";
  }

  /** Scans and shows the result. A scan of an older text is cancelled, and its callers get this result. */
  start(cause: Cause): Answer {
    const running = this.#running;
    if (!running) return this.#begin(cause);
    if (running.version !== this.document.version) this.#cancel();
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

  async settled(): Promise<void> {
    for (let next; (next = this.#queued ?? this.#running);) await next.answer;
  }

  /** Ends the scans. Tells whether the verdict that they leave holds for the closed file. */
  async close(): Promise<boolean> {
    const holds = this.#asClosed && !this.#running;
    this.#closed = true;
    this.#cancel();
    return holds && (await this.#identity()) === this.#onDisk?.identity;
  }

  #cancel(): void {
    if (!this.#running) return;
    this.#running.overtaken = true;
    this.#running.cancel?.();
  }

  edited(edit: TextEdit): void {
    this.#running?.edits?.push(edit);
  }

  /** Makes the next scan look at the file's bytes, whatever has been typed. */
  forgetFile(): void {
    if (this.#onDisk) this.#onDisk.outdated = true;
    this.#cancel();
  }

  /** The editor does not reload a document that is dirty, or whose file is excluded from its watcher. */
  async followFile(): Promise<void> {
    if (this.document.uri.scheme !== "file" || this.scope === "off") return;
    const identity = await this.#identity();
    if (this.#closed || identity === this.#onDisk?.identity || identity === this.#running?.file) return;
    this.verdicts.outdate(this.document.uri);
    await this.start("file changed");
  }

  async isMisread(): Promise<boolean> {
    if (!this.isCurrent && !this.document.isDirty) void this.start("file changed");
    await this.settled();
    return this.#noise !== undefined;
  }

  get #located(): { place: ServiceClient; relPath: string } {
    const { uri, copyOf, ending } = this.document;
    const { place, relPath } = this.clients.locate(copyOf ?? uri);
    return { place, relPath: relPath + ending };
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
    const { document, verdicts, scope } = this;
    const { uri, copyOf, isUntitled } = document;
    const ticket = verdicts.ticket();
    if (this.#closed) return undefined;
    this.#asClosed = false;
    if (scope === "off") return void verdicts.clear(uri, ticket);
    const { place, relPath } = this.#located;
    const identity = (run.file = await this.#identity());
    let read;
    while (read === undefined && !run.overtaken) read = await document.read();
    if (read === undefined) return undefined;

    const { version, encoding, isDirty: dirty } = document;
    Object.assign(run, { version, edits: [] });
    this.#seen = { version, encoding, dirty };
    const edited = dirty && identity === this.#onDisk?.identity ? this.#onDisk : undefined;
    const typed = isUntitled || (edited !== undefined && !edited.outdated);
    const options: DocumentOptions = {
      job: ticket,
      encoding,
      dirty,
      noise: dirty ? this.#noise : undefined,
      agentFilesOnly: scope === "agentFiles",
    };
    let report: DocumentReport;
    try {
      if (!typed) Object.assign(options, await this.#source(place));
      if (run.overtaken) return undefined;
      run.cancel = () => this.editor.log.background("Cancelling", place.call("cancel", ticket));
      const quiet = cause === "file changed" || copyOf !== undefined || dirty;
      report = await (typed
        ? place.call("scanTyped", relPath, read.content, options)
        : place.call("scanDocument", relPath, read.content, uri.scheme === "file", { ...options, quiet }));
    } catch (error) {
      report = { reason: "scan failed", detail: errorMessage(error) };
    }
    if (run.overtaken) return undefined;

    if ("reason" in report && report.reason === "scan failed")
      this.editor.log.warn(`Scanning ${relPath} failed: ${report.detail}`);
    // Without a verdict on its bytes, a document in a code page cannot be told from a misread one.
    if (!("reason" in report)) this.#noise = report.noise;
    else if (!typed && !encoding.startsWith("utf8")) this.#noise = [];

    // What only the file has is what the edits took out.
    if (edited && !edited.differs && !("reason" in report))
      report.threats = report.threats.filter(({ onDisk }) => !onDisk);
    const verdict = { ...verdictOf(report, relPath), uri, copyOf, cells: read.cells, edits: run.edits, typed };
    const { result, skip } = verdict;
    if (!typed) {
      const findings = "reason" in report ? 0 : (report.findingsOnDisk ?? result.threats.length);
      this.#onDisk = { identity, findings, skip, differs: result.threats.some(({ onDisk }) => onDisk) };
    }
    if (dirty && this.#onDisk && verdict.agentFile) {
      // An agent reads the file, and not the edits.
      if (result.threats.length === 0 && !this.#onDisk.differs) verdict.untilSaved = this.#onDisk.findings;
      verdict.skip ??= this.#onDisk.skip;
    }
    this.#asClosed = !dirty && scope === "all" && !read.cells && !this.#onDisk?.differs && encoding.startsWith("utf");
    const gone = identity === GONE && !dirty;
    if (gone || (skip?.reason === "ignored" && !verdict.agentFile)) verdicts.clear(uri, ticket);
    else verdicts.set(verdict, ticket);
    return report;
  }

  /** Where the service finds the bytes, if not below its root. */
  async #source(place: ServiceClient): Promise<DocumentOptions> {
    const { uri, encoding } = this.document;
    if (uri.scheme === "file") return place === this.clients.outside ? { file: uri.fsPath } : {};
    // Fetching them may be slow, and text that was read as UTF-8 has lost nothing.
    return encoding.startsWith("utf8") ? {} : { bytes: await this.editor.readFile(uri) };
  }
}

function verdictOf(report: DocumentReport, path: string): Omit<FileVerdict, "uri"> {
  if (!("reason" in report)) {
    const { unchecked: detail, agentFile } = report;
    return {
      result: report,
      agentFile,
      skip: detail === undefined ? undefined : { reason: "too complex", detail, serious: true },
    };
  }
  const { byName = cleanResult(), agentFile, ...why } = report;
  const serious = failsRun({ path, ...why, hidesAgentFiles: agentFile });
  return { result: byName, agentFile, skip: { ...why, serious } };
}
