// Single against split: one save as the editor makes it, and whole scans.
import { rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { CacheManager } from "../../src/cache/manager";
import { fileInfo } from "../../src/detect/file-class";
import { Documents, readSaved } from "../../src/service/documents/lookup";
import { RuleThreads } from "../../src/service/threads/rule-threads";
import { MemoryTier } from "../../src/scan/caching/memory-tier";
import { smallFiles } from "./corpora.mjs";
import { compare, dropCache, median, ms, plainsight, table, times } from "./measure.mjs";

const MODES = ["single", "split"];

/** The median time from changed text to its entry on disk, for each `[root, mode]`. They take turns. */
async function saves(targets) {
  const editors = targets.map(([root, mode]) => {
    plainsight(root, "scan", "--cache-mode", mode);
    const cache = new CacheManager({ workspaceRoot: root, mode });
    return {
      file: path.join(root, "saved.js"),
      cache,
      documents: new Documents(new MemoryTier(), new RuleThreads()),
      samples: [],
    };
  });
  for (let revision = 0; revision < 101; revision++) {
    for (const { file, cache, documents, samples } of editors) {
      const text = `export const revision = ${revision};\n`;
      writeFileSync(file, text);
      const start = performance.now();
      const { stored } = await documents.scan({
        file: fileInfo("saved.js"),
        shown: { text, encoding: "utf8" },
        saved: readSaved(file, Infinity),
        records: cache,
        signal: new AbortController().signal,
      });
      await stored;
      samples.push(performance.now() - start);
    }
  }
  for (const { file } of editors) rmSync(file, { force: true });
  return editors.map(({ samples }) => median(samples));
}

const rows = [];
for (const count of [100, 300, 1000, 1500, 3000, 10_000]) {
  const root = smallFiles(count);
  dropCache(root);
  const saved = await saves(MODES.map((mode) => [root, mode]));
  const scan = (mode) => () => plainsight(root, "scan", "--cache-mode", mode);
  const { single, split, none } = compare({ single: scan("single"), split: scan("split"), none: scan("none") }, 7);
  rows.push([count, ...[...saved, single, split, none].map(ms)]);
}
table(
  "Layouts",
  ["Files", "Save, single", "Save, split", "Warm scan, single", "Warm scan, split", "`--no-cache`"],
  rows,
);

const roots = [300, 30_000].map(smallFiles);
roots.forEach(dropCache);
const [few, many] = await saves(roots.map((root) => [root, "split"]));
table("One save in split mode", ["300 entries", "30,000 entries", "Ratio"], [[ms(few), ms(many), times(many / few)]]);
