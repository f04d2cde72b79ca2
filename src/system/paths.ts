import fs from "node:fs";
import path from "node:path";

/** The way from a folder to a file, by their names alone, with `/` on every platform. */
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

/** Where file systems mostly take a name in any letter case. */
const FOLDS_CASE = process.platform === "win32" || process.platform === "darwin";

/**
 * The one form in which a workspace knows a path that a person, an editor or a program gave: from the root, with
 * `/`, and in the letter case that it has on disk. It starts with `..` if the file is outside. A link inside the
 * workspace keeps its own name. The file need not exist.
 * @param file Absolute, or from the root.
 */
export function workspacePath(root: string, file: string): string {
  let relPath = relativePath(root, file);
  if (leavesRoot(relPath)) relPath = throughLinks(root, path.resolve(root, file)) ?? relPath;
  return FOLDS_CASE && !leavesRoot(relPath) ? asOnDisk(root, relPath) : relPath;
}

/** Nothing if the file does not exist. */
export function realPath(file: string): string | undefined {
  try {
    return fs.realpathSync.native(file);
  } catch {
    return undefined;
  }
}

/** A path that seems to be outside may reach the root through a link, or by one of Windows' short names. */
function throughLinks(root: string, file: string): string | undefined {
  const realRoot = realPath(root) ?? root;
  const { root: top } = path.parse(file);
  const names = file.slice(top.length).split(path.sep);
  for (let taken = 0; taken <= names.length; taken++) {
    const real = realPath(path.join(top, ...names.slice(0, taken)));
    if (real === undefined) break;
    if (!leavesRoot(relativePath(realRoot, real)))
      return relativePath(realRoot, path.join(real, ...names.slice(taken)));
  }
  return undefined;
}

function asOnDisk(root: string, relPath: string): string {
  const folded = (name: string): string => name.normalize().toLowerCase();
  const real = realPath(path.join(root, relPath));
  const direct = real && relativePath(realPath(root) ?? root, real);
  if (direct === relPath) return relPath;
  // Otherwise there is a link on the way, or a name is spelled differently, and the listings say which.
  const names = relPath.split("/");
  try {
    names.forEach((name, i) => {
      const folder = path.join(root, ...names.slice(0, i));
      fs.lstatSync(path.join(folder, name));
      const listed = fs.readdirSync(folder);
      if (!listed.includes(name)) names[i] = listed.find((it) => folded(it) === folded(name)) ?? name;
    });
  } catch {
    // The rest does not exist, and stays as it was given.
  }
  return names.join("/");
}
