// Scans text as an editor holds it.
import fs from "node:fs";
import { sha256, withFile } from "../../system/file-io";
import { settledStat } from "../../cache/metadata";
import type { MissReason, ScanRecord } from "../../cache/types";
import { detect } from "../../detect/detect";
import type { FileClass } from "../../detect/file-class";
import type { FilteredThreatsResult } from "../../detect/types";
import { needsRefresh, type Records } from "../bulk";
import { decode } from "../../encoding";
import type { MemoryTier } from "../caching/memory-tier";

export interface DocumentScan {
  relPath: string;
  fileClass: FileClass;
  text: string;
  /** Where the text has been saved, if it has. */
  file?: string;
}

export interface DocumentOutcome {
  result: FilteredThreatsResult;
  lookup: "hit" | MissReason;
  /** Resolves when the entry is on disk. Nobody needs to wait for that to show the result. */
  stored: Promise<void>;
}

/** The file's hash and metadata, if it decodes to exactly the text. Only then is its entry about this document. */
function matchingFile({ fileClass, text, file }: DocumentScan): Pick<ScanRecord, "sha256" | "stat"> | undefined {
  if (file === undefined) return undefined;
  const now = Date.now();
  try {
    return withFile(file, (fd, stats) => {
      if (stats.size > 3 * text.length + 3) return undefined;
      const bytes = fs.readFileSync(fd);
      const decoded = decode(bytes, fileClass === "agent");
      return typeof decoded !== "string" && decoded.text === text
        ? { sha256: sha256(bytes), stat: settledStat(stats, now) }
        : undefined;
    });
  } catch {
    return undefined;
  }
}

/**
 * Memory first, then disk, then the rules. Nothing is awaited between the look into memory and the store there,
 * so simultaneous requests for the same text share one scan.
 */
export async function scanDocument(
  document: DocumentScan,
  memory: MemoryTier,
  records: Records,
): Promise<DocumentOutcome> {
  const { relPath, fileClass, text } = document;
  const onDisk = matchingFile(document);
  const entry = onDisk ? (await records.reader({ many: false, classOf: () => fileClass }))(relPath) : "new";
  const holds = typeof entry !== "string" && entry.sha256 === onDisk?.sha256;

  // UTF-16, because UTF-8 cannot tell one lone surrogate from another.
  const key = `${fileClass}:${relPath}:${sha256(Buffer.from(text, "utf16le"))}`;
  const known = memory.byText.get(key) ?? (holds ? entry.results : undefined);
  const result = known ?? detect(text, { path: relPath, fileClass });
  memory.byText.set(key, result);

  const stale = onDisk && (!holds || needsRefresh(entry, onDisk.stat, Date.now()));
  return {
    result,
    lookup: known ? "hit" : typeof entry === "string" ? entry : "changed",
    stored: stale
      ? records.store([{ relPath, ...onDisk, results: result, fileClass }], { bulk: false })
      : Promise.resolve(),
  };
}
