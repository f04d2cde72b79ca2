// From the files that are an agent's by name to all that it loads: linked folders, the parts of plugins, and imports.
import { holdsAgentFiles, isAgentFile } from "../../detect/file-class";
import { Pace } from "../../system/pace";
import { leavesRoot } from "../../system/paths";
import { globBase } from "../ignore/glob";
import { LEADS_OUTSIDE } from "../links";
import type { AgentTest, Scope } from "../ignore/selection";
import { splitPath, type Followed } from "../../sources/source";
import { decode } from "../../encoding";
import type { Skipped } from "../../sources/skipped";
import { walk, walkAgentFolder, type Discovered, type WalkContext, type Walked } from "../walk";
import { holdsInstructions, importCandidates } from "./imports";
import { isManifest, pluginParts } from "./plugins";

export interface AgentFiles extends Discovered {
  /** For each imported file, the files that import it. */
  importedBy: Map<string, string[]>;
  /** Agent files, and folders of them, that `exclude` or the scanner's ignore files leave out. */
  excluded: string[];
}

export interface AgentFilesOptions {
  /** Where an agent runs. Adds what it loads from there and from the folders above, in the workspace or not. */
  cwd?: string;
  signal?: AbortSignal;
}

/** What a walk has met that may make an agent load more. Some of it may have gone since. */
export interface Importers {
  files: Set<string>;
  linkedFolders: Set<string>;
}

export interface LoadOptions {
  /** The `agentFiles` globs. */
  globs: string[];
  maxFileSize: number;
  /** Imports may lead out of the root. */
  anywhere?: boolean;
}

export interface Loaded {
  /** The files that were reached from the importers. */
  files: Set<string>;
  skipped: Map<string, Skipped>;
  /** The links whose targets are among the files. */
  followed: Set<string>;
  excluded: Set<string>;
  importedBy: Map<string, string[]>;
}

const EVERYTHING: AgentTest = { file: (relPath) => !relPath.endsWith(".log"), folder: () => true };
const BY_NAME: AgentTest = { file: isAgentFile, folder: holdsAgentFiles };

/** True if an agent that loads this file may load others for it. */
export function mayImport(relPath: string): boolean {
  return holdsInstructions(relPath) || isManifest(relPath);
}

export async function loadedFrom(context: WalkContext, importers: Importers, options: LoadOptions): Promise<Loaded> {
  const tracer = new Tracer(context, importers.files, options);
  const { declared } = context.selection;
  for (const base of new Set(options.globs.map(globBase))) {
    if (base !== "") await tracer.path(base, { file: declared, folder: () => true });
  }
  for (const link of [...importers.linkedFolders]) await tracer.linkedFolder(link, BY_NAME);
  return tracer.finish();
}

