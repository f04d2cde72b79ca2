import fs from "node:fs";
import { Pace } from "../system/pace";
import { leavesRoot, pathIn, relativePath } from "../system/paths";
import { holdsAgentFiles, isAgentFile } from "../detect/file-class";
import type { Scope, Selection } from "./selection";
import { readError, type Skipped } from "./skipped";

export interface Discovered {
  /** From the root, with `/`. */
  files: string[];
  skipped: Skipped[];
  /** Those of the files that are symlinks. */
  links?: string[];
}

export interface WalkOptions {
  /** Files and folders from the root. The empty path, which is the default, is the root itself. */
  paths?: string[];
  /** Somebody asked for these paths: git's ignore files do not apply to them, and leaving one out is reported. */
  named?: boolean;
  signal?: AbortSignal;
}

type Kind = Pick<fs.Dirent, "isFile" | "isDirectory" | "isSymbolicLink">;

/** Lists the files to scan. It opens nothing but folders and ignore files. @param root A real path. */
export async function discover(root: string, selection: Selection, options: WalkOptions = {}): Promise<Discovered> {
  const { paths = [""], named = false, signal } = options;
  const found: Required<Discovered> = { files: [], skipped: [], links: [] };
  const pace = new Pace();

  const addOther = (relPath: string, kind: Kind): void => {
    const skipped = kind.isSymbolicLink()
      ? judgeLink(root, relPath)
      : { path: relPath, reason: "not a regular file" as const };
    if (skipped) found.skipped.push(skipped);
    else for (const list of [found.files, found.links]) list.push(relPath);
  };

  const walk = async (outer: Scope): Promise<void> => {
    let entries: fs.Dirent[];
    try {
      entries = fs.readdirSync(pathIn(root, outer.prefix), { withFileTypes: true });
    } catch (error) {
      const skip = readError(error);
      if (skip.reason !== "missing") found.skipped.push({ path: outer.prefix.slice(0, -1) || ".", ...skip });
      return;
    }
    const dotfiles = entries.filter(({ name }) => name.startsWith(".")).map(({ name }) => name);
    const scope = dotfiles.length > 0 ? selection.withOwnRules(outer, (name) => dotfiles.includes(name)) : outer;
    for (const entry of entries) {
      if (pace.due()) {
        await pace.rest();
        if (signal?.aborted) return;
      }
      const relPath = scope.prefix + entry.name;
      if (entry.isDirectory()) {
        const inner = selection.enter(scope, entry.name);
        if (inner && !signal?.aborted) await walk(inner);
      } else if (entry.isFile()) {
        if (entry.name !== ".git" && selection.takes(scope, relPath)) found.files.push(relPath);
      } else if (selection.takes(scope, relPath) || (holdsAgentFiles(relPath) && selection.enter(scope, entry.name))) {
        addOther(relPath, entry);
      }
    }
  };

  const scopes = new Map<string, Scope | undefined>();
  for (const relPath of paths) {
    let kind: Kind;
    try {
      kind = fs.lstatSync(pathIn(root, relPath));
    } catch (error) {
      if (named) found.skipped.push({ path: relPath, ...readError(error) });
      continue;
    }
    const scope = selection.scopeOf(relPath, named, scopes);
    let inner: Scope | undefined;
    if (relPath === "" || (kind.isDirectory() && leavesRoot(relPath)))
      inner = selection.start(relPath && `${relPath}/`);
    else if (kind.isDirectory()) inner = scope && selection.enter(scope, relPath.slice(scope.prefix.length), named);

    if (inner) await walk(inner);
    else if (kind.isDirectory() || !scope || !selection.takes(scope, relPath, named)) {
      if (named) found.skipped.push({ path: relPath, reason: "ignored" });
    } else if (kind.isFile()) found.files.push(relPath);
    else addOther(relPath, kind);
  }
  if (paths.length <= 1) return found;
  return {
    ...found,
    files: [...new Set(found.files)],
    skipped: [...new Map(found.skipped.map((it) => [it.path, it])).values()],
  };
}

/** A link to a file in the workspace is scanned under its own name. Any other link is skipped. */
function judgeLink(root: string, relPath: string): Skipped | undefined {
  const skipped = (detail: string): Skipped => ({ path: relPath, reason: "symlink", detail });
  let target: string;
  let stats: fs.Stats;
  try {
    target = relativePath(root, fs.realpathSync(pathIn(root, relPath)));
    stats = fs.statSync(pathIn(root, relPath));
  } catch {
    return skipped("its target is missing");
  }
  if (stats.isDirectory()) {
    // A link from one agent folder to another, as is common for skills, hides nothing: the walk gets there anyway.
    const covered = !leavesRoot(target) && isAgentFile(`${target}/file`);
    return {
      ...skipped("linked folders are not followed"),
      hidesAgentFiles: isAgentFile(`${relPath}/file`) && !covered,
    };
  }
  if (leavesRoot(target) && !leavesRoot(relPath)) return skipped("its target is outside the workspace");
  return stats.isFile() ? undefined : { path: relPath, reason: "not a regular file" };
}
