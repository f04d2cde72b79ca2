// What a walk asks about a repository: what it ignores besides its `.gitignore` files, and what it tracks.
import os from "node:os";
import path from "node:path";
import { errorMessage } from "../../system/errors";
import { readSmallFile } from "../../system/file-io";
import { relativePath } from "../../system/paths";
import { git } from "../../sources/git/git";
import { namesInIndex } from "../../sources/git/index-file";
import { gitPatterns, IgnoreChain } from "./ignore-chain";
import type { Repository } from "../../sources/git/repository";
import { GIT_IGNORE, readFromDisk, SIZE_LIMIT } from "../config/config-files";

export interface GitRulesOptions {
  repository: Repository;
  /** Where the walk meets the repository: at its top, or below it if that is the root. A real path. */
  folder: string;
  /** That folder from the root, with its closing slash; empty for the root. */
  prefix: string;
  /** The repository around this one. It may track files in here too. */
  outer: GitRules | undefined;
}

/** Both answers take a few milliseconds. */
const TIMEOUT_MS = 20_000;

/** The place of the first item that is not less than a text. */
function firstFrom(sorted: string[], text: string): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] ?? "") < text) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Git too goes on without an ignore file that it cannot read. */
function orEmpty(read: () => Uint8Array | undefined): Uint8Array {
  try {
    return read() ?? new Uint8Array();
  } catch {
    return new Uint8Array();
  }
}

/** One repository, for the length of one walk. */
export class GitRules {
  ignoreCase = false;
  /** Why it is not known what is tracked, once that has been asked. */
  failure: string | undefined;
  readonly #options: GitRulesOptions;
  #tracked: Promise<string[]> | undefined;

  constructor(options: GitRulesOptions) {
    this.#options = options;
  }

  get prefix(): string {
    return this.#options.prefix;
  }

  async #ask(args: Parameters<typeof git>[1]): Promise<string> {
    return (await git(this.#options.folder, args, { timeoutMs: TIMEOUT_MS })).toString();
  }

  /** Reads git's settings, and gives the rules that are in force in the folder before its own `.gitignore`. */
  async ignoreRules(): Promise<IgnoreChain> {
    const { repository, folder, prefix } = this.#options;
    const { top, commonDir } = repository;
    let globalFile = path.join(process.env.XDG_CONFIG_HOME || path.join(os.homedir(), ".config"), "git/ignore");
    const settings = await this.#ask(["config", "-z", "--get-regexp", "^core\\.(excludesfile|ignorecase)$"])
      // Without its settings, less is ignored.
      .catch(() => "");
    for (const [, key, value = "true"] of settings.matchAll(/core\.(\w+)(?:\n([^\0]*))?/g)) {
      if (key === "ignorecase") this.ignoreCase = !/^(?:false|no|off|0*)$/i.test(value);
      else
        globalFile = path.resolve(
          top,
          value.replace(/^~(?=[\\/])/, () => process.env.HOME ?? os.homedir()),
        );
    }

    let chain = IgnoreChain.EMPTY;
    const add = (at: string, read: () => Uint8Array | undefined): void => {
      chain = chain.with(at, gitPatterns(orEmpty(read), this.ignoreCase));
    };
    const way = relativePath(top, folder);
    for (const file of [globalFile, path.join(commonDir, "info/exclude")])
      add(way === "" ? prefix : "", () => readSmallFile(file, SIZE_LIMIT));
    if (way === "") return chain;

    let above = "";
    for (const name of way.split("/")) {
      add(above, () => readFromDisk(top)(above + GIT_IGNORE));
      above += `${name}/`;
      // Whoever opens an ignored folder wants it scanned.
      if (chain.ignores(above, name)) return IgnoreChain.EMPTY;
      chain = chain.inside(above, name);
    }
    return chain.from(above);
  }

  /** The index has a name as it was added, and the disk may spell it otherwise. */
  #folded(text: string): string {
    const composed = process.platform === "darwin" ? text.normalize() : text;
    return this.ignoreCase ? composed.toLowerCase() : composed;
  }

  /** Starts git, if that has not happened. It then runs beside the walk. */
  trackedPaths(): Promise<string[]> {
    return (this.#tracked ??= this.#ask(["ls-files", "-z"])
      .catch((error: unknown) => this.#readIndex(errorMessage(error)))
      .then((list) => this.#folded(list).split("\0").sort()));
  }

  #readIndex(cause: string): string {
    const { repository, folder } = this.#options;
    const names = namesInIndex(path.join(repository.gitDir, "index"));
    if (!names) this.failure = cause;
    const way = relativePath(repository.top, folder);
    const prefix = way && `${way}/`;
    return (names ?? []).flatMap((name) => (name.startsWith(prefix) ? name.slice(prefix.length) : [])).join("\0");
  }

  /** True for a tracked file or submodule, and for a path with a closing slash if anything below it is tracked. */
  async tracks(relPath: string): Promise<boolean> {
    const { prefix, outer } = this.#options;
    const paths = await this.trackedPaths();
    const wanted = this.#folded(relPath.slice(prefix.length));
    const next = paths[firstFrom(paths, wanted)];
    if (wanted.endsWith("/") ? next?.startsWith(wanted) : next === wanted) return true;
    return outer !== undefined && outer.tracks(relPath);
  }
}
