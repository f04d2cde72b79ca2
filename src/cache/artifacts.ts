import { ArtifactFolder, NAMES } from "./folder";
import { FileLock } from "../system/lock";
import type { CacheMode } from "./mode";
import type { Signer } from "./signing";
import { SingleStore } from "./layouts/single-store";
import { SplitStore } from "./layouts/split-store";
import type { Store } from "./layouts/store";
import type { Entry } from "./types";

/** The parts of one cache on disk. */
export interface Artifacts {
  folder: ArtifactFolder;
  lock: FileLock;
  stores: Record<CacheMode, Store>;
}

export function openArtifacts(root: string, artifactsDir: string): Artifacts {
  const folder = new ArtifactFolder(root, artifactsDir);
  return {
    folder,
    lock: new FileLock(folder.pathOf(NAMES.lock), () => folder.exists() || folder.prepare()),
    stores: { single: new SingleStore(folder), split: new SplitStore(folder) },
  };
}

/** The entry that a layout serves for each path. */
export async function servedEntries(store: Store, signer: Signer): Promise<Map<string, Entry>> {
  const { entries } = await store.list(signer);
  return new Map(entries.map(({ entry }) => [entry.relPath, entry]));
}
