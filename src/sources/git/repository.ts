// Finds repositories as git does, without running it.
import fs from "node:fs";
import path from "node:path";
import { lstatOrNothing, readSmallFile } from "../../system/file-io";
import { leavesRoot, relativePath } from "../../system/paths";

export interface Repository {
  /** The top of the work tree. */
  top: string;
  gitDir: string;
  /** Where the things are that all worktrees share, such as `info/exclude`. */
  commonDir: string;
}

/** The folder that a small file of git's names, if the file is there. */
function pointedTo(file: string, lead: string): string | undefined {
  try {
    const text = readSmallFile(file, 65536).toString();
    if (!text.startsWith(lead)) return undefined;
    return path.resolve(path.dirname(file), text.slice(lead.length).replace(/(?<![\r\n])[\r\n]+$/, ""));
  } catch {
    return undefined;
  }
}

function repositoryWith(top: string, gitDir: string): Repository | undefined {
  if (!lstatOrNothing(path.join(gitDir, "HEAD"))) return undefined;
  const commonDir = pointedTo(path.join(gitDir, "commondir"), "") ?? gitDir;
  const whole = ["objects", "refs"].every((name) => fs.existsSync(path.join(commonDir, name)));
  return whole ? { top, gitDir, commonDir } : undefined;
}

/** The repository, submodule or worktree whose top is this folder. A mere folder named `.git` makes none. */
export function repositoryAt(folder: string): Repository | undefined {
  const dotGit = path.join(folder, ".git");
  const stats = lstatOrNothing(dotGit);
  if (!stats) return undefined;
  return repositoryWith(folder, (stats.isDirectory() ? undefined : pointedTo(dotGit, "gitdir: ")) ?? dotGit);
}

/** The repository that a folder is in. @param folder A real path. */
export function repositoryOf(folder: string): Repository | undefined {
  const { GIT_DIR, GIT_WORK_TREE, GIT_CEILING_DIRECTORIES = "" } = process.env;
  const ceilings = GIT_CEILING_DIRECTORIES.split(path.delimiter).flatMap((it) => (it ? [path.resolve(it)] : []));
  for (let top = folder; ; top = path.dirname(top)) {
    const named = GIT_DIR && GIT_WORK_TREE && relativePath(top, path.resolve(GIT_WORK_TREE)) === "";
    const found = named ? repositoryWith(top, path.resolve(GIT_DIR)) : repositoryAt(top);
    if (found || top === path.dirname(top) || ceilings.includes(path.dirname(top))) return found;
  }
}

export function isInside(folder: string, file: string): boolean {
  return !leavesRoot(relativePath(folder, file));
}
