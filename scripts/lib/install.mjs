// Installs what a command needs when it first needs it. Uses nothing but Node, so it works on a fresh clone.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, lstatSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { CACHE, ROOT, npm, run, which } from "./run.mjs";

/** Calls `install` unless `folder` records that it has finished for this `version`. */
export function once(folder, version, install) {
  const stamp = path.join(folder, ".installed");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === version) return;
  install();
  writeFileSync(stamp, version);
}

export function installDependencies() {
  // A link leads to the packages of another checkout, and `npm ci` would empty them.
  if (lstatSync(path.join(ROOT, "node_modules"), { throwIfNoEntry: false })?.isSymbolicLink()) return;
  const lock = createHash("sha256").update(readFileSync(path.join(ROOT, "package-lock.json")));
  once(path.join(ROOT, "node_modules"), lock.digest("hex"), () => npm(["ci", "--include=dev", "--ignore-scripts"]));
}

/** Installs npm packages that are too big for devDependencies, and returns their `node_modules`. */
export function installPackages(name, packages) {
  const folder = path.join(CACHE, name);
  once(folder, packages.join(" "), () => {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    writeFileSync(path.join(folder, "package.json"), '{ "private": true }\n');
    npm(["install", "--ignore-scripts", "--loglevel=error", ...packages], { cwd: folder });
  });
  return path.join(folder, "node_modules");
}

/** As root, installs the Debian packages that are missing. Otherwise stops with the line to run. */
function installDebianPackages(packages) {
  const installed = (name) =>
    spawnSync("dpkg-query", ["-W", "-f=${db:Status-Status}", name], { encoding: "utf8" }).stdout === "installed";
  const missing = packages.filter((name) => !installed(name));
  if (missing.length === 0) return;
  if (process.getuid?.() !== 0 || !which("apt-get")) {
    console.error("Some system packages are missing. Install them, then try again:\n");
    console.error(`  sudo apt-get update && sudo apt-get install -y ${missing.join(" ")}\n`);
    process.exit(1);
  }
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  run("apt-get", ["update", "-qq"], { env });
  run("apt-get", ["install", "-y", "-qq", "--no-install-recommends", ...missing], { env });
}

/** Makes sure that programs are on PATH, given as `{ program: "its Debian package" }`. */
export function installPrograms(programs) {
  installDebianPackages(Object.entries(programs).flatMap(([program, name]) => (which(program) ? [] : [name])));
}

/** The path of a program from conda-forge. Nothing if it is not on PATH and there is no micromamba to install it. */
export function installFromCondaForge(name) {
  if (which(name) || !which("micromamba")) return which(name);
  const folder = path.join(CACHE, name);
  once(folder, name, () => {
    rmSync(folder, { recursive: true, force: true });
    run("micromamba", [
      "create",
      "--yes",
      "--quiet",
      "--prefix",
      folder,
      "--override-channels",
      "--channel",
      "conda-forge",
      name,
    ]);
  });
  return path.join(folder, "bin", name);
}
