import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = path.resolve(path.dirname(fileURLToPath(import.meta.url)), "../..");

/** Git-ignored home of everything that is installed on demand or built for tests. */
export const CACHE = path.join(ROOT, ".cache");

/** Runs a program to its end, showing its output unless told otherwise, and throws if it fails. */
export function run(command, args, options = {}) {
  const result = spawnSync(command, args, { cwd: ROOT, stdio: "inherit", encoding: "utf8", ...options });
  if (result.error) throw result.error;
  if (result.status !== 0) {
    throw new Error(
      `${[command, ...args].join(" ")} ended with ${result.status ?? result.signal}\n${result.stderr ?? ""}`,
    );
  }
  return result.stdout;
}

/** Runs npm without the settings that a surrounding npm exports, which would aim it elsewhere. */
export function npm(args, options = {}) {
  const inherited = /^npm_(?:package_|lifecycle_|config_(?:(?:local_)?prefix|global|install_links)$)/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  // `npm test` sets these aside.
  if (env.INSTALL_CA_CERTS) env.NODE_EXTRA_CA_CERTS = env.INSTALL_CA_CERTS;
  // On Windows npm is a batch file, which only a shell can start.
  const shell = process.platform === "win32";
  return run("npm", shell ? args.map((arg) => `"${arg}"`) : args, { env, shell, ...options });
}

/** The full path of a program on PATH, if it is there. */
export function which(name) {
  const endings = process.platform === "win32" ? [".cmd", ".exe"] : [""];
  return (process.env.PATH ?? "")
    .split(path.delimiter)
    .flatMap((folder) => endings.map((ending) => path.join(folder, name + ending)))
    .find((file) => existsSync(file));
}
