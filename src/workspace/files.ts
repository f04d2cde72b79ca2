// The files of a workspace, and the class that each is scanned as.
import { classifyFile, type ClassOf } from "../detect/file-class";
import { within, type Source } from "../sources/source";
import { leavesRoot } from "../system/paths";
import { loadedFrom, mayImport } from "./agent-files/loaded";
import type { AgentFiles, AgentFilesOptions, Importers, Loaded, LoadOptions } from "./agent-files/loaded";
import type { Selection } from "./ignore/selection";
import { walk, type Discovered, type WalkContext, type Walked, type WalkOptions } from "./walk";

export interface Files {
  /** The class of each file. The first call walks the source, unless that has happened. */
  classes(): Promise<ClassOf>;
  /** The same once `resolved`. Until then it goes by names alone. */
  readonly classSoFar: ClassOf;
  readonly resolved: boolean;
  /** Lists files, and brings the classes up to date with them. Given only named files, it walks nothing and runs no git. */
  discover(options?: WalkOptions): Promise<Discovered>;
  /** Every file that an agent would load, as things are now. */
  agentFiles(options?: AgentFilesOptions): Promise<AgentFiles>;
}

export interface FilesOptions extends LoadOptions {
  /** Without one there is nothing to walk. */
  source: Source | undefined;
  selection: Selection;
  /** Tells more agent files, such as those that another workspace imports. */
  alsoAgent?: (relPath: string) => boolean;
  /** These have become agent files, or have ceased to be, though they may not have changed. */
  onReclassed?: (relPaths: string[]) => void;
}

export function isWhole(paths: string[] | undefined): boolean {
  return !paths || paths.includes("");
}

export class WorkspaceFiles implements Files {
  readonly #options: FilesOptions;
  /** Only ever added to, so that a slow walk cannot undo a later one. */
  readonly #importers: Importers = { files: new Set(), linkedFolders: new Set() };
  #loaded: Loaded | undefined;
  #isLoaded: (relPath: string) => boolean = () => false;
  #cwd: string | undefined;
  #tracing: Promise<unknown> = Promise.resolve();
  #wholeWalk: Promise<unknown> | undefined;

  constructor(options: FilesOptions) {
    this.#options = options;
  }

  readonly classSoFar: ClassOf = (relPath) => {
    const { selection, alsoAgent } = this.#options;
    return this.#isLoaded(relPath) || selection.declared(relPath) || alsoAgent?.(relPath)
      ? "agent"
      : classifyFile(relPath);
  };

  get resolved(): boolean {
    return this.#loaded !== undefined || this.#options.source === undefined;
  }

  async classes(signal?: AbortSignal): Promise<ClassOf> {
    // A walk that is under way does as well, unless it is cancelled.
    if (!this.resolved) await this.#wholeWalk;
    if (!this.resolved) await this.discover({ signal });
    return this.classSoFar;
  }

  discover(options: WalkOptions = {}): Promise<Walked> {
    const discovering = this.#discover(options);
    if (isWhole(options.paths)) this.#wholeWalk = discovering.then(ignore, ignore);
    return discovering;
  }

  async agentFiles({ cwd, signal }: AgentFilesOptions = {}): Promise<AgentFiles> {
    this.#cwd = cwd ?? this.#cwd;
    const { files, skipped, excluded } = await this.discover({ signal });
    const isAgent = (relPath: string): boolean => this.classSoFar(relPath) === "agent";
    return {
      files: files.filter(isAgent).sort(),
      skipped: skipped.filter((it) => it.hidesAgentFiles ?? (isAgent(it.path) || isAgent(`${it.path}/file`))),
      importedBy: this.#loaded?.importedBy ?? new Map<string, string[]>(),
      excluded: [...new Set([...excluded, ...(this.#loaded?.excluded ?? [])])],
    };
  }

  get #context(): WalkContext {
    const { source, selection } = this.#options;
    if (source === undefined) throw new Error("This is not a folder on disk");
    return { source, selection };
  }

  async #discover(options: WalkOptions): Promise<Walked> {
    const { paths, named, signal } = options;
    const found = await walk(this.#context, options);
    const { files, linkedFolders } = found;
    const { agents } = this.#options.selection.start("");
    for (const file of files) if (agents.file(file) && mayImport(file)) this.#importers.files.add(file);
    for (const link of linkedFolders) this.#importers.linkedFolders.add(link);

    const onlyNamedFiles = named === true && !found.listedFolders && linkedFolders.length === 0;
    if (signal?.aborted || onlyNamedFiles) return found;
    if (!isWhole(paths)) await this.classes(signal);
    if (signal?.aborted) return found;
    return withLoaded(found, await this.#trace(), paths?.length === 0 ? () => false : within(paths));
  }

  /** One at a time, so that the last to end has read the files last. */
  #trace(): Promise<Loaded> {
    const traced = this.#tracing.then(async () => {
      const before = this.#loaded?.files;
      const loaded = (this.#loaded = await loadedFrom(this.#context, this.#importers, {
        ...this.#options,
        cwd: this.#cwd,
      }));
      const { files, skills } = loaded;
      // A file in a skill is an agent's before it is written.
      const inSkill = within([...skills]);
      this.#isLoaded = (it) => (files.size > 0 && files.has(it)) || (skills.size > 0 && inSkill(it) && !leavesRoot(it));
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
function withLoaded(found: Walked, loaded: Loaded, wanted: (relPath: string) => boolean): Walked {
  const { files } = found;
  const missing = new Set([...loaded.files].filter(wanted));
  if (missing.size > 0) for (const file of files) missing.delete(file);
  for (const file of missing) files.push(file);
  const skipped = [
    ...found.skipped.filter(({ path }) => !loaded.followed.has(path) && !loaded.skipped.has(path)),
    ...[...loaded.skipped.values()].filter(({ path }) => wanted(path)),
  ];
  return { ...found, skipped };
}
