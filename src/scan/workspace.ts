import fs from "node:fs";
import os from "node:os";
import { isDeepStrictEqual } from "node:util";
import { CacheManager } from "../cache/manager";
import type { CacheMode } from "../cache/mode";
import { errorMessage } from "../system/errors";
import { leavesRoot, relativePath } from "../system/paths";
import type { FilteredThreatsResult } from "../detect/types";
import type { ClassOf, FileInfo } from "../detect/file-class";
import { scanFiles, type BulkOptions, type Records } from "./bulk";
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
import { readFromSource } from "../workspace/config/from-source";
import { isContainer, openContainer, type ContainerContext } from "./containers";
import { examineContent, type Content } from "./content";
import { withName } from "./name-findings";
import { ReportBuilder, type Checked, type ScanOutcome } from "./report";
import { loadBaseline, type BaselineProblem, type LoadedBaseline } from "../workspace/baseline/files";
import { HomeFiles } from "../workspace/agent-files/home";
import type { AgentFiles, AgentFilesOptions } from "../workspace/agent-files/loaded";
import { isWhole, WorkspaceFiles, type Files, type FilesOptions } from "../workspace/files";
import type { Discovered, WalkOptions } from "../workspace/walk";
import { DiskSource } from "../sources/disk";
import type { Skip } from "../sources/skipped";
import type { Source } from "../sources/source";

export interface WorkspaceSettings extends PolicyOptions {
  /** If not, nothing that the workspace ships is obeyed, and nothing is written in it. */
  trusted: boolean;
  cacheMode: CacheSetting;
  /** The setting or flag behind `cacheMode`, as its user knows it. */
  cacheModeSource: string;
}

export interface WorkspaceOptions extends WorkspaceSettings, Pick<FilesOptions, "onReclassed" | "alsoAgent"> {
  /** A folder on disk. Without one there is no disk cache. */
  root?: string;
  /** Where the files come from, if not from the root. Without either there is nothing to walk. */
  source?: Source;
  /** Git's ignore rules leave nothing out, `node_modules` is scanned, and archives are opened wherever they lie. */
  everything?: boolean;
  /** Opens archives and documents, if they are to have other limits than the usual. */
  open?: typeof openContainer;
  /** Where the configuration and ignore files come from, if not from among the files. */
  read?: ReadShipped;
  maxCacheBytes?: number;
  warn: (message: string) => void;
}

export type HomeOptions = Partial<Omit<WorkspaceOptions, "root" | "read" | "trusted">> & Pick<WorkspaceOptions, "warn">;

export type ScanOptions = Pick<BulkOptions, "force" | "bulk" | "examineAll" | "signal" | "onProgress" | "until"> & {
  /** Another way to spell the root. */
  root?: string;
  /** Stands in for the disk cache while there is none. */
  fallback?: Records;
  /** Give the results before policy. */
  raw?: boolean;
};

/** Up to this many bytes and files, scanning them in both classes costs less than walking a large workspace. */
const WORTH_A_TRIAL = { bytes: 1024 * 1024, files: 16 };
const UNTRUSTED = {
  trusted: false,
  minSeverity: "LOW",
  noInlineIgnore: true,
  cacheMode: "none",
  cacheModeSource: "",
} as const;

/** One source with its configuration and its cache: all that the editor and the command line have in common. */
export class Workspace {
  readonly config: Config;
  readonly configProblems: ConfigProblem[];
  readonly baselineProblems: BaselineProblem[];
  readonly policy: Policy;
  readonly selection: Selection;
  readonly source: Source | undefined;
  /** For a caller that must not wait for `classes`, and scans again when `onReclassed` says so. */
  readonly classSoFar: ClassOf = (relPath) => this.#files.classSoFar(relPath);
  /** Why there is no disk cache, if there is none. */
  readonly noCache: string | undefined;
  /** Set by `openCache`. */
  cache: GuardedCache | undefined;
  /** The number of scannable files at the last count. */
  fileCount: number | undefined;
  readonly #options: WorkspaceOptions;
  readonly #files: Files;
  readonly #added = new Set<string>();
  readonly #baselines: LoadedBaseline;

