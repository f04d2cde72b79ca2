// What a walk makes of a link.
import { leavesRoot } from "../system/paths";
import type { AgentTest } from "./ignore/selection";
import type { Skipped } from "../sources/skipped";
import type { Source } from "../sources/source";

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
