// The copy of the command line that hooks run. It has one place in every home folder, so a hook file that names it
// fits every machine, and it outlives the extension's folder and npx's cache.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { writeAtomically } from "../../system/atomic";
import { sha256 } from "../../system/hash";
import { VERSION } from "../../version";
import { isObject, parsed, type Json } from "../protocol";
import { launcherText } from "./launcher";

/** A batch file on Windows and a shell script elsewhere. Both POSIX shells and PowerShell know `~`. */
export const HOOK_COMMAND = "~/.plainsight/plainsight.cmd hook run";

const NOT_FOR_HOOKS = ["extension.js", "index.js"];
const COPY_NAME = /^program-[\da-f]{12}$/;
/** Editors and version managers remove old runtimes, so the launcher knows a few. */
const RUNTIMES_KEPT = 3;

export function programFolder(): string {
  return path.join(os.homedir(), ".plainsight");
}

const inFolder = (...names: string[]): string => path.join(programFolder(), ...names);

function textOf(file: string): string | undefined {
  try {
    return fs.readFileSync(file, "utf8");
  } catch {
    return undefined;
  }
}

/** One of the folder's JSON files. A missing or damaged one is empty. */
export function readNotes(name: string): Json {
  const notes = parsed(textOf(inFolder(name)) ?? "");
  return isObject(notes) ? notes : {};
}

async function put(name: string, text: string, mode: number): Promise<boolean> {
  if (textOf(inFolder(name)) === text) return false;
  fs.mkdirSync(programFolder(), { recursive: true });
  await writeAtomically(inFolder(name), Buffer.from(text), { mode, durable: true });
  return true;
}

export function writeNotes(name: string, notes: Json): Promise<boolean> {
  return put(name, `${JSON.stringify(notes)}\n`, 0o600);
}

/** Copies the program into a folder named for its bytes, so that no running hook sees a mix of two versions. */
async function copy(dist: string): Promise<string> {
  const files = new Map<string, Buffer>();
  for (const name of fs.readdirSync(dist).sort()) {
    const file = path.join(dist, name);
    if (!NOT_FOR_HOOKS.includes(name) && fs.statSync(file).isFile()) files.set(name, fs.readFileSync(file));
  }
  if (!files.has("cli.js")) throw new Error(`${dist} has no cli.js`);
  // Otherwise a package.json in the home folder could make Node take the bundles for ES modules.
  files.set("package.json", Buffer.from('{ "type": "commonjs" }\n'));
  const folder = `program-${sha256(Buffer.concat([...files.values()])).slice(0, 12)}`;
  fs.mkdirSync(inFolder(folder), { recursive: true });
  for (const [name, bytes] of files) {
    const target = inFolder(folder, name);
    if (!fs.existsSync(target) || !fs.readFileSync(target).equals(bytes))
      await writeAtomically(target, bytes, { mode: 0o644, durable: true });
  }
  return folder;
}

function removeCopies(kept: unknown[]): void {
  for (const name of fs.readdirSync(programFolder())) {
    if (COPY_NAME.test(name) && !kept.includes(name)) fs.rmSync(inFolder(name), { recursive: true, force: true });
  }
}

/** Makes the launcher run this `dist` folder's program, with the runtime that runs this. True if it did not before. */
export async function placeProgram(dist: string): Promise<boolean> {
  const before = readNotes("program.json");
  const folder = await copy(dist);
  const known = Array.isArray(before.runtimes) ? before.runtimes.filter((it) => typeof it === "string") : [];
  // An editor's own runtime starts slower than Node does, so it comes last.
  const all = process.versions.electron
    ? [...known.slice(0, RUNTIMES_KEPT - 1), process.execPath]
    : [process.execPath, ...known];
  const runtimes = [...new Set(all)].filter((file) => fs.existsSync(file)).slice(0, RUNTIMES_KEPT);
  const changed = await put("plainsight.cmd", launcherText(folder, runtimes), 0o755);
  await writeNotes("program.json", { version: VERSION, folder, runtimes });
  // A hook that is running may still load a part of the last copy.
  if (folder !== before.folder) removeCopies([folder, before.folder]);
  return changed;
}

/** Brings the copy up to date, if there is one and it is not newer. The editor calls this when it starts. */
export async function refreshProgram(dist: string): Promise<void> {
  const { version } = readNotes("program.json");
  if (typeof version === "string" && version.localeCompare(VERSION, "en", { numeric: true }) <= 0)
    await placeProgram(dist);
}

/** Removes what this module and `writeNotes` made, and the folder if that was all. */
export function removeProgram(notes: string): void {
  removeCopies([]);
  for (const name of ["plainsight.cmd", "program.json", notes]) fs.rmSync(inFolder(name), { force: true });
  if (fs.readdirSync(programFolder()).length === 0) fs.rmdirSync(programFolder());
}
