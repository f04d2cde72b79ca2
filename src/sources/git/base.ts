// The commit that a work tree is compared with, and what has changed since.
import path from "node:path";
import { commitOf, git, GitError } from "./git";
import { changedPaths, GitTree, placeInRepository, readBlobs, recordsOf } from "./tree";
import { repositoryAt } from "./repository";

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

interface Blob {
  top: string;
  id: string;
}

/** The files of the merge base, those of its submodules included, by their paths from the root. */
export class GitBase {
  readonly #blobs = new Map<string, Blob>();
  readonly #paths = new Set<string>();
  /** The paths of the base that are gone from the work tree, or may differ there. */
  readonly changed = new Set<string>();

  private constructor(private readonly root: string) {}

  static async open(root: string, ref: string): Promise<GitBase> {
    const { top, prefix } = placeInRepository(root, "--since");
    const base = new GitBase(root);
    await base.#add(top, await mergeBase(top, ref), (name) =>
      name.startsWith(prefix) ? name.slice(prefix.length) : undefined,
    );
    return base;
  }

  async #add(top: string, commit: string, fromRoot: (name: string) => string | undefined): Promise<void> {
    const [tree, changed, listing] = await Promise.all([
      GitTree.ofCommit(top, commit),
      changedPaths(top, commit),
      git(top, ["ls-files", "-v", "-z"]),
    ]);
    // Git does not look at a file that is marked "assume unchanged" or "skip worktree".
    for (const record of recordsOf(listing)) if (!record.startsWith("H")) changed.add(record.slice(2));
    for (const [name, entry] of tree.entries) {
      const relPath = fromRoot(name);
      if (relPath === undefined) continue;
      this.#paths.add(relPath);
      const { target = name, links } = entry.kind === "link" ? tree.follow(name) : { links: [] };
      const file = entry.kind === "link" ? tree.fileAt(name) : entry;
      if (file?.kind === "file") this.#blobs.set(relPath, { top, id: file.id });
      if (changed.has(target) || links.some((link) => changed.has(link))) this.changed.add(relPath);
      if (entry.kind !== "submodule") continue;
      // Without the submodule's old commit, all of its files count as new.
      const inner = path.join(top, name);
      if (repositoryAt(inner) && (await commitOf(inner, entry.id)))
        await this.#add(inner, entry.id, (it) => `${relPath}/${it}`);
    }
  }

  /** Files, links and submodules. */
  get paths(): ReadonlySet<string> {
    return this.#paths;
  }

  /** The paths that git tracks or would offer to, and the base does not have. */
  async added(): Promise<string[]> {
    const listing = await git(this.root, ["ls-files", "-z", "--cached", "--others", "--exclude-standard"]);
    return recordsOf(listing).filter((relPath) => !this.#paths.has(relPath));
  }

  /** True if reading this path gives what it gave in the base. */
  hasSameFile(relPath: string): boolean {
    return this.#blobs.has(relPath) && !this.changed.has(relPath);
  }

  /** The bytes that these paths had, if they had any within the limit. */
  async *read(relPaths: Iterable<string>, limit: number): AsyncGenerator<[string, Buffer]> {
    const wanted = [...relPaths].flatMap((relPath) => {
      const blob = this.#blobs.get(relPath);
      return blob ? [{ ...blob, relPath }] : [];
    });
    for (const top of new Set(wanted.map((it) => it.top))) {
      const own = wanted.filter((it) => it.top === top);
      for await (const [{ relPath }, bytes] of readBlobs(top, own, limit)) {
        if (Buffer.isBuffer(bytes)) yield [relPath, bytes];
        else if (bytes.reason === "unreadable")
          throw new Error(`--since: this clone lacks ${relPath} as the merge base has it. Clone without --filter.`);
      }
    }
  }
}
