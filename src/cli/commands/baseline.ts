import fs from "node:fs";
import path from "node:path";
import { omittedCount } from "../../detect/result";
import { writeAtomically } from "../../system/atomic";
import { lstatOrNothing } from "../../system/file-io";
import { leavesRoot, pathIn, relativePath } from "../../system/paths";
import { count, number } from "../../scan/messages";
import type { Workspace } from "../../scan/workspace";
import { BASELINE_FILE, baselinePath, entriesFor, type BaselineEntry } from "../../workspace/baseline/baseline";
import { readBaseline, userBaselineFile, userBaselinePath } from "../../workspace/baseline/files";
import { formatBaseline } from "../../workspace/baseline/format";
import { changeOf, entriesNow } from "../../workspace/baseline/update";
import { readFromDisk, shippedText } from "../../workspace/config/config-files";
import type { Discovered } from "../../workspace/walk";
import { resolvePath, scanPaths, within } from "../inputs/paths";
import { openWorkspace, requireOneInput, requireSoundBaseline, type Flags } from "../options";
import { EXIT, inert, print, toJson, warn } from "../output";
import { warnOfFailures } from "./scan";

/** One of the two baselines. */
interface Target {
  file: string;
  /** As the report calls it. */
  name: string;
  /** The path under which it lists a workspace's file. */
  pathOf: (relPath: string) => string;
}

function targetOf({ root }: Workspace, own: boolean): Target {
  if (!own) return { file: path.join(root, BASELINE_FILE), name: BASELINE_FILE, pathOf: (relPath) => relPath };
  const file = userBaselineFile();
  return { file, name: file, pathOf: (relPath) => userBaselinePath(root, relPath) };
}

/** True if no scan would meet a file again. An entry stays for one that was merely passed by, as git's ignored are. */
function isGone({ root, selection }: Workspace, listed: string, own: boolean): boolean {
  const relPath = relativePath(root, listed);
  return !lstatOrNothing(pathIn(root, relPath)) || (!own && !selection.includes(relPath, true));
}

/** A baseline is scanned like any file, and the names that it lists may have findings. */
async function withItsOwn(workspace: Workspace, entries: BaselineEntry[]): Promise<BaselineEntry[]> {
  const others = entries.filter((entry) => entry.path !== BASELINE_FILE);
  const found = await workspace.examineBytes(BASELINE_FILE, formatBaseline(others));
  return "reason" in found ? others : [...others, ...entriesFor(BASELINE_FILE, found.threats)];
}

async function save({ file, name }: Target, text: string, before: string | undefined): Promise<void> {
  const folder = path.dirname(file);
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  const stats = lstatOrNothing(file);
  // A rename would get past a file's write protection.
  if (stats?.isFile()) fs.accessSync(file, fs.constants.W_OK);
  const guard = (): void => {
    if (shippedText(readFromDisk(folder), path.basename(file)) !== before)
      throw new Error(`${name} changed while the scan ran, and is left as it is. Run the command again.`);
  };
  const mode = stats?.isFile() ? stats.mode & 0o777 : 0o644;
  await writeAtomically(file, Buffer.from(text), { mode, durable: true, guard });
}

export async function baselineCommand(args: string[], flags: Flags): Promise<number> {
  if (args.includes("-")) throw new Error("A baseline accepts findings in files, and standard input is none");
  requireOneInput(args, flags);
  const own = flags.user === true || flags.home === true;
  if (flags.untrusted && !own)
    throw new Error("--untrusted writes nothing in the workspace. Add --user to accept findings for you alone");
  // The user's baseline must also hold where nothing of the workspace is obeyed.
  const workspace = await openWorkspace(own ? { ...flags, untrusted: true } : flags);
  requireSoundBaseline(workspace);
  const target = targetOf(workspace, own);
  const listedAs = (relPath: string): string => baselinePath(target.pathOf(relPath));
  const paths = args.map((arg) => resolvePath(workspace.root, arg));
  const outside = own ? undefined : paths.find(leavesRoot);
  if (outside !== undefined) throw new Error(`${outside} is outside the workspace. Add --user to accept its findings`);

  const stored = readBaseline(readFromDisk(path.dirname(target.file)), path.basename(target.file));
  if (stored.damage) throw new Error(`${target.name}: ${stored.damage.message}`);
  let met: string[] = [];
  const pick = (found: Discovered): Discovered => ((met = found.files), found);
  const report = await scanPaths(workspace, args, flags, { raw: true, pick });
  if (!report) return EXIT.interrupted;
  const isTypo = (relPath: string): boolean => !stored.entries.map((it) => it.path).some(within([listedAs(relPath)]));
  const missing = report.skipped.filter(({ reason }) => reason === "missing");
  if (warnOfFailures(missing.filter((it) => isTypo(it.path)))) return EXIT.trouble;

  const files = report.results.map(({ path: relPath, result }) => ({
    path: target.pathOf(relPath),
    found: result.threats,
    reported: workspace.policy.weigh(relPath, result),
    relPath,
  }));
  const unread = new Set(report.skipped.map((it) => it.path));
  const judged = new Set(met.filter((it) => !unread.has(it)).map(listedAs));
  const inPaths = within((paths.length > 0 ? paths : [""]).map(listedAs));
  const isSettled = (listed: string): boolean =>
    judged.has(listed) || (inPaths(listed) && isGone(workspace, listed, own));
  const fresh = entriesNow(stored.entries, files, isSettled);
  const entries = own ? fresh : await withItsOwn(workspace, fresh);
  const text = formatBaseline(entries, stored.text);
  if (text !== stored.text) await save(target, text, stored.text);

  const { added, dropped } = changeOf(stored.entries, entries);
  const summary = `Accepted ${count(added, "finding")}${dropped > 0 ? `, and dropped ${count(dropped, "entry", "entries")} that no longer matched` : ""}. ${inert(target.name)} has ${count(entries.length, "entry", "entries")}.`;
  print(flags.json ? toJson({ file: target.name, entries: entries.length, added, dropped }) : summary);
  for (const { relPath, reported } of files.filter((it) => omittedCount(it.reported) > 0))
    warn(
      `${relPath} has ${number(omittedCount(reported))} more of one rule than a baseline can accept. Fix them, or turn the rule off for this file.`,
    );
  warnOfFailures(report.skipped.filter((it) => !missing.includes(it)));
  return EXIT.passed;
}
