// The report on bytes that are not those of a file on disk. The cache has no part in it.
import { isClean } from "../../detect/result";
import type { FileResult } from "../../scan/bulk";
import { noLookups } from "../../scan/caching/lookups";
import type { Checked } from "../../scan/content";
import { withNames } from "../../scan/name-findings";
import type { Workspace } from "../../scan/workspace";
import type { Skipped } from "../../sources/skipped";
import type { Report } from "../reports/report";

/** @param examined For each path, the result before policy, or why there is none. */
export function reportOn(workspace: Workspace, examined: ReadonlyMap<string, Checked>): Report {
  const found: FileResult[] = [];
  const skipped: Skipped[] = [];
  const met: string[] = [];
  for (const [path, checked] of examined) {
    const agentFile = workspace.classOf(path) === "agent" && { hidesAgentFiles: true };
    if ("reason" in checked) skipped.push({ path, ...agentFile, ...checked });
    else {
      found.push({ path, result: checked });
      if (checked.unchecked !== undefined) skipped.push({ path, reason: "too complex", detail: checked.unchecked });
    }
    if (!("reason" in checked && ["ignored", "missing"].includes(checked.reason))) met.push(path);
  }
  const byPath = (a: { path: string }, b: { path: string }): number => (a.path < b.path ? -1 : 1);
  return {
    results: withNames(found, met)
      .map(({ path, result }) => ({ path, result: workspace.policy.apply(path, result) }))
      .filter(({ result }) => !isClean(result))
      .sort(byPath),
    skipped: skipped.sort(byPath),
    checked: found.length,
    lookups: noLookups(),
    root: workspace.root,
    cacheMode: "none",
  };
}
