// The findings in the work tree that the merge base does not have.
import { classifyFile, type ClassOf } from "../../detect/file-class";
import { isClean } from "../../detect/result";
import { lstatOrNothing } from "../../system/file-io";
import { leavesRoot, pathIn } from "../../system/paths";
import type { Workspace } from "../../scan/workspace";
import { GitBase } from "../../sources/git/base";
import type { Skipped } from "../../sources/skipped";
import type { Discovered } from "../../workspace/walk";
import type { Flags } from "../options";
import type { Report } from "../reports/report";
import { inShard } from "../shard";
import { classesInBase } from "./base-classes";
import { OldFindings } from "./old-findings";
import { resolvePath, scanPaths, within } from "./paths";

/** Every changed file is scanned, since a finding that seems to have moved may be a copy. Paths and shards narrow the report. */
export async function scanSince(
  workspace: Workspace,
  ref: string,
  args: string[],
  flags: Flags,
): Promise<Report | undefined> {
  const { root, policy, classOf } = workspace;
  const paths = args.map((arg) => resolvePath(root, arg));
  const outside = paths.find(leavesRoot);
  if (outside !== undefined) throw new Error(`--since cannot compare ${outside}, which is outside the root`);
  const named = within(paths);
  const wanted = ({ path }: { path: string }): boolean => named(path) && inShard(path, flags.shard);
  const exists = (relPath: string): boolean => lstatOrNothing(pathIn(root, relPath)) !== undefined;
  const base = await GitBase.open(root, ref);

  let oldClassOf: ClassOf = classifyFile;
  let scanned: string[] = [];
  const unmet: Skipped[] = [];
  const pick = async ({ files, skipped }: Discovered): Promise<Discovered> => {
    if (files.some((it) => classOf(it) !== classifyFile(it))) oldClassOf = await classesInBase(workspace, base);
    scanned = files.filter((it) => !base.hasSameFile(it) || classOf(it) !== oldClassOf(it));
    const known = [...files, ...skipped.map(({ path }) => path), ...base.changed];
    for (const path of paths.filter((it) => !known.some(within([it]))))
      unmet.push({ path, reason: exists(path) ? "ignored" : "missing" });
    return { files: scanned, skipped: skipped.filter(({ path }) => !base.paths.has(path) || base.changed.has(path)) };
  };
  const report = await scanPaths(workspace, [], { ...flags, shard: undefined }, { raw: true, pick });
  if (!report) return undefined;

  const unread = new Set(report.skipped.flatMap(({ path, reason }) => (reason === "too complex" ? [] : path)));
  const weighed = report.results.map(({ path, result }) => ({ path, result: policy.weigh(path, result) }));
  const old = await new OldFindings(workspace, base, oldClassOf).among(
    weighed,
    (oldPath, path) =>
      (base.changed.has(oldPath) ? !unread.has(oldPath) : !exists(oldPath)) &&
      // What no agent was given is new in a file that one is.
      (classOf(path) !== "agent" || oldClassOf(oldPath) === "agent"),
  );
  const results = weighed.filter(wanted);
  return {
    ...report,
    results: results
      .map(({ path, result }) => ({ path, result: policy.report(path, result, (threat) => !old.has(threat)) }))
      .filter(({ result }) => !isClean(result)),
    skipped: [...report.skipped, ...unmet].filter(wanted),
    checked: scanned.filter((path) => wanted({ path }) && !unread.has(path)).length,
    existing: results.flatMap(({ result }) => result.threats).filter((it) => old.has(it)).length,
  };
}
