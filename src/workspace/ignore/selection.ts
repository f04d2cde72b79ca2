// Which files of a workspace are scanned.
import { errorMessage } from "../../system/errors";
import { leavesRoot } from "../../system/paths";
import { splitPath } from "../../sources/source";
import { holdsAgentFiles, isAgentFile } from "../../detect/file-class";
import type { GitRules } from "./git-rules";
import { globMatcher } from "./glob";
import { gitPatterns, IgnoreChain, textPatterns } from "./ignore-chain";
import { GIT_IGNORE, SCANNER_IGNORES, shippedText, type ReadShipped } from "../config/config-files";

/** Tells what an agent loads, by paths from the root. */
export interface AgentTest {
  file: (relPath: string) => boolean;
  folder: (relPath: string) => boolean;
}

/** The rules in force inside one folder. */
export interface Scope {
  /** The folder's path with its closing slash; empty for the root. */
  prefix: string;
  git: IgnoreChain;
  scanner: IgnoreChain;
  /** What is taken besides tracked files. A folder that git ignores is entered only for its agent files, or for none. */
  takes: "unignored" | "agent files" | "nothing";
  agents: AgentTest;
  repository?: GitRules;
}

export interface SelectionOptions {
  /** Absent if the workspace is not trusted. */
  read: ReadShipped | undefined;
  exclude: string[];
  /** Globs of more agent files. */
  agentFiles: string[];
  /** Paths of cache folders, from the root. */
  cacheFolders: string[];
  /** Only the scanner's own rules leave anything out: `.gitignore` does not, and `node_modules` is a folder like any. */
  everything?: boolean;
  warn: (message: string) => void;
}

export class Selection {
  /** If not, no ignore file is obeyed. */
  readonly trusted: boolean;
  readonly everything: boolean;
  /** True if the `agentFiles` globs name a file. */
  readonly declared: (relPath: string) => boolean;
  readonly #options: SelectionOptions;
  readonly #excluded: (relPath: string) => boolean;
  readonly #agents: AgentTest;

  constructor(options: SelectionOptions) {
    this.#options = options;
    this.trusted = options.read !== undefined;
    this.everything = options.everything === true;
    this.#excluded = globMatcher(options.exclude);
    this.declared = globMatcher(options.agentFiles);
    this.#agents = { file: (relPath) => isAgentFile(relPath) || this.declared(relPath), folder: holdsAgentFiles };
  }

  /** The scope of a folder before its own ignore files are read, with no rules from above. */
  start(prefix: string): Scope {
    return { prefix, git: IgnoreChain.EMPTY, scanner: IgnoreChain.EMPTY, takes: "unignored", agents: this.#agents };
  }

  /** Adds a folder's own ignore files. @param has Spares looking for files that a listing does not have. */
  withOwnRules(scope: Scope, has: (name: string) => boolean = () => true): Scope {
    const { prefix, takes, repository } = scope;
    let { git, scanner } = scope;
    const obeysGit = takes === "unignored" && !this.everything && has(GIT_IGNORE);
    const bytes = obeysGit && this.#read(prefix + GIT_IGNORE, (read, it) => read(it));
    if (bytes) git = git.with(prefix, gitPatterns(bytes, repository?.ignoreCase ?? false));
    const texts = SCANNER_IGNORES.filter(has).map((name) => this.#read(prefix + name, shippedText) ?? "");
    scanner = scanner.with(prefix, textPatterns(texts));
    return { ...scope, git, scanner };
  }

  #read<T>(relPath: string, how: (read: ReadShipped, relPath: string) => T): T | undefined {
    const { read, warn } = this.#options;
    try {
      return read && how(read, relPath);
    } catch (error) {
      warn(`${relPath} is not obeyed: ${errorMessage(error)}`);
      return undefined;
    }
  }

  /** True if the scanner's own ignore files or `exclude` leave a file out. Nothing overrules those. */
  refuses(scope: Scope, relPath: string, name: string): boolean {
    return scope.scanner.ignores(relPath, name) || (this.#excluded(relPath) && !leavesRoot(relPath));
  }

  /** True if a walk takes a file that is not refused, even if git does not track it. */
  takes(scope: Scope, relPath: string, name: string): boolean {
    if (scope.takes === "unignored" && !scope.git.ignores(relPath, name)) return true;
    return scope.takes !== "nothing" && scope.agents.file(relPath);
  }

  /** The scope for a subfolder, unless it is refused. @param named Somebody asked for it, which overrules git. */
  enter(scope: Scope, name: string, named = false): Scope | undefined {
    const relPath = scope.prefix + name;
    if (this.everything) return this.#below(scope, name);
    if ((!named && name === ".git") || this.#options.cacheFolders.includes(relPath)) return undefined;
    const inner = this.#below(scope, name);
    if (!inner) return undefined;
    const skipped = !named && (name === "node_modules" || scope.takes === "nothing");
    if (named || (!skipped && scope.takes === "unignored" && !scope.git.ignores(inner.prefix, name)))
      inner.git = scope.git.inside(inner.prefix, name);
    else inner.takes = !skipped && scope.agents.folder(relPath) ? "agent files" : "nothing";
    return inner;
  }

  #below(scope: Scope, name: string): Scope | undefined {
    const { takes, agents, repository } = scope;
    const prefix = `${scope.prefix}${name}/`;
    if (this.#excluded(scope.prefix + name) || scope.scanner.ignores(prefix, name)) return undefined;
    return { prefix, git: IgnoreChain.EMPTY, scanner: scope.scanner.inside(prefix, name), takes, agents, repository };
  }

  #scopeOf(
    prefix: string,
    step: (scope: Scope, name: string) => Scope | undefined,
    has?: (name: string) => boolean,
  ): Scope | undefined {
    if (leavesRoot(prefix)) return this.start(prefix);
    let scope: Scope | undefined = this.withOwnRules(this.start(""), has);
    for (const name of prefix.split("/").slice(0, -1)) {
      scope = scope && step(scope, name);
      scope &&= this.withOwnRules(scope, has);
    }
    return scope;
  }

  /**
   * The scope inside a folder by the scanner's own rules alone, for what an agent loads wherever it is.
   * @param known The scopes that have been worked out. It is added to.
   */
  withoutGit(prefix: string, known = new Map<string, Scope | undefined>()): Scope | undefined {
    if (leavesRoot(prefix)) return this.start(prefix);
    if (known.has(prefix)) return known.get(prefix);
    const [above, name] = splitPath(prefix.slice(0, -1));
    const outer = name === "" ? undefined : this.withoutGit(above, known);
    const bare = name === "" ? this.start("") : outer && this.#below(outer, name);
    return known.set(prefix, bare && this.withOwnRules(bare, isScannerIgnore)).get(prefix);
  }

  /** The scope inside a folder, for the files in it that somebody named. */
  forNamed(prefix: string): Scope | undefined {
    return this.#scopeOf(prefix, (scope, name) => this.enter(scope, name, true), isScannerIgnore);
  }

  /** True if a file is scanned when it is named or open; or else by a walk that has no git to ask, as in a virtual folder. */
  includes(relPath: string, named: boolean): boolean {
    const [prefix, name] = splitPath(relPath);
    const scope = named ? this.forNamed(prefix) : this.#scopeOf(prefix, (outer, it) => this.enter(outer, it));
    return scope !== undefined && !this.refuses(scope, relPath, name) && (named || this.takes(scope, relPath, name));
  }
}

function isScannerIgnore(name: string): boolean {
  return name !== GIT_IGNORE;
}
