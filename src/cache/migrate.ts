// A migration holds the lock from its first read to its last removal, and says so in the lock. A writer that
// needs no lock looks for that afterwards, waits, and writes again if the state has changed. So an entry is either
// on disk before the migration reads, or written again after it: killed at any point, neither side loses one.
import { RULES_FINGERPRINT } from "../detect/fingerprint";
import { servedEntries, type Artifacts } from "./artifacts";
import type { Guard } from "../system/lock";
import type { CacheMode } from "./mode";
import { signerForWriting, currentSigner } from "./signing";
import { readState, writeState } from "./state";

const MIGRATING = "migration";

function otherMode(mode: CacheMode): CacheMode {
  return mode === "single" ? "split" : "single";
}

export async function waitForMigration({ folder, lock }: Artifacts): Promise<void> {
  if (folder.exists() && lock.purpose() === MIGRATING) await lock.hold(() => Promise.resolve());
}

interface CopyOptions {
  /** Part of a whole migration, which may summarise clean entries and leaves out those that can never hit. */
  migrating?: boolean;
  /** The target is already in use, so what it has is newer. */
  keepExisting?: boolean;
}

/** Copies the authentic entries of the other layout into `target`. The caller holds the lock. */
export async function copyEntries(
  { stores }: Artifacts,
  target: CacheMode,
  guard: Guard,
  options: CopyOptions = {},
): Promise<void> {
  const entries = await servedEntries(stores[otherMode(target)], currentSigner());
  if (options.keepExisting) {
    for (const relPath of (await servedEntries(stores[target], currentSigner())).keys()) entries.delete(relPath);
  }
  const bulk = options.migrating === true;
  const wanted = [...entries.values()].filter(({ rules }) => !bulk || rules === RULES_FINGERPRINT);
  if (bulk && wanted.length === 0) return;
  await stores[target].write(wanted, { signer: await signerForWriting(), bulk, locked: (work) => work(guard) });
}

/** Also finishes a migration to `target` that was killed after it had written the state. */
export async function migrate(artifacts: Artifacts, target: CacheMode): Promise<void> {
  const { folder, lock, stores } = artifacts;
  const old = stores[otherMode(target)];
  if (readState(folder) === target && old.files().length === 0) return;
  folder.prepare();
  await lock.hold(async (guard) => {
    await copyEntries(artifacts, target, guard, { migrating: true, keepExisting: readState(folder) === target });
    await writeState(folder, target, guard);
    await old.remove(guard);
  }, MIGRATING);
}
