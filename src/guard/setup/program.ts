// The copy of the command line that hooks run. It has one place in every home folder, so a hook file that names it
// fits every machine, and it outlives the extension's folder and npx's cache.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { writeAtomically } from "../../system/atomic";
import { lstatOrNothing } from "../../system/file-io";
import { sha256 } from "../../system/hash";
import { FileLock } from "../../system/lock";
import { VERSION } from "../../version";
import { parsed, type Json } from "../protocol";
import { textOrEmpty } from "../tools/paths";
import { launcherText } from "./launcher";
import { isObject } from "../../system/objects";

/** A batch file on Windows and a shell script elsewhere. Both POSIX shells and PowerShell know `~`. */
export const HOOK_COMMAND = "~/.plainsight/plainsight.cmd hook run";

const LAUNCHER = "plainsight.cmd";
const NOTES = "program.json";
export const RECEIPTS = "hooks.json";
const NOT_FOR_HOOKS = ["extension.js", "index.js", "types", "bytecode"];
const COPY_NAME = /^program-[\da-f]{12}$/;
/** Editors and version managers remove old runtimes, so the launcher knows a few. */
const RUNTIMES_KEPT = 3;

export function programFolder(): string {
  return path.join(os.homedir(), ".plainsight");
}

const inFolder = (...names: string[]): string => path.join(programFolder(), ...names);

export function launcherFile(): string {
  return inFolder(LAUNCHER);
}

/** Runs one install, uninstall or update at a time, so that none works from what another is changing. */
export async function exclusively<T>(work: () => Promise<T>): Promise<T> {
  let result!: T;
  const lock = new FileLock(inFolder("lock"), () => fs.mkdirSync(programFolder(), { recursive: true }));
  try {
    await lock.hold(async () => void (result = await work()));
    return result;
  } finally {
    try {
      fs.rmdirSync(programFolder());
    } catch {
      // It goes only if it was made for the lock alone.
    }
  }
}

/** One of the folder's JSON files. A missing or damaged one is empty. */
export function readNotes(name: string): Json {
  const notes = parsed(textOrEmpty(inFolder(name)));
  return isObject(notes) ? notes : {};
}

async function put(name: string, text: string, mode: number): Promise<boolean> {
  const hasMode = (): boolean =>
    process.platform === "win32" || (~fs.statSync(inFolder(name)).mode & mode & 0o700) === 0;
  if (textOrEmpty(inFolder(name)) === text && hasMode()) return false;
  await writeAtomically(inFolder(name), Buffer.from(text), { mode, durable: true });
  return true;
}

/** Empty notes need no file. */
export async function writeNotes(name: string, notes: Json): Promise<void> {
  if (Object.keys(notes).length === 0) fs.rmSync(inFolder(name), { force: true });
  else await put(name, `${JSON.stringify(notes)}\n`, 0o600);
}

function filesIn(dist: string, folder = ""): [name: string, bytes: Buffer][] {
  return fs
    .readdirSync(path.join(dist, folder))
    .sort()
    .map((name) => path.join(folder, name))
    .filter((name) => !NOT_FOR_HOOKS.includes(name))
    .flatMap((name) =>
      fs.statSync(path.join(dist, name)).isDirectory()
        ? filesIn(dist, name)
        : [[name, fs.readFileSync(path.join(dist, name))]],
    );
}

/** A copy's folder is named for its bytes, so that no running hook sees a mix of two versions. */
function programIn(dist: string): { folder: string; files: Map<string, Buffer> } {
  const files = new Map(filesIn(dist));
  if (!files.has("cli.js")) throw new Error(`${dist} has no cli.js`);
  // Otherwise a package.json in the home folder could make Node take the bundles for ES modules.
  files.delete("package.json");
  files.set("package.json", Buffer.from('{ "type": "commonjs" }\n'));
  return { folder: `program-${sha256(Buffer.concat([...files.values()])).slice(0, 12)}`, files };
}

async function copy(dist: string): Promise<{ folder: string; changed: boolean }> {
  const { folder, files } = programIn(dist);
  let changed = false;
  for (const [name, bytes] of files) {
    const target = inFolder(folder, name);
    if (lstatOrNothing(target)?.isFile() && fs.readFileSync(target).equals(bytes)) continue;
    fs.mkdirSync(path.dirname(target), { recursive: true });
    await writeAtomically(target, bytes, { mode: 0o644, durable: true });
    changed = true;
  }
  return { folder, changed };
}

function removeCopies(kept: unknown[]): void {
  for (const name of fs.readdirSync(programFolder())) {
    if (COPY_NAME.test(name) && !kept.includes(name)) fs.rmSync(inFolder(name), { recursive: true, force: true });
  }
}

/** The copy that a later release has placed, if there is one. */
function newerCopy({ version, folder }: Json): { version: string; folder: string } | undefined {
  if (typeof version !== "string" || typeof folder !== "string" || !COPY_NAME.test(folder)) return undefined;
  const newer = version.localeCompare(VERSION, "en", { numeric: true }) > 0;
  return newer && fs.existsSync(inFolder(folder, "cli.js")) ? { version, folder } : undefined;
}

/** True if hooks run another program than this `dist` folder's, and not a later one. */
export function isOutdated(dist: string): boolean {
  const notes = readNotes(NOTES);
  return !newerCopy(notes) && notes.folder !== programIn(dist).folder;
}

/**
 * Makes the launcher run this `dist` folder's program, unless it runs a later one, and teaches it the runtime that
 * runs this. Call it within `exclusively`. True if anything had to change.
 * @param afresh Keep neither the runtimes that the launcher knew nor a later program, since they do not work.
 */
export async function placeProgram(dist: string, afresh = false): Promise<boolean> {
  const before = afresh ? {} : readNotes(NOTES);
  const newer = newerCopy(before);
  const { folder, changed } = newer ? { ...newer, changed: false } : await copy(dist);
  const known = (Array.isArray(before.runtimes) ? (before.runtimes as unknown[]) : []).filter(
    (it): it is string => typeof it === "string" && fs.existsSync(it),
  );
  // An editor's own runtime starts slower than Node does, so it comes last.
  const all = process.versions.electron
    ? [...known.slice(0, RUNTIMES_KEPT - 1), process.execPath]
    : [process.execPath, ...known];
  const runtimes = [...new Set(all)].slice(0, RUNTIMES_KEPT);
  const relaunched = await put(LAUNCHER, launcherText(folder, runtimes), 0o755);
  await writeNotes(NOTES, { version: newer?.version ?? VERSION, folder, runtimes });
  // A hook that is running may still load a part of the last copy.
  if (folder !== before.folder) removeCopies([folder, before.folder]);
  return changed || relaunched;
}

/** Brings the copy and its runtimes up to date, if there is one. The editor calls this when it starts. */
export async function refreshProgram(dist: string): Promise<void> {
  const isThere = (): boolean => fs.existsSync(inFolder(NOTES));
  if (isThere()) await exclusively(async () => isThere() && placeProgram(dist));
}

/** Call it within `exclusively`. False if there was no program. */
export function removeProgram(): boolean {
  const wasThere = fs.existsSync(launcherFile());
  for (const name of [LAUNCHER, NOTES]) fs.rmSync(inFolder(name), { force: true });
  removeCopies([]);
  return wasThere;
}
