// From the files that are an agent's by name to all that it loads: imports, skills, plugins, linked folders and what
// its settings name.
import os from "node:os";
import path from "node:path";
import { LOADED_FROM_ABOVE, type AgentSettings } from "../../detect/agent-paths";
import { agentFolderAt, holdsAgentFiles, isAgentFile } from "../../detect/file-class";
import { decode } from "../../encoding";
import type { Skipped } from "../../sources/skipped";
import { splitPath, type Followed } from "../../sources/source";
import { Pace } from "../../system/pace";
import { leavesRoot, relativePath } from "../../system/paths";
import { globBase } from "../ignore/glob";
import type { AgentTest, Scope } from "../ignore/selection";
import { LEADS_OUTSIDE } from "../links";
import { walk, walkAgentFolder, type Discovered, type WalkContext } from "../walk";
import { userSettings } from "./home-paths";
import { basesOf, candidatesFor, codeTest, holdsInstructions, linksIn, mentionsIn } from "./imports";
import { isManifest, pluginParts } from "./plugins";
import { namedBy, settingsAt } from "./settings";

export interface AgentFiles extends Discovered {
  /** For each imported file, the files that import it. */
  importedBy: Map<string, string[]>;
  /** Agent files, and folders of them, that `exclude` or the scanner's ignore files leave out. */
  excluded: string[];
}

export interface AgentFilesOptions {
  /** Where an agent runs. Adds what it loads from there and from the folders above, and imports that lead outside. */
  cwd?: string;
  signal?: AbortSignal;
}

/** What a walk has met that may make an agent load more. Some of it may have gone since. */
export interface Importers {
  files: Set<string>;
  linkedFolders: Set<string>;
}

export interface LoadOptions extends Pick<AgentFilesOptions, "cwd"> {
  /** The `agentFiles` globs. */
  globs: string[];
  maxFileSize: number;
  /** The root is the home folder: all may lead out of it, and nothing makes all of it be walked. */
  home?: boolean;
}

export interface Loaded {
  /** The files that were reached from the importers. */
  files: Set<string>;
  /** The folders that hold a skill, and are no agent's by name. */
  skills: Set<string>;
  skipped: Map<string, Skipped>;
  /** The links whose targets are among the files. */
  followed: Set<string>;
  excluded: Set<string>;
  importedBy: Map<string, string[]>;
}

const EVERYTHING: AgentTest = { file: (it) => !it.endsWith(".log"), folder: (it) => !it.endsWith("/.venv") };
const BY_NAME: AgentTest = { file: isAgentFile, folder: holdsAgentFiles };
/** What Gemini CLI and its fork load. */
const READ_BY_BACKTICKS = /(?:^|\/)(?:(?:gemini|qwen)(?:\.md|-extension\.json)$|\.(?:gemini|qwen)\/)/i;

/** True if an agent that loads this file may load others for it. */
export function mayImport(relPath: string): boolean {
  return holdsInstructions(relPath) || isManifest(relPath) || settingsAt(relPath) !== undefined;
}

export async function loadedFrom(context: WalkContext, importers: Importers, options: LoadOptions): Promise<Loaded> {
  const tracer = new Tracer(context, options);
  for (const relPath of importers.files) tracer.willRead(relPath);
  const { declared } = context.selection;
  for (const base of new Set(options.globs.map(globBase))) {
    if (base !== "") await tracer.path(base, { file: declared, folder: () => true });
  }
  for (const link of [...importers.linkedFolders]) await tracer.linkedFolder(link, BY_NAME);
  if (options.cwd !== undefined) await tracer.above(options.cwd);
  return tracer.finish();
}

