import fs from "node:fs";
import path from "node:path";
import { RULES_FINGERPRINT } from "../detect/fingerprint";
import type { Artifacts } from "./artifacts";
import { targetOf } from "../system/atomic";
import { DAY_MS } from "./entry";
import { isMissing } from "../system/errors";
import { MARKERS, NAMES, type ArtifactFolder } from "./folder";
import { TAKEOVER_SUFFIX } from "../system/lock";
import { Pace } from "../system/pace";
import { currentSigner } from "./signing";
import { isEntryFile } from "./layouts/split-store";
import type { StoredEntry } from "./layouts/store";
import type { Entry, PruneReport } from "./types";

export const DEFAULT_MAX_BYTES = 256 * 1024 * 1024;
const UNUSED_AFTER_MS = 30 * DAY_MS;
/** A younger temporary file may belong to a live writer. */
const LEFTOVER_AFTER_MS = 60_000;
/** Room for the headers of the shared files. */
const OVERHEAD_BYTES = 128;
const OWN_NAMES: string[] = [
  NAMES.state,
  NAMES.single,
  NAMES.index,
  NAMES.pruned,
  NAMES.lock,
  NAMES.lock + TAKEOVER_SUFFIX,
  ...Object.keys(MARKERS),
];

/** The bytes that the entries of both layouts take. */
export function sizeOnDisk({ folder, stores }: Artifacts): number {
  return Object.values(stores)
    .flatMap((store) => store.files())
    .reduce((sum, name) => sum + (folder.stat(name)?.size ?? 0), 0);
}

/** Removes temporary files that killed writers left. Only names that the cache itself makes are touched. */
export async function sweepLeftovers(folder: ArtifactFolder, now: number): Promise<number> {
  const leftovers = [...folder.list(), ...folder.list(NAMES.entries)].filter((name) => {
    const target = targetOf(name);
    if (target === name || !(OWN_NAMES.includes(target) || isEntryFile(target))) return false;
    const stats = folder.stat(name);
    return stats !== undefined && !stats.isDirectory() && Math.abs(now - stats.mtimeMs) > LEFTOVER_AFTER_MS;
  });
  for (const name of leftovers) await folder.remove(name);
  return leftovers.length;
}

/** Drops, from both layouts, the entries that `choose` picks and whatever cannot be read. Returns how much could not be. */
export async function dropEntries(
  { lock, stores }: Artifacts,
  choose: (all: StoredEntry[]) => Promise<Set<Entry>>,
): Promise<number> {
  let rejected = 0;
  await lock.hold(async (guard) => {
    const listings = [await stores.single.list(currentSigner()), await stores.split.list(currentSigner())];
    const doomed = await choose(listings.flatMap(({ entries }) => entries));
    for (const listing of listings) await listing.drop(doomed, guard);
    rejected = listings.reduce((sum, listing) => sum + listing.rejected, 0);
  });
  return rejected;
}

function isDeleted(file: string): boolean {
  try {
    return !fs.statSync(file).isFile();
  } catch (error) {
    return isMissing(error);
  }
}

export async function prune(artifacts: Artifacts, root: string, maxBytes: number, now: number): Promise<PruneReport> {
  const nothing = { deletedFiles: 0, unused: 0, unusable: 0, overCap: 0, temporaryFiles: 0 };
  if (!artifacts.folder.exists()) return nothing;
  let report = nothing;
  const rejected = await dropEntries(artifacts, async (all) => {
    report = { ...nothing };
    const doomed = new Set<Entry>();
    const pace = new Pace();
    let bytes = OVERHEAD_BYTES;
    const reasonToDrop = ({ entry, bytes: size }: StoredEntry): keyof PruneReport | undefined => {
      if (entry.rules !== RULES_FINGERPRINT) return "unusable";
      if (now - entry.usedAt * 1000 > UNUSED_AFTER_MS) return "unused";
      if (isDeleted(path.join(root, entry.relPath))) return "deletedFiles";
      return (bytes += size) > maxBytes ? "overCap" : undefined;
    };
    for (const stored of all.reverse().sort((a, b) => b.entry.usedAt - a.entry.usedAt)) {
      const reason = reasonToDrop(stored);
      if (reason) {
        report[reason]++;
        doomed.add(stored.entry);
      }
      if (pace.due()) await pace.rest();
    }
    return doomed;
  });
  stampPruned(artifacts.folder, now);
  return {
    ...report,
    unusable: report.unusable + rejected,
    temporaryFiles: await sweepLeftovers(artifacts.folder, now),
  };
}

function stampPruned(folder: ArtifactFolder, now: number): void {
  folder.writeSync(NAMES.pruned, `${JSON.stringify({ at: now })}\n`, false);
}

/** True a day after the last pruning. A cache that has never been pruned starts its first day now. */
export function isPruningDue(folder: ArtifactFolder, now: number): boolean {
  if (!folder.exists()) return false;
  const stamp = folder.readJson(NAMES.pruned, 1024);
  if (stamp === "new") stampPruned(folder, now);
  return stamp !== "new" && (stamp === "damaged" || !(Math.abs(now - Number(stamp.at)) < DAY_MS));
}
