import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import { LIBRARY, read, scan, verdict } from "./workspace.mjs";

/** The built library, as its users get it. */
export const library = createRequire(import.meta.url)(LIBRARY);

export const MODES = ["single", "split"];
export const DAY = 24 * 60 * 60 * 1000;
export const STATE = ".promptshield/state.json";
export const SINGLE = ".promptshield/cache.json";
export const INDEX = ".promptshield/summary.idx";
export const LOCK = ".promptshield/cache.lock";

export const sha256 = (data) => createHash("sha256").update(data).digest("hex");
export const entryFile = (relPath) => `.promptshield/cache/${sha256(relPath)}.json`;
export const stateOf = (mode) => ({ [STATE]: JSON.stringify({ mode }) });
export const openCache = (workspaceRoot, options) => new library.CacheManager({ workspaceRoot, ...options });
export const fresh = (root, relPath) => library.scanText(read(root, relPath), { path: relPath });

/** Scans files and stores their results. */
export const remember = (cache, root, ...relPaths) =>
  Promise.all(relPaths.map((relPath) => cache.set(relPath, fresh(root, relPath))));

/** Asserts that a new instance has the right result for each file. */
export async function assertHits(root, relPaths, options) {
  const cache = openCache(root, options);
  for (const relPath of relPaths) assert.deepEqual(await cache.get(relPath), fresh(root, relPath), relPath);
}

/** Scans with the cache, asserts that the verdict is that of `--no-cache`, and returns the report. */
export function assertHonest(root, args = [], options = undefined) {
  const cached = scan(root, args, options);
  assert.deepEqual(verdict(cached), verdict(scan(root, [...args, "--no-cache"], options)));
  assert.equal(cached.summary.cacheHits + cached.summary.cacheMisses, cached.summary.files);
  return cached;
}