class Tracer {
  readonly #loaded: Loaded = {
    files: new Set(),
    skipped: new Map(),
    followed: new Set(),
    excluded: new Set(),
    importedBy: new Map(),
  };
  /** It grows while it is worked through. */
  readonly #toRead: Set<string>;
  readonly #scopes = new Map<string, Scope | undefined>();
  readonly #pace = new Pace(4);

  constructor(
    private readonly context: WalkContext,
    importers: Set<string>,
    private readonly options: LoadOptions,
  ) {
    this.#toRead = new Set(importers);
  }

  /** Reads in rounds, since a source may be far quicker with many files at a time. */
  async finish(): Promise<Loaded> {
    const { source } = this.context;
    for (let done = 0; done < this.#toRead.size;) {
      const round = [...this.#toRead].slice(done);
      done += round.length;
      for await (const [relPath, bytes] of source.read(round, this.options.maxFileSize)) {
        // Of one that cannot be read, its scan says why.
        if (Buffer.isBuffer(bytes)) await this.#read(relPath, bytes);
      }
    }
    return this.#loaded;
  }

  async #read(relPath: string, bytes: Buffer): Promise<void> {
    const { source } = this.context;
    const manifest = isManifest(relPath);
    const decoded = (manifest || bytes.includes("@")) && decode(bytes, true);
    if (typeof decoded !== "object") return;
    const names = [relPath, source.follow(relPath)?.target ?? relPath];
    if (!manifest) return this.#imports(relPath, await importCandidates(source.root ?? "/source", decoded.text, names));
    for (const part of new Set(pluginParts(relPath, decoded.text))) await this.path(part, EVERYTHING, relPath);
  }

  async #imports(importer: string, candidates: Set<string>): Promise<void> {
    const { importedBy } = this.#loaded;
    for (const candidate of candidates) {
      if (this.#pace.due()) await this.#pace.rest();
      const end = this.#follow(candidate, importer, true);
      if (end?.kind !== "file" || end.target === importer || !this.#addFile(end.target)) continue;
      this.#toRead.add(end.target);
      const importers = importedBy.get(end.target) ?? [];
      if (importers.at(-1) !== importer) importers.push(importer);
      importedBy.set(end.target, importers);
    }
  }

  /** A workspace does not get to have files outside it read. A link that tries is reported. */
  #follow(relPath: string, from = "", onlyFiles = false): Followed | undefined {
    const confined = !this.options.anywhere && !leavesRoot(from);
    if (confined && leavesRoot(relPath)) return undefined;
    const end = this.context.source.follow(relPath);
    if (!end || (onlyFiles && end.kind === "folder")) return undefined;
    if (!confined || !leavesRoot(end.target)) return end;
    const skipped: Skipped = { path: relPath, reason: "symlink", detail: LEADS_OUTSIDE, hidesAgentFiles: true };
    if (!this.#refused(relPath)) this.#loaded.skipped.set(relPath, skipped);
    return undefined;
  }

  #refused(relPath: string): boolean {
    const { selection } = this.context;
    const [prefix, name] = splitPath(relPath);
    if (!this.#scopes.has(prefix)) this.#scopes.set(prefix, selection.withoutGit(prefix));
    const scope = this.#scopes.get(prefix);
    const refused = !scope || selection.refuses(scope, relPath, name);
    if (refused) this.#loaded.excluded.add(relPath);
    return refused;
  }

  #addFile(relPath: string): boolean {
    if (this.#refused(relPath)) return false;
    this.#loaded.files.add(relPath);
    if (mayImport(relPath)) this.#toRead.add(relPath);
    return true;
  }

  /** Takes a file, or what an agent loads from a folder. @param from The file that names it. */
  async path(relPath: string, agents: AgentTest, from?: string): Promise<void> {
    const end = this.#follow(relPath, from);
    if (end?.kind === "folder") await this.#folder(relPath, end.target, agents);
    else if (end?.kind === "file" && agents.file(relPath)) this.#addFile(end.target);
  }

  async linkedFolder(link: string, agents: AgentTest): Promise<void> {
    if (!this.#loaded.followed.has(link)) await this.path(link, agents, link);
  }

  /** An agent sees the folder `target` under the name `folder`. */
  async #folder(folder: string, target: string, outer: AgentTest): Promise<void> {
    const { followed, skipped } = this.#loaded;
    const seenAs = (relPath: string): string => `${folder}/${relPath.slice(target === "" ? 0 : target.length + 1)}`;
    const agents: AgentTest = { file: (it) => outer.file(seenAs(it)), folder: (it) => outer.folder(seenAs(it)) };
    if (folder !== target) followed.add(folder);
    // A project that is itself the skill has build output and the like, which stays ignored.
    const isProject = target === "" || folder.startsWith(`${target}/`);
    const found: Walked = isProject
      ? await walk(this.context, { paths: [target] })
      : await walkAgentFolder(this.context, target, agents);
    for (const file of found.files) if (agents.file(file)) this.#addFile(file);
    for (const skip of found.skipped) {
      if (!isProject) skipped.set(skip.path, { ...skip, hidesAgentFiles: skip.hidesAgentFiles ?? true });
    }
    for (const link of found.linkedFolders) await this.linkedFolder(link, agents);
  }
}
