import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { library, MODES, openCache, stateOf } from "../support/cache.mjs";
import { CLEAN, HIDDEN } from "../support/text.mjs";
import { folder, json, plainsight, remove, scan, write } from "../support/workspace.mjs";

for (const mode of MODES) {
  describe(`in ${mode} mode`, () => {
    const scanned = () => {
      const root = folder({ "a.js": CLEAN, "src/b.js": HIDDEN, "src/c.js": CLEAN, ...stateOf(mode) });
      scan(root);
      return [root, (...args) => json(root, ["cache", ...args])];
    };

    it("stats gives mode, entries, bytes and advice", () => {
      const [root, cache] = scanned();
      const stats = cache("stats");
      assert.deepEqual([stats.mode, stats.entries, stats.advice], [mode, 3, mode === "split" ? "single" : null]);
      assert.ok(stats.bytes > 500);
      assert.match(plainsight(root, ["cache", "stats"]).stdout, new RegExp(`^Mode +${mode}\nEntries +3\nSize`));
    });

    it("verify exits 1 on a wrong entry and repairs it; an edited file is no mismatch", async () => {
      const [root, cache] = scanned();
      await openCache(root).set("src/b.js", library.scanText(CLEAN));
      write(root, { "a.js": HIDDEN });
      const { status, mismatches, checked, outdated } = cache("verify");
      assert.deepEqual([status, mismatches, checked, outdated], [1, ["src/b.js"], 2, 1]);
      const { files, summary } = scan(root);
      assert.deepEqual([cache("verify").status, files.length, summary.cacheHits], [0, 2, 3]);
    });

    it("prune and clear say what they dropped", () => {
      const [root, cache] = scanned();
      remove(root, "src/c.js");
      assert.equal(cache("prune").dropped.deletedFiles, 1);
      assert.deepEqual(
        [cache("clear", "*.md").cleared, cache("clear", "src/**").cleared, scan(root).summary.cacheHits],
        [0, 1, 1],
      );
      assert.deepEqual([cache("clear").cleared, scan(root).summary.cacheHits], [2, 0]);
      assert.equal(cache("prune", "--max-size", "1").entries, 0);
    });

    it("migrate takes the named mode or the recommended one, and refuses a pinned one", () => {
      const [root, cache] = scanned();
      assert.deepEqual([cache("migrate", "split").migrated, scan(root).summary.cacheHits], [mode === "single", 3]);
      assert.deepEqual([cache("migrate").mode, scan(root).summary.cacheHits], ["single", 3]);
      const { status, stderr } = plainsight(root, ["cache", "migrate", "split", "--cache-mode", mode]);
      assert.equal(status, 2);
      assert.match(stderr, /--cache-mode pins the mode/);
    });
  });
}
