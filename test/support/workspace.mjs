// Real temporary folders, and the real command line. Importing this keeps a test away from the user's own key.
import { spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ROOT, which } from "../../scripts/lib/run.mjs";
import { CLEAN } from "./text.mjs";

export const CLI = path.join(ROOT, "dist/cli.js");
export const LIBRARY = path.join(ROOT, "dist/index.js");
export const POSIX = { skip: process.platform === "win32" && "needs POSIX links, modes or signals" };
export const GIT = { skip: !which("git") && "needs git" };

const base = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), "plainsight-test-")));
fs.chmodSync(base, 0o755);
process.on("exit", () => fs.rmSync(base, { recursive: true, force: true, maxRetries: 3 }));

for (const name of ["PLAINSIGHT_CACHE", "PLAINSIGHT_CACHE_DIR", "GITHUB_WORKSPACE", "NO_COLOR"])
  delete process.env[name];
process.env.PLAINSIGHT_CACHE_KEY = "test key";

/** A new folder with these files in it. */
export function folder(files = {}) {
  const root = fs.mkdtempSync(path.join(base, "w"));
  fs.chmodSync(root, 0o755);
  return write(root, files);
}

export function write(root, files) {
  for (const [name, content] of Array.isArray(files) ? files : Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), content);
  }
  return root;
}

export const read = (root, name) => fs.readFileSync(path.join(root, name), "utf8");
export const exists = (root, name) => fs.existsSync(path.join(root, name));
export const remove = (root, name) => fs.rmSync(path.join(root, name), { recursive: true, force: true });

/** Clean files, no two alike. */
export const manyFiles = (count, prefix = "many/") =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`${prefix}${i}.js`, `// ${prefix}${i}\n${CLEAN}`]));

/** Files that take long enough to scan for a scan to be interrupted. */
export const slowFiles = (count, marks = 20_000) =>
  Object.keys(manyFiles(count)).map((name) => [name, name + "\u05d0\u200f".repeat(marks)]);

/** Waits until files that were just written are old enough for their metadata to be trusted. */
export const settle = () => sleep(600);

/** Every file below a folder, with what would show that it was rewritten. */
export function snapshot(root) {
  return Object.fromEntries(
    fs.readdirSync(root, { recursive: true }).flatMap((name) => {
      const stats = fs.lstatSync(path.join(root, name));
      return stats.isDirectory() ? [] : [[name.replaceAll("\\", "/"), `${stats.ino} ${stats.size} ${stats.ctimeMs}`]];
    }),
  );
}

/** The variables that put the user's key into a new home. */
export function newHome() {
  const home = folder();
  return { PLAINSIGHT_CACHE_KEY: "", HOME: home, XDG_DATA_HOME: home, LOCALAPPDATA: home };
}

/** Node parses any extra certificates on every start, and nothing here needs them. */
const environment = (more) => ({ ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...more });

/** @param options.preload Code that runs first, to set the clock or cause a fault. */
export function plainsight(root, args, { env, preload, cli = CLI, ...options } = {}) {
  const flags = preload ? ["--require", path.join(folder({ "preload.cjs": preload }), "preload.cjs")] : [];
  const { status, stdout, stderr, error } = spawnSync(process.execPath, [...flags, cli, ...args], {
    cwd: root,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    timeout: 120_000,
    env: environment(env),
    ...options,
  });
  if (error) throw error;
  return { status, stdout, stderr };
}

/** The minifier wraps its lines anywhere, even within a string. */
export const unwrapped = (code) => code.replaceAll("\\\n", "");

/** A copy of the command line that anyone may read, with its code changed if asked. */
export function copyOfCli(change = (code) => code) {
  const names = fs.readdirSync(path.dirname(CLI)).filter((name) => name.endsWith(".js"));
  const files = names.map((name) => [name, change(unwrapped(read(ROOT, `dist/${name}`)))]);
  return path.join(folder(files), "cli.js");
}

/** Options under which file modes count. They mean nothing to root. */
export const unprivileged = () => ({ cli: copyOfCli(), preload: "if (process.getuid() === 0) process.setuid(65534);" });

/** Options under which the clock is ahead by so many days. */
export const daysLater = (days) => ({ preload: `const { now } = Date; Date.now = () => now() + ${days} * 864e5;` });

/** A command's JSON output, with its exit code and standard error. */
export function json(root, args, options) {
  const { status, stdout, stderr } = plainsight(root, [...args, "--json"], options);
  if (stdout === "") throw new Error(`plainsight ${args.join(" ")} ended with ${status}: ${stderr}`);
  return { status, stderr, ...JSON.parse(stdout) };
}

export const scan = (root, args = [], options = undefined) => json(root, ["scan", ...args], options);

/** What must not depend on the cache. */
export const verdict = ({ status, files, skipped, summary }) => ({ status, files, skipped, checked: summary.files });

/** Findings as `path:line:column RULE`. */
export const places = ({ files }) =>
  files.flatMap((file) => file.threats.map(({ loc, ruleId }) => `${file.path}:${loc.line}:${loc.column} ${ruleId}`));

/** Starts Node. `output` grows as it prints, and `ended` gives its exit code or signal. */
export function start(args, options = {}) {
  const child = spawn(process.execPath, args, { stdio: "pipe", env: environment(), ...options });
  const running = { child, output: "", errors: "" };
  child.stdout.on("data", (data) => (running.output += data));
  child.stderr.on("data", (data) => (running.errors += data));
  running.ended = new Promise((resolve) => child.on("close", (code, signal) => resolve(code ?? signal)));
  return running;
}

/** Repeats a check until it neither throws nor gives false, and returns what it gave. */
export async function eventually(check, { timeout = 60_000, every = 20 } = {}) {
  for (const until = performance.now() + timeout; ; await sleep(every)) {
    try {
      const value = await check();
      if (value === false) throw new Error(`This never came true: ${check}`);
      return value;
    } catch (error) {
      if (performance.now() > until) throw error;
    }
  }
}
