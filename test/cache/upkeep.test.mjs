// Pruning, and leaving the disk alone.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, it } from "node:test";
import { MemoryTier } from "../../src/scan/caching/memory-tier";
import { assertHits, DAY, entryFile, library, MODES, openCache, remember, SINGLE, stateOf } from "../support/cache.mjs";
import { CLEAN, HIDDEN } from "../support/text.mjs";
import {
  daysLater,
  exists,
  folder,
  json,
  manyFiles,
  remove,
  scan,
  settle,
  snapshot,
  write,
  GIT,
} from "../support/workspace.mjs";

for (const mode of MODES) {
  describe(`in ${mode} mode`, () => {
    const workspace = (files) => folder({ ...files, ...stateOf(mode) });
    const onDay = (root, day, options) => openCache(root, { now: () => Date.now() + day * DAY, ...options });

    it("prunes deleted files, unused entries, other versions and leftovers, and nothing else", async () => {
      const root = workspace({ "gone.js": CLEAN, "idle.js": CLEAN, "used.js": HIDDEN });
      await remember(onDay(root, 0), root, "gone.js", "idle.js", "used.js");
      const later = onDay(root, 20);
      for (const name of ["gone.js", "used.js"]) await later.get(name);
      await later.flush();
      remove(root, "gone.js");
      const junk = [`${SINGLE}.123`, `${entryFile("x")}.4.5`, entryFile("old")];
      const foreign = [".promptshield/report.md.1", ".promptshield/cache/notes.json"];
      write(
        root,
        [...junk, ...foreign].map((name) => [name, '{"version":1}']),
      );
      assert.deepEqual(await onDay(root, 31).prune(), {
        deletedFiles: 1,
        unused: 1,
        unusable: 1,
        overCap: 0,
        temporaryFiles: 2,
      });
      assert.deepEqual(await openCache(root).paths(), ["used.js"]);
      assert.deepEqual(
        [...junk, ...foreign].filter((name) => exists(root, name)),
        foreign,
      );
    });

    it("spares the temporary file of a writer that may be alive", async () => {
      const root = workspace({ [`${SINGLE}.123`]: "" });
      assert.equal((await openCache(root).prune()).temporaryFiles, 0);
    });

    it("holds the size cap by dropping the least recently used", async () => {
      const names = Object.keys(manyFiles(20));
      const root = workspace(manyFiles(20));
      for (const [day, name] of names.entries()) await remember(onDay(root, day - 20), root, name);
      const maxBytes = (await openCache(root).stats()).bytes >> 1;
      const cache = openCache(root, { maxBytes });
      const { overCap } = await cache.prune();
      assert.ok(overCap <= 12 && (await cache.stats()).bytes <= maxBytes);
      assert.deepEqual((await cache.paths()).sort(), names.slice(overCap).sort());
      assert.equal((await openCache(root).stats()).maxBytes, 256 * 2 ** 20);
    });

    it("prunes by itself, at most daily", () => {
      const root = workspace({ "a.js": CLEAN, "b.js": CLEAN, "c.js": CLEAN });
      const entriesAfterScan = (days) => (scan(root, [], daysLater(days)), json(root, ["cache", "stats"]).entries);
      scan(root);
      remove(root, "a.js");
      assert.deepEqual([entriesAfterScan(0.9), entriesAfterScan(1.1)], [3, 2]);
      remove(root, "b.js");
      assert.deepEqual([entriesAfterScan(2), entriesAfterScan(2.2)], [2, 1]);
    });

    it("does not grow with 1,000 revisions of one file", async () => {
      const root = workspace({});
      const cache = openCache(root);
      const sizes = new Set();
      for (let revision = 1000; revision < 2000; revision++) {
        write(root, { "a.js": `${HIDDEN}// ${revision}` });
        await remember(cache, root, "a.js");
        if (revision % 111 === 1)
          sizes.add(`${(await cache.stats()).bytes >> 7} ${Object.keys(snapshot(root)).length}`);
      }
      assert.equal(sizes.size, 1, [...sizes].join());
      await assertHits(root, ["a.js"]);
    });

    it("writes nothing when nothing changed, is never scanned, and keeps git clean", async () => {
      const root = workspace({ "a.js": CLEAN, "b.js": HIDDEN });
      if (!GIT.skip) execFileSync("git", ["init", "-q"], { cwd: root });
      await settle();
      scan(root);
      const quietRun = (options) => {
        const before = snapshot(root);
        assert.deepEqual([scan(root, [], options).summary.cacheHits, snapshot(root)], [2, before]);
      };
      quietRun();
      scan(root, [], daysLater(2));
      quietRun(daysLater(2.5));
      if (!GIT.skip)
        assert.equal(execFileSync("git", ["status", "--short"], { cwd: root, encoding: "utf8" }), "?? a.js\n?? b.js\n");
      assert.equal(scan(root, ["--untrusted"]).summary.files, 2);
    });

    it("reads no file whose metadata is settled and unchanged", async (t) => {
      const root = workspace({ "a.js": HIDDEN });
      await settle();
      await remember(openCache(root), root, "a.js");
      const opens = t.mock.method(fs, "openSync");
      const reads = () => opens.mock.calls.filter((call) => call.arguments[0] === path.join(root, "a.js")).length;
      assert.ok((await openCache(root).get("a.js")) && reads() === 0);
      fs.utimesSync(path.join(root, "a.js"), 1, 1);
      assert.ok((await openCache(root).get("a.js")) && reads() === 1);
    });
  });
}

it("the memory tier holds its byte cap, and keeps the newest", async () => {
  const memory = new MemoryTier(200_000);
  const results = library.scanText(HIDDEN.repeat(10));
  for (let i = 0; i < 500; i++) {
    memory.byContent.set(`text ${i}`, results);
    await memory.store([{ relPath: `${i}.js`, sha256: "", stat: null, results }]);
  }
  assert.ok(
    memory.byContent.has("text 499") && (await memory.reader({ classOf: () => "code" }))("499.js").results === results,
  );
  assert.ok((memory.byContent.size + memory.takeRecords().length) * JSON.stringify(results).length * 2 <= 200_000);
});

it("an entry holds bounded excerpts, never the file", async () => {
  const root = folder({ "a.js": `${"secret ".repeat(5000)}${"a".repeat(5000)}\u200bb` });
  await remember(openCache(root), root, "a.js");
  assert.ok((await openCache(root).stats()).bytes < 1500);
});
