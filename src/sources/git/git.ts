// The one way to run git. A repository may be the attacker's, and its configuration can name commands to run.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { errorMessage } from "../../system/errors";
import { childProcess } from "../../system/on-demand";
import { relativePath } from "../../system/paths";
import { isInside, repositoryOf } from "./repository";

/** Git is missing, or ended with an error. The message names the cause. */
export class GitError extends Error {
  /** @param status Git's exit code; absent if it did not run to its end. */
  constructor(
    message: string,
    readonly status?: number,
  ) {
    super(message);
  }
}

export const FETCH_ALL =
  'In a partial clone, run "git fetch --refetch --no-filter", or give actions/checkout no "filter".';

export interface GitOptions {
  input?: string | Uint8Array;
  signal?: AbortSignal;
  timeoutMs?: number;
}

type Diff = "diff" | "diff-index" | "diff-files" | "diff-tree";
/** The commands that are known to run nothing, given the settings below. */
export type GitCommand =
  Diff | "cat-file" | "check-attr" | "config" | "ls-files" | "ls-tree" | "merge-base" | "rev-list" | "rev-parse";

const SETTINGS = [
  // Empty, since git before 2.36 would take "false" for a command.
  "core.fsmonitor=",
  `core.hooksPath=${os.devNull}`,
  "diff.autoRefreshIndex=false",
  // A bare repository can be committed, with its configuration, as a folder of another.
  "safe.bareRepository=explicit",
];
/** To see whether a submodule is dirty, git would run in it under that one's filters. */
const DIFF_OPTIONS = ["--no-ext-diff", "--no-textconv", "--ignore-submodules=dirty", "--submodule=short"];
/** A partial clone would fetch what it lacks, with a transport of the repository's choice. */
const VARIABLES = { GIT_ALLOW_PROTOCOL: "none", GIT_NO_LAZY_FETCH: "1", GIT_TERMINAL_PROMPT: "0", LC_ALL: "C" };
/** What git tells a hook about the one repository that the hook runs for. */
const ABOUT_ONE_REPOSITORY =
  /^GIT_(?:DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|PREFIX|(?:ALTERNATE_)?OBJECT_DIRECTOR(?:Y|IES))$/i;
/** A configuration that includes a pipe would keep git waiting for ever. */
const TIMEOUT_MS = 120_000;

/** Windows looks for a program in the current folder first, and npm puts a project's own programs on the PATH. */
function findGit(workspace: string): string | undefined {
  const name = process.platform === "win32" ? "git.exe" : "git";
  // A home folder can be a repository, and a person's own git may well be in it.
  const distrusted = !isInside(workspace, os.homedir());
  for (const entry of (process.env.PATH ?? "").split(path.delimiter)) {
    const folder = entry.replace(/^"(.*)"$/, "$1");
    if (!path.isAbsolute(folder) || /[\\/]node_modules[\\/]/.test(folder)) continue;
    const file = path.join(folder, name);
    if (!fs.existsSync(file)) continue;
    try {
      fs.accessSync(file, fs.constants.X_OK);
      if (fs.statSync(file).isFile() && !(distrusted && isInside(workspace, fs.realpathSync.native(folder))))
        return file;
    } catch {
      // It cannot be run, and a later one may.
    }
  }
  return undefined;
}

/** Inside a hook, the index that is being committed counts for the hook's own repository, and for no other. */
function environmentFor(top: string): NodeJS.ProcessEnv {
  const env: NodeJS.ProcessEnv = { ...process.env, ...VARIABLES, GIT_CONFIG: undefined };
  const inherited = Object.keys(env).filter((name) => ABOUT_ONE_REPOSITORY.test(name));
  if (inherited.length === 0) return env;
  if (relativePath(top, path.resolve(env.GIT_WORK_TREE ?? repositoryOf(process.cwd())?.top ?? "")) !== "") {
    for (const name of inherited) delete env[name];
    return env;
  }
  // Given only GIT_DIR, git would take the folder that it runs in for the top.
  return env.GIT_DIR ? { ...env, GIT_DIR: path.resolve(env.GIT_DIR), GIT_WORK_TREE: top } : env;
}

/** The filters that git is set up for, each as the start of its keys: `filter.lfs.` */
export async function filtersIn(folder: string, signal?: AbortSignal): Promise<string[]> {
  const keys = (await git(folder, ["config", "-z", "--list", "--name-only"], { signal })).toString().split("\0");
  return [...new Set(keys.flatMap((key) => /^filter\.[^]*\./.exec(key) ?? []))];
}

