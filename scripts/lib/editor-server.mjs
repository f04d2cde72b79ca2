// Real VS Code without a download: the server and extension host that the npm package code-server holds.
import { spawn } from "node:child_process";
import { mkdirSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import path from "node:path";
import { installPackages, installPrograms, once } from "./install.mjs";
import { CACHE, npm, run, which } from "./run.mjs";

/** VS Code 1.100.3: the oldest release that the extension supports. */
const CODE_SERVER = "code-server@4.100.3";
const VSCODE = path.join(CACHE, "editor/node_modules/code-server/lib/vscode");
const SERVER_MAIN = path.join(VSCODE, "out/server-main.js");

const NEEDED =
  /^(?:css|git|git-base|ipynb|javascript|json|log|markdown-(?:basics|language-features)|python|shellscript|theme-(?:defaults|seti))$/;

const TOOLS = { rg: "ripgrep", make: "make", "g++": "g++", python3: "python3" };
export const EDITOR_PROGRAMS = { ...TOOLS, chromium: "chromium", pgrep: "procps" };

/** True where desktop VS Code has no display to open on. */
export function usesServer() {
  return process.platform === "linux" && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY;
}

export function installEditor({ browser }) {
  installPrograms(browser ? EDITOR_PROGRAMS : TOOLS);
  installPackages("editor", [CODE_SERVER]);
  once(VSCODE, CODE_SERVER, () => {
    for (const cwd of [VSCODE, path.join(VSCODE, "extensions")])
      npm(["install", "--omit=dev", "--ignore-scripts", "--loglevel=error"], { cwd });
    npm(["rebuild", "@vscode/spdlog", "native-watchdog", "--loglevel=error"], { cwd: VSCODE });
    // The package's own install step would download ripgrep.
    const rg = path.join(VSCODE, "node_modules/@vscode/ripgrep/bin/rg");
    mkdirSync(path.dirname(rg), { recursive: true });
    rmSync(rg, { force: true });
    symlinkSync(which("rg"), rg);
  });
}

/** Returns the folder that it is installed in. */
export function installExtension(dataDir, vsix) {
  run(process.execPath, [SERVER_MAIN, "--server-data-dir", dataDir, "--install-extension", vsix], {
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
function leanBuiltIns(dataDir) {
  const [all, lean] = [path.join(VSCODE, "extensions"), path.join(dataDir, "built-in")];
  mkdirSync(lean, { recursive: true });
  for (const name of readdirSync(all).filter((it) => NEEDED.test(it)))
    symlinkSync(path.join(all, name), path.join(lean, name));
  return lean;
}

/**
 * Starts the server on loopback. Without a token anyone on this machine can connect, which suits only tests.
 * @param options.lean Leave out the language servers, debuggers and the like, which take more time than the tests.
 */
export async function startServer({ dataDir, token, restricted = false, lean = false, env }) {
  const args = [
    ...[SERVER_MAIN, "--host", "127.0.0.1", "--port", "0", "--server-data-dir", dataDir],
    ...["--accept-server-license-terms", "--telemetry-level", "off"],
    // The login shell would have the last word on the variables.
    ...(env ? ["--force-disable-user-env"] : []),
    ...(lean ? ["--builtin-extensions-dir", leanBuiltIns(dataDir)] : []),
    ...(token ? ["--connection-token", token] : ["--without-connection-token"]),
    ...(restricted ? [] : ["--disable-workspace-trust"]),
  ];
  // In a process group of its own, so that its extension hosts and watchers end with it.
  const server = spawn(process.execPath, args, {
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
