import { readFileSync } from "node:fs";

const record = (name, file) => JSON.parse(readFileSync(new URL(`${name}/${file}.json`, import.meta.url), "utf8"));

/** Each has a folder here, which `npm run record` wrote at that commit. */
export const RELEASES = [{ name: "plainsight-1", commit: "ac11198" }].map((release) => ({
  ...release,
  surface: record(release.name, "surface"),
  stored: record(release.name, "stored"),
}));
