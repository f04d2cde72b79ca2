import pLimit from "p-limit";
import { RULES_FINGERPRINT } from "../../detect/fingerprint";
import { hasPlainCleanResult, openEntry, sealEntry, versionMiss } from "../entry";
import { identityOf } from "../../system/file-io";
import { sha256 } from "../../system/hash";
import { NAMES, type ArtifactFolder } from "../folder";
import type { Guard } from "../../system/lock";
import { Pace } from "../../system/pace";
import type { Signer } from "../signing";
import { SHARED_FILE_LIMIT, type Listing, type Store, type WriteContext } from "./store";
import { SummaryIndex } from "./summary-index";
import { CACHE_SCHEMA_VERSION, type Entry, type MissReason, type Reader } from "../types";

/** Every rule at its limit of findings, silenced and not, stays below this. */
const ENTRY_LIMIT = 96 * 1024 * 1024;
/** Enough to keep Node's I/O threads busy, and far below any limit on open files. */
const CONCURRENCY = 16;

export function isEntryFile(name: string): boolean {
  return /^cache\/[\da-f]{64}\.json$/.test(name);
}

function entryFileOf(relPath: string): string {
  return `${NAMES.entries}/${sha256(relPath)}.json`;
}

/** Runs all the tasks to their end, even if one fails, so that nothing is still writing when the caller goes on. */
async function forEachBounded<T>(items: readonly T[], task: (item: T) => Promise<void>): Promise<void> {
  const limit = pLimit(CONCURRENCY);
  const errors: unknown[] = [];
  const attempt = (item: T): Promise<unknown> | undefined =>
    errors.length > 0 ? undefined : task(item).catch((error: unknown) => errors.push(error));
  await Promise.all(items.map((item) => limit(attempt, item)));
  if (errors.length > 0) throw errors[0];
}

/** A file for each entry, and the summary index for the clean files of bulk scans. A path's own file always wins. */
export class SplitStore implements Store {
  readonly #folder: ArtifactFolder;
  #last: { signer: Signer; identity: string; index: SummaryIndex | MissReason } | undefined;

  constructor(folder: ArtifactFolder) {
    this.#folder = folder;
  }

