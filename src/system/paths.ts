import path from "node:path";

/** The path of a file from the root, with `/` on every platform. It starts with `..` if the file is outside. */
export function relativePath(root: string, file: string): string {
  return path.relative(root, path.resolve(root, file)).replaceAll(path.sep, "/");
}

export function leavesRoot(relPath: string): boolean {
  // On Windows, the way to another drive is absolute.
  return relPath === ".." || relPath.startsWith("../") || path.isAbsolute(relPath);
}

/** Cheaper than `path.join`, which shows at tens of thousands of files. A file on another drive has an absolute path. */
export function pathIn(root: string, relPath: string): string {
  return process.platform === "win32" && /^[a-z]:|^\//i.test(relPath) ? relPath : `${root}/${relPath}`;
}
