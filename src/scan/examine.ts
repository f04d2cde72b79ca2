// Reads files from the disk with as few calls and copies as can be, and scans those that have changed.
import fs from "node:fs";
import { withFile } from "../system/file-io";
import { sha256 as hashOf } from "../system/hash";
import { settledStat } from "../cache/metadata";
import type { FileStat } from "../cache/types";
import { Pace } from "../system/pace";
import { pathIn } from "../system/paths";
import type { FileClass, FileInfo } from "../detect/file-class";
import { isClean } from "../detect/result";
import { isBinaryHead, SNIFF_BYTES } from "../encoding";
import { SIGNATURE_BYTES } from "../encoding/formats";
import { readError, tooLarge, type Skip } from "../sources/skipped";
import { skipIfTextless, skipIfUnread } from "../sources/unread";
import { isContainer } from "./containers";
import { examineContent } from "./content";
import type { ScanResult } from "./report";

export interface ExamineOptions {
  root: string;
  maxFileSize: number;
  /** There is a cache to store the hash in. */
  hash: boolean;
  /** Archives and documents are opened wherever they lie. */
  everything?: boolean;
}

export interface Examined {
  /** Of the very bytes that were scanned. Empty if no hash was asked for. */
  sha256: string;
  stat: FileStat | null;
  /** The bytes had the hash that was known, so they were not scanned. */
  unchanged: boolean;
  /** Absent for a clean or unchanged file. */
  results?: ScanResult;
  /** It is an archive or a document, and has yet to be opened. */
  container?: true;
}

export type Outcome = Examined | Skip;

export interface Batch {
  paths: string[];
  classes: FileClass[];
  /** For each path, the hash in its cache entry. */
  knownHashes: (string | undefined)[];
}

/** Most files fit, and are read with one call and no allocation. */
const scratch = Buffer.allocUnsafeSlow(256 * 1024);

/** The bytes are valid until the next call. A binary file is given up on after its head. */
function read(
  fd: number,
  size: number,
  file: FileInfo,
  { maxFileSize: limit, everything = false }: ExamineOptions,
): Buffer | Skip {
  if (size > Math.min(limit, scratch.length)) {
    // A PDF is read only for an agent's payloads, and a picture does not fail a run by its size.
    const head = scratch.subarray(0, fs.readSync(fd, scratch, 0, SIGNATURE_BYTES, 0));
    const unread = file.fileClass === "agent" && size <= limit ? undefined : skipIfUnread(head, file);
    const skip = unread ?? (size > limit && (skipIfTextless(head, file) ?? tooLarge(limit)));
    if (skip) return skip;
  }
  let buffer = scratch;
  let length = 0;
  for (;;) {
    const count = fs.readSync(fd, buffer, length, buffer.length - length, null);
    length += count;
    if (length > limit) return tooLarge(limit);
    if (count === 0 || (length === size && length < buffer.length)) return buffer.subarray(0, length);
    if (length < buffer.length) continue;
    const head = buffer === scratch && file.fileClass !== "agent" && buffer.subarray(0, SNIFF_BYTES);
    if (head && isBinaryHead(head) && !isContainer(head, file, everything)) return { reason: "binary" };
    const larger = Buffer.allocUnsafeSlow(Math.max(size + 1, length * 2));
    buffer.copy(larger);
    buffer = larger;
  }
}

/** @param knownHash The hash in the file's cache entry, if it has one. */
export function examine(file: FileInfo, knownHash: string | undefined, options: ExamineOptions): Examined | Skip {
  const now = Date.now();
  let stat: FileStat | null = null;
  let outcome: Buffer | Skip;
  try {
    outcome = withFile(pathIn(options.root, file.path), (fd, stats) => {
      stat = settledStat(stats, now);
      return read(fd, stats.size, file, options);
    });
  } catch (error) {
    return readError(error);
  }
  if (!Buffer.isBuffer(outcome)) return outcome;
  const bytes = outcome;

  const sha256 = options.hash ? hashOf(bytes) : "";
  if (sha256 === knownHash) return { sha256, stat, unchanged: true };
  if (isContainer(bytes, file, options.everything === true)) return { sha256, stat, unchanged: false, container: true };
  const results = examineContent(bytes, file, options.maxFileSize);
  return "reason" in results
    ? results
    : { sha256, stat, unchanged: false, results: isClean(results) ? undefined : results };
}

/**
 * Calls `onOutcome` once for each file, unless the signal ends the run early.
 * @param between Runs between slices of work.
 * @param indexes Which of the files to examine.
 */
export async function examineAll(
  { paths, classes, knownHashes }: Batch,
  options: ExamineOptions & { signal?: AbortSignal },
  onOutcome: (index: number, outcome: Outcome) => void,
  between: () => Promise<void> | void,
  indexes: Iterable<number> = paths.keys(),
): Promise<void> {
  const pace = new Pace(4);
  for (const index of indexes) {
    if (options.signal?.aborted) return;
    onOutcome(
      index,
      examine({ path: paths[index] ?? "", fileClass: classes[index] ?? "agent" }, knownHashes[index], options),
    );
    if (!pace.due()) continue;
    await between();
    await pace.rest();
  }
}

export type Examiner = typeof examineAll;
