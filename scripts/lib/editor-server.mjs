// Real VS Code without a download: the server and extension host that the npm package code-server holds.
import { spawn } from "node:child_process";
import { mkdirSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import path from "node:path";
import { installPackages, installPrograms, once } from "./install.mjs";
import { CACHE, npm, run, which } from "./run.mjs";

/** The two ends of the supported range. `EDITOR_RELEASE=newest` chooses the second, which has an agent of its own. */
const RELEASES = {
  oldest: {
    codeServer: "code-server@4.100.3",
    vscode: path.join(CACHE, "editor/node_modules/code-server/lib/vscode"),
    node: process.execPath,
    install: installOldest,
  },
  newest: {
    codeServer: "code-server@4.139.1",
    vscode: path.join(CACHE, "editor-newest/package/lib/vscode"),
    node: process.versions.node.startsWith("24.") ? process.execPath : path.join(CACHE, "node-24/bin/node"),
    install: installNewest,
  },
};
const RELEASE = RELEASES[process.env.EDITOR_RELEASE || "oldest"];
if (!RELEASE) throw new Error(`EDITOR_RELEASE must be ${Object.keys(RELEASES).join(" or ")}`);
const { codeServer: CODE_SERVER, vscode: VSCODE, node: NODE } = RELEASE;
const SERVER_MAIN = path.join(VSCODE, "out/server-main.js");

const NEEDED =
  /^(?:css|git|git-base|ipynb|javascript|json|log|markdown-(?:basics|language-features)|python|shellscript|theme-(?:defaults|seti))$/;

const TOOLS = { rg: "ripgrep", make: "make", "g++": "g++", python3: "python3" };
export const EDITOR_PROGRAMS = { ...TOOLS, chromium: "chromium", pgrep: "procps" };

/** True where desktop VS Code has no display to open on. */
export function usesServer() {
  return process.platform === "linux" && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY;
}

/** @param variables Are set meanwhile, for npm and the compilers that it starts. */
function installModules(natives, variables = {}) {
  const before = process.env;
  process.env = { ...before, ...variables };
  for (const cwd of [VSCODE, path.join(VSCODE, "extensions")])
    npm(["install", "--omit=dev", "--ignore-scripts", "--loglevel=error"], { cwd });
  npm(["rebuild", ...natives, "--loglevel=error"], { cwd: VSCODE });
  process.env = before;
}

function installOldest() {
  installPackages("editor", [CODE_SERVER]);
  once(VSCODE, CODE_SERVER, () => {
    installModules(["@vscode/spdlog", "native-watchdog"]);
    // The package's own install step would download ripgrep.
    const rg = path.join(VSCODE, "node_modules/@vscode/ripgrep/bin/rg");
    mkdirSync(path.dirname(rg), { recursive: true });
    rmSync(rg, { force: true });
    symlinkSync(which("rg"), rg);
  });
}

/** It needs Node 24 with its headers. Only VS Code is wanted of the package, so that is unpacked and not installed. */
function installNewest() {
  const prefix = path.resolve(NODE, "../..");
  if (NODE !== process.execPath) {
    once(prefix, "nodejs=24", () => {
      if (!which("micromamba")) throw new Error("This VS Code needs Node 24. Run this with it, or install micromamba.");
      rmSync(prefix, { recursive: true, force: true });
      run("micromamba", ["create", "-y", "-q", "-p", prefix, "-c", "conda-forge", "nodejs=24"]);
    });
  }
  const cwd = path.resolve(VSCODE, "../../..");
  once(cwd, CODE_SERVER, () => {
    rmSync(cwd, { recursive: true, force: true });
    mkdirSync(cwd, { recursive: true });
    const archive = npm(["pack", "--loglevel=error", CODE_SERVER], { cwd, stdio: "pipe" }).trim();
    run("tar", ["xzf", archive], { cwd });
    rmSync(path.join(cwd, archive));
    installModules(["@vscode/spdlog", "@vscode/native-watchdog", "@vscode/sqlite3"], {
      PATH: path.dirname(NODE) + path.delimiter + process.env.PATH,
      npm_config_nodedir: prefix,
      CPATH: path.join(prefix, "include"),
      CFLAGS: "-O0",
      CXXFLAGS: "-O0",
    });
  });
}

export function installEditor({ browser }) {
  installPrograms(browser ? EDITOR_PROGRAMS : TOOLS);
  RELEASE.install();
}

/** Returns the folder that it is installed in. */
export function installExtension(dataDir, vsix) {
  run(NODE, [SERVER_MAIN, "--server-data-dir", dataDir, "--install-extension", vsix], {
    stdio: "pipe",
    env: { ...process.env, EXTENSIONS_GALLERY: "{}" },
  });
  const installed = path.join(dataDir, "extensions");
  return path.join(
    installed,
    readdirSync(installed).find((name) => name.includes("plainsight")),
  );
}

/** A folder of the built-in extensions that tests need. */
function leanBuiltIns(dataDir, more) {
  const [all, lean] = [path.join(VSCODE, "extensions"), path.join(dataDir, "built-in")];
  mkdirSync(lean, { recursive: true });
  for (const name of readdirSync(all).filter((it) => NEEDED.test(it) || more.includes(it)))
    symlinkSync(path.join(all, name), path.join(lean, name));
  return lean;
}

/**
 * Starts the server on loopback. Without a token anyone on this machine can connect, which suits only tests.
 * @param options.lean Leave out the language servers, debuggers and the like, which take more time than the tests.
 * @param options.builtIns The built-in extensions that a lean server has all the same.
 * @param options.hostTests A window will name an extension and its tests, which the newest release allows only with a flag.
 */
export async function startServer({
  dataDir,
  token,
  restricted = false,
  lean = false,
  builtIns = [],
  hostTests = false,
  env,
}) {
  const args = [
    ...[SERVER_MAIN, "--host", "127.0.0.1", "--port", "0", "--server-data-dir", dataDir],
    ...["--accept-server-license-terms", "--telemetry-level", "off"],
    // The login shell would have the last word on the variables.
    ...(env ? ["--force-disable-user-env"] : []),
    ...(lean ? ["--builtin-extensions-dir", leanBuiltIns(dataDir, builtIns)] : []),
    ...(hostTests && RELEASE === RELEASES.newest ? ["--enable-smoke-test-driver"] : []),
    ...(token ? ["--connection-token", token] : ["--without-connection-token"]),
    ...(restricted ? [] : ["--disable-workspace-trust"]),
  ];
  // In a process group of its own, so that its extension hosts and watchers end with it.
  const server = spawn(NODE, args, {
    detached: true,
    stdio: ["ignore", "pipe", "pipe"],
    env: { ...process.env, ...env, EXTENSIONS_GALLERY: "{}" },
  });
  const ended = new Promise((resolve) => server.on("exit", resolve));
  const kill = () => {
    process.off("exit", kill);
    try {
      process.kill(-server.pid, "SIGKILL");
    } catch {
      // It has ended already.
    }
  };
  process.on("exit", kill);

  let output = "";
  const port = await new Promise((resolve, reject) => {
    const read = (data) => {
      output += data;
      const listening = /listening on (\d+)/.exec(output);
      if (listening) resolve(listening[1]);
    };
    server.stdout.on("data", read);
    server.stderr.on("data", read);
    void ended.then(() => reject(new Error(`The VS Code server ended:\n${output}`)));
  });
  return { host: `127.0.0.1:${port}`, pid: server.pid, ended, stop: () => (kill(), ended) };
}

/**
 * The address of a window on the server.
 * @param target A folder or a .code-workspace file. Without one the window is empty.
 * @param options.paths Files on the server, by the workbench's name for their role, such as `openFile`.
 */
export function workbenchUrl(host, target, { paths = {}, token } = {}) {
  const place = target ? { [target.endsWith(".code-workspace") ? "workspace" : "folder"]: target } : { ew: "true" };
  const remote = Object.entries(paths).map(([role, file]) => [role, `vscode-remote://${host}${file}`]);
  const payload = JSON.stringify([...remote, ["skipWelcome", "true"]]);
  return `http://${host}/?${new URLSearchParams({ ...(token && { tkn: token }), ...place, payload })}`;
}
