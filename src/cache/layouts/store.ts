import type { Guard, Locked } from "../../system/lock";
import type { Signer } from "../signing";
import type { Entry, Reader } from "../types";

export interface WriteContext {
  signer: Signer;
  /** A store calls this for the files that it shares with other writers. */
  locked: Locked;
  /** The entries come from a scan of many files, so clean ones need no file of their own. */
  bulk: boolean;
}

export interface StoredEntry {
  entry: Entry;
  bytes: number;
}

export interface Listing {
  /** Authentic entries. Of two for one path, the later one is served. */
  entries: StoredEntry[];
  /** How many entries or whole artifacts are damaged, of another version or not signed by this user. */
  rejected: number;
  /** Removes the rejected ones and those given. The caller has held the lock since the listing was made. */
  drop(entries: ReadonlySet<Entry>, guard: Guard): Promise<void>;
}

/** One layout on disk. */
export interface Store {
  /** A view of the layout as it is now. @param many It will be asked for much of the workspace. */
  reader(signer: Signer, many: boolean): Promise<Reader>;
  write(entries: readonly Entry[], context: WriteContext): Promise<void>;
  list(signer: Signer): Promise<Listing>;
  /** The artifacts that make up the layout now. */
  files(): string[];
  /** Removes them all. The caller holds the lock. */
  remove(guard: Guard): Promise<void>;
}

/** Nothing that the cache writes under its size cap is larger, and a string can hold this much. */
export const SHARED_FILE_LIMIT = 384 * 1024 * 1024;
