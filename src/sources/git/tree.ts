// The files of a commit or of the index, and their bytes.
import path from "node:path";
import { relativePath } from "../../system/paths";
import { git } from "./git";
import { repositoryOf } from "./repository";
import { tooLarge, type Skip } from "../skipped";

export interface TreeEntry {
  /** A conflict is a name with several contents. */
  kind: "file" | "link" | "submodule" | "conflict";
  id: string;
}

/** As Linux allows. */
const MOST_LINKS = 40;
const LONGEST_LINK = 4096;
/** How many bytes of blobs are held at a time. */
const BATCH_BYTES = 32 * 1024 * 1024;

/** The records in the output of a command that ran with `-z`. */
export function recordsOf(output: Buffer): string[] {
  return output.toString().split("\0").slice(0, -1);
}

/**
 * The top of the repository that a root is in, and what its paths have there before those from the root.
 * @param flag What needs it, for the error.
 */
export function placeInRepository(root: string, flag: string): { top: string; prefix: string } {
  const top = repositoryOf(root)?.top;
  if (top === undefined) throw new Error(`${flag} needs git, and ${root} is not in a git repository`);
  const folder = relativePath(top, root);
  return { top, prefix: folder && `${folder}/` };
}

/** The paths in which the index differs from HEAD, or the work tree may differ from a commit, given by its id. */
export async function changedPaths(top: string, against: string): Promise<Set<string>> {
  const options = ["--name-only", "-z", "--no-renames", "--no-relative", "--no-color"];
  return new Set(recordsOf(await git(top, ["diff", ...options, against, "--"])));
}

/** Gives each blob's bytes, or why they were not read. One that is too large is never loaded. */
export async function* readBlobs<T extends { id: string }>(
  top: string,
  wanted: readonly T[],
  limit: number,
): AsyncGenerator<[T, Buffer | Skip]> {
  if (wanted.length === 0) return;
  const input = (items: readonly T[]): string => items.map(({ id }) => `${id}\n`).join("");
  const sizes = await git(top, ["cat-file", "--batch-check=%(objectsize)"], { input: input(wanted) });
  const lines = sizes.toString().split("\n");
  const batches: T[][] = [];
  let room = 0;
  for (const [i, item] of wanted.entries()) {
    const size = Number(lines[i]);
    if (Number.isNaN(size)) yield [item, { reason: "unreadable", detail: "the repository lacks its content" }];
    else if (size > limit) yield [item, tooLarge(limit)];
    else {
      if (size >= room) {
        batches.push([]);
        room = BATCH_BYTES;
      }
      batches.at(-1)?.push(item);
      room -= size;
    }
  }
  for (const batch of batches) {
    const output = await git(top, ["cat-file", "--batch=%(objectsize)"], { input: input(batch) });
    let at = 0;
    for (const item of batch) {
      const start = output.indexOf("\n", at) + 1;
      const end = start + Number(output.toString("latin1", at, start - 1));
      if (start === 0 || !(end < output.length)) throw new Error(`git could not read the object ${item.id}`);
      yield [item, output.subarray(start, end)];
      at = end + 1;
    }
  }
}

function entryOf(mode: string, id: string): TreeEntry {
  return { id, kind: mode === "120000" ? "link" : mode === "160000" ? "submodule" : "file" };
}

/** Paths count from the repository's top. */
export class GitTree {
  readonly #targets = new Map<string, string>();

  private constructor(readonly entries: ReadonlyMap<string, TreeEntry>) {}

  static async ofCommit(top: string, commit: string): Promise<GitTree> {
    const listing = await git(top, ["ls-tree", "-r", "-z", "--full-tree", commit]);
    return GitTree.#from(top, listing, ([mode = "", , id = ""]) => entryOf(mode, id));
  }

  static async ofIndex(top: string): Promise<GitTree> {
    const listing = await git(top, ["ls-files", "--stage", "-z"]);
    return GitTree.#from(top, listing, ([mode = "", id = "", stage]) =>
      stage === "0" ? entryOf(mode, id) : { kind: "conflict", id },
    );
  }

  static async #from(top: string, listing: Buffer, parse: (fields: string[]) => TreeEntry): Promise<GitTree> {
    const entries = new Map<string, TreeEntry>();
    const links: { name: string; id: string }[] = [];
    for (const record of recordsOf(listing)) {
      const tab = record.indexOf("\t");
      const entry = parse(record.slice(0, tab).split(" "));
      const name = record.slice(tab + 1);
      // Names that are not UTF-8 can decode alike, and neither may stand in for the other.
      entries.set(name, entries.has(name) ? { ...entry, kind: "conflict" } : entry);
      if (entry.kind === "link") links.push({ name, id: entry.id });
    }
    const tree = new GitTree(entries);
    for await (const [{ name }, target] of readBlobs(top, links, LONGEST_LINK))
      if (Buffer.isBuffer(target)) tree.#targets.set(name, target.toString());
    return tree;
  }

  /**
   * Where a path would lead in a checkout, and every link on the way. It need not exist.
   * There is no target if it leaves the repository, or goes in a circle.
   */
  follow(name: string): { target?: string; links: string[] } {
    const links: string[] = [];
    const reached: string[] = [];
    const ahead = name.split("/");
    for (let part; (part = ahead.shift()) !== undefined;) {
      if (part === "" || part === ".") continue;
      if (part === "..") {
        if (reached.pop() === undefined) return { links };
        continue;
      }
      const here = [...reached, part].join("/");
      const target = this.#targets.get(here);
      if (target === undefined) reached.push(part);
      else if (links.push(here) > MOST_LINKS || path.win32.isAbsolute(target)) return { links };
      else ahead.unshift(...target.split("/"));
    }
    return { target: reached.join("/"), links };
  }

  /** The file that a path names, through any links. */
  fileAt(name: string): TreeEntry | undefined {
    const { target } = this.follow(name);
    const entry = target === undefined ? undefined : this.entries.get(target);
    return entry?.kind === "file" ? entry : undefined;
  }
}
