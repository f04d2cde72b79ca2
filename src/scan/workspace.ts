import fs from "node:fs";
import { CacheManager } from "../cache/manager";
import type { CacheMode } from "../cache/mode";
import { relativePath } from "../system/paths";
import { classifyFile, type ClassOf } from "../detect/file-class";
import { isClean } from "../detect/result";
import { scanFiles, type BulkOptions, type BulkOutcome, type Records } from "./bulk";
import { artifactsDirOf, cacheFoldersOf, whyNoCache, type CacheSetting } from "./caching/setup";
import { defaultConfig, loadConfig, type Config, type ConfigProblem, type LoadedConfig } from "../workspace/config";
import { GuardedCache } from "./caching/guarded-cache";
import { Policy, type PolicyOptions } from "../workspace/policy";
import { Selection } from "../workspace/selection";
import { readFromDisk, type ReadShipped } from "../workspace/shipped";
import { discover, type Discovered, type WalkOptions } from "../workspace/walk";
import type { Skipped } from "../workspace/skipped";

export interface WorkspaceSettings extends PolicyOptions {
  /** If not, nothing that the workspace ships is obeyed, and nothing is written in it. */
  trusted: boolean;
  cacheMode: CacheSetting;
  /** The setting or flag behind `cacheMode`, as its user knows it. */
  cacheModeSource: string;
}

export interface WorkspaceOptions extends WorkspaceSettings {
  /** A folder on disk. Without one there is nothing to walk, and no disk cache. */
  root?: string;
  /** Where the configuration and ignore files come from, if not from the root. */
  read?: ReadShipped;
  maxCacheBytes?: number;
  warn: (message: string) => void;
}

export type ScanOptions = Omit<BulkOptions, "root" | "maxFileSize" | "records"> & {
  /** Another way to spell the root. */
  root?: string;
  /** Stands in for the disk cache while there is none. */
  fallback?: Records;
};

/** One root with its configuration and its cache: all that the editor and the command line have in common. */
export class Workspace {
  readonly config: Config;
  readonly configProblems: ConfigProblem[];
  readonly policy: Policy;
  readonly selection: Selection;
  /** The class that a file is scanned as. */
  readonly classOf: ClassOf = classifyFile;
  /** Why there is no disk cache, if there is none. */
  readonly noCache: string | undefined;
  /** Set by `openCache`. */
  cache: GuardedCache | undefined;
  /** The number of scannable files at the last count. */
  fileCount: number | undefined;
  readonly #root: string | undefined;
  readonly #options: WorkspaceOptions;

  static async open(options: WorkspaceOptions): Promise<Workspace> {
    const root = options.root === undefined ? undefined : fs.realpathSync.native(options.root);
    const read = options.trusted ? (options.read ?? (root === undefined ? undefined : readFromDisk(root))) : undefined;
    return new Workspace(
      { ...options, root, read },
      read ? await loadConfig(read) : { config: defaultConfig(), problems: [] },
    );
  }

  private constructor(options: WorkspaceOptions, { config, problems }: LoadedConfig) {
    const { root, read, trusted, warn } = options;
    this.#root = root;
    this.#options = options;
    this.config = config;
    this.configProblems = problems;
    this.policy = new Policy(
      config,
      {
        minSeverity: options.minSeverity,
        noInlineIgnore: options.noInlineIgnore || !trusted,
      },
      this.classOf,
    );
    const cacheFolders = root === undefined ? [] : cacheFoldersOf(root).map((folder) => relativePath(root, folder));
    this.selection = new Selection({ read, exclude: config.exclude, cacheFolders, warn });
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
    const found = await discover(this.root, this.selection, options);
    const whole = !options.paths || (options.paths.length === 1 && options.paths[0] === "");
    if (whole && !options.signal?.aborted) this.fileCount = found.files.length;
    return found;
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

  /** Scans files, and applies the policy. */
  async scan({ files, skipped }: Discovered, options: ScanOptions = {}): Promise<BulkOutcome> {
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
    const results = outcome.results.map(({ path, result }) => ({ path, result: this.policy.apply(path, result) }));
    const partly = results.flatMap(({ path, result: { unchecked } }): Skipped[] =>
      unchecked === undefined ? [] : [{ path, reason: "too complex", detail: unchecked }],
    );
    return {
      ...outcome,
      results: results.filter(({ result }) => !isClean(result)).sort(byPath),
      skipped: [...skipped, ...outcome.skipped, ...partly].sort(byPath),
    };
  }
}
