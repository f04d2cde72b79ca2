// Which files of a workspace are scanned.
import { errorMessage } from "../system/errors";
import { leavesRoot } from "../system/paths";
import { holdsAgentFiles, isAgentFile } from "../detect/file-class";
import { globMatcher } from "./glob";
import { IgnoreChain } from "./ignore-chain";
import { GIT_IGNORE, SCANNER_IGNORES, shippedText, type ReadShipped } from "./shipped";

/** The rules in force inside one folder. */
export interface Scope {
  /** The folder's path with its closing slash; empty for the root. */
  prefix: string;
  git: IgnoreChain;
  scanner: IgnoreChain;
  /** Git ignores the folder, which was entered only for its agent files. */
  agentFilesOnly: boolean;
}

export interface SelectionOptions {
  /** Absent if the workspace is not trusted. */
  read: ReadShipped | undefined;
  exclude: string[];
  /** Paths of cache folders, from the root. */
  cacheFolders: string[];
  warn: (message: string) => void;
}

export class Selection {
  readonly #options: SelectionOptions;
  readonly #excluded: (relPath: string) => boolean;

  constructor(options: SelectionOptions) {
    this.#options = options;
    this.#excluded = globMatcher(options.exclude);
  }

  /** The scope of a folder before its own ignore files are read, with no rules from above. */
  start(prefix: string): Scope {
    return { prefix, git: IgnoreChain.EMPTY, scanner: IgnoreChain.EMPTY, agentFilesOnly: false };
  }

  /** Adds a folder's own ignore files. @param has Spares looking for files that a listing does not have. */
  withOwnRules(scope: Scope, has: (name: string) => boolean = () => true): Scope {
    const patterns = (name: string): string => (has(name) ? this.#patterns(scope.prefix + name) : "");
    return {
      ...scope,
      git: scope.git.with(scope.prefix, patterns(GIT_IGNORE)),
      scanner: scope.scanner.with(scope.prefix, SCANNER_IGNORES.map(patterns).join("\n")),
    };
  }

  #patterns(relPath: string): string {
    const { read, warn } = this.#options;
    try {
      return (read && shippedText(read, relPath)) ?? "";
    } catch (error) {
      warn(`${relPath} is not obeyed: ${errorMessage(error)}`);
      return "";
    }
  }

  /** The scope for a subfolder, unless it is left out. @param named Somebody asked for it, which overrules git. */
  enter(scope: Scope, name: string, named = false): Scope | undefined {
    const relPath = scope.prefix + name;
    const prefix = `${relPath}/`;
    if (!named && (name === ".git" || name === "node_modules")) return undefined;
    if (this.#options.cacheFolders.includes(relPath) || this.#excluded(relPath) || scope.scanner.ignores(prefix))
      return undefined;
    const ignored = !named && (scope.agentFilesOnly || scope.git.ignores(prefix));
    if (ignored && !holdsAgentFiles(relPath)) return undefined;
    return {
      prefix,
      git: ignored ? IgnoreChain.EMPTY : scope.git.inside(prefix),
      scanner: scope.scanner.inside(prefix),
      agentFilesOnly: ignored,
    };
  }

  takes(scope: Scope, relPath: string, named = false): boolean {
    if (scope.scanner.ignores(relPath) || (!leavesRoot(relPath) && this.#excluded(relPath))) return false;
    return named || !(scope.agentFilesOnly || scope.git.ignores(relPath)) || isAgentFile(relPath);
  }

  /** The scope in which a path stands, by way of every folder above it. */
  scopeOf(relPath: string, named: boolean, known = new Map<string, Scope | undefined>()): Scope | undefined {
    const prefix = relPath.slice(0, relPath.lastIndexOf("/") + 1);
    if (leavesRoot(relPath)) return this.start(prefix);
    if (!known.has(prefix)) {
      const folder = prefix.slice(0, -1);
      const parent = prefix === "" ? undefined : this.scopeOf(folder, named, known);
      const scope =
        prefix === "" ? this.start("") : parent && this.enter(parent, folder.slice(parent.prefix.length), named);
      known.set(prefix, scope && this.withOwnRules(scope));
    }
    return known.get(prefix);
  }

  /** True if a file is scanned: when it is named or open, or else by a walk. */
  includes(relPath: string, named: boolean): boolean {
    const scope = this.scopeOf(relPath, named);
    return scope !== undefined && this.takes(scope, relPath, named);
  }
}
