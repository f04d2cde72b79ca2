// Looks for a document's result in memory, then on disk, and only then runs the rules.
import fs from "node:fs";
import { settledStat } from "../../cache/metadata";
import type { FileStat, MissReason } from "../../cache/types";
import type { FileInfo } from "../../detect/file-class";
import { withFile } from "../../system/file-io";
import { sha256 } from "../../system/hash";
import { needsRefresh, type Records } from "../../scan/bulk";
import type { MemoryTier } from "../../scan/caching/memory-tier";
import type { RuleThreads } from "../threads/rule-threads";
import type { DocumentResult } from "../protocol";
import type { Shown } from "./judge";

/** What a document's file holds. */
export interface Saved {
  bytes: Buffer;
  stat: FileStat | null;
}

export interface DocumentScan {
  file: FileInfo;
  shown: Shown;
  saved?: Saved;
  /** Absent if the file has no place in them. */
  records?: Records;
  /** Its lookup is not counted. If it misses, the next one that counts takes that miss, so their order does not matter. */
  quiet?: boolean;
  signal: AbortSignal;
}

export interface DocumentOutcome {
  verdict: DocumentResult;
  /** The result for the bytes alone. */
  own?: DocumentResult;
  lookup: "hit" | MissReason;
  /** Resolves when the entry is on disk. Nobody needs to wait for that to show the result. */
  stored?: Promise<void>;
}

/** Gives nothing for a file over the limit, which is not read. */
export function readSaved(file: string, limit: number): Saved | undefined {
  const now = Date.now();
  return withFile(file, (fd, stats) =>
    stats.size > limit ? undefined : { bytes: fs.readFileSync(fd), stat: settledStat(stats, now) },
  );
}

export class Documents {
  /** By path, the content that a quiet scan has missed. */
  readonly #uncounted = new Map<string, { key: string; miss: MissReason }>();
  readonly #running = new Map<string, Promise<unknown>>();

  constructor(
    private readonly memory: MemoryTier,
    private readonly rules: RuleThreads,
  ) {}

  async scan({ file, shown, saved, records, quiet, signal }: DocumentScan): Promise<DocumentOutcome> {
    const { path: relPath, fileClass } = file;
    const urgency = { size: Math.max(shown.text.length, saved?.bytes.length ?? 0), signal };
    // UTF-16, because UTF-8 cannot tell one lone surrogate from another.
    const hash = sha256(saved?.bytes ?? Buffer.from(shown.text, "utf16le"));
    const key = `${saved ? "bytes" : shown.encoding}:${fileClass}:${relPath}:${hash}`;
    const entry = saved && records ? (await records.reader({ many: false, classOf: () => fileClass }))(relPath) : "new";
    const holds = typeof entry !== "string" && entry.sha256 === hash;

    return this.#inTurn(key, async () => {
      const known = this.memory.byContent.get(key) ?? (holds ? entry.results : undefined);
      const lookup = this.#count(relPath, key, known ? "hit" : typeof entry === "string" ? entry : "changed", quiet);
      if (!saved) {
        const verdict = known ?? (await this.rules.run(urgency, "judgeText", file, { ...shown, noise: undefined }));
        this.memory.byContent.set(key, verdict);
        return { verdict, lookup };
      }
      const { verdict, own } = await this.rules.run(urgency, "judgeSaved", file, shown, saved.bytes, known);
      if (!own) return { verdict, lookup };
      this.memory.byContent.set(key, own);
      const { stat } = saved;
      const record = { relPath, sha256: hash, stat, results: own, fileClass };
      const stale = !holds || needsRefresh(entry, stat, Date.now());
      return { verdict, own, lookup, stored: stale ? records?.store([record], { bulk: false }) : undefined };
    });
  }

  #count(relPath: string, key: string, lookup: "hit" | MissReason, quiet?: boolean): "hit" | MissReason {
    const earlier = this.#uncounted.get(relPath);
    if (!quiet) this.#uncounted.delete(relPath);
    else if (lookup !== "hit") this.#uncounted.set(relPath, { key, miss: lookup });
    return earlier?.key === key ? earlier.miss : lookup;
  }

  /** Simultaneous requests for the same content go one after another, so that they share one scan. */
  async #inTurn(key: string, work: () => Promise<DocumentOutcome>): Promise<DocumentOutcome> {
    const turn = (this.#running.get(key) ?? Promise.resolve()).then(work, work);
    this.#running.set(key, turn);
    try {
      return await turn;
    } finally {
      if (this.#running.get(key) === turn) this.#running.delete(key);
    }
  }
}
