// Instruction files reach the model without passing a read hook. They load with a prompt, and with a read of a file
// in or below their folder.
import fs from "node:fs";
import path from "node:path";
import envPaths from "env-paths";
import { CacheManager } from "../../cache/manager";
import type { Records } from "../../scan/bulk";
import { GuardedCache } from "../../scan/caching/guarded-cache";
import { whyNoCache } from "../../scan/caching/setup";
import type { Workspace } from "../../scan/workspace";
import { failsRun, type Skipped } from "../../sources/skipped";
import { sha256 } from "../../system/hash";
import { leavesRoot } from "../../system/paths";
import { loadedFrom } from "../../workspace/agent-files/loaded";
import { skillParts } from "../../workspace/agent-files/skill-parts";
import { isFolder } from "../tools/paths";
import type { FileChecker } from "./files";

/** Fewer files are scanned in the time that it takes to open a cache. */
const WORTH_A_CACHE = 16;
/** Enough for any folder of skills. A link to much more must not hold up every prompt. */
const LINKED_FILES = 2000;
const LINKED_WALK_MS = 2000;

function check(checker: FileChecker, relPath: string): void {
  checker.report(checker.examine(relPath, { loaded: true }));
}

/** A scan does not follow a link out of the workspace, but an agent does. False if that could not be done in full. */
async function checkBehindLink(checker: FileChecker, link: string): Promise<boolean> {
  const { workspace } = checker;
  const end = workspace.source?.follow(link);
  if (!end) return true;
  if (end.kind !== "folder") return (check(checker, link), true);
  // It leads to the workspace itself, or to a folder above.
  if (end.target.split("/").every((name) => name === ".." || name === "")) return false;
  const signal = AbortSignal.timeout(LINKED_WALK_MS);
  const found = await workspace.discover({ paths: [end.target], named: true, signal });
  const files = found.files.slice(0, LINKED_FILES).map((file) => link + file.slice(end.target.length));
  const isPart = skillParts({ files, importedBy: new Map() });
  for (const file of files) if (!isPart(file)) check(checker, file);
  const hasLinks = found.skipped.some(({ reason }) => reason === "symlink");
  return !signal.aborted && found.files.length <= LINKED_FILES && !hasLinks;
}

async function reportSkipped(checker: FileChecker, skipped: Skipped[]): Promise<void> {
  for (const skip of skipped.filter(failsRun))
    if (skip.reason !== "symlink" || !(await checkBehindLink(checker, skip.path))) checker.skipped(skip.path, skip);
}

/** Checks these instruction files and folders of them, and what they import. It needs no walk of the workspace. */
export async function checkInstructions(checker: FileChecker, paths: string[]): Promise<void> {
  const { source, selection, config } = checker.workspace;
  if (!source) return;
  const named = (wanted: boolean): Set<string> =>
    new Set(paths.filter((it) => isFolder(it) === wanted).map((it) => checker.pathOf(it)));
  const importers = { files: named(false), linkedFolders: named(true) };
  for (const relPath of importers.files) check(checker, relPath);
  const context = { source, selection, onGitFailure: () => undefined };
  const { files, skipped } = await loadedFrom(context, importers, { globs: [], maxFileSize: config.maxFileSize });
  for (const relPath of files) if (!importers.files.has(relPath)) check(checker, relPath);
  await reportSkipped(checker, [...skipped.values()]);
}

/** Opens the workspace's cache. One that may not be written, such as the home folder, is given one of the user's own. */
export async function openCache(
  workspace: Workspace,
  fileCount: number,
  wanted: boolean,
): Promise<Records | undefined> {
  const { root } = workspace;
  if (fileCount === 0 || (await workspace.openCache()) || !wanted) return undefined;
  if (fileCount < WORTH_A_CACHE || whyNoCache(true, "auto", "") !== undefined) return undefined;
  const artifactsDir = path.join(envPaths("plainsight", { suffix: "" }).cache, "hooks", sha256(root).slice(0, 16));
  return new GuardedCache(new CacheManager({ workspaceRoot: root, artifactsDir, mode: "single" }), () => undefined);
}

/** All that loads with a prompt. The cache answers for most. */
export async function checkAgentFiles(checker: FileChecker, cache: boolean): Promise<void> {
  const { workspace } = checker;
  const found = await workspace.agentFiles({ cwd: checker.cwd });
  const isPart = skillParts(found);
  // Claude Code's state may hold past prompts, and so one that was refused. No model gets it.
  const loads = (it: string): boolean =>
    path.basename(it) !== ".claude.json" && (!isPart(it) || workspace.selection.declared(it));
  const files = found.files.filter(loads);
  const fallback = await openCache(workspace, files.length, cache);
  const { results, skipped } = await workspace.scan({ files, skipped: found.skipped }, { fallback, raw: true });
  for (const { path: relPath, result } of results) {
    // It is read again for what its result leaves out, or to be judged without its directives.
    if ((result.omitted || leavesRoot(relPath)) && fs.existsSync(path.resolve(workspace.root, relPath)))
      check(checker, relPath);
    else checker.report(checker.judge(relPath, result));
  }
  await reportSkipped(
    checker,
    skipped.filter((it) => loads(it.path)),
  );
}
