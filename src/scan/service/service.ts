// The scan service of one folder in the editor. It lives in a thread of its own, so all that it takes and gives is plain data.
import fs from "node:fs";
import { posix } from "node:path";
import type { CacheStats } from "../../cache/manager";
import type { CacheMode } from "../../cache/mode";
import { pathIn, relativePath } from "../../system/paths";
import { fileInfo, isAgentFile } from "../../detect/file-class";
import { changedLines, fixText, planFixAt, type FixTarget } from "../../detect/fix";
import type { Edit, FilteredThreatsResult } from "../../detect/types";
import { artifactsDirOf } from "../caching/setup";
import type { ConfigProblem } from "../../workspace/config";
import { withRuleOff } from "../../workspace/config-edit";
import { decode } from "../../encoding";
import { scanDocument } from "./documents";
import { addLookups, noLookups, type Lookups } from "../caching/lookups";
import { MemoryTier } from "../caching/memory-tier";
import { tooLarge, type Skip, type Skipped } from "../../workspace/skipped";
import { verifyCache, type Verification } from "../caching/verify";
import { Workspace, type WorkspaceSettings } from "../workspace";

export interface ServiceOptions extends WorkspaceSettings {
  /** Absent for a virtual folder, and for files outside any folder. */
  root?: string;
  /** The configuration and ignore files of a virtual folder. */
  shipped?: Map<string, Uint8Array>;
}

export interface ServiceStatus {
  mode: CacheMode | "memory";
  /** Why there is no disk cache. Absent while one is being opened. */
  noCache?: string;
  /** Why the disk cache cannot be written. */
  fault?: string;
  artifactsDir?: string;
  lookups: Lookups;
  fileCount?: number;
  advice: CacheMode | false;
  configProblems: ConfigProblem[];
}

export interface ServiceEvents {
  status(status: ServiceStatus): void;
  log(message: string): void;
  progress(job: number, done: number, total: number): void;
}

export interface FolderScan {
  /** Names the scan in `progress` and `cancel`. */
  job: number;
  /** Files and folders that have changed. Without them, the whole folder is scanned. */
  paths?: string[];
  agentFilesOnly: boolean;
  /** Files to scan even so, if they are still there. */
  also: string[];
  /** Files to leave out, because their documents are open. */
  except: string[];
}

export interface FolderReport {
  /** Each result as JSON: strings cross threads cheaply, and the editor can then parse them at its own pace. */
  results: [relPath: string, json: string][];
  skipped: Skipped[];
  checked: number;
  cancelled: boolean;
  /** The subfolders on disk in which there are agent files. */
  agentFolders?: string[];
}

export type DocumentReport = FilteredThreatsResult | Skip;

const NO_FILES = { files: [], skipped: [] };

export class ScanService {
  readonly #events: ServiceEvents;
  readonly #memory = new MemoryTier();
  readonly #lookups = noLookups();
  readonly #jobs = new Map<number, { abort: AbortController; ended: Promise<unknown> }>();
  #workspace: Promise<Workspace> = new Promise(() => undefined);
  #links: string[] = [];
  #fault: string | undefined;

  constructor(events: ServiceEvents) {
    this.#events = events;
  }

