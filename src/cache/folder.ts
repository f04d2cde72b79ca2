import fs from "node:fs";
import path from "node:path";
import {
  clearWay,
  createExclusively,
  replaceSync,
  retrying,
  writeAtomically,
  type WriteOptions,
} from "../system/atomic";
import { errorCode, isMissing } from "../system/errors";
import { identityOf, lstatOrNothing, readSmallFile } from "../system/file-io";
import { leavesRoot, relativePath } from "../system/paths";
import { isObject } from "../system/objects";

export const DEFAULT_ARTIFACTS_DIR = ".promptshield";

export const NAMES = {
  state: "state.json",
  single: "cache.json",
  lock: "cache.lock",
  entries: "cache",
  index: "summary.idx",
  pruned: "pruned.json",
} as const;

/** Keep the folder out of git, and out of backups (https://bford.info/cachedir/). */
export const MARKERS = {
  ".gitignore": "*\n",
  "CACHEDIR.TAG": "Signature: 8a477f597d28d172789f06886806bc55\n# Plainsight's cache. It is safe to delete.\n",
};

function makeFolder(folder: string, withParents: boolean): void {
  try {
    fs.mkdirSync(folder, { recursive: withParents });
  } catch (error) {
    if (errorCode(error) !== "EEXIST") throw error;
  }
}

/** All access to the artifacts, none of it through a symlink. Names are relative to the folder, with `/`. */
export class ArtifactFolder {
  readonly path: string;
  /** The folders on the way that the workspace controls, and which could thus be links. */
  readonly #suspects: string[];

  constructor(
    private readonly root: string,
    artifactsDir: string,
  ) {
    this.path = path.resolve(root, artifactsDir);
    const inside = relativePath(root, this.path);
    this.#suspects = leavesRoot(inside)
      ? [this.path]
      : inside.split("/").map((_, i, parts) => path.join(root, ...parts.slice(0, i + 1)));
  }

  pathOf(name: string): string {
    return path.join(this.path, name);
  }

  /** True if every folder on the way to `name` is a real one. */
  #reaches(name = ""): boolean {
    const folders = name.includes("/") ? [...this.#suspects, this.pathOf(NAMES.entries)] : this.#suspects;
    return folders.every((folder) => lstatOrNothing(folder)?.isDirectory());
  }

  exists(): boolean {
    return this.#reaches();
  }

  stat(name: string): fs.Stats | undefined {
    return this.#reaches(name) ? lstatOrNothing(this.pathOf(name)) : undefined;
  }

  /** Changes whenever the artifact does. */
  identity(name: string): string {
    return identityOf(this.stat(name));
  }

  read(name: string, limit: number): Buffer | "new" | "damaged" {
    const stats = this.stat(name);
    if (!stats) return "new";
    try {
      return stats.isFile() ? readSmallFile(this.pathOf(name), limit, false) : "damaged";
    } catch (error) {
      return isMissing(error) ? "new" : "damaged";
    }
  }

  /** The JSON object in an artifact. */
  readJson(name: string, limit: number): Record<string, unknown> | "new" | "damaged" {
    const bytes = this.read(name, limit);
    return typeof bytes === "string" ? bytes : (parseObject(bytes) ?? "damaged");
  }

  /** The names in the folder itself, or in its subfolder. */
  list(subfolder?: typeof NAMES.entries): string[] {
    const prefix = subfolder ? `${subfolder}/` : "";
    try {
      return this.#reaches(prefix) ? fs.readdirSync(this.pathOf(prefix)).map((name) => prefix + name) : [];
    } catch {
      return [];
    }
  }

  /** Makes the folder and its markers. Throws if it cannot hold a cache. */
  prepare(): void {
    for (const folder of this.#suspects) {
      const stats = lstatOrNothing(folder);
      if (stats?.isSymbolicLink()) throw new Error(`${folder} is a symbolic link`);
      if (stats && !stats.isDirectory()) throw new Error(`${folder} is not a folder`);
      // A workspace that has been deleted must not come back, as it would with its parents made too.
      if (!stats) makeFolder(folder, leavesRoot(relativePath(this.root, folder)));
    }
    for (const [name, content] of Object.entries(MARKERS)) {
      const found = this.read(name, 4096);
      // A marker with more in it may be somebody's own.
      const sound =
        typeof found !== "string" &&
        found
          .toString()
          .split(/\r?\n/)
          .includes(content.split("\n")[0] ?? "");
      if (!sound && (typeof found === "string" || this.#ownsFolder())) this.writeSync(name, content, found === "new");
    }
  }

  #ownsFolder(): boolean {
    return path.basename(this.path) === DEFAULT_ARTIFACTS_DIR;
  }

  /** Clears the way for a file called `name`. */
  #makeRoom(name: string): string {
    if (!this.#reaches()) this.prepare();
    if (name.includes("/")) {
      const folder = this.pathOf(NAMES.entries);
      const stats = lstatOrNothing(folder);
      if (stats && !stats.isDirectory()) clearWay(folder, stats);
      if (!stats?.isDirectory()) makeFolder(folder, false);
    }
    const file = this.pathOf(name);
    const stats = lstatOrNothing(file);
    if (stats && !stats.isFile()) clearWay(file, stats);
    return file;
  }

  /** Entries quote the user's files, so by default only the user may read them. */
  async write(name: string, data: Buffer, options: Partial<WriteOptions> = {}): Promise<void> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await writeAtomically(this.#makeRoom(name), data, { mode: 0o600, ...options });
      } catch (error) {
        // A clear, a prune or a migration has swept the temporary file or its folder away.
        if (!isMissing(error) || attempt === 5) throw error;
      }
    }
  }

  /** @param onlyIfAbsent Leave a file that another process has just made. */
  writeSync(name: string, data: string, onlyIfAbsent: boolean): void {
    (onlyIfAbsent ? createExclusively : replaceSync)(this.#makeRoom(name), data);
  }

  /** Deletes a file, or a link itself. A folder under that name is not the cache's, and stays. */
  async remove(name: string): Promise<void> {
    if (this.stat(name)?.isDirectory() !== false) return;
    await retrying(() => fs.promises.unlink(this.pathOf(name))).catch((error: unknown) => {
      if (!isMissing(error)) throw error;
    });
  }

  removeIfEmpty(subfolder: typeof NAMES.entries): void {
    try {
      if (this.stat(subfolder)?.isDirectory()) fs.rmdirSync(this.pathOf(subfolder));
    } catch (error) {
      if (!["ENOTEMPTY", "EEXIST", "ENOENT"].includes(errorCode(error) ?? "")) throw error;
    }
  }
}

export function parseObject(bytes: Buffer): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(bytes.toString().replace(/^\ufeff/, ""));
    return isObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
