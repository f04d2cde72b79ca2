// What the next commit changes, as git's index has it.
import type { Threat } from "../../detect/types";
import { byPath, type ScanOutcome } from "../../scan/report";
import type { Workspace } from "../../scan/workspace";
import { GitBase } from "../../sources/git/base";
import { filteredAmong } from "../../sources/git/filters";
import { GitSource, requireRepository } from "../../sources/git/tree";
import { within } from "../../sources/source";
import { TreeSource } from "../../sources/tree";
import { lstatOrNothing } from "../../system/file-io";
import { pathIn } from "../../system/paths";
import type { Flags } from "../options";
import type { Report } from "../reports/report";
import { inShard } from "../shard";
import { changedAmong, workspaceBefore } from "./changes";
import { resolvePath } from "./paths";

export async function scanStaged(workspace: Workspace, args: string[], { shard }: Flags): Promise<Report> {
  const { root } = workspace;
  requireRepository(root, "--staged");
  const [index, head] = await Promise.all([GitSource.ofIndex(root), GitBase.ofHead(root)]);
  // "git add -N" lists a file that the commit will not have.
  for (const path of index.paths) if (!head.changed.has(path) && "reason" in head.source.stat(path)) index.delete(path);
  const paths = args.map((arg) => resolvePath(root, arg));
  const named = within(paths);
  const wanted = (path: string): boolean => named(path) && inShard(path, shard);

  const staged = workspace.over(index);
  const found = await staged.discover();
  const classOf = await staged.classes();
  const filtered = await filteredAmong(root, [...head.changed]);
  // What such a file imports cannot be told from the index.
  if ([...filtered.keys()].some((it) => classOf(it) === "agent"))
    staged.addAgentFiles((await workspace.agentFiles()).files);
  const changed = await changedAmong(found, staged, head, await workspaceBefore(workspace, head));
  const files = changed.files.filter(wanted);
  const skipped = changed.skipped.filter(({ path }) => wanted(path));
  for (const path of paths.filter((it) => !lstatOrNothing(pathIn(root, it))))
    if (![...index.paths, ...head.changed].some(within([path]))) skipped.push({ path, reason: "missing" });
  const outcome = await staged.scan({ files, skipped });
  return { ...(await withUnfiltered(outcome, files, staged, workspace)), root, cacheMode: "none" };
}

/** Adds the findings in what a filter was given, since that is what others check out. No filter is ever run. */
async function withUnfiltered(
  outcome: ScanOutcome,
  files: string[],
  staged: Workspace,
  disk: Workspace,
): Promise<ScanOutcome> {
  const targetOf = (path: string): string => staged.source?.follow(path)?.target ?? path;
  const filtered = await filteredAmong(disk.root, files.map(targetOf));
  const behindFilter = files.filter((path) => filtered.has(targetOf(path)));
  const { source } = disk;
  if (behindFilter.length === 0 || !source) return outcome;
  const detail = "it passes through a git filter, and has changed since it was staged; stage it again";
  const given = new TreeSource(
    behindFilter.map((path) => [
      path,
      filtered.get(targetOf(path)) ? { kind: "file" } : { kind: "other", skip: { reason: "unreadable", detail } },
    ]),
    (relPaths, limit) => source.read(relPaths, limit),
  );
  const classOf = await staged.classes();
  const unfiltered = staged.over(given);
  unfiltered.addAgentFiles(behindFilter.filter((it) => classOf(it) === "agent"));
  const more = await unfiltered.scan({ files: behindFilter, skipped: [] });

  const results = new Map(outcome.results.map(({ path, result }) => [path, result]));
  const keyOf = ({ ruleId, digest }: Threat): string => `${ruleId} ${digest}`;
  for (const { path, result } of more.results) {
    const known = new Set(result.threats.map(keyOf));
    const onlyStaged = results.get(path)?.threats.filter((it) => !known.has(keyOf(it))) ?? [];
    results.set(path, { ...result, threats: [...result.threats, ...onlyStaged] });
  }
  return {
    ...outcome,
    results: [...results].map(([path, result]) => ({ path, result })).sort(byPath),
    skipped: [...new Map([...outcome.skipped, ...more.skipped].map((it) => [it.path, it])).values()].sort(byPath),
  };
}
