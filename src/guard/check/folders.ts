// Where an agent works.
import fs from "node:fs";
import { leavesRoot, relativePath, workspacePath } from "../../system/paths";
import { findRoot } from "../../workspace/root";
import type { Json } from "../protocol";
import { absolute } from "../tools/paths";

export type Folders = [string, ...string[]];

/** Cursor has several, and starts a user's hooks in a folder of its own. */
export function foldersOf({ cwd, workspace_roots: roots }: Json): Folders {
  const given = (Array.isArray(roots) && roots.length > 0 ? (roots as unknown[]) : [cwd]).flatMap((it) =>
    typeof it === "string" && it ? absolute(".", it) : [],
  );
  const folders = given.filter((folder) => fs.existsSync(folder));
  return (folders.length > 0 ? folders : [process.cwd()]).map((folder) => fs.realpathSync.native(folder)) as Folders;
}

export function folderFor(file: string | undefined, folders: Folders): string {
  if (file === undefined || folders.length === 1) return folders[0];
  return folders.find((folder) => !leavesRoot(workspacePath(folder, file))) ?? folders[0];
}

/** An agent that changes into a repository it has cloned does not come under that one's configuration. */
export function rootOf(cwd: string): string {
  const given = process.env.CLAUDE_PROJECT_DIR;
  const project = given && fs.existsSync(given) ? fs.realpathSync.native(given) : cwd;
  const way = relativePath(project, cwd);
  return findRoot(leavesRoot(way) || way.startsWith(".claude/worktrees/") ? cwd : project);
}
