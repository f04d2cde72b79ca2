// The shapes that the library exports. They must not lead to Node's types, which a user's project may lack.
import type { FileClass } from "../detect/file-class";
import type { FilteredThreatsResult } from "../detect/types";

/** A string, so that it can never equal one of PromptShield's numbers. */
export const CACHE_SCHEMA_VERSION = "plainsight-1";

export const MISS_REASONS = ["new", "changed", "rules changed", "damaged", "not signed by this user"] as const;
export type MissReason = (typeof MISS_REASONS)[number];

export type FileStat = readonly [size: number, mtimeMs: number, ctimeMs: number, inode: number];

/** A result, and the bytes that it is about. */
export interface ScanRecord {
  readonly relPath: string;
  /** Of the raw bytes that were scanned, in hex. */
  readonly sha256: string;
  /** Null if the file was too fresh for its metadata to vouch for it. */
  readonly stat: FileStat | null;
  readonly results: FilteredThreatsResult;
  /** The class that it was scanned as. By default, that of its path. */
  readonly fileClass?: FileClass;
}

export interface Entry extends ScanRecord {
  /** The fingerprint of the rules that made the result. */
  readonly rules: string;
  readonly fileClass: FileClass;
  /** When it last served a lookup, in seconds since 1970, give or take a day. */
  readonly usedAt: number;
}

/** Finds the authentic entry for a path. Whether it still holds is for the caller to check. */
export type Reader = (relPath: string) => Entry | MissReason;

/** How many things pruning dropped, for each reason. */
export interface PruneReport {
  deletedFiles: number;
  unused: number;
  /** Damaged, of another version, made under other rules or not signed by this user. */
  unusable: number;
  overCap: number;
  temporaryFiles: number;
}
