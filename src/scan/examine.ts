// Reads one file and scans it. This is the work that worker threads share.
import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import { errorMessage } from "../system/errors";
import { withFile } from "../system/file-io";
import { sha256 as hashOf } from "../system/hash";
import { settledStat } from "../cache/metadata";
import type { FileStat } from "../cache/types";
import { pathIn } from "../system/paths";
import type { FileInfo } from "../detect/file-class";
import { isPlain, siftBytes } from "../detect/first-pass";
import { isClean } from "../detect/result";
import type { FilteredThreatsResult } from "../detect/types";
import { decode, isBinaryHead, SNIFF_BYTES } from "../encoding";
import { readError, tooLarge, type Skip } from "../sources/skipped";
import { detectWithinHeap } from "./threads/within-heap";

export interface ExamineOptions {
  root: string;
  maxFileSize: number;
  /** There is a cache to store the hash in. */
  hash: boolean;
}

export interface Examined {
  /** Of the very bytes that were scanned. Empty if no hash was asked for. */
  sha256: string;
  stat: FileStat | null;
  /** The bytes had the hash that was known, so they were not scanned. */
  unchanged: boolean;
  /** Absent for a clean or unchanged file. */
  results?: FilteredThreatsResult;
}

/** Most files fit, and are read with one call and no allocation. */
const scratch = Buffer.allocUnsafeSlow(256 * 1024);

/** The bytes are valid until the next call. A binary file is given up on after its head. */
function read(fd: number, size: number, limit: number, always: boolean): Buffer | Skip {
  if (size > limit) return tooLarge(limit);
  let buffer = scratch;
  let length = 0;
  for (;;) {
    const count = fs.readSync(fd, buffer, length, buffer.length - length, null);
    length += count;
    if (length > limit) return tooLarge(limit);
    if (count === 0 || (length === size && length < buffer.length)) return buffer.subarray(0, length);
    if (length < buffer.length) continue;
    if (buffer === scratch && !always && isBinaryHead(buffer.subarray(0, SNIFF_BYTES))) return { reason: "binary" };
    const larger = Buffer.allocUnsafeSlow(Math.max(size + 1, length * 2));
    buffer.copy(larger);
    buffer = larger;
  }
}

function startsWithBom(bytes: Buffer): boolean {
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
}

/** @param knownHash The hash in the file's cache entry, if it has one. */
export function examine(file: FileInfo, knownHash: string | undefined, options: ExamineOptions): Examined | Skip {
  const { path: relPath, fileClass } = file;
  const now = Date.now();
  let stat: FileStat | null = null;
  let outcome: Buffer | Skip;
  try {
    outcome = withFile(pathIn(options.root, relPath), (fd, stats) => {
      stat = settledStat(stats, now);
      return read(fd, stats.size, options.maxFileSize, fileClass === "agent");
    });
  } catch (error) {
    return readError(error);
  }
  if (!Buffer.isBuffer(outcome)) return outcome;
  const bytes = outcome;

  const sha256 = options.hash ? hashOf(bytes) : "";
  if (sha256 === knownHash) return { sha256, stat, unchanged: true };
  try {
    // Most files are shown to be clean by their bytes, and need no decoding.
    const sifted = !startsWithBom(bytes) && isUtf8(bytes) ? siftBytes(bytes) : undefined;
    if (sifted && isPlain(sifted, file, () => bytes.toString())) return { sha256, stat, unchanged: false };
    const decoded = decode(bytes, fileClass === "agent");
    if (typeof decoded === "string") return { reason: decoded };
    const utf8 = decoded.encoding === "utf8";
    const results = detectWithinHeap(decoded.text, { ...file, bom: decoded.bom && utf8 }, utf8 ? sifted : undefined);
    return { sha256, stat, unchanged: false, results: isClean(results) ? undefined : results };
  } catch (error) {
    return { reason: "scan failed", detail: errorMessage(error) };
  }
}