  static open(options: WorkspaceOptions): Promise<Workspace> {
    return Workspace.#open(options, false);
  }

  /** The user's own agent files, from the home folder. Others wrote many of them, so none is obeyed, and nothing is written. */
  static openHome(options: HomeOptions): Promise<Workspace> {
    return Workspace.#open({ ...UNTRUSTED, ...options, root: os.homedir(), trusted: false }, true);
  }

  static async #open(options: WorkspaceOptions, home: boolean): Promise<Workspace> {
    const root = options.root === undefined ? undefined : fs.realpathSync.native(options.root);
    const source = options.source ?? (root === undefined ? undefined : new DiskSource(root));
    const read = options.trusted
      ? (options.read ?? (root === undefined ? source && (await readFromSource(source)) : readFromDisk(root)))
      : undefined;
    return new Workspace(
      { ...options, root, source, read },
      read ? await loadConfig(read) : { config: defaultConfig(), problems: [] },
      loadBaseline(read, root),
      home,
    );
  }

  private constructor(
    /** `tracked`: git has all these files, so its ignore rules leave none out. */
    options: WorkspaceOptions & { tracked?: boolean },
    { config, problems }: LoadedConfig,
    baselines: LoadedBaseline,
    home: boolean,
  ) {
    const { root, source, read, trusted, warn, onReclassed } = options;
    const alsoAgent = (it: string): boolean =>
      (this.#added.size > 0 && this.#added.has(it)) || !!options.alsoAgent?.(it);
    const everything = options.everything ?? options.tracked;
    this.source = source;
    this.#baselines = baselines;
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
      this.classSoFar,
      baselines.baseline,
    );
    const cacheFolders = root === undefined ? [] : cacheFoldersOf(root).map((folder) => relativePath(root, folder));
    const { exclude, agentFiles, maxFileSize } = config;
    const selection = (this.selection = new Selection({ read, exclude, agentFiles, cacheFolders, everything, warn }));
    this.#files =
      home && source
        ? new HomeFiles({ source, selection }, maxFileSize)
        : new WorkspaceFiles({ source, selection, globs: agentFiles, maxFileSize, onReclassed, alsoAgent });
    this.noCache = !this.onDisk
      ? "this is not a folder on disk"
      : whyNoCache(trusted, options.cacheMode, options.cacheModeSource);
  }

  /** All the files of another source, such as a commit, under this workspace's configuration but for what is given. */
  over(source: Source, config: Partial<Config> = {}): Workspace {
    const options = { ...this.#options, source, tracked: true, onReclassed: undefined };
    return new Workspace(options, { config: { ...this.config, ...config }, problems: [] }, this.#baselines, false);
  }

  get onDisk(): boolean {
    return this.source?.onDisk === true;
  }

  /** The real path. */
  get root(): string {
    const root = this.source?.root;
    if (root === undefined) throw new Error("This is not a folder on disk");
    return root;
  }

  /** Lists files. A list of the whole root is a count too. */
  async discover(options: WalkOptions = {}): Promise<Discovered> {
    const found = await this.#files.discover(options);
    if (isWhole(options.paths) && !options.signal?.aborted) this.fileCount = found.files.length;
    return found;
  }

  /** Every file that an agent would load, as things are now. */
  agentFiles(options?: AgentFilesOptions): Promise<AgentFiles> {
    return this.#files.agentFiles(options);
  }

  /** The class that each file is scanned as. The first call walks the source, unless that has happened. */
  classes(): Promise<ClassOf> {
    return this.#files.classes();
  }

  /** Makes agent files of those that another view of the same files, such as git's index, has shown to be. */
  addAgentFiles(relPaths: string[]): void {
    for (const relPath of relPaths) this.#added.add(relPath);
  }

  /**
   * What the rules are to know of a file with this content. Only a walk tells whether anything imports it. But most
   * content gets the same verdict as an agent file and as any other, and then nobody needs to know.
   */
  async fileInfo(path: string, content: Content | Skip): Promise<FileInfo> {
    const file = { path, fileClass: this.classSoFar(path) };
    if (!this.#inDoubt(path)) return file;
    if (typeof content === "string" || !("reason" in content)) {
      const { bytes } = WORTH_A_TRIAL;
      const ordinary = examineContent(content, file, bytes);
      // A directive may not count in an agent file, once the policy has raised a severity.
      const plain = !("reason" in ordinary) && ordinary.ignoredThreats.length === 0;
      if (plain && isDeepStrictEqual(ordinary, examineContent(content, { path, fileClass: "agent" }, bytes)))
        return file;
    }
    return { path, fileClass: (await this.classes())(path) };
  }

  #inDoubt(relPath: string): boolean {
    return !this.#files.resolved && relPath !== "" && !leavesRoot(relPath) && this.classSoFar(relPath) !== "agent";
  }

  /** Scans bytes or text as if a file held them, with no cache and no policy. Ignore files play no part. */
  async examineBytes(relPath: string, content: Content | Skip): Promise<Checked> {
    const checked = await this.#check(await this.fileInfo(relPath, content), content);
    return "reason" in checked ? checked : withName(relPath, checked);
  }

  async #check(file: FileInfo, content: Content | Skip): Promise<Checked> {
    if (typeof content !== "string" && "reason" in content) return content;
    const { maxFileSize } = this.config;
    const { everything = false, open = openContainer, warn } = this.#options;
    const examine = (it: Content, as: FileInfo): Checked => examineContent(it, as, maxFileSize);
    if (!Buffer.isBuffer(content) || !isContainer(content, file, everything)) return examine(content, file);
    const scan: ContainerContext["scan"] = async (source, { open, agentFiles = false, until } = {}) => {
      const options = { ...UNTRUSTED, source, everything: true, open, alsoAgent: () => agentFiles, warn };
      const loaded = { config: { ...defaultConfig(), maxFileSize }, problems: [] };
      const inner = new Workspace(options, loaded, loadBaseline(undefined, undefined), false);
      const { results, skipped, checked } = await inner.scan(await inner.discover(), { raw: true, until });
      return { results, skipped, checked };
    };
    return open(content, file, { maxFileSize, everything, examine, scan }).catch((error: unknown): Skip => ({
      reason: "scan failed",
      detail: errorMessage(error),
    }));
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
  async scan({ files, skipped }: Discovered, options: ScanOptions = {}): Promise<ScanOutcome> {
    const { source, classSoFar: classOf } = this;
    if (!source) throw new Error("There are no files to scan");
    const { maxFileSize } = this.config;
    const doubtful = this.#files.resolved ? [] : files.filter((it) => this.#inDoubt(it));
    if (doubtful.length > WORTH_A_TRIAL.files) await this.classes();
    else for await (const [path, bytes] of source.read(doubtful, WORTH_A_TRIAL.bytes)) await this.fileInfo(path, bytes);

    const report = this.newReport();
    for (const { path, ...skip } of skipped) report.add(path, skip);
    const lookups = await scanFiles(source, files, {
      ...options,
      maxFileSize,
      classOf,
      everything: this.#options.everything,
      records: this.cache ?? options.fallback,
      check: (file, bytes) => this.#check(file, bytes),
      onChecked: (path, checked) => report.add(path, checked),
    });
    if (!options.signal?.aborted) await this.cache?.maintain();
    return { ...report.build(options.raw), lookups };
  }

  /** For results that this workspace has given. */
  newReport(): ReportBuilder {
    return new ReportBuilder(this.policy, this.classSoFar);
  }
}