/** Settings that turn off every filter. Git runs filters to compare a file in the work tree. */
async function withoutFilters(folder: string, { signal }: GitOptions): Promise<string[]> {
  const filters = await filtersIn(folder, signal);
  // Neither can be spelled on the command line.
  if (filters.some((filter) => /[=\ufffd]/.test(filter)))
    throw new GitError("the repository has a filter whose name keeps it from being turned off");
  return filters.flatMap((it) => [`${it}clean=`, `${it}smudge=`, `${it}process=`, `${it}required=false`]);
}

/**
 * Runs git and gives its output. It starts at once, and throws a `GitError`. Paths are taken literally. A diff with
 * the work tree may list files that were only touched.
 * @param folder A real path.
 * @param args Never a ref that a person gave: `commitOf` makes an id of that.
 */
export async function git(folder: string, args: [GitCommand, ...string[]], options: GitOptions = {}): Promise<Buffer> {
  const [command, ...rest] = args;
  const top = repositoryOf(folder)?.top ?? folder;
  const program = findGit(top);
  if (!program) throw new GitError("git is not installed, or not on the PATH");
  const isDiff = command.startsWith("diff");
  const filtered = isDiff || (command === "ls-files" && rest.some((it) => /^(?:-\w*m|--modified)/.test(it)));
  const settings = [...SETTINGS, ...(filtered ? await withoutFilters(folder, options) : [])];
  const all = [
    ...["--no-pager", "--no-optional-locks", "--no-replace-objects", "--literal-pathspecs"],
    ...settings.flatMap((setting) => ["-c", setting]),
    command,
    ...(isDiff ? DIFF_OPTIONS : []),
    ...rest,
  ];
  return run(program, all, { cwd: folder, env: environmentFor(top) }, options);
}

function run(
  program: string,
  args: string[],
  where: { cwd: string; env: NodeJS.ProcessEnv },
  { input, signal, timeoutMs = TIMEOUT_MS }: GitOptions,
): Promise<Buffer> {
  const { spawn } = childProcess();
  return new Promise((resolve, reject) => {
    const stdin = input === undefined ? "ignore" : "pipe";
    const child = spawn(program, args, { ...where, signal, windowsHide: true, stdio: [stdin, "pipe", "pipe"] });
    const fail = (message: string, status?: number): void => {
      clearTimeout(timer);
      reject(new GitError(message, status));
    };
    const timer = setTimeout(() => {
      child.kill();
      fail(`git gave no answer in ${timeoutMs / 1000} seconds`);
    }, timeoutMs);
    const output: Buffer[] = [];
    let errors = "";
    child.stdout?.on("data", (chunk: Buffer) => output.push(chunk));
    child.stderr?.on("data", (chunk: Buffer) => (errors = (errors + chunk.toString()).slice(0, 4096)));
    // If git stops reading, its exit code says why.
    child.stdin?.on("error", () => undefined).end(input);
    child.on("error", (error) => fail(`git cannot be run: ${errorMessage(error)}`));
    child.on("close", (status, killedBy) => {
      const cause = /^fatal: (.+)/m.exec(errors)?.[1] ?? /\S.*/.exec(errors)?.[0];
      const advice = /promisor remote|lazy fetching/.test(errors) ? `. ${FETCH_ALL}` : "";
      if (status !== 0)
        return fail(cause ? `git: ${cause}${advice}` : `git ended with ${status ?? killedBy}`, status ?? undefined);
      clearTimeout(timer);
      resolve(Buffer.concat(output));
    });
  });
}

/** The id of the commit that a ref names, or nothing if it names none. The ref never reaches git's command line. */
export async function commitOf(folder: string, ref: string): Promise<string | undefined> {
  const idOf = async (name: string): Promise<string | undefined> => {
    const answer = await git(folder, ["cat-file", "--batch-check=%(objectname)"], { input: `${name}\n` });
    return /^([0-9a-f]{40,64})\n$/.exec(answer.toString())?.[1];
  };
  // In two steps, since a suffix would become part of a search such as `:/text`.
  const object = /^[^\0\r\n]+$/.test(ref) ? await idOf(ref) : undefined;
  return object && idOf(`${object}^{commit}`);
}
