// Instruction files reach the model without passing a read hook, so they are checked with each prompt.
import fs from "node:fs";
import path from "node:path";
import envPaths from "env-paths";
import { CacheManager } from "../../cache/manager";
import { isAgentFile } from "../../detect/file-class";
import type { Records } from "../../scan/bulk";
import { GuardedCache } from "../../scan/caching/guarded-cache";
import { whyNoCache } from "../../scan/caching/setup";
import type { Workspace } from "../../scan/workspace";
import { sha256 } from "../../system/hash";
import { leavesRoot, relativePath, workspacePath } from "../../system/paths";
import { follow } from "../../workspace/links";
import { failsRun } from "../../sources/skipped";
import type { FileChecker } from "./files";

/** Fewer files are scanned in the time that it takes to open a cache. */
const WORTH_A_CACHE = 16;
/** Enough for any folder of skills. A link to much more must not hold up every prompt. */
const LINKED_FILES = 2000;
const LINKED_WALK_MS = 2000;

function check(files: FileChecker, relPath: string): void {
  files.report(files.examine(relPath, { loaded: true }));
}

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    return [];
  }
}

/** Those in the current folder and every folder above, which agents load even from outside the workspace. */
export async function checkLoadedAt(files: FileChecker, cwd: string, known?: string): Promise<void> {
  await Promise.resolve();
  for (
    let folder = cwd;
    known === undefined || leavesRoot(relativePath(folder, known));
    folder = path.dirname(folder)
  ) {
    for (const name of namesIn(folder).filter(
      (it) => /^(?:agents|claude|gemini)\b.*\.md$/i.test(it) && isAgentFile(it),
    ))
      check(files, workspacePath(files.workspace.root, path.join(folder, name)));
    if (folder === path.dirname(folder)) return;
  }
}

/** Those that an agent loads when it reads a file in this folder, and did not load with the prompt. */
export function checkLoadedWith(files: FileChecker, folder: string): Promise<void> {
  return checkLoadedAt(files, folder, files.cwd);
}

/** A workspace that may not be written, such as the home folder, gets a cache among the user's own. */
function ownCache({ root }: Workspace, fileCount: number): Records | undefined {
  if (fileCount < WORTH_A_CACHE || whyNoCache(true, "auto", "") !== undefined) return undefined;
  const artifactsDir = path.join(envPaths("plainsight", { suffix: "" }).cache, "hooks", sha256(root).slice(0, 16));
  return new GuardedCache(new CacheManager({ workspaceRoot: root, artifactsDir, mode: "single" }), () => undefined);
}

/** A scan does not follow a link out of the workspace, but an agent does. False if that could not be done in full. */
async function checkBehindLink(files: FileChecker, link: string): Promise<boolean> {
  const { workspace } = files;
  const end = follow(workspace.root, link);
  if (!end) return true;
  if (!end.stats.isDirectory()) return (check(files, link), true);
  // It leads to the workspace itself, or to a folder above.
  if (/^(?:\.\.(?:\/|$))*$/.test(end.target)) return false;
  const signal = AbortSignal.timeout(LINKED_WALK_MS);
  const { files: found, skipped } = await workspace.discover({ paths: [end.target], named: true, signal });
  const complete =
    !signal.aborted && found.length <= LINKED_FILES && !skipped.some(({ reason }) => reason === "symlink");
  for (const file of found.slice(0, LINKED_FILES)) check(files, link + file.slice(end.target.length));
  return complete;
}

/** The cache answers for most. One with more findings than a result lists is read again, for what was left out. */
export async function checkAgentFiles(files: FileChecker, cache: boolean): Promise<void> {
  const { workspace } = files;
  const found = await workspace.agentFiles();
  // Claude Code's state may hold past prompts, and so one that was refused. No model gets it.
  const paths = found.files.filter((file) => path.basename(file) !== ".claude.json");
  const cached = paths.length > 0 && (await workspace.openCache());
  const fallback = cache && !cached ? ownCache(workspace, paths.length) : undefined;
  const { results, skipped } = await workspace.scan({ files: paths, skipped: found.skipped }, { fallback, raw: true });
  for (const { path: relPath, result } of results) {
    if (result.omitted) check(files, relPath);
    else files.report(files.judge(relPath, result));
  }
  for (const skip of skipped.filter(failsRun)) {
    if (skip.reason !== "symlink" || !(await checkBehindLink(files, skip.path))) files.skipped(skip.path, skip);
  }
}
