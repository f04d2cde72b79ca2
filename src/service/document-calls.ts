import { classifyFile, type FileClass, type FileInfo } from "../detect/file-class";
import { cleanResult } from "../detect/result";
import { decode } from "../encoding";
import { errorMessage } from "../system/errors";
import { pathIn } from "../system/paths";
import { readError, tooLarge, type Skip } from "../sources/skipped";
import type { Workspace } from "../scan/workspace";
import { Documents, readSaved, type Saved } from "./documents";
import { asText, pathOf, type Content } from "./handed-over";
import type { ServiceState } from "./state";
import type { DocumentOptions, DocumentReport, DocumentResult } from "./protocol";
import type { Shown } from "./verdict";

interface Request {
  workspace: Workspace;
  file: FileInfo;
  shown: Shown;
  signal: AbortSignal;
}

/** Scans one text that the editor hands over. */
export class DocumentCalls {
  readonly #documents: Documents;
  readonly #imported = new Set<string>();

  constructor(private readonly state: ServiceState) {
    this.#documents = new Documents(state.memory, state.rules);
  }

  /** @param saved There is a file, whose bytes count as well. */
  scanDocument(
    relPath: string,
    content: Content,
    saved: boolean,
    options: DocumentOptions = {},
  ): Promise<DocumentReport> {
    return this.#judge(relPath, content, options, async ({ workspace, file, shown, signal }) => {
      const { memory, lookups } = this.state;
      const { maxFileSize } = workspace.config;
      const onDisk = saved && workspace.onDisk ? pathIn(workspace.root, file.path) : undefined;
      const source = onDisk ?? options.file;
      let held: Saved | undefined = options.bytes && { bytes: options.bytes, stat: null };
      let fault: Skip | undefined;
      try {
        if (source !== undefined) held = readSaved(source, maxFileSize);
        if (held ? held.bytes.length > maxFileSize : source !== undefined) return tooLarge(maxFileSize);
      } catch (error) {
        fault = readError(error);
      }
      const { quiet } = options;
      const records = onDisk === undefined ? undefined : (workspace.cache ?? memory);
      const { verdict, lookup, stored } = await this.#documents.scan({
        file,
        shown,
        saved: held,
        records,
        quiet,
        signal,
      });
      if (!quiet) {
        if (lookup === "hit") lookups.hits++;
        else lookups.misses[lookup]++;
      }
      void stored?.then(() => workspace.cache?.maintain()).then(() => this.state.report());
      await this.state.report();
      return fault?.reason === "unreadable"
        ? { ...verdict, unchecked: `the file cannot be read: ${fault.detail}` }
        : verdict;
    });
  }

  /** Scans text that is being edited. It uses no cache, and counts as no lookup. */
  scanTyped(relPath: string, content: Content, options: DocumentOptions = {}): Promise<DocumentReport> {
    return this.#judge(relPath, content, options, ({ file, shown, signal }) =>
      this.state.rules.run({ size: shown.text.length, signal }, "judgeText", file, shown),
    );
  }

  /** Scans a file of a virtual folder, as a walk would. */
  async scanBytes(relPath: string, bytes: Uint8Array): Promise<DocumentReport> {
    const { selection, config, classOf } = await this.state.workspace;
    if (!selection.includes(relPath, false)) return { reason: "ignored" };
    if (bytes.length > config.maxFileSize) return tooLarge(config.maxFileSize);
    const decoded = decode(Buffer.from(bytes), classOf(relPath) === "agent");
    if (typeof decoded === "string") return { reason: decoded };
    return this.scanDocument(relPath, decoded.text, false, { encoding: decoded.bom ? "utf8bom" : "utf8" });
  }

  /** What comes before and after any scan of a document. */
  #judge(
    given: string,
    content: Content,
    { job, encoding = "utf8", noise, cell }: DocumentOptions,
    scan: (request: Request) => Promise<DocumentReport>,
  ): Promise<DocumentReport> {
    return this.state.runJob(job, async (signal) => {
      const text = asText(content);
      const workspace = await this.state.workspace;
      const path = pathOf(workspace, given);
      if (!workspace.selection.includes(path, true)) return { reason: "ignored" };
      const file = { path, fileClass: await this.#classOf(workspace, path), bom: encoding === "utf8bom" };
      const { maxFileSize } = workspace.config;
      const found =
        text.length > maxFileSize
          ? tooLarge(maxFileSize)
          : await scan({ workspace, file, shown: { text, encoding, noise }, signal }).catch((error: unknown): Skip => {
              signal.throwIfAborted();
              return { reason: "scan failed", detail: errorMessage(error) };
            });
      const report = (result: DocumentResult): DocumentResult =>
        cell ? workspace.policy.apply(path, result) : workspace.report(path, result);
      const agentFile = file.fileClass === "agent";
      if (!("reason" in found)) return { ...report(found), noise: found.noise, agentFile };
      return { ...found, agentFile, byName: report(cleanResult()) };
    });
  }

  /** Only a walk tells whether an agent file imports this one. A save does not wait for it: it is scanned again if so. */
  async #classOf(workspace: Workspace, path: string): Promise<FileClass> {
    const knowing = workspace.knowClasses().catch(() => undefined);
    // Under new settings it most likely still is imported, and its findings should not flicker.
    if (this.#imported.has(path)) await knowing;
    const fileClass = workspace.classOf(path);
    if (fileClass === classifyFile(path)) this.#imported.delete(path);
    else this.#imported.add(path);
    void knowing.then(() => workspace.classOf(path) !== fileClass && this.state.events.reclassed([path]));
    return fileClass;
  }
}