  /** @param exactly Compare the bytes. A writer that went by metadata could miss another's write in the same tick. */
  #index(signer: Signer, exactly = false): SummaryIndex | MissReason {
    const identity = this.#folder.identity(NAMES.index);
    const last = this.#last?.signer === signer ? this.#last : undefined;
    if (last?.identity === identity && !exactly) return last.index;
    const bytes = this.#folder.read(NAMES.index, SHARED_FILE_LIMIT);
    const known = typeof last?.index === "object" && typeof bytes !== "string" && last.index.bytes.equals(bytes);
    const index = known ? last.index : typeof bytes === "string" ? bytes : SummaryIndex.parse(bytes, signer);
    this.#last = { signer, identity, index };
    return index;
  }

  async #saveIndex(index: SummaryIndex, signer: Signer, guard: Guard): Promise<void> {
    await this.#folder.write(NAMES.index, index.bytes, { guard });
    this.#last = { signer, identity: "unknown", index };
  }

  #readEntry(name: string, signer: Signer): Entry | MissReason {
    const stored = this.#folder.readJson(name, ENTRY_LIMIT);
    if (typeof stored === "string") return stored;
    const { version, relPath, results } = stored;
    if (version !== CACHE_SCHEMA_VERSION) return versionMiss(version);
    return typeof relPath === "string" && results && entryFileOf(relPath) === name
      ? openEntry(relPath, stored, signer)
      : "damaged";
  }

  #entryFiles(): string[] {
    return this.#folder.list(NAMES.entries).filter(isEntryFile);
  }

  async reader(signer: Signer, many: boolean): Promise<Reader> {
    let index: SummaryIndex | MissReason | undefined;
    const fromIndex: Reader = (relPath) => {
      index ??= this.#index(signer);
      return typeof index === "string" ? index : (index.find(relPath) ?? "new");
    };
    if (!many) {
      return (relPath) => {
        const own = this.#readEntry(entryFileOf(relPath), signer);
        return own === "new" ? fromIndex(relPath) : own;
      };
    }
    // Entry files name their paths, so reading the few that exist spares hashing every path in the workspace.
    const own = new Map<string, Entry>();
    const rejected = new Map<string, MissReason>();
    const pace = new Pace();
    for (const name of this.#entryFiles()) {
      const entry = this.#readEntry(name, signer);
      if (typeof entry !== "string") own.set(entry.relPath, entry);
      else if (entry !== "new") rejected.set(name, entry);
      if (pace.due()) await pace.rest();
    }
    return (relPath) =>
      (own.size > 0 ? own.get(relPath) : undefined) ??
      (rejected.size > 0 ? rejected.get(entryFileOf(relPath)) : undefined) ??
      fromIndex(relPath);
  }

  async write(entries: readonly Entry[], { signer, locked, bulk }: WriteContext): Promise<void> {
    const existing = new Set(bulk ? this.#entryFiles() : []);
    const summarised: Entry[] = [];
    const separate: Entry[] = [];
    for (const entry of entries) {
      const fitsIndex = bulk && entry.rules === RULES_FINGERPRINT && hasPlainCleanResult(entry);
      (fitsIndex && !(existing.size > 0 && existing.has(entryFileOf(entry.relPath))) ? summarised : separate).push(
        entry,
      );
    }
    if (summarised.length > 0) {
      await locked(async (guard) => {
        const index = this.#index(signer, true);
        await this.#saveIndex(
          (typeof index === "string" ? SummaryIndex.EMPTY : index).with(summarised, signer),
          signer,
          guard,
        );
      });
    }
    await forEachBounded(separate, (entry) => {
      const stored = { version: CACHE_SCHEMA_VERSION, relPath: entry.relPath, ...sealEntry(entry, signer) };
      return this.#folder.write(entryFileOf(entry.relPath), Buffer.from(`${JSON.stringify(stored)}\n`));
    });
  }

  async list(signer: Signer): Promise<Listing> {
    const index = this.#index(signer, true);
    const rows = typeof index === "string" ? [] : index.entries();
    const indexRejected = typeof index === "string" && index !== "new";
    const files: { name: string; identity: string; entry: Entry | MissReason; bytes: number }[] = [];
    const pace = new Pace();
    for (const name of this.#entryFiles()) {
      const stats = this.#folder.stat(name);
      const entry = this.#readEntry(name, signer);
      if (stats && entry !== "new") files.push({ name, identity: identityOf(stats), entry, bytes: stats.size });
      if (pace.due()) await pace.rest();
    }
    const sound = files.flatMap(({ entry, bytes }) => (typeof entry === "string" ? [] : [{ entry, bytes }]));

    const drop = async (doomed: ReadonlySet<Entry>, guard: Guard): Promise<void> => {
      const kept = rows.filter((row) => !doomed.has(row));
      guard();
      if (kept.length === 0) await this.#folder.remove(NAMES.index);
      else if (kept.length < rows.length) await this.#saveIndex(SummaryIndex.EMPTY.with(kept, signer), signer, guard);
      // Entry files are written without the lock. One that has been replaced since the listing is not the one to drop.
      await forEachBounded(
        files.filter(({ entry }) => typeof entry === "string" || doomed.has(entry)),
        async ({ name, identity }) =>
          this.#folder.identity(name) === identity ? this.#folder.remove(name) : undefined,
      );
    };
    return {
      entries: [...rows.map((entry) => ({ entry, bytes: SummaryIndex.bytesFor(entry.relPath) })), ...sound],
      rejected: files.length - sound.length + Number(indexRejected),
      drop,
    };
  }

  files(): string[] {
    return [...(this.#folder.stat(NAMES.index) ? [NAMES.index] : []), ...this.#entryFiles()];
  }

  async remove(guard: Guard): Promise<void> {
    this.#last = undefined;
    await forEachBounded(this.files(), async (name) => {
      guard();
      await this.#folder.remove(name);
    });
    this.#folder.removeIfEmpty(NAMES.entries);
  }
}
