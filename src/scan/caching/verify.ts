import { isDeepStrictEqual } from "node:util";
import type { CacheManager } from "../../cache/manager";
import { sameStat } from "../../cache/metadata";
import type { Entry, ScanRecord } from "../../cache/types";
import { cleanResult } from "../../detect/result";
import { examineAll } from "../examine";
import type { Workspace } from "../workspace";

export interface Verification {
  /** Entries that were compared with a fresh scan. */
  checked: number;
  /** Files for which the cache would have given a wrong answer. */
  mismatches: string[];
  /** Entries of files that have since changed or gone, or that were made under other rules. They were misses anyway. */
  outdated: number;
  /** Entries or artifacts that were damaged or not signed by this user. They were misses too. */
  rejected: number;
}

/** Rescans every file that has an entry, compares, and leaves only entries that are right. */
export async function verifyCache(cache: CacheManager, workspace: Workspace): Promise<Verification> {
  const { root, config } = workspace;
  const classOf = await workspace.classes();
  const { rejected } = await cache.stats();
  const read = await cache.reader({ many: true, classOf });
  const paths = await cache.paths();
  const entries = paths.map(read);
  const report: Verification = { checked: 0, mismatches: [], outdated: 0, rejected };
  const repairs: ScanRecord[] = [];
  const gone = new Set<string>();

  await examineAll(
    { paths, classes: paths.map(classOf), knownHashes: [] },
    { root, maxFileSize: config.maxFileSize, hash: true },
    (index, fresh) => {
      const relPath = paths[index] ?? "";
      const entry = entries[index];
      // The next scan opens an archive anew.
      if ("reason" in fresh || fresh.container) {
        report.outdated++;
        return void gone.add(relPath);
      }
      const record = {
        relPath,
        sha256: fresh.sha256,
        stat: fresh.stat,
        results: fresh.results ?? cleanResult(),
        fileClass: classOf(relPath),
      };
      if (typeof entry !== "object" || !wouldHit(entry, record)) report.outdated++;
      else {
        report.checked++;
        if (entry.sha256 === record.sha256 && isDeepStrictEqual(entry.results, record.results)) return;
        report.mismatches.push(relPath);
      }
      repairs.push(record);
    },
    () => Promise.resolve(),
  );
  if (rejected > 0 || gone.size > 0) await cache.remove((relPath) => gone.has(relPath));
  await cache.store(repairs, { bulk: true });
  report.mismatches.sort();
  return report;
}

function wouldHit(entry: Entry, file: ScanRecord): boolean {
  return entry.sha256 === file.sha256 || (entry.stat !== null && sameStat(entry.stat, file.stat));
}
