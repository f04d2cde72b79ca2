// Scans many files of a source. On disk the cache comes first, and the work is saved as it goes.
import fs from "node:fs";
import { isStampDue } from "../cache/entry";
import { isUnchanged, sameStat } from "../cache/metadata";
import { clock, Pace } from "../system/pace";
import { leavesRoot, pathIn } from "../system/paths";
import type { Entry, FileStat, MissReason, Reader, ScanRecord } from "../cache/types";
import { classifyFile, type ClassOf, type FileInfo } from "../detect/file-class";
import { SHARED_CLEAN } from "../detect/result";
import { noLookups, type Lookups } from "./caching/lookups";
import { examineAll, type Batch, type Examined, type Examiner, type Outcome } from "./examine";
import type { Skip } from "../sources/skipped";
import { readOne, type Source } from "../sources/source";
import { sha256 as hashOf } from "../system/hash";
import type { Checked, ScanResult } from "./report";

export interface ReaderOptions {
  many: boolean;
  classOf: ClassOf;
}

/** What a scan needs of a cache. Neither call may fail. */
export interface Records {
  reader(options: ReaderOptions): Promise<Reader>;
  store(records: ScanRecord[], options: { bulk: boolean }): Promise<void>;
}

export interface BulkOptions {
  /** Another way to spell the source's root. */
  root?: string;
  maxFileSize: number;
  records: Records | undefined;
  classOf?: ClassOf;
  /** Scan everything afresh, and refresh the cache. */
  force?: boolean;
  /** The files are all, or a whole part, of a workspace. */
  bulk?: boolean;
  /** Archives and documents are opened wherever they lie. */
  everything?: boolean;
  /** The result for a file's bytes, with all that is in an archive or a document. */
  check: (file: FileInfo, bytes: Buffer | Skip) => Promise<Checked>;
  /** Is given each result of a source that is not the disk. True ends the scan. */
  until?: (relPath: string, checked: Checked) => boolean;
  /** Is called once for each file, with its result before policy. */
  onChecked: (relPath: string, checked: Checked) => void;
  /** Stands in for the usual one. A file that it gives no outcome for is left out. */
  examineAll?: Examiner;
  signal?: AbortSignal;
  /** Is called every few milliseconds. */
  onProgress?: (done: number, total: number) => void;
}

/** From this many files on, a scan counts as bulk whoever named them. */
const MANY = 64;
/** Work is saved when the unsaved part reaches this share of it, so a kill keeps most and the writes stay linear. */
const UNSAVED_SHARE = 1 / 3;
const FIRST_CHECKPOINT_MS = 100;

/** True if an entry that holds should be written again all the same. */
export function needsRefresh(entry: Entry, stat: FileStat | null, now: number): boolean {
  return isStampDue(entry, now) || (stat !== null && !sameStat(entry.stat, stat));
}

/** Another limit on size, or another day, may give more for the same bytes. */
function isFinal({ members }: ScanResult): boolean {
  return !members?.skipped.some(({ reason }) => reason === "too large" || reason === "scan failed");
}

export async function scanFiles(source: Source, files: readonly string[], options: BulkOptions): Promise<Lookups> {
  if (source.onDisk) return scanOnDisk(source, files, options);
  const { maxFileSize, classOf = classifyFile, signal } = options;
  let done = 0;
  for await (const [path, bytes] of source.read(files, maxFileSize)) {
    if (signal?.aborted) break;
    const checked = await options.check({ path, fileClass: classOf(path) }, bytes);
    options.onChecked(path, checked);
    if (options.until?.(path, checked)) break;
    if (++done % MANY === 0) options.onProgress?.(done, files.length);
  }
  return noLookups();
}

