// Where files come from: the disk, git's index, a commit, the editor's file system or an archive.
import type { Skip } from "./skipped";

export type Kind = "file" | "folder" | "link" | "other";

export interface Stat {
  kind: Kind;
  /** For the kind "other": why it cannot be read, if there is more to say than that it is no regular file. */
  skip?: Skip;
}

export interface Listed extends Stat {
  name: string;
}

/** Where a path leads, through all links. */
export interface Followed extends Stat {
  target: string;
}

/** Paths count from the source's root and have `/` between their parts. The root is the empty path. No call throws for a file. */
export interface Source {
  /** The real path of the folder in which the files lie, or would be checked out. */
  readonly root?: string;
  /** The files are those in `root`, so git's ignore rules and the cache apply. */
  readonly onDisk: boolean;
  list(folder: string): Listed[] | Skip;
  /** A link is not followed. */
  stat(relPath: string): Stat | Skip;
  /** Nothing if the path leads nowhere. The target starts with `..` if it is outside. */
  follow(relPath: string): Followed | undefined;
  /** True for the top of a repository. */
  isRepository(folder: string): boolean;
  /** Gives each file's bytes, or why they were not read, in any order. A file over the limit is never loaded. */
  read(relPaths: readonly string[], limit: number): AsyncIterable<[string, Buffer | Skip]>;
}

export async function readOne(source: Source, relPath: string, limit: number): Promise<Buffer | Skip> {
  for await (const [, bytes] of source.read([relPath], limit)) return bytes;
  return { reason: "missing" };
}

/** The folder of a path, with its closing slash, and its last name. */
export function splitPath(relPath: string): [prefix: string, name: string] {
  const at = relPath.lastIndexOf("/") + 1;
  return [relPath.slice(0, at), relPath.slice(at)];
}

/** Tells whether a path is one of these, or below one. With none, every path is. */
export function within(paths: readonly string[] = []): (relPath: string) => boolean {
  const given = new Set(paths);
  const test = (relPath: string): boolean =>
    given.has(relPath) || (relPath.includes("/") && test(relPath.slice(0, relPath.lastIndexOf("/"))));
  return paths.length === 0 || given.has("") ? () => true : test;
}

/** Such a name has no spelling in a report, a baseline or the cache. */
export const NAME_NOT_UTF8: Skip = { reason: "unreadable", detail: "its name is not UTF-8; rename it" };
