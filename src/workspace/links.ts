// What a walk makes of the entries that are neither file nor folder.
import fs from "node:fs";
import { lstatOrNothing } from "../system/file-io";
import { leavesRoot, pathIn, relativePath } from "../system/paths";
import type { AgentTest } from "./ignore/selection";
import type { Skipped } from "../sources/skipped";

export type Kind = Pick<fs.Dirent, "isFile" | "isDirectory" | "isSymbolicLink">;

/** On Windows a listing calls every reparse point a link, such as all that OneDrive keeps. `lstat` knows better. */
export function trueKind(file: string, listed: Kind): Kind {
  return listed.isSymbolicLink() ? (lstatOrNothing(file) ?? listed) : listed;
}

/** Where a path leads in the end, from the root; nothing if it leads nowhere. */
export function follow(root: string, relPath: string): { target: string; stats: fs.Stats } | undefined {
  try {
    const stats = fs.statSync(pathIn(root, relPath), { throwIfNoEntry: false });
    return stats && { target: relativePath(root, fs.realpathSync.native(pathIn(root, relPath))), stats };
  } catch {
    return undefined;
  }
}

export const LEADS_OUTSIDE = "its target is outside the workspace";

/**
 * A link to a file in the workspace is scanned under its own name. The target of a linked agent folder is scanned
 * under the target's, if it is in the workspace. Any other link is skipped.
 */
export function judgeLink(root: string, relPath: string, agents: AgentTest): "file" | "agent folder" | Skipped {
  const skipped = (detail: string): Skipped => ({ path: relPath, reason: "symlink", detail });
  const end = follow(root, relPath);
  if (!end) return skipped("its target is missing");
  const outside = leavesRoot(end.target);
  if (end.stats.isDirectory()) {
    if (!outside && agents.folder(relPath)) return "agent folder";
    const hidesAgentFiles = agents.file(`${relPath}/file`);
    return {
      ...skipped(hidesAgentFiles && outside ? LEADS_OUTSIDE : "linked folders are not followed"),
      hidesAgentFiles,
    };
  }
  if (outside && !leavesRoot(relPath)) return skipped(LEADS_OUTSIDE);
  return end.stats.isFile() ? "file" : { path: relPath, reason: "not a regular file" };
}
