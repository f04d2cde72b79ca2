import { noLookups } from "../scan/caching/lookups";
import { MemoryTier } from "../scan/caching/memory-tier";
import { artifactsDirOf } from "../scan/caching/setup";
import type { RuleThreads } from "./threads/rule-threads";
import { Workspace } from "../scan/workspace";
import type { ServiceEvents, ServiceOptions } from "./protocol";
import { FolderWatch } from "./folder-watch";

/** What the calls of one service share. */
export class ServiceState {
  readonly memory = new MemoryTier();
  readonly lookups = noLookups();
  /** The scans that are running. */
  readonly jobs = new Map<unknown, { abort: AbortController; ended: Promise<unknown> }>();
  readonly watch: FolderWatch;
  /** The folder under its newest settings. */
  workspace: Promise<Workspace> = new Promise(() => undefined);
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
  open({ shipped, ...options }: ServiceOptions): Promise<Workspace> {
    const warn = (message: string): void => {
      if (message !== this.#fault) this.events.log(message);
      this.#fault = message;
    };
    const read = shipped && ((relPath: string) => shipped.get(relPath));
    const opened = { ...options, read, warn, onReclassed: (relPaths: string[]) => this.events.reclassed(relPaths) };
    return (this.workspace = Workspace.open(opened).catch((error: unknown) => {
      warn(`The folder cannot be read, so only open files are scanned: ${String(error)}`);
      return Workspace.open({ ...opened, root: undefined });
    }));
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
      configProblems,
      baselineProblems: workspace.baselineProblems,
    });
  }
}
