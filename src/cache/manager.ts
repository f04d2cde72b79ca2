import fs from "node:fs";
import path from "node:path";
import { classifyFile, type ClassOf } from "../detect/file-class";
import { RULES_FINGERPRINT } from "../detect/fingerprint";
import type { FilteredThreatsResult } from "../detect/types";
import { openArtifacts, servedEntries, type Artifacts } from "./artifacts";
import { isStampDue } from "./entry";
import { withFile } from "../system/file-io";
import { sha256 } from "../system/hash";
import { ArtifactFolder, DEFAULT_ARTIFACTS_DIR, NAMES } from "./folder";
import type { Locked } from "../system/lock";
import { isUnchanged, settledStat } from "./metadata";
import { copyEntries, migrate, waitForMigration } from "./migrate";
import { adviseSwitch, isCacheMode, recommendMode, type CacheMode } from "./mode";
import { DEFAULT_MAX_BYTES, dropEntries, isPruningDue, prune, sizeOnDisk, sweepLeftovers } from "./prune";
import { bulkKeyOf, cacheKeyOf } from "./key";
import { currentSigner, signerForWriting } from "./signing";
import { ensureState, readState } from "./state";
import type { Entry, PruneReport, Reader, ScanRecord } from "./types";
import { WriteQueue } from "./write-queue";

export interface CacheManagerOptions {
  workspaceRoot: string;
  /** Relative to the root, or absolute. The default is `.promptshield`. */
  artifactsDir?: string;
  /** The default, "auto", follows `state.json`. */
  mode?: CacheMode | "auto";
  /** Scannable files in the workspace, not in this run. */
  fileCount?: number;
  /** The size that pruning holds the entries to. The default is 256 MB. */
  maxBytes?: number;
  /** The clock, in milliseconds since 1970. */
  now?: () => number;
}

export interface CacheStats {
  mode: CacheMode;
  /** Authentic entries in the current layout. */
  entries: number;
  /** Entries or artifacts there that are damaged, of another version or not signed by this user. */
  rejected: number;
  bytes: number;
  maxBytes: number;
}

/** A persistent cache of scan results for one workspace, which several processes can share. */
export class CacheManager {
  readonly #root: string;
  readonly #artifacts: Artifacts;
  readonly #queue = new WriteQueue((entries, bulk) => this.#write(entries, bulk));
  readonly #followsState: boolean;
  readonly #maxBytes: number;
  readonly #now: () => number;
  #mode: CacheMode;
  #fileCount: number | undefined;

  /** The mode in a workspace's `state.json`, if it has a sound one. Creates nothing. */
  static storedMode({
    workspaceRoot,
    artifactsDir = DEFAULT_ARTIFACTS_DIR,
  }: CacheManagerOptions): CacheMode | undefined {
    return readState(new ArtifactFolder(path.resolve(workspaceRoot), artifactsDir));
  }

