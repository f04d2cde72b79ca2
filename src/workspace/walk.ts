// Lists the files to scan. It opens nothing but folders and ignore files.
import path from "node:path";
import { Pace } from "../system/pace";
import { leavesRoot } from "../system/paths";
import { GitRules } from "./ignore/git-rules";
import { IgnoreChain } from "./ignore/ignore-chain";
import { judgeLink } from "./links";
import { repositoryAt, repositoryOf } from "../sources/git/repository";
import type { AgentTest, Scope, Selection } from "./ignore/selection";
import type { Skipped } from "../sources/skipped";
import { splitPath, type Source, type Stat } from "../sources/source";

export interface Discovered {
  /** From the root, with `/`. */
  files: string[];
  skipped: Skipped[];
  /** Those of the files that are symlinks. */
  links?: string[];
}

export interface Walked extends Required<Discovered> {
  /** Links to folders of the workspace, in places where an agent follows them. */
  linkedFolders: string[];
  /** Agent files, and folders of them, that `exclude` or the scanner's ignore files leave out. */
  excluded: string[];
  /** False if it was given only files. */
  listedFolders: boolean;
}

export interface WalkOptions {
  /** Files and folders from the root. The empty path, which is the default, is the root itself. */
  paths?: string[];
  /** Somebody asked for these paths: git's ignore files do not apply to them, and leaving one out is reported. */
  named?: boolean;
  /** Tells the files that are taken although git ignores them, if not the agent files. */
  agents?: AgentTest;
  signal?: AbortSignal;
}

export interface WalkContext {
  source: Source;
  selection: Selection;
}

export async function walk(context: WalkContext, { paths = [""], ...options }: WalkOptions = {}): Promise<Walked> {
  const walker = new Walker(context, options);
  for (const relPath of paths) await walker.start(relPath);
  const found = await walker.finish();
  if (paths.length <= 1) return found;
  const skipped = [...new Map(found.skipped.map((it) => [it.path, it])).values()];
  return { ...found, files: [...new Set(found.files)], skipped };
}

/** Lists what an agent loads from a folder, whatever git makes of it. */
export async function walkAgentFolder(
  context: WalkContext,
  scope: Scope | undefined,
  agents: AgentTest,
): Promise<Walked> {
  const walker = new Walker(context, {});
  if (scope) await walker.list({ ...scope, takes: "agent files", agents }, false);
  return walker.found;
}

/** A file in its scope, or a folder by the scope inside it. */
type LeftOut = { scope: Scope; relPath: string; stat: Stat } | { scope: Scope };

class Walker {
  readonly found: Walked = { files: [], skipped: [], links: [], linkedFolders: [], excluded: [], listedFolders: false };
  readonly #pace = new Pace();
  /** What is scanned only if git tracks it. Git answers while the walk goes on. */
  readonly #ifTracked: LeftOut[] = [];
  readonly #reached = new Map<string, Promise<Scope | undefined>>();
  readonly #aroundNamed = new Map<string, Scope | undefined>();

  constructor(
    private readonly context: WalkContext,
    private readonly options: WalkOptions,
  ) {}

  async start(relPath: string): Promise<void> {
    if (this.#pace.due()) await this.#pace.rest();
    const { source, selection } = this.context;
    const stat = source.stat(relPath);
    if ("reason" in stat) return void (this.options.named && this.found.skipped.push({ path: relPath, ...stat }));
    const [prefix, name] = splitPath(relPath);
    if (stat.kind === "folder") {
      const inner = await this.#enter(relPath);
      if (inner) return inner.takes === "nothing" ? this.#putOff({ scope: inner }) : this.list(inner);
    } else if (!this.options.named) {
      const scope = await this.#reach(prefix);
      return scope && this.#file(scope, name, stat);
    } else {
      if (!this.#aroundNamed.has(prefix)) this.#aroundNamed.set(prefix, selection.forNamed(prefix));
      const scope = this.#aroundNamed.get(prefix);
      if (scope && !selection.refuses(scope, relPath, name)) return this.#add(scope, relPath, stat);
    }
    if (this.options.named) this.found.skipped.push({ path: relPath, reason: "ignored" });
  }

  /** The scope of a folder before its own rules, by way of every folder above it. */
  async #enter(folder: string): Promise<Scope | undefined> {
    const { selection } = this.context;
    if (folder === "" || leavesRoot(folder)) {
      const scope = selection.start(folder && `${folder}/`);
      return this.#inRepository({ ...scope, agents: this.options.agents ?? scope.agents }, repositoryOf);
    }
    const [prefix, name] = splitPath(folder);
    const outer = await this.#reach(prefix);
    return outer && selection.enter(outer, name, this.options.named);
  }

  /** The scope inside a folder, without listing it. */
  #reach(prefix: string): Promise<Scope | undefined> {
    const reach = async (): Promise<Scope | undefined> => {
      const scope = await this.#enter(prefix.slice(0, -1));
      return scope && this.context.selection.withOwnRules(await this.#ifNested(scope));
    };
    const reached = this.#reached.get(prefix) ?? reach();
    this.#reached.set(prefix, reached);
    return reached;
  }

  /** A nested repository has its own rules. One that the outer repository ignores counts only as a submodule. */
  async #ifNested(scope: Scope): Promise<Scope> {
    const folder = scope.prefix.slice(0, -1);
    if (scope.repository?.prefix === scope.prefix) return scope;
    if (scope.takes === "nothing" && !(await scope.repository?.tracks(folder))) return scope;
    return this.#inRepository(scope, repositoryAt);
  }

