import { LRUCache } from "lru-cache";
import type { Entry, Reader, ScanRecord } from "../../cache/types";
import { classifyFile } from "../../detect/file-class";
import { RULES_FINGERPRINT } from "../../detect/fingerprint";
import { isClean } from "../../detect/result";
import type { FilteredThreatsResult } from "../../detect/types";
import type { ReaderOptions, Records } from "../bulk";

const DEFAULT_MAX_BYTES = 32 * 1024 * 1024;
/** The objects around a result, roughly. */
const ITEM_BYTES = 400;

function sizeOf(key: string, results: FilteredThreatsResult): number {
  return ITEM_BYTES + 2 * (key.length + (isClean(results) ? 0 : JSON.stringify(results).length));
}

/** Results in memory, under a byte cap: by exact content and, where there is no disk cache, by file. */
export class MemoryTier implements Records {
  readonly byContent: LRUCache<string, FilteredThreatsResult>;
  readonly #byFile: LRUCache<string, Entry>;

  constructor(maxBytes = DEFAULT_MAX_BYTES) {
    const maxSize = Math.ceil(maxBytes / 2);
    this.byContent = new LRUCache({ maxSize, sizeCalculation: (results, key) => sizeOf(key, results) });
    this.#byFile = new LRUCache({ maxSize, sizeCalculation: ({ results }, key) => sizeOf(key, results) });
  }

  reader({ classOf }: ReaderOptions): Promise<Reader> {
    return Promise.resolve((relPath) => {
      const entry = this.#byFile.get(relPath);
      return !entry ? "new" : entry.fileClass === classOf(relPath) ? entry : "rules changed";
    });
  }

  store(records: ScanRecord[]): Promise<void> {
    const usedAt = Date.now() / 1000;
    for (const { relPath, sha256, stat, results, fileClass } of records) {
      this.#byFile.set(relPath, {
        relPath,
        sha256,
        stat,
        results,
        usedAt,
        rules: RULES_FINGERPRINT,
        fileClass: fileClass ?? classifyFile(relPath),
      });
    }
    return Promise.resolve();
  }

  /** Hands the file records over, to a disk cache that has become ready. */
  takeRecords(): ScanRecord[] {
    const records = [...this.#byFile.values()];
    this.#byFile.clear();
    return records;
  }

  clear(): void {
    this.byContent.clear();
    this.#byFile.clear();
  }
}
