// The files of a commit or of the index, as a source.
import path from "node:path";
import { relativePath } from "../../system/paths";
import { commitOf, FETCH_ALL, git } from "./git";
import { repositoryAt, repositoryOf } from "./repository";
import { tooLarge, type Skip } from "../skipped";
import { NAME_NOT_UTF8 } from "../source";
import { TreeSource, type TreeEntry } from "../tree";

interface Blob {
  /** Of the repository that has it. */
  top: string;
  id: string;
}

const LONGEST_LINK = 4096;
const SUBMODULE: Skip = { reason: "not a regular file", detail: "a submodule" };
const CONFLICT: Skip = { reason: "unreadable", detail: "it has a merge conflict" };
/** How many bytes of blobs are held at a time. */
const BATCH_BYTES = 32 * 1024 * 1024;

/** The records in the output of a command that ran with `-z`. */
export function recordsOf(output: Buffer): string[] {
  return output.toString().split("\0").slice(0, -1);
}

/** @param flag What needs git. */
export function requireRepository(root: string, flag: string): void {
  if (!repositoryOf(root)) throw new Error(`${flag} needs git, and ${root} is not in a git repository`);
}

/** The paths below a folder in which the index (`--cached`) differs from HEAD, or the work tree may differ from a commit. */
export async function changedPaths(folder: string, against: string): Promise<string[]> {
  const options = ["--name-only", "-z", "--no-renames", "--relative", "--no-color"];
  return recordsOf(await git(folder, ["diff", ...options, against, "--"]));
}

/** Gives each blob's bytes, or why they were not read. One that is too large is never loaded. */
async function* readBlobs<T extends { id: string }>(
  top: string,
  wanted: readonly T[],
  limit: number,
): AsyncGenerator<[T, Buffer | Skip]> {
  if (wanted.length === 0) return;
  const input = (items: readonly T[]): string => items.map(({ id }) => `${id}\n`).join("");
  const format = "--batch-check=%(objectname) %(objectsize)";
  const listing = await git(top, ["cat-file", format], { input: input(wanted) })
    // In a partial clone, git gives up at the first object that it lacks.
    .catch(() => git(top, ["cat-file", format, "--batch-all-objects", "--unordered"]));
  const sizes = new Map(
    listing
      .toString()
      .split("\n")
      .map((line) => line.split(" ") as [string, string]),
  );
  const batches: T[][] = [];
  let room = 0;
  for (const item of wanted) {
    const size = Number(sizes.get(item.id));
    if (Number.isNaN(size))
      yield [item, { reason: "unreadable", detail: `the repository lacks its content. ${FETCH_ALL}` }];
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

export class GitSource extends TreeSource {
  /** Those whose files it has, by their paths. */
  readonly submodules = new Map<string, Blob>();
  readonly #blobs = new Map<string, Blob>();

  private constructor(override readonly root: string) {
    const repository = relativePath(repositoryOf(root)?.top ?? root, root) === "";
    super([], (relPaths, limit) => this.#read(relPaths, limit), { root, repository });
  }

  /** What the index has below a folder. */
  static async ofIndex(root: string): Promise<GitSource> {
    const source = new GitSource(root);
    await source.#add(root, "", await git(root, ["ls-files", "--stage", "-z"]), false);
    return source;
  }

  /** What a commit has below a folder. Without a commit, it is empty. */
  static async ofCommit(root: string, commit: string | undefined, withSubmodules: boolean): Promise<GitSource> {
    const source = new GitSource(root);
    if (commit) await source.#addCommit(root, "", commit, withSubmodules);
    return source;
  }

  async #addCommit(top: string, prefix: string, commit: string, withSubmodules: boolean): Promise<void> {
    return this.#add(top, prefix, await git(top, ["ls-tree", "-r", "-z", commit]), withSubmodules);
  }

  /** @param listing Records of "mode type id" from a commit, or of "mode id stage" from the index, each with a name. */
  async #add(top: string, prefix: string, listing: Buffer, withSubmodules: boolean): Promise<void> {
    const entries = new Map<string, TreeEntry>();
    const links: { relPath: string; id: string }[] = [];
    for (const record of recordsOf(listing)) {
      const tab = record.indexOf("\t");
      const [mode, second = "", third = ""] = record.slice(0, tab).split(" ");
      const [id, stage] = third.length === 1 ? [second, third] : [third, "0"];
      const relPath = prefix + record.slice(tab + 1);
      // Names that are not UTF-8 can decode alike, and neither may stand in for the other.
      const skip = stage !== "0" ? CONFLICT : entries.has(relPath) ? NAME_NOT_UTF8 : mode === "160000" && SUBMODULE;
      const inner = skip === SUBMODULE && withSubmodules && path.join(this.root, relPath);
      if (inner && repositoryAt(inner) && (await commitOf(inner, id))) {
        this.submodules.set(relPath, { top: inner, id });
        await this.#addCommit(inner, `${relPath}/`, id, true);
        continue;
      }
      entries.set(relPath, skip ? { kind: "other", skip } : { kind: "file" });
      this.#blobs.set(relPath, { top, id });
      if (mode === "120000") links.push({ relPath, id });
    }
    for await (const [{ relPath }, target] of readBlobs(top, links, LONGEST_LINK)) {
      if (entries.get(relPath)?.kind !== "file") continue;
      entries.set(
        relPath,
        "reason" in target ? { kind: "other", skip: target } : { kind: "link", target: target.toString() },
      );
    }
    for (const [relPath, entry] of entries) this.set(relPath, entry);
  }

  async *#read(relPaths: readonly string[], limit: number): AsyncGenerator<[string, Buffer | Skip]> {
    const wanted = relPaths.flatMap((relPath) => {
      const blob = this.#blobs.get(relPath);
      return blob ? [{ ...blob, relPath }] : [];
    });
    for (const top of new Set(wanted.map((it) => it.top))) {
      const own = wanted.filter((it) => it.top === top);
      for await (const [{ relPath }, bytes] of readBlobs(top, own, limit)) yield [relPath, bytes];
    }
  }
}