  /** Takes new settings and reads the configuration again. Calls that come after it see the result. */
  async configure({ shipped, ...options }: ServiceOptions): Promise<void> {
    const warn = (message: string): void => {
      if (message !== this.#fault) this.#events.log(message);
      this.#fault = message;
    };
    const opened = { ...options, read: shipped && ((relPath: string) => shipped.get(relPath)), warn };
    this.#workspace = Workspace.open(opened).catch((error: unknown) => {
      warn(`The folder cannot be read, so only open files are scanned: ${String(error)}`);
      return Workspace.open({ ...opened, root: undefined });
    });
    const workspace = await this.#workspace;
    const opening = this.#openCache(workspace);
    // With a state file the cache is open at once. Without one the folder is counted first, and saves use memory meanwhile.
    await this.refresh();
    await opening;
    await this.refresh();
  }

  async #openCache(workspace: Workspace): Promise<void> {
    const cache = await workspace.openCache();
    const waiting = cache ? this.#memory.takeRecords() : [];
    if (waiting.length > 0) await cache?.store(waiting, { bulk: waiting.length > 64 });
  }

  /** Sends the status as it is now. */
  async refresh(): Promise<void> {
    const workspace = await this.#workspace;
    const { cache, noCache, fileCount, configProblems } = workspace;
    const artifactsDir = cache && artifactsDirOf(workspace.root);
    const mode = cache?.manager.mode ?? "memory";
    this.#events.status({
      mode,
      noCache,
      fault: cache?.fault,
      artifactsDir,
      lookups: this.#lookups,
      fileCount,
      advice: workspace.advice(),
      configProblems,
    });
  }

  async count(): Promise<void> {
    const workspace = await this.#workspace;
    if (workspace.onDisk) await workspace.discover();
    await this.refresh();
  }

  /**
   * @param content The text, or its UTF-16.
   * @param saved It should be what the file holds.
   */
  async scanDocument(relPath: string, content: string | ArrayBuffer, saved: boolean): Promise<DocumentReport> {
    const text = typeof content === "string" ? content : Buffer.from(content).toString("utf16le");
    const workspace = await this.#workspace;
    const { maxFileSize } = workspace.config;
    if (!workspace.selection.includes(relPath, true)) return { reason: "ignored" };
    if (text.length * 3 > maxFileSize && Buffer.byteLength(text) > maxFileSize) return tooLarge(maxFileSize);
    const file = saved && workspace.onDisk ? pathIn(workspace.root, relPath) : undefined;
    const { result, lookup, stored } = await scanDocument(
      { relPath, fileClass: workspace.classOf(relPath), text, file },
      this.#memory,
      workspace.cache ?? this.#memory,
    );
    if (lookup === "hit") this.#lookups.hits++;
    else this.#lookups.misses[lookup]++;
    void stored.then(() => workspace.cache?.maintain()).then(() => this.refresh());
    await this.refresh();
    return workspace.policy.apply(relPath, result);
  }

  /** Scans a file of a virtual folder, as a walk would. */
  async scanBytes(relPath: string, bytes: Uint8Array): Promise<DocumentReport> {
    const { selection, config } = await this.#workspace;
    if (!selection.includes(relPath, false)) return { reason: "ignored" };
    if (bytes.length > config.maxFileSize) return tooLarge(config.maxFileSize);
    const decoded = decode(Buffer.from(bytes), isAgentFile(relPath));
    return typeof decoded === "string" ? { reason: decoded } : this.scanDocument(relPath, decoded.text, false);
  }

  async scanFolder(request: FolderScan): Promise<FolderReport> {
    const abort = new AbortController();
    const scan = this.#scanFolder(request, abort.signal);
    this.#jobs.set(request.job, { abort, ended: scan.catch(() => undefined) });
    try {
      return await scan;
    } finally {
      this.#jobs.delete(request.job);
      await this.refresh();
    }
  }

  async #scanFolder(
    { job, paths, agentFilesOnly, also, except }: FolderScan,
    signal: AbortSignal,
  ): Promise<FolderReport> {
    const workspace = await this.#workspace;
    const linked = paths ? this.#linksTo(workspace.root, paths) : [];
    const found = await workspace.discover({ paths: paths && [...paths, ...linked], signal });
    this.#links = [...new Set([...(paths ? this.#links : []), ...(found.links ?? [])])];
    if (!signal.aborted) await this.#openCache(workspace);

    const extra = also.length > 0 ? await workspace.discover({ paths: also, named: true, signal }) : NO_FILES;
    const open = new Set(except);
    const wanted = (relPath: string): boolean => !open.has(relPath) && (!agentFilesOnly || isAgentFile(relPath));
    const files = [...new Set([...found.files.filter(wanted), ...extra.files])];
    const outcome = await workspace.scan(
      { files, skipped: found.skipped.filter((it) => wanted(it.path) || it.hidesAgentFiles) },
      {
        bulk: !paths,
        fallback: this.#memory,
        signal,
        onProgress: (done, total) => this.#events.progress(job, done, total),
      },
    );
    addLookups(this.#lookups, outcome.lookups);
    const results = outcome.results.map(({ path, result }): [string, string] => [path, JSON.stringify(result)]);
    const agentFolders = [...new Set(found.files.filter(isAgentFile).map((it) => posix.dirname(it)))].filter(
      (it) => it !== ".",
    );
    return { results, skipped: outcome.skipped, checked: outcome.checked, cancelled: signal.aborted, agentFolders };
  }

  /** A change to a file is a change to the links to it, though no watcher says so. */
  #linksTo(root: string, paths: string[]): string[] {
    return this.#links.filter((link) => {
      try {
        return paths.includes(relativePath(root, fs.realpathSync(pathIn(root, link))));
      } catch {
        return true;
      }
    });
  }

  cancel(job: number): void {
    this.#jobs.get(job)?.abort.abort();
  }

  /** The edits of every safe fix for what is reported in a text. */
  async fixAll(relPath: string, text: string): Promise<{ edits: Edit[]; count: number }> {
    const { policy, selection, classOf } = await this.#workspace;
    const fixed = selection.includes(relPath, true)
      ? fixText(text, { path: relPath, fileClass: classOf(relPath) }, policy.fixes(relPath))
      : { text, count: 0 };
    return { edits: fixed.count > 0 ? changedLines(text, fixed.text) : [], count: fixed.count };
  }

  fixOne(relPath: string, text: string, target: FixTarget): Edit[] {
    return planFixAt(text, fileInfo(relPath), target);
  }

  withRuleOff(configText: string, relPath: string, ruleId: string): Promise<string> {
    return withRuleOff(configText, relPath, ruleId);
  }

  /** Returns how many entries the cache has afterwards, or nothing if it was in that mode already. */
  async migrate(mode: CacheMode): Promise<number | undefined> {
    const workspace = await this.#workspace;
    const migrated = await workspace.migrate(mode);
    await this.refresh();
    return migrated ? (await this.stats())?.entries : undefined;
  }

  /** Returns how many entries were on disk. */
  async clear(): Promise<number> {
    const cache = await (await this.#workspace).openCache();
    const entries = (await this.stats())?.entries ?? 0;
    await cache?.manager.clear();
    this.#memory.clear();
    return entries;
  }

  async verify(): Promise<Verification> {
    const workspace = await this.#workspace;
    const cache = await workspace.requireCache();
    await cache.flush();
    const verification = await verifyCache(cache, workspace);
    // Memory may have taken a wrong result over from disk.
    if (verification.mismatches.length > 0) this.#memory.clear();
    return verification;
  }

  async stats(): Promise<CacheStats | undefined> {
    const cache = await (await this.#workspace).openCache();
    await cache?.manager.flush();
    return cache?.manager.stats();
  }

  /** Ends the scans that are running, and resolves when their work and all else is on disk. */
  async close(): Promise<void> {
    const jobs = [...this.#jobs.values()];
    for (const { abort } of jobs) abort.abort();
    await Promise.all(jobs.map(({ ended }) => ended));
    await (await this.#workspace).cache?.manager.flush();
  }
}
