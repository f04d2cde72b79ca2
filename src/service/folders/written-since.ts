// Finds the changes that a watcher may have lost, by the times on disk.
import { posix } from "node:path";
import { lstatOrNothing } from "../../system/file-io";
import { Pace } from "../../system/pace";
import { pathIn } from "../../system/paths";
import type { Workspace } from "../../scan/workspace";

/** The files written at or after `time`, and the outermost of their folders made since, which no watcher may know. */
export async function writtenSince(workspace: Workspace, time: number): Promise<string[]> {
  const { files, skipped } = await workspace.discover();
  const written: string[] = [];
  const pace = new Pace();
  const writtenIn = new Set<string>();
  for (const file of [...files, ...skipped.map(({ path }) => path)]) {
    if (pace.due()) await pace.rest();
    const stats = lstatOrNothing(pathIn(workspace.root, file));
    // An archiver can set the first time back, and not every file system keeps the second.
    if (!stats || Math.max(stats.mtimeMs, stats.ctimeMs) < time) continue;
    written.push(file);
    for (let folder = file; (folder = posix.dirname(folder)) !== "." && !writtenIn.has(folder);) writtenIn.add(folder);
  }
  const made = new Set<string>();
  for (const folder of writtenIn) {
    if (pace.due()) await pace.rest();
    const stats = lstatOrNothing(pathIn(workspace.root, folder));
    // Where the file system keeps no time of birth, it is 0.
    if (stats && (stats.birthtimeMs || stats.ctimeMs) >= time) made.add(folder);
  }
  return [...written, ...[...made].filter((folder) => !made.has(posix.dirname(folder)))];
}
