import { hasPlainCleanResult, openEntry, sealEntry, versionMiss } from "../entry";
import { NAMES, parseObject, type ArtifactFolder } from "../folder";
import type { Guard } from "../../system/lock";
import type { Signer } from "../signing";
import { SHARED_FILE_LIMIT, type Listing, type Store, type WriteContext } from "./store";
import { CACHE_SCHEMA_VERSION, type Entry, type MissReason, type Reader } from "../types";
import { isObject } from "../../system/objects";

/** One member of `entries`. It is checked and serialised at most once, and only when needed. */
interface Slot {
  stored: unknown;
  opened?: Entry | MissReason;
  line?: string;
}

interface Snapshot {
  signer: Signer;
  identity: string;
  bytes?: Buffer;
  slots: Map<string, Slot>;
  /** What to answer for a path without a slot. */
  miss: MissReason;
}

function open(relPath: string, slot: Slot, signer: Signer): Entry | MissReason {
  return (slot.opened ??= openEntry(relPath, slot.stored, signer));
}

function lineOf(relPath: string, slot: Slot): string {
  return (slot.line ??= `${JSON.stringify(relPath)}:${JSON.stringify(slot.stored)}`);
}

/** `cache.json`: every entry in one file, keyed by path. */
export class SingleStore implements Store {
  readonly #folder: ArtifactFolder;
  #snapshot: Snapshot | undefined;

  constructor(folder: ArtifactFolder) {
    this.#folder = folder;
  }

  /** @param exactly Compare the bytes. A writer that went by metadata could miss another's write in the same tick. */
  #load(signer: Signer, exactly: boolean): Snapshot {
    const identity = this.#folder.identity(NAMES.single);
    const last = this.#snapshot?.signer === signer ? this.#snapshot : undefined;
    if (last?.identity === identity && !exactly) return last;
    const bytes = this.#folder.read(NAMES.single, SHARED_FILE_LIMIT);
    if (typeof bytes === "string") return (this.#snapshot = { signer, identity, slots: new Map(), miss: bytes });
    if (last?.bytes?.equals(bytes)) return Object.assign(last, { identity });

    const { version, entries } = parseObject(bytes) ?? {};
    const miss = version !== CACHE_SCHEMA_VERSION ? versionMiss(version) : isObject(entries) ? "new" : "damaged";
    const members = miss === "new" ? Object.entries(entries as object) : [];
    const slots = new Map(members.map(([relPath, stored]: [string, unknown]) => [relPath, { stored }]));
    return (this.#snapshot = { signer, identity, bytes: miss === "new" ? bytes : undefined, slots, miss });
  }

  #authentic(signer: Signer): Map<string, Slot> {
    return new Map(
      [...this.#load(signer, true).slots].filter(([relPath, slot]) => typeof open(relPath, slot, signer) !== "string"),
    );
  }

  async #save(slots: Map<string, Slot>, signer: Signer, guard: Guard): Promise<void> {
    const lines = Array.from(slots, ([relPath, slot]) => lineOf(relPath, slot));
    const bytes = Buffer.from(`{"version":"${CACHE_SCHEMA_VERSION}","entries":{\n${lines.join(",\n")}\n}}\n`);
    if (this.#snapshot?.bytes?.equals(bytes)) return;
    await this.#folder.write(NAMES.single, bytes, { guard });
    this.#snapshot = { signer, identity: "unknown", bytes, slots, miss: "new" };
  }

  reader(signer: Signer): Promise<Reader> {
    const { slots, miss } = this.#load(signer, false);
    return Promise.resolve((relPath) => {
      const slot = slots.get(relPath);
      return slot ? open(relPath, slot, signer) : miss;
    });
  }

  write(entries: readonly Entry[], { signer, locked }: WriteContext): Promise<void> {
    const fresh = entries.map((entry): [string, Slot] => {
      const stored = sealEntry(entry, signer);
      if (hasPlainCleanResult(entry)) stored.results = undefined;
      return [entry.relPath, { stored, opened: entry }];
    });
    return locked((guard) => this.#save(new Map([...this.#authentic(signer), ...fresh]), signer, guard));
  }

  list(signer: Signer): Promise<Listing> {
    const slots = this.#authentic(signer);
    const { slots: all, miss } = this.#load(signer, false);
    const entries = Array.from(slots, ([relPath, slot]) => ({
      entry: slot.opened as Entry,
      bytes: Buffer.byteLength(lineOf(relPath, slot)) + 2,
    }));
    const rejected = miss === "new" ? all.size - slots.size : 1;
    const drop = async (doomed: ReadonlySet<Entry>, guard: Guard): Promise<void> => {
      const kept = new Map([...slots].filter(([, slot]) => !doomed.has(slot.opened as Entry)));
      if (kept.size === slots.size && rejected === 0) return;
      await (kept.size === 0 ? this.remove(guard) : this.#save(kept, signer, guard));
    };
    return Promise.resolve({ entries, rejected, drop });
  }

  files(): string[] {
    return this.#folder.stat(NAMES.single) ? [NAMES.single] : [];
  }

  async remove(guard: Guard): Promise<void> {
    guard();
    this.#snapshot = undefined;
    await this.#folder.remove(NAMES.single);
  }
}