async function scanOnDisk(source: Source, files: readonly string[], options: BulkOptions): Promise<Lookups> {
  const { root = source.root ?? "", maxFileSize, records, classOf = classifyFile, force, everything, signal } = options;
  let done = 0;
  const onChecked = (relPath: string, checked: Checked): void => {
    done++;
    options.onChecked(relPath, checked);
  };
  const lookups = noLookups();
  const many = files.length >= MANY;
  const read = await records?.reader({ many, classOf });
  let unsaved: ScanRecord[] = [];
  const save = async (): Promise<void> => {
    const batch = unsaved;
    unsaved = [];
    if (batch.length > 0) await records?.store(batch, { bulk: many || options.bulk === true });
  };

  const jobs: Batch = { paths: [], classes: [], knownHashes: [] };
  const answers: (Entry | MissReason)[] = [];
  const pace = new Pace();
  let now = Date.now();
  for (const relPath of files) {
    const entry = read && !force && !leavesRoot(relPath) ? read(relPath) : "new";
    if (typeof entry !== "string" && holdsByMetadata(entry, pathIn(root, relPath), maxFileSize, now)) {
      lookups.hits++;
      onChecked(relPath, entry.results);
      if (isStampDue(entry, now)) unsaved.push(entry);
    } else {
      jobs.paths.push(relPath);
      jobs.classes.push(classOf(relPath));
      jobs.knownHashes.push(typeof entry === "string" ? undefined : entry.sha256);
      answers.push(entry);
    }
    if (!pace.due()) continue;
    options.onProgress?.(done, files.length);
    await pace.rest();
    if (signal?.aborted) break;
    now = Date.now();
  }

  const containers: [index: number, examined: Examined][] = [];
  const onOutcome = (index: number, examined: Outcome): void => {
    const relPath = jobs.paths[index] ?? "";
    const entry = answers[index] ?? "new";
    if ("reason" in examined) return onChecked(relPath, examined);
    if (examined.container) return void containers.push([index, examined]);
    const hit = examined.unchanged && typeof entry !== "string";
    const results = hit ? entry.results : (examined.results ?? SHARED_CLEAN);
    onChecked(relPath, results);
    if (!records) return;
    if (hit) lookups.hits++;
    else lookups.misses[typeof entry === "string" ? entry : "changed"]++;
    const { sha256, stat } = examined;
    if ((!hit || needsRefresh(entry, stat, now)) && !leavesRoot(relPath) && isFinal(results))
      unsaved.push({ relPath, sha256, stat, results, fileClass: jobs.classes[index] });
  };

  const began = clock();
  let savedAt = began;
  let saving: Promise<void> | undefined;
  const between = async (): Promise<void> => {
    options.onProgress?.(done, files.length);
    const time = clock();
    if (time - savedAt < Math.max(FIRST_CHECKPOINT_MS, (time - began) * UNSAVED_SHARE)) return;
    // The scan goes on while the disk works, but not further than one checkpoint ahead of it.
    await saving;
    saving = save();
    savedAt = time;
  };
  await (options.examineAll ?? examineAll)(
    jobs,
    { root, maxFileSize, hash: records !== undefined, everything, signal },
    onOutcome,
    between,
  );
  for (const [index, first] of containers) {
    if (signal?.aborted) break;
    // Its bytes were not kept, and may have changed since.
    const path = jobs.paths[index] ?? "";
    const bytes = await readOne(source, path, maxFileSize);
    const sha256 = "reason" in bytes ? "" : hashOf(bytes);
    const checked = await options.check({ path, fileClass: classOf(path) }, bytes);
    const stat = sha256 === first.sha256 ? first.stat : null;
    onOutcome(index, "reason" in checked ? checked : { sha256, stat, unchanged: false, results: checked });
    await between();
  }
  await Promise.all([saving, save()]);
  return lookups;
}

function holdsByMetadata({ stat }: Entry, file: string, maxFileSize: number, now: number): boolean {
  try {
    return stat !== null && stat[0] <= maxFileSize && isUnchanged(stat, fs.statSync(file), now);
  } catch {
    return false;
  }
}
