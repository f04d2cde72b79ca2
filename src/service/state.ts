import { noLookups } from "../scan/caching/lookups";
import { MemoryTier } from "../scan/caching/memory-tier";
import { artifactsDirOf } from "../scan/caching/setup";
import type { RuleThreads } from "./threads/rule-threads";
import { Workspace } from "../scan/workspace";
import type { ServiceEvents, ServiceOptions } from "./protocol";
import { FolderWatch } from "./folders/folder-watch";
import { RootWatch } from "./folders/root-watch";
import { VirtualFolder } from "./folders/virtual-folder";
import { readError, type Skip } from "../sources/skipped";
import { errorMessage, isMissing } from "../system/errors";

/** What the calls of one service share. */
export class ServiceState {
  readonly memory = new MemoryTier();
  readonly lookups = noLookups();
  /** The scans that are running. */
  readonly jobs = new Map<unknown, { abort: AbortController; ended: Promise<unknown> }>();
  readonly watch: FolderWatch;
  /** The folder under its newest settings. */
  workspace: Promise<Workspace> = new Promise(() => undefined);
  root: RootWatch | undefined;
  virtual: VirtualFolder | undefined;
  /** Why the folder could not be opened. `workspace` then has no files. */
  unreadable: Skip | undefined;
  #options: ServiceOptions | undefined;
  #fault: string | undefined;

  constructor(
    readonly events: ServiceEvents,
    readonly rules: RuleThreads,
  ) {
    this.watch = new FolderWatch(events);
  }

  /** Runs work that `cancel` and `close` can end. */
  async runJob<T>(job: number | undefined, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const abort = new AbortController();
    const running = work(abort.signal);
    const key = job ?? abort;
    this.jobs.set(key, { abort, ended: running.catch(() => undefined) });
    try {
      return await running;
    } finally {
      this.jobs.delete(key);
    }
  }

  /** Replaces `workspace` at once, so that later calls wait for the new one. */
  open(options: ServiceOptions): Promise<Workspace> {
    const { root, home, virtual, alsoAgentFiles, ...settings } = (this.#options = options);
    if (root !== undefined) this.root ??= new RootWatch(root, () => this.#replaced());
    if (virtual) this.virtual ??= new VirtualFolder(this.events);
    const warn = (message: string): void => {
      if (message !== this.#fault) this.events.log(message);
      this.#fault = message;
    };
    const also = new Set(alsoAgentFiles);
    const common = {
      ...settings,
      warn,
      alsoAgent: (relPath: string) => also.has(relPath),
      onReclassed: (relPaths: string[]) => this.events.reclassed(relPaths),
    };
    const open = async (): Promise<Workspace> => {
      if (this.virtual && settings.trusted) await this.virtual.listShipped();
      return home ? Workspace.openHome(common) : Workspace.open({ ...common, root, source: this.virtual?.source });
    };
    this.unreadable = undefined;
    return (this.workspace = open().catch((error: unknown) => {
      this.unreadable = isMissing(error)
        ? { reason: "missing", detail: "the folder does not exist" }
        : readError(error);
      warn(`The folder cannot be read, so only open files are scanned: ${errorMessage(error)}`);
      return Workspace.open(common);
    }));
  }

  get isHome(): boolean {
    return this.#options?.home === true;
  }

  #replaced(): void {
    this.watch.dropAll();
    if (this.#options) void this.open(this.#options);
    this.events.replaced();
  }

  /** Opens the disk cache, and hands it what was scanned while there was none. */
  async openCache(workspace: Workspace): Promise<void> {
    const cache = await workspace.openCache();
    const waiting = cache ? this.memory.takeRecords() : [];
    if (waiting.length > 0) await cache?.store(waiting, { bulk: waiting.length > 64 });
  }

  /** Sends the status as it is now. */
  async report(): Promise<void> {
    const workspace = await this.workspace;
    const { cache, noCache, fileCount, configProblems } = workspace;
    const artifactsDir = cache && artifactsDirOf(workspace.root);
    const mode = cache?.manager.mode ?? "memory";
    this.events.status({
      mode,
      noCache,
      fault: cache?.fault,
      artifactsDir,
      lookups: this.lookups,
      fileCount,
      advice: workspace.advice(),
      pinned: this.#options?.cacheMode !== "auto",
      configProblems,
      baselineProblems: workspace.baselineProblems,
    });
  }
}
