// A source whose names are all known at the start. Only its files' bytes have to be fetched.
import path from "node:path";
import type { Skip } from "./skipped";
import { splitPath, type Followed, type Listed, type Source, type Stat } from "./source";

export type TreeEntry = { kind: "file" } | { kind: "link"; target: string } | { kind: "other"; skip: Skip };

export interface TreeOptions {
  /** Where the files would be checked out. */
  root?: string;
  /** Its root is the top of a repository. */
  repository?: boolean;
}

/** As Linux allows. */
const MOST_LINKS = 40;
const FOLDER: Stat = { kind: "folder" };
const MISSING: Skip = { reason: "missing" };

export class TreeSource implements Source {
  readonly onDisk = false;
  readonly root: string | undefined;
  readonly #entries = new Map<string, TreeEntry>();
  /** By each folder's path with its closing slash, the names of the entries in it, and of its folders with theirs. */
  readonly #folders = new Map<string, Set<string>>([["", new Set()]]);

  /**
   * @param entries By paths without `.`, `..` or an empty part. Folders follow from them.
   * @param readFiles Is asked only for entries that are files, and for each once in a call.
   */
  constructor(
    entries: Iterable<readonly [string, TreeEntry]>,
    private readonly readFiles: Source["read"],
    private readonly options: TreeOptions = {},
  ) {
    this.root = options.root;
    for (const [relPath, entry] of entries) this.set(relPath, entry);
  }

  /** Of all entries. */
  get paths(): string[] {
    return [...this.#entries.keys()];
  }

  set(relPath: string, entry: TreeEntry): void {
    this.#entries.set(relPath, entry);
    for (let inner = relPath; ;) {
      const prefix = inner.slice(0, inner.lastIndexOf("/", inner.length - 2) + 1);
      const names = this.#folders.get(prefix);
      this.#folders.set(prefix, (names ?? new Set<string>()).add(inner.slice(prefix.length)));
      if (names) return;
      inner = prefix;
    }
  }

  /** Takes an entry away, or a folder with all that is in it. */
  delete(relPath: string): void {
    const [prefix, name] = splitPath(relPath);
    for (const inner of this.#folders.get(`${relPath}/`) ?? []) this.delete(`${relPath}/${inner.replace(/\/$/, "")}`);
    this.#entries.delete(relPath);
    this.#folders.delete(`${relPath}/`);
    for (const it of [name, `${name}/`]) this.#folders.get(prefix)?.delete(it);
  }

  list(folder: string): Listed[] | Skip {
    const prefix = folder && `${folder}/`;
    const names = this.#folders.get(prefix);
    // An archive can have a file and a folder of one name, and then both are listed.
    const listed = (name: string): Listed => ({
      ...(this.#entries.get(prefix + name) ?? FOLDER),
      name: name.replace(/\/$/, ""),
    });
    return names ? Array.from(names, listed) : MISSING;
  }

  stat(relPath: string): Stat | Skip {
    return this.#entries.get(relPath) ?? (this.#folders.has(relPath && `${relPath}/`) ? FOLDER : MISSING);
  }

  follow(relPath: string): Followed | undefined {
    if (this.#entries.get(relPath)?.kind === "file") return { kind: "file", target: relPath };
    const outside: Followed = { kind: "other", target: ".." };
    const ahead = relPath.split("/").reverse();
    let reached = "";
    for (let links = 0, part; (part = ahead.pop()) !== undefined;) {
      if (part === "" || part === ".") continue;
      if (part === ".." && reached === "") return outside;
      const here = part === ".." ? splitPath(reached)[0].slice(0, -1) : reached ? `${reached}/${part}` : part;
      const entry = this.#entries.get(here);
      if (entry?.kind !== "link") reached = here;
      else if (++links > MOST_LINKS) return undefined;
      else if (path.win32.isAbsolute(entry.target)) return outside;
      else ahead.push(...entry.target.split("/").reverse());
    }
    const stat = this.stat(reached);
    return "reason" in stat ? undefined : { ...stat, target: reached };
  }

  isRepository(folder: string): boolean {
    return folder === "" && this.options.repository === true;
  }

  async *read(relPaths: readonly string[], limit: number): AsyncGenerator<[string, Buffer | Skip]> {
    const namesOf = new Map<string, string[]>();
    for (const relPath of relPaths) {
      const end = this.follow(relPath);
      if (end?.kind !== "file") yield [relPath, end?.skip ?? MISSING];
      else if (!namesOf.get(end.target)?.push(relPath)) namesOf.set(end.target, [relPath]);
    }
    if (namesOf.size === 0) return;
    for await (const [target, bytes] of this.readFiles([...namesOf.keys()], limit)) {
      for (const relPath of namesOf.get(target) ?? []) yield [relPath, bytes];
      namesOf.delete(target);
    }
    for (const relPath of [...namesOf.values()].flat())
      yield [relPath, { reason: "unreadable", detail: "its source did not give it" }];
  }
}
