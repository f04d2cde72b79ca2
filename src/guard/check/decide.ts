// The one decision: what of a request may not reach the model, and what the person should hear of.
import fs from "node:fs";
import os from "node:os";
import { Workspace } from "../../scan/workspace";
import { leavesRoot, relativePath, workspacePath } from "../../system/paths";
import { CONFIG_FILE } from "../../workspace/config/config-files";
import { findRoot } from "../../workspace/root";
import { fileIn, type Json, type OutputRequest, type PromptRequest, type Request } from "../protocol";
import { checkAgentFiles, checkNearestAgentFiles } from "./agent-files";
import { Guard, isFile, type CheckedFile } from "./guard";
import { absolute, filesInCommand, mentionedFiles } from "./named-files";
import { checkPassingText } from "./passing-text";
import type { Verdict } from "./verdict";
import { workspaceNotice } from "./words";

export interface Context {
  input: Json;
  /** Given on the command line. */
  root: string | undefined;
  cache: boolean;
  deadline: number;
  verdict: Verdict;
}

/** Tools that bring text from elsewhere. */
const REMOTE_TOOL = /fetch|web|browser|mcp/i;

const isInside = (folder: string, file: string): boolean => !leavesRoot(relativePath(folder, file));

/** The folders that the agent works in. Cursor has several, and starts a user's hooks in a folder of its own. */
function foldersOf({ cwd, workspace_roots: roots }: Json): string[] {
  const given = (Array.isArray(roots) && roots.length > 0 ? (roots as unknown[]) : [cwd]).flatMap((it) =>
    typeof it === "string" && it ? absolute(".", it) : [],
  );
  const folders = given.filter((folder) => fs.existsSync(folder));
  return (folders.length > 0 ? folders : [process.cwd()]).map((folder) => fs.realpathSync.native(folder));
}

/** An agent that changes into a repository it has cloned does not come under that one's configuration. */
function rootOf(cwd: string): string {
  const given = process.env.CLAUDE_PROJECT_DIR;
  const project = given && fs.existsSync(given) ? fs.realpathSync.native(given) : cwd;
  const inWorktree = relativePath(project, cwd).startsWith(".claude/worktrees/");
  return findRoot(isInside(project, cwd) && !inWorktree ? project : cwd);
}

/** What is wrong with the configuration or the baseline is told, and the rest of them still holds. */
async function openGuard(cwd: string, { root, cache, deadline, verdict }: Context, home = false): Promise<Guard> {
  const warn = (message: string): void =>
    void verdict.notices.push({ text: workspaceNotice(message), once: `${cwd}\0${message}`, eachSession: true });
  const workspace = home
    ? await Workspace.openHome({ minSeverity: "LOW", warn })
    : await Workspace.open({
        root: root ?? rootOf(cwd),
        trusted: verdict.trusted,
        cacheMode: cache ? "auto" : "none",
        cacheModeSource: "--no-cache",
        minSeverity: "LOW",
        noInlineIgnore: false,
        warn,
      });
  for (const { loc, message } of workspace.configProblems) warn(`${CONFIG_FILE}:${loc.line}: ${message}`);
  for (const { file, loc, message } of workspace.baselineProblems) warn(`${file}:${loc.line}: ${message}`);
  return new Guard(workspace, verdict, deadline, cwd, verdict.trusted && !home);
}

async function examineAll(guard: Guard, files: string[], directives: boolean): Promise<CheckedFile[]> {
  const checked: CheckedFile[] = [];
  for (const file of files) {
    const one = await guard.examine(workspacePath(guard.workspace.root, file), { directives });
    if (one) checked.push(one);
  }
  return checked;
}

/** What is cheapest and surest to reach the model comes first, in case the time runs out. */
async function checkPrompt({ prompt, attachments }: PromptRequest, folders: string[], context: Context): Promise<void> {
  const guards: Guard[] = [];
  const files: CheckedFile[] = [];
  const attached = attachments.map((file) => absolute(folders[0] ?? ".", file));
  for (const folder of folders) {
    const guard = await openGuard(folder, context);
    const own = attached.filter((file) => folderFor(file, folders) === folder);
    await checkNearestAgentFiles(guard, folder);
    const named = await examineAll(guard, [...own, ...mentionedFiles(prompt, folder)], true);
    for (const { findings } of named) guard.report(findings);
    guards.push(guard);
    files.push(...named);
  }
  const [first] = guards as [Guard];
  const source = { name: "the prompt", id: first.workspace.root };
  // Gemini CLI sends the prompt with the mentioned files in it.
  await checkPassingText(first, prompt, { source, origins: () => Promise.resolve(files), local: true });
  // An agent started in the home folder has no project to walk.
  const home = fs.existsSync(os.homedir()) ? fs.realpathSync.native(os.homedir()) : undefined;
  for (const guard of guards) if (guard.workspace.root !== home) await checkAgentFiles(guard, context.cache);
  if (home) await checkAgentFiles(await openGuard(folders[0] ?? home, context, true), context.cache);
}

function folderFor(file: string, folders: string[]): string {
  return folders.find((folder) => !leavesRoot(workspacePath(folder, file))) ?? (folders[0] as string);
}

async function checkOutput({ tool, args, output }: OutputRequest, guard: Guard, cwd: string): Promise<void> {
  const named = fileIn(args);
  const read = named === undefined ? undefined : absolute(cwd, named);
  const command = [args.command, args.cmd]
    .flat()
    .filter((it) => typeof it === "string")
    .join(" ");
  const folder = [args.workdir, args.dir_path, args.working_directory].find((it) => typeof it === "string") ?? ".";
  await checkPassingText(guard, output, {
    source: { name: `the output of ${tool}`, id: guard.workspace.root },
    // A command may have fetched the file that it prints, so the directives of that file do not count.
    origins: () =>
      read !== undefined && isFile(read)
        ? examineAll(guard, [read], true)
        : examineAll(guard, filesInCommand(command, absolute(cwd, folder)), false),
    local: !REMOTE_TOOL.test(tool),
  });
}

export async function decide(request: Request, context: Context): Promise<void> {
  const folders = foldersOf(context.input);
  if (request.kind === "prompt") return checkPrompt(request, folders, context);
  const named = request.kind === "read" ? request.file : fileIn(request.args);
  const file = absolute(folders[0] ?? ".", named ?? ".");
  const cwd = folders.length > 1 ? folderFor(file, folders) : (folders[0] as string);
  const guard = await openGuard(cwd, context);
  if (request.kind === "output") return checkOutput(request, guard, cwd);
  const checked = await guard.examine(workspacePath(guard.workspace.root, file), { content: request.content });
  guard.report(checked?.findings ?? []);
}
