// The commit that a work tree or the index is compared with, and what has changed since.
import { lstatOrNothing } from "../../system/file-io";
import { pathIn } from "../../system/paths";
import type { Source } from "../source";
import { commitOf, git, GitError } from "./git";
import { changedPaths, GitSource, recordsOf, requireRepository } from "./tree";

const FETCH_MORE = 'This is a shallow clone: run "git fetch --unshallow", or give actions/checkout "fetch-depth: 0".';

async function mergeBase(top: string, ref: string): Promise<string> {
  const failure = async (cause: string): Promise<Error> => {
    const shallow = (await git(top, ["rev-parse", "--is-shallow-repository"])).toString().trim() === "true";
    return new Error(`--since: ${cause}.${shallow ? ` ${FETCH_MORE}` : ""}`);
  };
  const [head, other] = await Promise.all([commitOf(top, "HEAD"), commitOf(top, ref)]);
  if (!head) throw await failure("this branch has no commit yet");
  if (!other) throw await failure(`unknown ref "${ref}": git finds no such branch, tag or commit`);
  try {
    return (await git(top, ["merge-base", other, head])).toString().trim();
  } catch (error) {
    if (error instanceof GitError && error.status === 1) throw await failure(`"${ref}" and HEAD have no merge base`);
    throw error;
  }
}

export class GitBase {
  /** The paths that are gone from what is compared, are new in the index, or may differ. */
  readonly changed = new Set<string>();
  /** The tracked files that a sparse checkout does not have on disk. */
  readonly absent = new Set<string>();

  private constructor(
    readonly source: GitSource,
    readonly commit: string | undefined,
  ) {}

  /** HEAD, against the index. */
  static async ofHead(root: string): Promise<GitBase> {
    const [commit, changed] = await Promise.all([commitOf(root, "HEAD"), changedPaths(root, "--cached")]);
    const base = new GitBase(await GitSource.ofCommit(root, commit, false), commit);
    for (const relPath of changed) base.changed.add(relPath);
    return base;
  }

  /** The merge base, against the work tree. Without a submodule's old commit, all of its files count as new. */
  static async since(root: string, ref: string): Promise<GitBase> {
    requireRepository(root, "--since");
    const commit = await mergeBase(root, ref);
    const base = new GitBase(await GitSource.ofCommit(root, commit, true), commit);
    await base.#compare(root, commit, "");
    for (const [relPath, { top, id }] of base.source.submodules) await base.#compare(top, id, `${relPath}/`);
    return base;
  }

  async #compare(folder: string, commit: string, prefix: string): Promise<void> {
    const [changed, listing] = await Promise.all([changedPaths(folder, commit), git(folder, ["ls-files", "-v", "-z"])]);
    for (const name of changed) this.changed.add(prefix + name);
    // Git does not look at a file that is marked "assume unchanged" or "skip worktree".
    for (const record of recordsOf(listing).filter((it) => !it.startsWith("H"))) {
      const name = record.slice(2);
      const isAbsent = /^s/i.test(record) && !lstatOrNothing(pathIn(folder, name));
      (isAbsent ? this.absent : this.changed).add(prefix + name);
    }
  }

  /** The commits of HEAD that the base lacks, oldest first, each with its message as `git log` would print it, and a last line with its author and committer. */
  async messagesSince(): Promise<[id: string, message: Buffer][]> {
    const range = this.commit ? `${this.commit}..HEAD` : "HEAD";
    const output = await git(this.source.root, [
      "rev-list",
      "--reverse",
      "--encoding=UTF-8",
      "--format=%x00%B%n%an %ae %cn %ce%x00",
      range,
      "--",
    ]);
    // Each is "commit ID", and its message between two NULs. Git ends a message at a NUL of its own.
    const fields = output.toString("latin1").split("\0");
    return fields.flatMap((field, i) =>
      i % 2 === 1 ? [[fields[i - 1]?.trim().replace("commit ", "") ?? "", Buffer.from(field, "latin1")]] : [],
    );
  }

  /** True if the path is there in the base, and leads to what it led to. */
  isSame(relPath: string, now: Source): boolean {
    const stat = this.source.stat(relPath);
    if ("reason" in stat || stat.kind === "folder" || this.changed.has(relPath)) return false;
    if (stat.kind !== "link") return true;
    const [before, after] = [this.source, now].map((source) => source.follow(relPath)?.target ?? "..");
    return before === ".." ? after?.startsWith("..") === true : before === after && !this.changed.has(before ?? "");
  }
}
