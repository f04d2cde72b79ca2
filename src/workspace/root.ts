import fs from "node:fs";
import path from "node:path";
import { repositoryAt } from "../sources/git/repository";
import { leavesRoot, relativePath } from "../system/paths";
import { BASELINE_FILE } from "./baseline/baseline";
import { CONFIG_FILE } from "./config/config-files";

const has = (folder: string, name: string): boolean => fs.existsSync(path.join(folder, name));
const isRepository = (folder: string): boolean => repositoryAt(folder) !== undefined;

function nearestWith(isMarked: (folder: string) => boolean, from: string): string | undefined {
  for (let folder = from; ; folder = path.dirname(folder)) {
    if (isMarked(folder)) return folder;
    if (folder === path.dirname(folder)) return undefined;
  }
}

/** Only paths are counted from it, so git need not be able to open it. An empty `.git` marks none. */
function isCheckout(folder: string): boolean {
  return has(folder, ".git/HEAD") || isRepository(folder);
}

/** The folder from which GitHub counts paths: the top of the checkout, of which the root may be a subfolder. */
export function findCheckout(root: string): string {
  const given = process.env.GITHUB_WORKSPACE;
  const real = given && fs.existsSync(given) ? fs.realpathSync.native(given) : undefined;
  const job = real !== undefined && !leavesRoot(relativePath(real, root)) ? real : undefined;
  // A job may check out into a subfolder, and the root may be in a submodule.
  return job !== undefined && isCheckout(job) ? job : (nearestWith(isCheckout, root) ?? job ?? root);
}

/** The workspace that a folder belongs to, or else the folder itself. @param from Absolute. */
export function findRoot(from: string): string {
  return (
    nearestWith((it) => has(it, CONFIG_FILE) || isCheckout(it), from) ??
    nearestWith((it) => has(it, BASELINE_FILE), from) ??
    from
  );
}