class Tracer {
  readonly #loaded: Loaded = {
    ...{ files: new Set(), skills: new Set(), followed: new Set(), excluded: new Set() },
    ...{ skipped: new Map(), importedBy: new Map() },
  };
  /** For each file that is or was to be read, whether an agent that goes by backticks loads it. */
  readonly #byBackticks = new Map<string, boolean>();
  /** The folders of which even what is called like a record has been taken. */
  readonly #takenWhole = new Set<string>();
  readonly #toRead = new Set<string>();
  /** The agent's folder and those above it. */
  readonly #above: string[] = [];
  readonly #userSettings: Map<string, AgentSettings>;
  readonly #scopes = new Map<string, Scope | undefined>();
  readonly #pace = new Pace();

  constructor(
    private readonly context: WalkContext,
    private readonly options: LoadOptions,
  ) {
    const { root } = context.source;
    const counts = root !== undefined && (options.home || options.cwd !== undefined);
    this.#userSettings = counts ? userSettings(root, process.env) : new Map<string, AgentSettings>();
  }

  willRead(relPath: string, from = relPath): void {
    const byBackticks = READ_BY_BACKTICKS.test(relPath) || this.#byBackticks.get(from) === true;
    const before = this.#byBackticks.get(relPath);
    if (before === true || before === byBackticks) return;
    this.#byBackticks.set(relPath, byBackticks);
    this.#toRead.add(relPath);
  }

  async above(cwd: string): Promise<void> {
    const { root = cwd } = this.context.source;
    for (let folder = cwd, last; folder !== last; last = folder, folder = path.dirname(folder)) {
      this.#above.push(relativePath(root, folder));
      // The user's own skills are checked with the rest of the home folder.
      const { instructions, skills } = LOADED_FROM_ABOVE;
      for (const name of folder === os.homedir() ? instructions : [...instructions, ...skills]) {
        const relPath = relativePath(root, path.join(folder, name));
        await this.path(relPath, EVERYTHING, relPath);
      }
    }
  }

  /** Reads in rounds, since a source may be far quicker with many files at a time. */
  async finish(): Promise<Loaded> {
    for (const relPath of this.#userSettings.keys()) this.willRead(relPath);
    while (this.#toRead.size > 0) {
      const round = [...this.#toRead];
      this.#toRead.clear();
      for await (const [relPath, bytes] of this.context.source.read(round, this.options.maxFileSize)) {
        // Of one that cannot be read, its scan says why.
        if (Buffer.isBuffer(bytes)) await this.#read(relPath, bytes);
      }
    }
    return this.#loaded;
  }

  async #read(relPath: string, bytes: Buffer): Promise<void> {
    const text = (): string => {
      const decoded = decode(bytes, true);
      return typeof decoded === "string" ? "" : decoded.text;
    };
    const [folder, name] = splitPath(relPath);
    const settings = this.#userSettings.get(relPath) ?? settingsAt(relPath);
    if (settings) return this.#settings(relPath, text(), settings);
    if (isManifest(relPath)) {
      for (const part of new Set(pluginParts(relPath, text()))) await this.path(part, EVERYTHING, relPath);
      return;
    }
    // A page of documentation may be called skill.md too.
    const isSkill = name === "SKILL.md" || (name.toLowerCase() === "skill.md" && /^---\r?\n/.test(text()));
    if (isSkill && agentFolderAt(relPath) < 0 && !this.options.home)
      await this.#skill(relPath, folder.slice(0, -1), text);
    if (bytes.includes("@")) await this.#imports(relPath, text());
  }

  async #skill(skill: string, folder: string, text: () => string): Promise<void> {
    const { source } = this.context;
    if (leavesRoot(folder)) return;
    if (!source.isRepository(folder)) {
      this.#loaded.skills.add(folder);
      return this.path(folder, EVERYTHING, skill);
    }
    for (const link of new Set(linksIn(text()))) {
      for (const candidate of candidatesFor(link, [folder], source.root))
        if (candidate !== folder && !leavesRoot(candidate)) await this.path(candidate, EVERYTHING, skill);
    }
  }

  async #imports(importer: string, text: string): Promise<void> {
    const { source } = this.context;
    const bases = [importer, source.follow(importer)?.target ?? importer].flatMap(basesOf);
    const isInCode = codeTest(text, this.#byBackticks.get(importer) === true);
    const existing = new Map<string, string[]>();
    for (const [mention, offset] of mentionsIn(text)) {
      if (this.#pace.due()) await this.#pace.rest();
      // Most mentions name no file, which is quicker to learn than where the code is.
      const candidates =
        existing.get(mention) ??
        candidatesFor(mention, bases, source.root).filter((it) => this.#mayBeFile(it, importer));
      const imported = candidates.length > 0 && !isInCode(offset);
      existing.set(mention, imported ? [] : candidates);
      if (imported) for (const candidate of candidates) this.#import(candidate, importer);
    }
  }

  #mayBeFile(relPath: string, from: string): boolean {
    if (leavesRoot(relPath) && this.#confines(from, "file")) return false;
    return (this.context.source.follow(relPath)?.kind ?? "folder") !== "folder";
  }

  #import(relPath: string, importer: string): void {
    const end = this.#follow(relPath, importer);
    if (end?.kind !== "file" || end.target === importer || !this.#addFile(end.target)) return;
    this.willRead(end.target, importer);
    const { importedBy } = this.#loaded;
    const importers = importedBy.get(end.target) ?? [];
    if (!importers.includes(importer)) importedBy.set(end.target, [...importers, importer]);
  }

  async #settings(relPath: string, text: string, settings: AgentSettings): Promise<void> {
    const { root } = this.context.source;
    const { names, files, folders } = await namedBy(text, settings);
    this.#byBackticks.set(relPath, READ_BY_BACKTICKS.test(settings.path));
    const own = path.posix.dirname(relPath);
    const project = candidatesFor("..", [own], root);
    const included = folders.flatMap((it) => candidatesFor(it, project, root));
    const everywhere = [...names, ...(included.length > 0 ? (settings.usualNames ?? []) : [])];
    const named = [
      ...files.flatMap((it) => candidatesFor(it, [own, ...project], root)),
      ...everywhere.flatMap((it) => candidatesFor(it, [own, ...project, ...included, ...this.#above], root)),
    ];
    for (const it of new Set(named)) if (this.#mayBeFile(it, relPath)) this.#import(it, relPath);
    if (everywhere.length === 0 || this.options.home || this.#userSettings.has(relPath)) return;
    const file = (it: string): boolean => everywhere.some((name) => `/${it}`.endsWith(`/${name}`));
    for (const folder of [...project, ...included].filter((it) => !leavesRoot(it))) {
      const found = await walk(this.context, {
        paths: [folder],
        named: true,
        agents: { file, folder: holdsAgentFiles },
      });
      for (const it of found.files.filter(file)) this.#import(it, relPath);
    }
  }

  /** A workspace does not get to have files outside it read, unless an agent is about to read them anyway. */
  #confines(from: string, kind: Followed["kind"]): boolean {
    const { home, cwd } = this.options;
    return !home && !leavesRoot(from) && (cwd === undefined || kind !== "file");
  }

  /** A link that leads where it may not is reported. */
  #follow(relPath: string, from = ""): Followed | undefined {
    if (leavesRoot(relPath) && this.#confines(from, "file")) return undefined;
    const end = this.context.source.follow(relPath);
    if (!end || !leavesRoot(end.target) || !this.#confines(from, end.kind)) return end;
    const skipped: Skipped = { path: relPath, reason: "symlink", detail: LEADS_OUTSIDE, hidesAgentFiles: true };
    if (!leavesRoot(relPath) && !this.#refused(relPath)) this.#loaded.skipped.set(relPath, skipped);
    return undefined;
  }

  #refused(relPath: string): boolean {
    const { selection } = this.context;
    const [prefix, name] = splitPath(relPath);
    const scope = selection.withoutGit(prefix, this.#scopes);
    const refused = !scope || selection.refuses(scope, relPath, name);
    if (refused) this.#loaded.excluded.add(relPath);
    return refused;
  }

  #addFile(relPath: string): boolean {
    if (this.#refused(relPath)) return false;
    this.#loaded.files.add(relPath);
    return true;
  }

  /** Takes a file, or what an agent loads from a folder. @param from The file that names it. */
  async path(relPath: string, agents: AgentTest, from?: string): Promise<void> {
    const end = this.#follow(relPath, from);
    if (end?.kind === "folder") await this.#folder(relPath, end.target, agents);
    else if (end?.kind === "file" && agents.file(relPath) && this.#addFile(end.target) && mayImport(relPath)) {
      // What it is called decides who reads it, and where its imports count from.
      this.willRead(relPath, from);
    }
  }

  async linkedFolder(link: string, agents: AgentTest): Promise<void> {
    if (!this.#loaded.followed.has(link)) await this.path(link, agents, link);
  }

  /** An agent sees the folder `target` under the name `folder`. */
  async #folder(folder: string, target: string, outer: AgentTest): Promise<void> {
    const { followed, skipped } = this.#loaded;
    const seenAs = (it: string): string => path.posix.join(folder, it.slice(target === "" ? 0 : target.length + 1));
    const agents: AgentTest =
      folder === target ? outer : { file: (it) => outer.file(seenAs(it)), folder: (it) => outer.folder(seenAs(it)) };
    if (folder !== target) followed.add(folder);
    // A project that is itself the skill has build output and the like, which stays ignored.
    const isProject = target === "" || folder.startsWith(`${target}/`);
    // Nor may a link have all that is around the workspace walked.
    if (/^(?:\.\.\/)*\.\.$/.test(target) || (isProject && this.options.home)) return;
    // Any number of links may lead to one folder, and each walk of it meets them again.
    const key = `${isProject} ${outer === EVERYTHING} ${target}`;
    if (this.#takenWhole.has(key)) return;
    if (outer.file(`${folder}/logs/file`)) this.#takenWhole.add(key);
    const scope = this.context.selection.withoutGit(target && `${target}/`, this.#scopes);
    const found = await (isProject
      ? walk(this.context, { paths: [target] })
      : walkAgentFolder(this.context, scope, agents));
    for (const file of found.files)
      if (agents.file(file) && this.#addFile(file) && mayImport(file)) this.willRead(file);
    for (const skip of found.skipped) {
      if (!isProject) skipped.set(skip.path, { ...skip, hidesAgentFiles: skip.hidesAgentFiles ?? true });
    }
    for (const link of found.linkedFolders) await this.linkedFolder(link, agents);
  }
}
