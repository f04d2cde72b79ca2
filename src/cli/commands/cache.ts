import { recommendMode, type CacheMode } from "../../cache/mode";
import { artifactsDirOf } from "../../scan/caching/setup";
import { globMatcher } from "../../workspace/ignore/glob";
import { verifyCache } from "../../scan/caching/verify";
import { count, number, size, verificationSummary } from "../../scan/messages";
import { openWorkspace, type Flags } from "../options";
import { EXIT, inert, print, toJson } from "../output";
import { adviceOf } from "./scan";

function report(flags: Flags, data: object, lines: string[]): void {
  print(flags.json ? toJson(data) : lines.map(inert).join("\n"));
}

function entries(value: number): string {
  return count(value, "entry", "entries");
}

export async function stats(flags: Flags): Promise<number> {
  const workspace = await openWorkspace(flags);
  const { files } = await workspace.discover();
  const cache = await workspace.openCache();
  if (!cache) {
    report(flags, { mode: "none", entries: 0, bytes: 0, files: files.length, advice: null }, [
      `There is no cache on disk, because ${workspace.noCache}.`,
    ]);
    return EXIT.passed;
  }
  const found = await cache.manager.stats();
  const folder = artifactsDirOf(workspace.root);
  const advice = adviceOf(workspace);
  report(flags, { ...found, files: files.length, folder, advice: workspace.advice() || null }, [
    `Mode     ${found.mode}`,
    `Entries  ${number(found.entries)}${found.rejected > 0 ? `, and ${number(found.rejected)} damaged or not yours` : ""}`,
    `Size     ${size(found.bytes)} of ${size(found.maxBytes)}`,
    `Files    ${number(files.length)}`,
    `Folder   ${folder}`,
    ...(advice ? [`Advice   ${advice}`] : []),
  ]);
  return EXIT.passed;
}

export async function verify(flags: Flags): Promise<number> {
  const workspace = await openWorkspace(flags);
  const found = await verifyCache(await workspace.requireCache(), workspace);
  report(flags, found, [...found.mismatches.map((path) => `Mismatch: ${path}`), verificationSummary(found)]);
  return found.mismatches.length > 0 ? EXIT.findings : EXIT.passed;
}

export async function prune(flags: Flags): Promise<number> {
  const cache = await (await openWorkspace(flags)).requireCache();
  const dropped = await cache.prune();
  const left = await cache.stats();
  const parts: [number, string][] = [
    [dropped.deletedFiles, "of deleted files"],
    [dropped.unused, "unused for 30 days"],
    [dropped.unusable, "damaged, outdated or not yours"],
    [dropped.overCap, "over the size cap"],
  ];
  const lines = parts.filter(([value]) => value > 0).map(([value, why]) => `Dropped ${entries(value)} ${why}.`);
  if (dropped.temporaryFiles > 0) lines.push(`Removed ${count(dropped.temporaryFiles, "temporary file")}.`);
  const rest = `The cache holds ${entries(left.entries)} in ${size(left.bytes)}.`;
  report(flags, { dropped, entries: left.entries, bytes: left.bytes }, [
    ...(lines.length > 0 ? lines : ["Nothing to prune."]),
    rest,
  ]);
  return EXIT.passed;
}

export async function clear(glob: string | undefined, flags: Flags): Promise<number> {
  if (glob !== undefined && !/[^./]/.test(glob))
    throw new Error(`"${glob}" names no files. To clear everything, give no glob.`);
  const cache = await (await openWorkspace(flags)).requireCache();
  const matches = glob === undefined ? () => true : globMatcher([glob]);
  const cleared = (await cache.paths()).filter(matches).length;
  await (glob === undefined ? cache.clear() : cache.remove(matches));
  const nothing = glob === undefined ? "The cache had no entries." : `No entry matches ${glob}.`;
  report(flags, { cleared }, [cleared > 0 ? `Cleared ${entries(cleared)}.` : nothing]);
  return EXIT.passed;
}

export async function migrate(wanted: CacheMode | undefined, flags: Flags): Promise<number> {
  const workspace = await openWorkspace(flags);
  const mode = wanted ?? recommendMode((await workspace.discover()).files.length);
  const migrated = await workspace.migrate(mode);
  const { entries: kept } = await (await workspace.requireCache()).stats();
  report(flags, { mode, migrated, entries: kept }, [
    migrated ? `Migrated ${entries(kept)} to ${mode} mode.` : `The cache is in ${mode} mode already.`,
  ]);
  return EXIT.passed;
}
