// What a walk makes of the entries that are neither file nor folder.
import fs from "node:fs";
import { leavesRoot, pathIn, relativePath } from "../system/paths";
import type { AgentTest } from "./ignore/selection";
import type { Skipped } from "../sources/skipped";
import type { Source } from "../sources/source";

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
export function judgeLink(source: Source, relPath: string, agents: AgentTest): "file" | "agent folder" | Skipped {
  const skipped = (detail: string): Skipped => ({ path: relPath, reason: "symlink", detail });
  const end = source.follow(relPath);
  if (!end) return skipped("its target is missing");
  const outside = leavesRoot(end.target);
  // Only the disk can tell what a target outside is.
  if (end.kind === "folder" || (outside && !source.onDisk && !agents.file(relPath))) {
    if (!outside && agents.folder(relPath)) return "agent folder";
    const hidesAgentFiles = agents.file(`${relPath}/file`);
    const leadsOutside = outside && (hidesAgentFiles || !source.onDisk);
    return { ...skipped(leadsOutside ? LEADS_OUTSIDE : "linked folders are not followed"), hidesAgentFiles };
  }
  if (outside && !leavesRoot(relPath)) return skipped(LEADS_OUTSIDE);
  return end.kind === "file" ? "file" : { path: relPath, reason: "not a regular file" };
}
