import fs from "node:fs";
import path from "node:path";
import { cleanResult, omittedCount } from "../../detect/result";
import type { FilteredThreatsResult } from "../../detect/types";
import { decode, encode } from "../../encoding";
import { lstatOrNothing, readSmallFile } from "../../system/file-io";
import { leavesRoot, pathIn, relativePath } from "../../system/paths";
import { writeFailure, writeUserFile } from "../../system/user-files";
import { mayHaveMoreHiddenWords, withHiddenWords } from "../../scan/hidden-words";
import { count, number } from "../../scan/messages";
import type { Workspace } from "../../scan/workspace";
import { BASELINE_FILE, baselinePath, entriesFor, type BaselineEntry } from "../../workspace/baseline/baseline";
import { readBaseline, userBaselineFile, userBaselinePath } from "../../workspace/baseline/files";
import { formatBaseline } from "../../workspace/baseline/format";
import { changeOf, entriesNow } from "../../workspace/baseline/update";
import { loadConfig } from "../../workspace/config/config";
import { readFromDisk } from "../../workspace/config/config-files";
import { loadUserConfig } from "../../workspace/config/user-config";
import type { Discovered } from "../../workspace/walk";
import { within } from "../../sources/source";
import { resolvePath, scanPaths } from "../inputs/paths";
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

/** A baseline is scanned like any file, and its comments and the names that it lists may have findings. */
async function withItsOwn(workspace: Workspace, entries: BaselineEntry[], text?: string): Promise<BaselineEntry[]> {
  const others = entries.filter((entry) => entry.path !== BASELINE_FILE);
  const found = await workspace.examineBytes(BASELINE_FILE, formatBaseline(others, text));
  return "reason" in found ? others : [...others, ...entriesFor(BASELINE_FILE, found.threats)];
}

/** A repository may ship a link in the place of its baseline. It must not lead to the user's own. */
function requireOwnFile({ file, name }: Target): void {
  const own = userBaselineFile();
  if (file !== own && fs.existsSync(file) && fs.existsSync(own) && fs.realpathSync(file) === fs.realpathSync(own))
    throw new Error(`${name} is a link to your own baseline, which only "baseline --user" writes`);
}

/** Writes the text in the encoding that the file has. */
async function save({ file, name }: Target, text: string, old: Buffer | undefined): Promise<void> {
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
    const decoded = old && decode(old, false);
    if (old && (typeof decoded !== "object" || !encode(decoded).equals(old)))
      throw new Error("its encoding cannot be written back exactly; save it as UTF-8 first");
    await writeUserFile(file, typeof decoded === "object" ? encode({ ...decoded, text }) : Buffer.from(text), old);
  } catch (error) {
    throw new Error(writeFailure(name, error), { cause: error });
  }
}

/** The user's own baseline serves their own hook, and the workspace's too. */
async function isStrict({ config, root }: Workspace, own: boolean): Promise<boolean> {
  if (!own) return config.guard.strict;
  const loaded = [await loadUserConfig(), await loadConfig(readFromDisk(root))];
  return loaded.some((it) => it.config.guard.strict);
}

/** The results for the Markdown among these files, with the hidden words that only a strict guard stops. */
function asStrictGuardSees(
  workspace: Workspace,
  relPaths: string[],
  results: ReadonlyMap<string, FilteredThreatsResult>,
): Map<string, FilteredThreatsResult> {
  const stricter = new Map<string, FilteredThreatsResult>();
  for (const relPath of relPaths) {
    const file = { path: relPath, fileClass: workspace.classSoFar(relPath) };
    if (!mayHaveMoreHiddenWords(file)) continue;
    const bytes = readSmallFile(pathIn(workspace.root, relPath), workspace.config.maxFileSize);
    stricter.set(relPath, withHiddenWords(results.get(relPath) ?? cleanResult(), file, bytes));
  }
  return stricter;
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

  requireOwnFile(target);
  const bytes = readFromDisk(path.dirname(target.file))(path.basename(target.file));
  const stored = readBaseline(() => bytes, path.basename(target.file));
  if (stored.damage) throw new Error(`${target.name}: ${stored.damage.message}`);
  let met: string[] = [];
  const pick = (found: Discovered): Discovered => ((met = found.files), found);
  const report = await scanPaths(workspace, args, flags, { raw: true, pick });
  if (!report) return EXIT.interrupted;
  const isTypo = (relPath: string): boolean => !stored.entries.map((it) => it.path).some(within([listedAs(relPath)]));
  const missing = report.skipped.filter(({ reason }) => reason === "missing");
  if (warnOfFailures(missing.filter((it) => isTypo(it.path)))) return EXIT.trouble;

  const unread = new Set(report.skipped.map((it) => it.path));
  const results = new Map(report.results.map(({ path: relPath, result }) => [relPath, result]));
  const strict = await isStrict(workspace, own);
  const listed = new Set(stored.entries.map((it) => it.path));
  // Entries that a strict guard needs stay while they match, whatever the setting is today.
  const checked = met.filter((it) => !unread.has(it) && (strict || listed.has(listedAs(it))));
  const stricter = asStrictGuardSees(workspace, checked, results);
  const files = [...new Set([...results.keys(), ...stricter.keys()])].map((relPath) => {
    const result = results.get(relPath) ?? cleanResult();
    const found = stricter.get(relPath) ?? result;
    const reported = workspace.policy.weigh(relPath, strict ? found : result);
    return { path: target.pathOf(relPath), found: found.threats, reported, relPath };
  });
  const judged = new Set(met.filter((it) => !unread.has(it)).map(listedAs));
  const inPaths = within((paths.length > 0 ? paths : [""]).map(listedAs));
  const isSettled = (listed: string): boolean =>
    judged.has(listed) || (inPaths(listed) && isGone(workspace, listed, own));
  const fresh = entriesNow(stored.entries, files, isSettled);
  const entries = own ? fresh : await withItsOwn(workspace, fresh, stored.text);
  const text = formatBaseline(entries, stored.text);
  if (text !== stored.text) await save(target, text, bytes && Buffer.from(bytes));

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
