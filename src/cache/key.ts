import { leavesRoot, workspacePath } from "../system/paths";

/** Whatever normalising could change or refuse. Bulk scans store many paths, and nearly all are free of it. */
const NEEDS_CARE = /(?:^|\/)\.{0,2}(?:\/|$)|[\\:\0]/;

/** The one spelling under which the cache knows a file. */
export function cacheKeyOf(root: string, relPath: string): string {
  if (typeof relPath !== "string") throw new TypeError(`A path must be a string, not ${typeof relPath}`);
  const key = workspacePath(root, relPath);
  if (key === "" || key.includes("\0") || leavesRoot(key)) {
    throw new Error(`${JSON.stringify(relPath)} is not a file inside the workspace`);
  }
  return key;
}

/** The same for a path that is likely to come from a walk, without a look at the disk if it has that form. */
export function bulkKeyOf(root: string, relPath: string): string {
  return typeof relPath === "string" && !NEEDS_CARE.test(relPath) ? relPath : cacheKeyOf(root, relPath);
}
