import { existsSync, readFileSync } from "node:fs";

/** The first release had no baselines and no hooks, so it has no record of them. */
function record(name, file) {
  const url = new URL(`${name}/${file}.json`, import.meta.url);
  return existsSync(url) ? JSON.parse(readFileSync(url, "utf8")) : undefined;
}

/** Each has a folder here, which `npm run record` wrote at that commit. */
export const RELEASES = [
  { name: "plainsight-1", commit: "ac11198" },
  { name: "baseline-1", commit: "7e29424" },
].map((release) => ({
  ...release,
  ...Object.fromEntries(["surface", "stored", "accepted", "installed"].map((it) => [it, record(release.name, it)])),
}));
