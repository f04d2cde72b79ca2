// Where a workspace's cache is, and whether it has one.
import path from "node:path";
import { sha256 } from "../../system/hash";
import { DEFAULT_ARTIFACTS_DIR } from "../../cache/folder";

export const CACHE_SETTINGS = ["auto", "single", "split", "none"] as const;
export type CacheSetting = (typeof CACHE_SETTINGS)[number];

/** The absolute path of the artifacts. @param root A real path. */
export function artifactsDirOf(root: string): string {
  const shared = process.env.PLAINSIGHT_CACHE_DIR;
  if (!shared) return path.join(root, DEFAULT_ARTIFACTS_DIR);
  // Editors and shells spell a Windows drive letter in different cases.
  const id = sha256(process.platform === "win32" ? root.toLowerCase() : root).slice(0, 16);
  return path.resolve(shared, `${path.basename(root).slice(0, 40)}-${id}`);
}

/** The folders that hold caches, which are never scanned. */
export function cacheFoldersOf(root: string): string[] {
  const artifacts = artifactsDirOf(root);
  return [
    path.join(root, DEFAULT_ARTIFACTS_DIR),
    artifacts,
    ...(process.env.PLAINSIGHT_CACHE_DIR ? [path.dirname(artifacts)] : []),
  ];
}

/** Why there is no disk cache, if there is none. @param source The setting or flag, as its user knows it. */
export function whyNoCache(trusted: boolean, setting: CacheSetting, source: string): string | undefined {
  if (!trusted) return "the workspace is not trusted";
  if (/^(?:off|0|false)$/i.test(process.env.PLAINSIGHT_CACHE ?? "")) return "PLAINSIGHT_CACHE is off";
  return setting === "none" ? `${source} is "none"` : undefined;
}
