// The findings in the work tree that the merge base does not have.
import { isClean } from "../../detect/result";
import { leavesRoot } from "../../system/paths";
import { byPath } from "../../scan/report";
import type { Workspace } from "../../scan/workspace";
import { GitBase } from "../../sources/git/base";
import { GitSource } from "../../sources/git/tree";
import type { Skipped } from "../../sources/skipped";
import { within, type Source } from "../../sources/source";
import type { Discovered } from "../../workspace/walk";
import type { Flags } from "../options";
import type { Report } from "../reports/report";
import { inShard } from "../shard";
import { changedAmong, workspaceBefore } from "./changes";
import { scanCommits } from "./commits";
import { OldFindings } from "./old-findings";
import { resolvePath, scanPaths } from "./paths";

const has = (source: Source | undefined, relPath: string): boolean => !!source && !("reason" in source.stat(relPath));
/** The file that a result is about, if it names a member of an archive. */
const fileOf = (path: string): string => path.split("!/", 1)[0] ?? path;

/** Every changed file is scanned, since a finding that seems to have moved may be a copy. Paths and shards narrow the report. */
export async function scanSince(
  workspace: Workspace,
  ref: string,
  args: string[],
  flags: Flags,
): Promise<Report | undefined> {
  const { root, policy } = workspace;
  const paths = args.map((arg) => resolvePath(root, arg));
  const outside = paths.find(leavesRoot);
  if (outside !== undefined) throw new Error(`--since cannot compare ${outside}, which is outside the root`);
  const named = within(paths);
  const wanted = ({ path }: { path: string }): boolean =>
    (named(path) || named(fileOf(path))) && inShard(fileOf(path), flags.shard);
  const base = await GitBase.since(root, ref);
  const before = await workspaceBefore(workspace, base);
  // A sparse checkout has the rest of its files in the index alone.
  const index = base.absent.size > 0 ? workspace.over(await GitSource.ofIndex(root)) : undefined;
  const exists = (relPath: string): boolean => has(workspace.source, relPath) || has(index?.source, relPath);
  // One of them may import a file that is on disk.
  if (index) workspace.addAgentFiles((await index.agentFiles()).files);
  const inIndex = index && (await changedAmong(await index.discover(), index, base, before));
  const absent = {
    files: inIndex?.files.filter((it) => base.absent.has(it)) ?? [],
    skipped: inIndex?.skipped.filter(({ path }) => base.absent.has(path)) ?? [],
  };
  const fromIndex = await index?.scan(absent, { raw: true });

  let scanned: string[] = [];
  const unmet: Skipped[] = [];
  const pick = async (found: Discovered): Promise<Discovered> => {
    const known = [...found.files, ...found.skipped.map(({ path }) => path), ...base.changed, ...base.absent];
    for (const path of paths.filter((it) => !known.some(within([it]))))
      unmet.push({ path, reason: exists(path) ? "ignored" : "missing" });
    const changed = await changedAmong(found, workspace, base, before);
    scanned = [...changed.files, ...absent.files];
    return changed;
  };
  const report = await scanPaths(workspace, [], { ...flags, shard: undefined }, { raw: true, pick });
  if (!report) return undefined;

  const skipped = [...report.skipped, ...(fromIndex?.skipped ?? [])].sort(byPath);
  const unread = new Set(skipped.flatMap(({ path, reason }) => (reason === "too complex" ? [] : path)));
  const weighed = [...report.results, ...(fromIndex?.results ?? [])]
    .sort(byPath)
    .map(({ path, result }) => ({ path, result: policy.weigh(path, result) }));
  const classOf = await workspace.classes();
  const oldClassOf = weighed.length > 0 ? await before.classes() : classOf;
  const old = await new OldFindings(workspace, base, before).among(
    weighed,
    (oldPath, path) =>
      (base.changed.has(fileOf(oldPath))
        ? !unread.has(oldPath) && !unread.has(fileOf(oldPath))
        : !exists(fileOf(oldPath))) &&
      // What no agent was given is new in a file that one is.
      (classOf(path) !== "agent" || oldClassOf(oldPath) === "agent"),
  );
  const results = weighed.filter(wanted);
  const commits = flags.commits ? await scanCommits(workspace, base, flags.shard) : undefined;
  return {
    ...report,
    results: results
      .map(({ path, result }) => ({ path, result: policy.report(path, result, (threat) => !old.has(threat)) }))
      .filter(({ result }) => !isClean(result))
      .concat(commits?.results ?? []),
    skipped: [...skipped, ...unmet].filter(wanted).concat(commits?.skipped ?? []),
    commits: commits?.checked,
    checked: scanned.filter((path) => wanted({ path }) && !unread.has(path)).length,
    existing: results.flatMap(({ result }) => result.threats).filter((it) => old.has(it)).length,
  };
}
