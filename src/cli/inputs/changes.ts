// What has to be scanned for a change: the files that differ, and old ones that an agent is now made to load.
import { classifyFile, holdsAgentFiles, type ClassOf } from "../../detect/file-class";
import type { Workspace } from "../../scan/workspace";
import type { GitBase } from "../../sources/git/base";
import { readOne, within } from "../../sources/source";
import { loadConfig } from "../../workspace/config/config";
import { CONFIG_FILE, SIZE_LIMIT } from "../../workspace/config/config-files";
import type { Discovered } from "../../workspace/walk";

/** The base's files, under today's configuration and the `agentFiles` of their own time. */
export async function workspaceBefore(workspace: Workspace, { source }: GitBase): Promise<Workspace> {
  if (workspace.config.agentFiles.length === 0) return workspace.over(source);
  const bytes = await readOne(source, CONFIG_FILE, SIZE_LIMIT);
  const { config } = await loadConfig(() => ("reason" in bytes ? undefined : bytes));
  return workspace.over(source, { agentFiles: config.agentFiles });
}

/** @param found All that `now` has. */
export async function changedAmong(
  found: Discovered,
  now: Workspace,
  base: GitBase,
  before: Workspace,
): Promise<Discovered> {
  const classOf = await now.classes();
  const { source = base.source } = now;
  // A new link gives its folder to one more agent.
  const linked = [...base.changed].filter(holdsAgentFiles).flatMap((it) => {
    const end = source.follow(it);
    return end?.kind === "folder" && end.target !== it ? end.target : [];
  });
  const isLinked = linked.length > 0 ? within(linked) : () => false;
  const isSame = (relPath: string): boolean => base.isSame(relPath, source) && !isLinked(relPath);
  const unchanged = new Set([...found.files, ...found.skipped.map(({ path }) => path)].filter(isSame));
  const byNameAlone = [...unchanged].every((it) => classOf(it) === classifyFile(it));
  const oldClassOf: ClassOf = byNameAlone ? classifyFile : await before.classes();
  const isNew = (it: string): boolean => !unchanged.has(it) || (classOf(it) === "agent" && oldClassOf(it) !== "agent");
  const skipped = found.skipped.filter(({ path }) => isNew(path));
  // An import through a link is skipped under a path that no commit lists.
  const isUnlisted = ({ path, reason }: Discovered["skipped"][number]): boolean =>
    reason === "symlink" && "reason" in base.source.stat(path) && !base.changed.has(path);
  const old = skipped.some(isUnlisted) ? (await before.discover()).skipped.filter(isUnlisted) : [];
  return {
    files: found.files.filter(isNew),
    skipped: skipped.filter(({ path }) => !old.some((it) => it.path === path)),
  };
}
