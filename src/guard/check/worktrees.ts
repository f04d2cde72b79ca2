// An agent in a worktree below its checkout loads the instruction files of both. They are the same files twice, and
// a baseline lists each under one path.
import fs from "node:fs";
import path from "node:path";
import { repositoryOf } from "../../sources/git/repository";
import { relativePath } from "../../system/paths";
import type { Baseline, Identity } from "../../workspace/baseline/baseline";
import { loadBaseline } from "../../workspace/baseline/files";
import { readFromDisk } from "../../workspace/config/config-files";

interface Checkout {
  top: string;
  /** The top of the repository's main checkout. */
  main: string;
}

function checkoutOf(folder: string): Checkout | undefined {
  const found = repositoryOf(folder);
  if (!found) return undefined;
  const { top, gitDir, commonDir } = found;
  return { top, main: gitDir === commonDir ? top : path.dirname(fs.realpathSync.native(commonDir)) };
}

/** The findings that are accepted for the same file in the workspace's own checkout, or in the main one. */
export function acceptedInOtherWorktrees(root: string, relPath: string, own: Baseline, trusted: boolean): Identity[] {
  const file = path.resolve(root, relPath);
  const [here, there] = [checkoutOf(root), checkoutOf(path.dirname(file))];
  if (!here || here.main !== there?.main || (here.top === here.main && there.top === here.main)) return [];
  const twin = relativePath(root, path.join(here.top, path.relative(there.top, file)));
  const accepted = own.acceptedIn(twin);
  if (here.top === here.main) return accepted;
  const mainRoot = path.join(here.main, path.relative(here.top, root));
  return accepted.concat(
    loadBaseline(trusted ? readFromDisk(mainRoot) : undefined, mainRoot).baseline.acceptedIn(twin),
  );
}
