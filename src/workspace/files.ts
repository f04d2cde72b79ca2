// The files of a workspace, and the class that each is scanned as.
import { classifyFile, type ClassOf } from "../detect/file-class";
import { isLead, loadedFrom, type AgentFiles, type Leads, type Loaded, type LoadOptions } from "./agent-files/loaded";
import type { Selection } from "./ignore/selection";
import { walk, type Discovered, type WalkContext, type Walked, type WalkOptions } from "./walk";

export interface Files {
  /** By what is known so far. */
  readonly classOf: ClassOf;
  /** True once `classOf` knows what is imported, linked or part of a plugin. */
  readonly classesKnown: boolean;
  /** Walks the workspace, unless the classes are known. */
  knowClasses(): Promise<void>;
  /** Lists files, and brings the classes up to date with them. Given only named files, it walks nothing and runs no git. */
  discover(options?: WalkOptions): Promise<Discovered>;
  /** Every file that an agent would load, as things are now. */
  agentFiles(signal?: AbortSignal): Promise<AgentFiles>;
}

export interface FilesOptions extends LoadOptions {
  /** A real path. Without one there is nothing to walk. */
  root: string | undefined;
  selection: Selection;
  warn: (message: string) => void;
  /** These have become agent files, or have ceased to be, though they may not have changed. */
  onReclassed?: (relPaths: string[]) => void;
}

export function isWhole(paths: string[] | undefined): boolean {
  return !paths || paths.includes("");
}

/** Tells whether a file is one of some paths, or below one. */
function within(paths: string[] | undefined): (relPath: string) => boolean {
  if (isWhole(paths)) return () => true;
  const given = new Set(paths);
  const test = (relPath: string): boolean =>
    given.has(relPath) || (relPath.includes("/") && test(relPath.slice(0, relPath.lastIndexOf("/"))));
  return test;
}

export class WorkspaceFiles implements Files {
  readonly #options: FilesOptions;
  /** Only ever added to, so that a slow walk cannot undo a later one. */
  readonly #leads: Leads = { files: new Set(), linkedFolders: new Set() };
  #loaded: Loaded | undefined;
  #tracing: Promise<unknown> = Promise.resolve();
  #wholeWalk: Promise<unknown> | undefined;
  #gitHasFailed = false;

  constructor(options: FilesOptions) {
    this.#options = options;
  }

  readonly classOf: ClassOf = (relPath) => {
    const loaded = this.#loaded?.files;
    const isLoaded = loaded !== undefined && loaded.size > 0 && loaded.has(relPath);
    return isLoaded || this.#options.selection.declared(relPath) ? "agent" : classifyFile(relPath);
  };

  get classesKnown(): boolean {
    return this.#loaded !== undefined || this.#options.root === undefined;
  }

  async knowClasses(signal?: AbortSignal): Promise<void> {
    // A walk that is under way does as well, unless it is cancelled.
    if (!this.classesKnown) await this.#wholeWalk;
    if (!this.classesKnown) await this.discover({ signal });
  }

  discover(options: WalkOptions = {}): Promise<Discovered> {
    const discovering = this.#discover(options);
    if (isWhole(options.paths)) this.#wholeWalk = discovering.then(ignore, ignore);
    return discovering;
  }

  async agentFiles(signal?: AbortSignal): Promise<AgentFiles> {
    const { files, skipped } = await this.discover({ signal });
    const isAgent = (relPath: string): boolean => this.classOf(relPath) === "agent";
    return {
      files: files.filter(isAgent).sort(),
      skipped: skipped.filter((it) => it.hidesAgentFiles ?? (isAgent(it.path) || isAgent(`${it.path}/file`))),
      importedBy: this.#loaded?.importedBy ?? new Map<string, string[]>(),
    };
  }

  get #context(): WalkContext {
    const { root, selection, warn } = this.#options;
    if (root === undefined) throw new Error("This is not a folder on disk");
    const onGitFailure = (cause: string): void => {
      if (!this.#gitHasFailed)
        warn(`Tracked files that an ignore rule names are not scanned, because of this: ${cause}`);
      this.#gitHasFailed = true;
    };
    return { root, selection, onGitFailure };
  }

  async #discover(options: WalkOptions): Promise<Discovered> {
    const { paths, named, signal } = options;
    const found = await walk(this.#context, options);
    const { files, links, linkedFolders } = found;
    const { agents } = this.#options.selection.start("");
    for (const file of files) if (agents.file(file) && isLead(file)) this.#leads.files.add(file);
    for (const link of linkedFolders) this.#leads.linkedFolders.add(link);

    const onlyNamedFiles = named === true && !found.listedFolders && linkedFolders.length === 0;
    if (signal?.aborted || onlyNamedFiles) return { files, skipped: found.skipped, links };
    if (!isWhole(paths)) await this.knowClasses(signal);
    if (signal?.aborted) return { files, skipped: found.skipped, links };
    return withLoaded(found, await this.#trace(), within(paths));
  }

  /** One at a time, so that the last to end has read the files last. */
  #trace(): Promise<Loaded> {
    const traced = this.#tracing.then(async () => {
      const before = this.#loaded?.files;
      const loaded = (this.#loaded = await loadedFrom(this.#context, this.#leads, this.#options));
      const changed = before
        ? [...before, ...loaded.files].filter((it) => before.has(it) !== loaded.files.has(it))
        : [];
      const { agents } = this.#options.selection.start("");
      const reclassed = changed.filter((it) => !agents.file(it));
      if (reclassed.length > 0) this.#options.onReclassed?.(reclassed);
      return loaded;
    });
    this.#tracing = traced.catch(ignore);
    return traced;
  }
}

function ignore(): void {}

/** Adds what an agent loads and the walk passed by, such as an imported file that git ignores. */
function withLoaded(found: Walked, loaded: Loaded, wanted: (relPath: string) => boolean): Discovered {
  const { files, links } = found;
  const missing = new Set([...loaded.files].filter(wanted));
  if (missing.size > 0) for (const file of files) missing.delete(file);
  for (const file of missing) files.push(file);
  const skipped = [
    ...found.skipped.filter(({ path }) => !loaded.followed.has(path) && !loaded.skipped.has(path)),
    ...[...loaded.skipped.values()].filter(({ path }) => wanted(path)),
  ];
  return { files, skipped, links };
}
