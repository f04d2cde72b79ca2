// From the files that are an agent's by name to all that it loads: linked folders, the parts of plugins, and imports.
import { holdsAgentFiles, isAgentFile } from "../../detect/file-class";
import { Pace } from "../../system/pace";
import { leavesRoot } from "../../system/paths";
import { globBase } from "../ignore/glob";
import { follow, LEADS_OUTSIDE } from "../links";
import { splitPath, type AgentTest, type Scope } from "../ignore/selection";
import type { Skipped } from "../../sources/skipped";
import { walk, walkAgentFolder, type Discovered, type WalkContext, type Walked } from "../walk";
import { agentText, holdsInstructions, importCandidates } from "./imports";
import { isManifest, pluginParts } from "./plugins";

export interface AgentFiles extends Discovered {
  /** For each imported file, the files that import it. */
  importedBy: Map<string, string[]>;
}

/** What a walk has met. Some of it may have gone since. */
export interface Leads {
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
  /** The files that were reached from the leads. */
  files: Set<string>;
  skipped: Map<string, Skipped>;
  /** The links whose targets are among the files. */
  followed: Set<string>;
  importedBy: Map<string, string[]>;
}

const EVERYTHING: AgentTest = { file: (relPath) => !relPath.endsWith(".log"), folder: () => true };
const BY_NAME: AgentTest = { file: isAgentFile, folder: holdsAgentFiles };

/** True if an agent that loads this file may load others for it. */
export function isLead(relPath: string): boolean {
  return holdsInstructions(relPath) || isManifest(relPath);
}

export async function loadedFrom(context: WalkContext, leads: Leads, options: LoadOptions): Promise<Loaded> {
  const tracer = new Tracer(context, leads.files, options);
  const { declared } = context.selection;
  for (const base of new Set(options.globs.map(globBase))) {
    if (base !== "") await tracer.path(base, { file: declared, folder: () => true });
  }
  for (const link of [...leads.linkedFolders]) await tracer.linkedFolder(link, BY_NAME);
  return tracer.finish();
}

class Tracer {
  readonly #loaded: Loaded = { files: new Set(), skipped: new Map(), followed: new Set(), importedBy: new Map() };
  /** It grows while it is worked through. */
  readonly #toRead: Set<string>;
  readonly #scopes = new Map<string, Scope | undefined>();
  readonly #pace = new Pace(4);

  constructor(
    private readonly context: WalkContext,
    leads: Set<string>,
    private readonly options: LoadOptions,
  ) {
    this.#toRead = new Set(leads);
  }

  async finish(): Promise<Loaded> {
    const { root } = this.context;
    for (const relPath of this.#toRead) {
      if (this.#pace.due()) await this.#pace.rest();
      const manifest = isManifest(relPath);
      const text = agentText(root, relPath, this.options.maxFileSize, manifest ? "" : "@");
      const end = (manifest || text !== "") && follow(root, relPath);
      if (!end) continue;
      if (manifest) for (const part of new Set(pluginParts(relPath, text))) await this.path(part, EVERYTHING, relPath);
      else await this.#imports(relPath, await importCandidates(root, text, [relPath, end.target]));
    }
    return this.#loaded;
  }

  async #imports(importer: string, candidates: Set<string>): Promise<void> {
    const { importedBy } = this.#loaded;
    for (const candidate of candidates) {
      if (this.#pace.due()) await this.#pace.rest();
      const end = this.#follow(candidate, importer, true);
      if (!end?.stats.isFile() || end.target === importer || !this.#addFile(end.target)) continue;
      this.#toRead.add(end.target);
      const importers = importedBy.get(end.target) ?? [];
      if (importers.at(-1) !== importer) importers.push(importer);
      importedBy.set(end.target, importers);
    }
  }

  /** A workspace does not get to have files outside it read. A link that tries is reported. */
  #follow(relPath: string, from = "", onlyFiles = false): ReturnType<typeof follow> {
    const confined = !this.options.anywhere && !leavesRoot(from);
    if (confined && leavesRoot(relPath)) return undefined;
    const end = follow(this.context.root, relPath);
    if (!end || (onlyFiles && !end.stats.isFile())) return undefined;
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
    return !scope || selection.refuses(scope, relPath, name);
  }

  #addFile(relPath: string): boolean {
    if (this.#refused(relPath)) return false;
    this.#loaded.files.add(relPath);
    if (isLead(relPath)) this.#toRead.add(relPath);
    return true;
  }

  /** Takes a file, or what an agent loads from a folder. @param from The file that names it. */
  async path(relPath: string, agents: AgentTest, from?: string): Promise<void> {
    const end = this.#follow(relPath, from);
    if (end?.stats.isDirectory()) await this.#folder(relPath, end.target, agents);
    else if (end?.stats.isFile() && agents.file(relPath)) this.#addFile(end.target);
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
