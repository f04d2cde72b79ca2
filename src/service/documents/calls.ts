import { classifyFile, type FileClass, type FileInfo } from "../../detect/file-class";
import { cleanResult } from "../../detect/result";
import { decode } from "../../encoding";
import { isContainer } from "../../scan/containers";
import type { Workspace } from "../../scan/workspace";
import { describeSkip, readError, tooLarge, type Skip } from "../../sources/skipped";
import { errorMessage } from "../../system/errors";
import { pathIn } from "../../system/paths";
import { Documents, readSaved, type Saved } from "./lookup";
import { asText, isNotebook, pathOf } from "../handed-over";
import { withoutMembers } from "../members";
import type { Content, DocumentOptions, DocumentReport, DocumentResult } from "../protocol";
import type { ServiceState } from "../state";

interface Request extends DocumentOptions {
  workspace: Workspace;
  info: FileInfo;
  content: Content;
  encoding: string;
  signal: AbortSignal;
}

/** Scans one text that the editor hands over. */
export class DocumentCalls {
  readonly #documents: Documents;
  readonly #imported = new Set<string>();

  constructor(private readonly state: ServiceState) {
    this.#documents = new Documents(state.memory, state.rules);
  }

  scanDocument(
    relPath: string,
    content: Content,
    saved: boolean,
    options: DocumentOptions = {},
  ): Promise<DocumentReport> {
    return this.#judge(relPath, content, options, (request) => this.#scanSaved(request, saved));
  }

  scanTyped(relPath: string, content: Content, options: DocumentOptions = {}): Promise<DocumentReport> {
    return this.#judge(relPath, content, options, (request) => this.#scanText(request));
  }

  /** What comes before and after any scan of a document. */
  #judge(
    given: string,
    content: Content,
    options: DocumentOptions,
    scan: (request: Request) => Promise<DocumentResult | Skip>,
  ): Promise<DocumentReport> {
    return this.state.runJob(options.job, async (signal) => {
      const { encoding = "utf8" } = options;
      const workspace = await this.state.workspace;
      const path = pathOf(workspace, given);
      const info = { path, fileClass: await this.#classOf(workspace, path), bom: encoding === "utf8bom" };
      const agentFile = info.fileClass === "agent";
      if (!workspace.selection.includes(path, true) || (options.agentFilesOnly && !agentFile))
        return { reason: "ignored", agentFile };
      const found = await scan({ ...options, workspace, info, content, encoding, signal }).catch(
        (error: unknown): Skip => {
          signal.throwIfAborted();
          return { reason: "scan failed", detail: errorMessage(error) };
        },
      );
      return "reason" in found
        ? { ...found, agentFile, byName: workspace.report(path, cleanResult()) }
        : { ...found, agentFile };
    });
  }

  async #scanText(request: Request): Promise<DocumentResult | Skip> {
    const { workspace, info, content, encoding, noise, signal } = request;
    const text = asText(content);
    if (text.length > workspace.config.maxFileSize) return tooLarge(workspace.config.maxFileSize);
    const found = await this.state.rules.run({ size: text.length, signal }, "judgeText", info, {
      text,
      encoding,
      noise,
    });
    return this.#report(request, text, found);
  }

  async #scanSaved(request: Request, saved: boolean): Promise<DocumentResult | Skip> {
    const { workspace, info, content, encoding, noise, quiet, signal } = request;
    const { memory, lookups } = this.state;
    const { maxFileSize } = workspace.config;
    const onDisk = saved && workspace.onDisk ? pathIn(workspace.root, info.path) : undefined;
    const held = readHeld(onDisk ?? request.file, request.bytes, maxFileSize);
    const fault = held && "reason" in held ? held : undefined;
    const file = held && "bytes" in held ? held : undefined;
    if (fault?.reason === "too large") {
      // Pictures make many a notebook too large, and the editor has its text without them.
      const cells = isNotebook(content) ? await this.#scanText(request) : fault;
      return "reason" in cells ? fault : { ...cells, unchecked: `the file is ${describeSkip(fault)}` };
    }
    if (file && isContainer(file.bytes, info, false)) return scanContainer(workspace, info.path, file.bytes);

    const text = (file && !request.dirty && isNotebook(content) && savedNotebook(info, file)) || asText(content);
    if (text.length > maxFileSize) return tooLarge(maxFileSize);
    const records = onDisk === undefined ? undefined : (workspace.cache ?? memory);
    const scan = { file: info, shown: { text, encoding, noise }, saved: file, records, quiet, signal };
    const { verdict, own, lookup, stored } = await this.#documents.scan(scan);
    if (!quiet) {
      if (lookup === "hit") lookups.hits++;
      else lookups.misses[lookup]++;
    }
    void stored?.then(() => workspace.cache?.maintain()).then(() => this.state.report());
    await this.state.report();
    const result = await this.#report(request, text, verdict);
    if (fault?.reason === "unreadable") result.unchecked = `the file cannot be read: ${fault.detail}`;
    if (request.dirty) result.findingsOnDisk = own ? workspace.report(info.path, own).threats.length : 0;
    return result;
  }

  /** Applies the policy to what was found in a text. */
  async #report(
    { workspace, info, content, signal }: Request,
    text: string,
    found: DocumentResult,
  ): Promise<DocumentResult> {
    const placed = isNotebook(content)
      ? await this.state.rules.run({ size: text.length, signal }, "placeInCells", info, text, content, found)
      : found;
    return { ...workspace.report(info.path, placed), noise: found.noise };
  }

  /** Only a walk tells whether an agent file imports this one. A save does not wait for it: it is scanned again if so. */
  async #classOf(workspace: Workspace, path: string): Promise<FileClass> {
    const knowing = workspace.classes().catch(() => undefined);
    // Under new settings it most likely still is imported, and its findings should not flicker.
    if (this.#imported.has(path)) await knowing;
    const fileClass = workspace.classSoFar(path);
    if (fileClass === classifyFile(path)) this.#imported.delete(path);
    else this.#imported.add(path);
    void knowing.then(() => workspace.classSoFar(path) !== fileClass && this.state.events.reclassed([path]));
    return fileClass;
  }
}

/** A document's bytes, from its file or as the editor gave them. */
function readHeld(file: string | undefined, given: Uint8Array | undefined, limit: number): Saved | Skip | undefined {
  try {
    if (file !== undefined) return readSaved(file, limit) ?? tooLarge(limit);
    return given && (given.length > limit ? tooLarge(limit) : { bytes: Buffer.from(given), stat: null });
  } catch (error) {
    return readError(error);
  }
}

/** Only in Jupyter's format can the cells be found in the file. */
function savedNotebook({ path }: FileInfo, { bytes }: Saved): string | undefined {
  const decoded = /\.ipynb$/i.test(path) ? decode(bytes, true) : undefined;
  return typeof decoded === "object" ? decoded.text : undefined;
}

/** An archive that is opened as text is still an archive, and no edit may touch it. */
async function scanContainer(workspace: Workspace, path: string, bytes: Buffer): Promise<DocumentResult | Skip> {
  const report = workspace.newReport();
  report.add(path, await workspace.examineBytes(path, bytes));
  const { results, skipped } = withoutMembers([path], report.build());
  const result = results.find((it) => it.path === path)?.result ?? cleanResult();
  return { ...result, noise: [], unchecked: skipped[0] && describeSkip(skipped[0]) };
}
