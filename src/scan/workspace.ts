import fs from "node:fs";
import os from "node:os";
import { CacheManager } from "../cache/manager";
import type { CacheMode } from "../cache/mode";
import { relativePath } from "../system/paths";
import type { FilteredThreatsResult } from "../detect/types";
import type { ClassOf } from "../detect/file-class";
import { isClean } from "../detect/result";
import { scanFiles, type BulkOptions, type BulkOutcome, type Records } from "./bulk";
import { artifactsDirOf, cacheFoldersOf, whyNoCache, type CacheSetting } from "./caching/setup";
import {
  defaultConfig,
  loadConfig,
  type Config,
  type ConfigProblem,
  type LoadedConfig,
} from "../workspace/config/config";
import { GuardedCache } from "./caching/guarded-cache";
import { Policy, type PolicyOptions } from "../workspace/policy";
import { Selection } from "../workspace/ignore/selection";
import { readFromDisk, type ReadShipped } from "../workspace/config/config-files";
import { ContentScanner, type Checked, type Content } from "./content";
import { withName, withNames } from "./name-findings";
import { loadBaseline, type BaselineProblem, type LoadedBaseline } from "../workspace/baseline/files";
import { HomeFiles } from "../workspace/agent-files/home";
import type { AgentFiles } from "../workspace/agent-files/loaded";
import { isWhole, WorkspaceFiles, type Files, type FilesOptions } from "../workspace/files";
import type { Discovered, WalkOptions } from "../workspace/walk";
import type { Skipped } from "../sources/skipped";

export interface WorkspaceSettings extends PolicyOptions {
  /** If not, nothing that the workspace ships is obeyed, and nothing is written in it. */
  trusted: boolean;
  cacheMode: CacheSetting;
  /** The setting or flag behind `cacheMode`, as its user knows it. */
  cacheModeSource: string;
}

export interface WorkspaceOptions extends WorkspaceSettings, Pick<FilesOptions, "onReclassed"> {
  /** A folder on disk. Without one there is nothing to walk, and no disk cache. */
  root?: string;
  /** Where the configuration and ignore files come from, if not from the root. */
  read?: ReadShipped;
  maxCacheBytes?: number;
  warn: (message: string) => void;
}

export type HomeOptions = Partial<Omit<WorkspaceOptions, "root" | "read" | "trusted">> & Pick<WorkspaceOptions, "warn">;

export type ScanOptions = Omit<BulkOptions, "root" | "maxFileSize" | "records"> & {
  /** Another way to spell the root. */
  root?: string;
  /** Stands in for the disk cache while there is none. */
  fallback?: Records;
  /** Give the results before policy. */
  raw?: boolean;
};

/** One root with its configuration and its cache: all that the editor and the command line have in common. */
export class Workspace {
  readonly config: Config;
  readonly configProblems: ConfigProblem[];
  readonly baselineProblems: BaselineProblem[];
  readonly policy: Policy;
  readonly selection: Selection;
  /** The class that a file is scanned as. It knows of imports after a walk: see `knowClasses`. */
  readonly classOf: ClassOf = (relPath) => this.#files.classOf(relPath);
  /** Why there is no disk cache, if there is none. */
  readonly noCache: string | undefined;
  /** Set by `openCache`. */
  cache: GuardedCache | undefined;
  /** The number of scannable files at the last count. */
  fileCount: number | undefined;
  readonly #root: string | undefined;
  readonly #options: WorkspaceOptions;
  readonly #files: Files;
  readonly #contents: ContentScanner;

  static open(options: WorkspaceOptions): Promise<Workspace> {
    return Workspace.#open(options, false);
  }

  /** The user's own agent files, from the home folder. Others wrote many of them, so none is obeyed, and nothing is written. */
  static openHome(options: HomeOptions): Promise<Workspace> {
    const defaults = { minSeverity: "LOW", noInlineIgnore: true, cacheMode: "none", cacheModeSource: "" } as const;
    return Workspace.#open({ ...defaults, ...options, root: os.homedir(), trusted: false }, true);
  }