  async #inRepository(scope: Scope, find: typeof repositoryOf): Promise<Scope> {
    const { source, selection } = this.context;
    if (!source.onDisk || selection.everything) return scope;
    const { prefix, repository: outer } = scope;
    const folder = path.resolve(source.root ?? "", prefix);
    const found = find(folder);
    if (!found) return scope;
    const repository = new GitRules({ repository: found, folder, prefix, outer });
    const takes = scope.takes === "nothing" ? "unignored" : scope.takes;
    const git = selection.trusted && takes === "unignored" ? await repository.ignoreRules() : IgnoreChain.EMPTY;
    return { ...scope, repository, takes, git };
  }

  /** @param withGit Look for nested repositories. */
  async list(outer: Scope, withGit = true): Promise<void> {
    const { source, selection } = this.context;
    if (this.options.signal?.aborted) return;
    this.found.listedFolders = true;
    const folder = outer.prefix.slice(0, -1);
    const entries = source.list(folder);
    if ("reason" in entries)
      return void (entries.reason !== "missing" && this.found.skipped.push({ path: folder || ".", ...entries }));
    let scope = outer;
    const dotfiles = entries.filter(({ name }) => name.startsWith(".")).map(({ name }) => name);
    if (withGit && dotfiles.includes(".git")) scope = await this.#ifNested(scope);
    if (dotfiles.length > 0) scope = selection.withOwnRules(scope, (name) => dotfiles.includes(name));
    for (const entry of entries) {
      if (this.#pace.due()) {
        await this.#pace.rest();
        if (this.options.signal?.aborted) return;
      }
      const { name } = entry;
      // In an archive, or a folder from someone else, anything may have that name.
      if (name === ".git" && source.onDisk && !selection.everything) continue;
      if (entry.kind !== "folder") this.#file(scope, name, entry);
      else {
        const inner = selection.enter(scope, name);
        if (inner?.takes === "nothing") this.#putOff({ scope: inner });
        else if (inner) await this.list(inner, withGit);
        else if (scope.agents.file(`${scope.prefix}${name}/file`)) this.found.excluded.push(scope.prefix + name);
      }
    }
  }

  #file(scope: Scope, name: string, stat: Stat): void {
    const { selection } = this.context;
    const relPath = scope.prefix + name;
    if (selection.refuses(scope, relPath, name))
      return void (scope.agents.file(relPath) && this.found.excluded.push(relPath));
    const taken =
      selection.takes(scope, relPath, name) ||
      (stat.kind === "link" && scope.takes !== "nothing" && scope.agents.folder(relPath));
    if (taken) this.#add(scope, relPath, stat);
    else this.#putOff({ scope, relPath, stat });
  }

  #add(scope: Scope, relPath: string, { kind, skip }: Stat): void {
    const { found, context } = this;
    if (kind === "file") return void found.files.push(relPath);
    if (kind !== "link") return void found.skipped.push({ path: relPath, reason: "not a regular file", ...skip });
    const verdict = judgeLink(context.source, relPath, scope.agents);
    if (verdict === "file") for (const list of [found.files, found.links]) list.push(relPath);
    else if (verdict !== "agent folder" && verdict.hidesAgentFiles !== true) found.skipped.push(verdict);
    // A pattern with a closing slash is meant for a linked folder too.
    else if (!context.selection.enter(scope, splitPath(relPath)[1], true)) return;
    else if (verdict === "agent folder") found.linkedFolders.push(relPath);
    else found.skipped.push(verdict);
  }

  #putOff(item: LeftOut): void {
    if (!item.scope.repository) return;
    void item.scope.repository.trackedPaths();
    this.#ifTracked.push(item);
  }

  /** Adds the tracked files among all that was left out. */
  async finish(): Promise<Walked> {
    const unknown = new Set<GitRules>();
    for (let item; !this.options.signal?.aborted && (item = this.#ifTracked.pop());) {
      if (this.#pace.due()) await this.#pace.rest();
      const { scope } = item;
      const { prefix, repository } = scope;
      if ("relPath" in item) {
        const { relPath, stat } = item;
        // What has no usable name may be a folder.
        if ((await repository?.tracks(relPath)) || (stat.skip && (await repository?.tracks(`${relPath}/`))))
          this.#add(scope, relPath, stat);
      } else if ((await repository?.tracks(prefix)) || (await repository?.tracks(prefix.slice(0, -1))))
        await this.list(scope);
      if (repository?.failure !== undefined) unknown.add(repository);
    }
    for (const { prefix, failure } of unknown) {
      const detail = `it is not known which of its ignored files are tracked: ${failure}`;
      this.found.skipped.push({ path: prefix.slice(0, -1) || ".", reason: "unreadable", detail });
    }
    return this.found;
  }
}