  /** Writes `state.json` if there is none. A folder that cannot be written is reported by the first write, not here. */
  constructor(options: CacheManagerOptions) {
    const { workspaceRoot, artifactsDir = DEFAULT_ARTIFACTS_DIR, mode = "auto", fileCount } = options;
    if (typeof workspaceRoot !== "string" || workspaceRoot === "")
      throw new TypeError("workspaceRoot must be the path of a folder");
    if (mode !== "auto") assertMode(mode);
    this.#root = path.resolve(workspaceRoot);
    this.#artifacts = openArtifacts(this.#root, artifactsDir);
    this.#followsState = mode === "auto";
    this.#fileCount = fileCount;
    this.#maxBytes = options.maxBytes ?? DEFAULT_MAX_BYTES;
    this.#now = options.now ?? (() => Date.now());
    const stored = readState(this.#artifacts.folder);
    this.#mode = mode === "auto" ? (stored ?? recommendMode(fileCount ?? 0)) : mode;
    try {
      if (!stored) this.#prepare();
    } catch {
      // Every write tries again, and rejects with the cause.
    }
  }

  /** The layout in use. In "auto" it follows a migration by another process. */
  get mode(): CacheMode {
    if (this.#followsState) this.#mode = readState(this.#artifacts.folder) ?? this.#mode;
    return this.#mode;
  }

  /** The stored result, if the file still has the bytes that it had and the rules are the same. Otherwise null. */
  async get(relPath: string): Promise<FilteredThreatsResult | null> {
    const key = cacheKeyOf(this.#root, relPath);
    const entry = (await this.reader())(key);
    if (typeof entry === "string") return null;
    try {
      const now = this.#now();
      const unchanged = isUnchanged(entry.stat, fs.statSync(path.join(this.#root, key)), now);
      const { stat, sha256: hash } = unchanged ? entry : this.#observe(key);
      if (hash !== entry.sha256) return null;
      // Readers never wait, and a stamp that is not renewed costs no more than a rescan.
      if (isStampDue(entry, now))
        this.store([{ relPath: key, sha256: hash, stat, results: entry.results }]).catch(() => undefined);
      return structuredClone(entry.results);
    } catch {
      return null;
    }
  }

  /**
   * Stores a result for the file as it is now. If the file was edited since you scanned it, the old result is
   * bound to the new bytes; to rule that out, hash the bytes that you scan and use `store`.
   *
   * Once this resolves, another process can read the entry. It rejects if the file or the cache is out of reach.
   */
  async set(relPath: string, results: FilteredThreatsResult, fileCount?: number): Promise<void> {
    const key = cacheKeyOf(this.#root, relPath);
    const copy = JSON.parse(JSON.stringify(results ?? null)) as FilteredThreatsResult | null;
    if (
      !copy ||
      ![copy.threats, copy.ignoredThreats, copy.unusedIgnores].every(Array.isArray) ||
      !copy.ignoredBySeverity
    ) {
      throw new TypeError("results must have threats, ignoredThreats, unusedIgnores and ignoredBySeverity");
    }
    this.#fileCount = fileCount ?? this.#fileCount;
    await this.store([{ relPath: key, ...this.#observe(key), results: copy }]);
  }

  /**
   * Stores results with the hash and metadata of the very bytes that were scanned.
   * @param options.bulk The records come from a scan of many files, so clean ones may share the summary index.
   */
  async store(records: readonly ScanRecord[], options: { bulk?: boolean } = {}): Promise<void> {
    const usedAt = Math.floor(this.#now() / 1000);
    const entries = records.map(({ relPath: given, sha256, stat, results, fileClass }): Entry => {
      const relPath = (options.bulk ? bulkKeyOf : cacheKeyOf)(this.#root, given);
      return {
        relPath,
        sha256,
        stat,
        results,
        rules: RULES_FINGERPRINT,
        fileClass: fileClass ?? classifyFile(relPath),
        usedAt,
      };
    });
    if (entries.length > 0) await this.#queue.add(entries, options.bulk === true);
  }

  /**
   * Looks up entries that are authentic and made under these rules, or says why there is none.
   * The caller compares them with the file. Paths must be normalised, with `/`.
   * @param options.many Much of the workspace will be looked up.
   * @param options.classOf The class that each file would be scanned as now. By default, that of its path.
   */
  async reader(options: { many?: boolean; classOf?: ClassOf } = {}): Promise<Reader> {
    const { classOf = classifyFile } = options;
    const read = await this.#artifacts.stores[this.mode].reader(currentSigner(), options.many === true);
    return (relPath) => {
      const entry = read(relPath);
      return typeof entry === "string" || (entry.rules === RULES_FINGERPRINT && entry.fileClass === classOf(relPath))
        ? entry
        : "rules changed";
    };
  }

  /** The paths that have an authentic entry in the current layout. */
  async paths(): Promise<string[]> {
    return [...(await servedEntries(this.#artifacts.stores[this.mode], currentSigner())).keys()];
  }

  /** Drops the entries of both layouts. Keeps `state.json`, and every file that the cache did not write. */
  clear(): Promise<void> {
    const { folder, lock, stores } = this.#artifacts;
    return this.#queue.run(async () => {
      if (!folder.exists()) return;
      await lock.hold(async (guard) => {
        await sweepLeftovers(folder, this.#now());
        for (const store of Object.values(stores)) await store.remove(guard);
      });
    });
  }

  /** Drops the entries of the paths that pass the test, and whatever cannot be read. */
  remove(test: (relPath: string) => boolean): Promise<void> {
    return this.#queue.run(async () => {
      if (!this.#artifacts.folder.exists()) return;
      await dropEntries(this.#artifacts, (all) =>
        Promise.resolve(new Set(all.map(({ entry }) => entry).filter(({ relPath }) => test(relPath)))),
      );
    });
  }

  /** In split mode, writes every sound entry to `cache.json`. Keeps the split files and the mode. */
  mergeSplitToSingle(): Promise<void> {
    return this.#copyTo("single");
  }

  /** In single mode, writes a file for every sound entry. Keeps `cache.json` and the mode. */
  splitSingleToSplit(): Promise<void> {
    return this.#copyTo("split");
  }

  /** The mode to switch to, if the count is clearly on the other side of the threshold. Changes nothing. */
  shouldRecommendModeSwitch(
    fileCount?: number,
    acceptableDeviation?: number,
    cacheSplitThreshold?: number,
  ): false | CacheMode {
    const count = fileCount ?? this.#fileCount;
    return count !== undefined && adviseSwitch(this.mode, count, acceptableDeviation, cacheSplitThreshold);
  }

  /** Copies the entries, writes `state.json` and removes the old layout. Killed at any point, it leaves a working cache. */
  switchMode(mode: CacheMode): Promise<void> {
    return this.#queue.run(async () => {
      assertMode(mode);
      await migrate(this.#artifacts, mode);
      this.#mode = mode;
    });
  }

  /** Drops what can never hit or has not for 30 days, and then the least recently used beyond the size cap. */
  prune(): Promise<PruneReport> {
    return this.#queue.run(() => prune(this.#artifacts, this.#root, this.#maxBytes, this.#now()));
  }

  /** Prunes if nobody has for a day. */
  async pruneIfDue(): Promise<PruneReport | undefined> {
    return isPruningDue(this.#artifacts.folder, this.#now()) ? this.prune() : undefined;
  }

  async stats(): Promise<CacheStats> {
    const { mode } = this;
    const { entries, rejected } = await this.#artifacts.stores[mode].list(currentSigner());
    const paths = new Set(entries.map(({ entry }) => entry.relPath));
    return { mode, entries: paths.size, rejected, bytes: sizeOnDisk(this.#artifacts), maxBytes: this.#maxBytes };
  }

  /** Resolves when every change that was asked for so far has ended. */
  flush(): Promise<void> {
    return this.#queue.drain();
  }

  #observe(relPath: string): Pick<ScanRecord, "sha256" | "stat"> {
    const now = this.#now();
    return withFile(path.join(this.#root, relPath), (fd, stats) => ({
      sha256: sha256(fs.readFileSync(fd)),
      stat: settledStat(stats, now),
    }));
  }

  #prepare(): void {
    this.#artifacts.folder.prepare();
    ensureState(this.#artifacts.folder, this.#mode);
  }

  #copyTo(target: CacheMode): Promise<void> {
    return this.#queue.run(async () => {
      if (this.mode === target) return;
      this.#prepare();
      await this.#artifacts.lock.hold((guard) => copyEntries(this.#artifacts, target, guard));
    });
  }

  async #write(entries: Entry[], bulk: boolean): Promise<void> {
    const { folder, lock, stores } = this.#artifacts;
    for (;;) {
      this.#prepare();
      const signer = await signerForWriting();
      const state = folder.identity(NAMES.state);
      // Not the mode but the file: two migrations in a row end in the same mode, and yet the first one swept it.
      const migrated = (): boolean => this.#followsState && folder.identity(NAMES.state) !== state;
      const locked: Locked = (work) => lock.hold(async (guard) => (migrated() ? undefined : work(guard)));
      await stores[this.mode].write(entries, { signer, locked, bulk });
      if (this.#followsState) await waitForMigration(this.#artifacts);
      if (!migrated()) return;
    }
  }
}

function assertMode(mode: unknown): void {
  if (!isCacheMode(mode)) throw new TypeError(`Unknown cache mode ${JSON.stringify(mode)}: use "single" or "split"`);
}