  static async #open(options: WorkspaceOptions, home: boolean): Promise<Workspace> {
    const root = options.root === undefined ? undefined : fs.realpathSync.native(options.root);
    const read = options.trusted ? (options.read ?? (root === undefined ? undefined : readFromDisk(root))) : undefined;
    return new Workspace(
      { ...options, root, read },
      read ? await loadConfig(read) : { config: defaultConfig(), problems: [] },
      loadBaseline(read, root),
      home,
    );
  }

  private constructor(
    options: WorkspaceOptions,
    { config, problems }: LoadedConfig,
    baselines: LoadedBaseline,
    home: boolean,
  ) {
    const { root, read, trusted, warn, onReclassed } = options;
    this.#root = root;
    this.#options = options;
    this.config = config;
    this.configProblems = problems;
    this.baselineProblems = baselines.problems;
    this.policy = new Policy(
      config,
      {
        minSeverity: options.minSeverity,
        noInlineIgnore: options.noInlineIgnore || !trusted,
      },
      this.classOf,
      baselines.baseline,
    );
    const cacheFolders = root === undefined ? [] : cacheFoldersOf(root).map((folder) => relativePath(root, folder));
    const { exclude, agentFiles, maxFileSize } = config;
    const selection = (this.selection = new Selection({ read, exclude, agentFiles, cacheFolders, warn }));
    this.#files = home
      ? new HomeFiles({ root: this.root, selection, onGitFailure: warn }, maxFileSize)
      : new WorkspaceFiles({ root, selection, globs: agentFiles, maxFileSize, warn, onReclassed });
    this.#contents = new ContentScanner(this.#files, maxFileSize);
    this.noCache =
      root === undefined
        ? "this is not a folder on disk"
        : whyNoCache(trusted, options.cacheMode, options.cacheModeSource);
  }

  get onDisk(): boolean {
    return this.#root !== undefined;
  }

  /** The real path. */
  get root(): string {
    if (this.#root === undefined) throw new Error("This is not a folder on disk");
    return this.#root;
  }

  /** Lists files. A list of the whole root is a count too. */
  async discover(options: WalkOptions = {}): Promise<Discovered> {
    const found = await this.#files.discover(options);
    if (isWhole(options.paths) && !options.signal?.aborted) this.fileCount = found.files.length;
    return found;
  }

  /** Every file that an agent would load, as things are now. */
  agentFiles(signal?: AbortSignal): Promise<AgentFiles> {
    return this.#files.agentFiles(signal);
  }

  /** Makes `classOf` right for every file. The first call walks the workspace. */
  knowClasses(): Promise<void> {
    return this.#files.knowClasses();
  }

  /** Makes `classOf` good enough for this content. It walks only if the class would change the verdict. */
  knowClassOf(relPath: string, content: Content): Promise<void> {
    return this.#contents.knowClassOf(relPath, content);
  }

  /** Scans bytes or text as if a file held them, with no cache and no policy. Ignore files play no part. */
  async examineBytes(relPath: string, content: Content): Promise<Checked> {
    const checked = await this.#contents.examine(relPath, content);
    return "reason" in checked ? checked : withName(relPath, checked);
  }

  /** The same as `examineBytes`, as it is reported. */
  async scanBytes(relPath: string, content: Content): Promise<Checked> {
    const checked = await this.examineBytes(relPath, content);
    return "reason" in checked ? checked : this.policy.apply(relPath, checked);
  }

  /** What is reported of one file, given what the rules found in its text. Its folders have results of their own. */
  report(relPath: string, found: FilteredThreatsResult): FilteredThreatsResult {
    return this.policy.apply(relPath, withName(relPath, found));
  }

  /** Opens the disk cache, if there is to be one. Without a state file, the workspace is counted first. */
  async openCache(): Promise<GuardedCache | undefined> {
    const { cacheMode: mode, maxCacheBytes: maxBytes, warn } = this.#options;
    if (this.cache || this.noCache !== undefined || mode === "none") return this.cache;
    const options = { workspaceRoot: this.root, artifactsDir: artifactsDirOf(this.root), mode, maxBytes };
    if (mode === "auto" && this.fileCount === undefined && !CacheManager.storedMode(options)) await this.discover();
    const onFault = (fault: string): void =>
      warn(`The cache cannot be written, so files will be scanned again: ${fault}`);
    return (this.cache ??= new GuardedCache(new CacheManager({ ...options, fileCount: this.fileCount }), onFault));
  }

  /** The cache, for a command that has no sense without one. */
  async requireCache(): Promise<CacheManager> {
    const cache = await this.openCache();
    if (!cache) throw new Error(`There is no cache on disk, because ${this.noCache}.`);
    return cache.manager;
  }

  /** The mode to migrate to, going by the last count. A pinned mode gets no advice. */
  advice(): CacheMode | false {
    return (
      this.#options.cacheMode === "auto" && (this.cache?.manager.shouldRecommendModeSwitch(this.fileCount) ?? false)
    );
  }

  /** Returns false if the cache was in that mode already. */
  async migrate(mode: CacheMode): Promise<boolean> {
    const { cacheMode, cacheModeSource } = this.#options;
    if (this.noCache === undefined && cacheMode !== "auto") {
      throw new Error(`${cacheModeSource} pins the mode to "${cacheMode}". Set it to "auto" to migrate.`);
    }
    const cache = await this.requireCache();
    const before = cache.mode;
    await cache.switchMode(mode);
    return before !== mode;
  }

  /** Scans files, and applies the policy. A finding in the name of a folder has the folder for its path. */
  async scan({ files, skipped }: Discovered, options: ScanOptions = {}): Promise<BulkOutcome> {
    await this.#contents.knowClassesOf(this.root, files);
    const records = this.cache ?? options.fallback;
    const outcome = await scanFiles(files, {
      root: this.root,
      ...options,
      maxFileSize: this.config.maxFileSize,
      records,
      classOf: this.classOf,
    });
    if (!options.signal?.aborted) await this.cache?.maintain();
    const byPath = (a: { path: string }, b: { path: string }): number => (a.path < b.path ? -1 : 1);
    const met = files.concat(
      skipped.flatMap(({ path, reason }) => (reason === "ignored" || reason === "missing" ? [] : path)),
    );
    const found = withNames(outcome.results, met);
    const results = options.raw
      ? found
      : found.map(({ path, result }) => ({ path, result: this.policy.apply(path, result) }));
    const partly = results.flatMap(({ path, result: { unchecked } }): Skipped[] =>
      unchecked === undefined ? [] : [{ path, reason: "too complex", detail: unchecked }],
    );
    return {
      ...outcome,
      results: results.filter(({ result }) => !isClean(result)).sort(byPath),
      skipped: [...skipped, ...outcome.skipped, ...partly]
        .map((it) => (this.classOf(it.path) === "agent" ? { hidesAgentFiles: true, ...it } : it))
        .sort(byPath),
    };
  }
}
