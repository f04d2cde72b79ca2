// Where an agent works, and what lies in the folders above a place.
import fs from "node:fs";
import path from "node:path";
import { LOADED_FROM_ABOVE } from "../../detect/agent-paths";
import { leavesRoot, realPath, relativePath, workspacePath } from "../../system/paths";
import { findRoot } from "../../workspace/root";
import type { Json } from "../protocol";
import { absolute } from "../tools/paths";

export type Folders = [string, ...string[]];

/** Cursor has several, and starts a user's hooks in a folder of its own. */
export function foldersOf({ cwd, workspace_roots: roots }: Json): Folders {
  const given = (Array.isArray(roots) && roots.length > 0 ? (roots as unknown[]) : [cwd]).flatMap((it) =>
    typeof it === "string" && it ? absolute(".", it) : [],
  );
  const [first = process.cwd(), ...others] = given.flatMap((folder) => realPath(folder) ?? []);
  return [first, ...others];
}

export function folderFor(file: string | undefined, folders: Folders): string {
  if (file === undefined || folders.length === 1) return folders[0];
  return folders.find((folder) => !leavesRoot(workspacePath(folder, file))) ?? folders[0];
}

/** An agent that changes into a repository it has cloned does not come under that one's configuration. */
export function rootOf(cwd: string): string {
  const given = process.env.CLAUDE_PROJECT_DIR;
  const project = (given && realPath(given)) || cwd;
  const way = relativePath(project, cwd);
  return findRoot(leavesRoot(way) || way.startsWith(".claude/worktrees/") ? cwd : project);
}

/** A folder and those above it. @param known Leaves out this folder and those above it. */
export function foldersAbove(folder: string, known?: string): string[] {
  if (known !== undefined && !leavesRoot(relativePath(folder, known))) return [];
  return [folder, ...(folder === path.dirname(folder) ? [] : foldersAbove(path.dirname(folder), known))];
}

/** The instruction files, and the folders of them, that an agent loads from these folders. */
export function instructionsIn(folders: string[]): string[] {
  const paths = folders.flatMap((folder) => LOADED_FROM_ABOVE.instructions.map((name) => path.join(folder, name)));
  return paths.filter((it) => fs.existsSync(it));
}

/** Of a repository that is a skill, only what the skill links to is a part of it. */
export function isSkill(folder: string): boolean {
  return fs.existsSync(path.join(folder, "SKILL.md")) && !fs.existsSync(path.join(folder, ".git"));
}
