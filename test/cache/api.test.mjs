// Each row of the API table in docs/cache.md.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { describe, it } from "node:test";
import {
  assertHits,
  entryFile,
  fresh,
  INDEX,
  library,
  MODES,
  openCache,
  remember,
  SINGLE,
  STATE,
  stateOf,
} from "../support/cache.mjs";
import { CLEAN, HIDDEN } from "../support/text.mjs";
import { exists, folder, read, remove, scan, settle, snapshot, write } from "../support/workspace.mjs";

const FILES = { "a.js": CLEAN, "src/b.js": HIDDEN };
const NAMES = Object.keys(FILES);
const storedMode = (root) => JSON.parse(read(root, STATE)).mode;

async function filled(mode, more = {}) {
  const root = folder({ ...FILES, ...stateOf(mode), ...more });
  const cache = openCache(root);
  await remember(cache, root, ...NAMES);
  return { root, cache };
}

it("exports the constants and recommendMode", () => {
  const { CACHE_SCHEMA_VERSION, CACHE_SPLIT_THRESHOLD, ACCEPTABLE_DEVIATION, recommendMode } = library;
  assert.deepEqual([CACHE_SCHEMA_VERSION, CACHE_SPLIT_THRESHOLD, ACCEPTABLE_DEVIATION], ["plainsight-1", 1500, 0.2]);
  assert.deepEqual([recommendMode(1500), recommendMode(1501), recommendMode(11, 10)], ["single", "split", "split"]);
});

describe("constructor", () => {
  it("takes the explicit mode, else the stored one, else the recommended one", () => {
    assert.equal(openCache(folder(stateOf("single")), { mode: "split" }).mode, "split");
    assert.equal(openCache(folder(stateOf("single")), { fileCount: 9999 }).mode, "single");
    assert.equal(openCache(folder(), { mode: "auto", fileCount: 1501 }).mode, "split");
    assert.equal(openCache(folder()).mode, "single");
  });

  it("writes the mode at once if there is no state, and never otherwise", () => {
    const root = folder();
    openCache(root, { mode: "split" });
    assert.equal(storedMode(root), "split");
    const before = snapshot(root);
    openCache(root, { mode: "single" });
    assert.deepEqual(snapshot(root), before);
  });

  it("counts a damaged state as none", () => {
    for (const content of ["", "{", "null", "[]", '{"mode":"both"}']) {
      const root = folder({ [STATE]: content });
      assert.equal(openCache(root, { fileCount: 2000 }).mode, "split");
      assert.equal(storedMode(root), "split");
    }
  });

  it("takes a relative or an absolute artifactsDir", async () => {
    for (const artifactsDir of ["tmp/cache", path.join(folder(), "elsewhere")]) {
      const root = folder(FILES);
      await remember(openCache(root, { artifactsDir }), root, "a.js");
      assert.ok(fs.existsSync(path.resolve(root, artifactsDir, "cache.json")) && !exists(root, ".promptshield"));
      await assertHits(root, ["a.js"], { artifactsDir });
    }
  });

  it("names what is wrong with its options", () => {
    assert.throws(() => openCache(undefined), /workspaceRoot/);
    assert.throws(() => openCache(folder(), { mode: "both" }), /Unknown cache mode "both"/);
  });
});

for (const mode of MODES) {
  describe(`in ${mode} mode`, () => {
    it("get gives what set stored, to another instance too, and a copy of it", async () => {
      const { root, cache } = await filled(mode);
      await assertHits(root, NAMES);
      (await cache.get("src/b.js")).threats.pop();
      assert.equal((await cache.get("./src//b.js")).threats.length, 1);
      assert.deepEqual([exists(root, SINGLE), exists(root, entryFile("a.js"))], [mode === "single", mode === "split"]);
    });

    it("get gives null for a new, changed or deleted file", async () => {
      const { root, cache } = await filled(mode, { "new.js": CLEAN });
      write(root, { "a.js": HIDDEN });
      remove(root, "src/b.js");
      for (const name of [...NAMES, "new.js"]) assert.equal(await cache.get(name), null);
      write(root, FILES);
      await assertHits(root, NAMES);
    });

    it("a touched, moved or freshly copied workspace still hits", async () => {
      const { root } = await filled(mode);
      fs.utimesSync(path.join(root, "a.js"), 1, 1);
      await assertHits(root, NAMES);
      const copy = folder();
      fs.cpSync(root, copy, { recursive: true });
      await assertHits(copy, NAMES);
    });

    it("an entry does not expire with age", async () => {
      const { root } = await filled(mode);
      const cache = openCache(root, { now: () => Date.now() + 1e11 });
      assert.deepEqual(await cache.get("a.js"), fresh(root, "a.js"));
      await cache.flush();
    });

    it("set rebuilds a missing cache, remembers a count and keeps the mode", async () => {
      const { root, cache } = await filled(mode);
      remove(root, ".promptshield");
      await cache.set("a.js", fresh(root, "a.js"), mode === "single" ? 5000 : 5);
      await assertHits(root, ["a.js"]);
      assert.deepEqual([cache.mode, storedMode(root)], [mode, mode]);
      assert.equal(cache.shouldRecommendModeSwitch(), mode === "single" ? "split" : "single");
    });

    it("refuses a path that leaves the workspace, a missing file and a wrong result", async () => {
      const { root, cache } = await filled(mode);
      const result = fresh(root, "a.js");
      for (const name of ["../a.js", "src/../../a.js", path.join(folder(FILES), "a.js"), ""]) {
        await assert.rejects(cache.set(name, result), /not a file inside the workspace/);
        await assert.rejects(cache.get(name), /not a file inside the workspace/);
      }
      await assert.rejects(cache.set("gone.js", result), /ENOENT/);
      await assert.rejects(cache.set("a.js", {}), /results must have threats/);
    });

    it("caches files of any name", async () => {
      const names = [
        "__proto__",
        "constructor",
        "toString",
        "a b .md",
        "\u65e5\u672c/\u0444.txt",
        "\u{1f600}",
        "..a",
        "0",
      ];
      const root = folder([...names.map((name) => [name, HIDDEN]), ...Object.entries(stateOf(mode))]);
      const cache = openCache(root);
      for (const name of names) assert.equal(await cache.get(name), null);
      await remember(cache, root, ...names);
      await assertHits(root, names);
      await cache.switchMode(mode === "single" ? "split" : "single");
      await assertHits(root, names);
    });

    it("clear drops both layouts, and keeps the state and files that are not its own", async () => {
      const foreign = { ".promptshield/report.md": "mine", ".promptshield/cache/notes.json": "mine" };
      const { root, cache } = await filled(mode, foreign);
      await (mode === "single" ? cache.splitSingleToSplit() : cache.mergeSplitToSingle());
      await cache.clear();
      assert.equal(await cache.get("a.js"), null);
      assert.deepEqual(Object.keys(snapshot(path.join(root, ".promptshield"))).sort(), [
        ".gitignore",
        "CACHEDIR.TAG",
        "cache/notes.json",
        "report.md",
        "state.json",
      ]);
    });

    it("switchMode copies, writes the state, removes the old layout, and is followed", async () => {
      const other = mode === "single" ? "split" : "single";
      const { root, cache } = await filled(mode, { "late.js": CLEAN });
      const [follower, pinned] = [openCache(root), openCache(root, { mode })];
      await cache.switchMode(other);
      assert.deepEqual([cache.mode, storedMode(root), follower.mode, pinned.mode], [other, other, other, mode]);
      await remember(follower, root, "late.js");
      assert.ok(!exists(root, mode === "single" ? SINGLE : ".promptshield/cache"));
      await assertHits(root, [...NAMES, "late.js"]);
    });

    it("the copy out of the other layout does nothing", async () => {
      const { root, cache } = await filled(mode);
      const before = snapshot(root);
      await (mode === "single" ? cache.mergeSplitToSingle() : cache.splitSingleToSplit());
      await cache.switchMode(mode);
      assert.deepEqual(snapshot(root), before);
    });
  });
}

it("concurrent sets share one write", async (t) => {
  const { root, cache } = await filled("single");
  write(root, { "a.js": "1", "src/b.js": "2" });
  const renames = t.mock.method(fs, "renameSync");
  await remember(cache, root, ...NAMES);
  assert.equal(renames.mock.calls.filter((call) => call.arguments[1].endsWith("cache.json")).length, 1);
});

it("mergeSplitToSingle takes sound entries and the index, and keeps the split files and the mode", async () => {
  const root = folder({ ...FILES, ...stateOf("split") });
  await settle();
  scan(root);
  assert.ok(exists(root, INDEX) && !exists(root, entryFile("a.js")));
  const sound = JSON.parse(read(root, entryFile("src/b.js")));
  write(root, {
    [entryFile("garbled")]: "{",
    [entryFile("old")]: JSON.stringify({ ...sound, relPath: "old", version: 1 }),
    [entryFile("bare")]: JSON.stringify({ ...sound, relPath: "bare", version: undefined }),
    [entryFile("forged")]: JSON.stringify({ ...sound, relPath: "forged" }),
  });
  const cache = openCache(root);
  await cache.mergeSplitToSingle();
  assert.deepEqual(Object.keys(JSON.parse(read(root, SINGLE)).entries).sort(), NAMES);
  assert.ok(cache.mode === "split" && exists(root, INDEX) && exists(root, entryFile("src/b.js")));
  await assertHits(root, NAMES, { mode: "single" });
});

it("splitSingleToSplit writes a file for every entry, and keeps cache.json and the mode", async () => {
  const { root, cache } = await filled("single");
  await cache.splitSingleToSplit();
  for (const name of NAMES) {
    const { version, relPath, results } = JSON.parse(read(root, entryFile(name)));
    assert.deepEqual([version, relPath, results], [library.CACHE_SCHEMA_VERSION, name, fresh(root, name)]);
  }
  assert.ok(cache.mode === "single" && exists(root, SINGLE));
  await assertHits(root, NAMES, { mode: "split" });
});

it("shouldRecommendModeSwitch leaves a band around the threshold, and changes nothing", () => {
  const root = folder();
  const [single, split] = MODES.map((mode) => openCache(root, { mode }));
  const before = snapshot(root);
  const advice = (cache, ...counts) => counts.map((count) => cache.shouldRecommendModeSwitch(count));
  assert.deepEqual(advice(single, 0, 1800, 1801, undefined), [false, false, "split", false]);
  assert.deepEqual(advice(split, 0, 1199, 1200, 9999), ["single", "single", false, false]);
  assert.deepEqual(
    [single.shouldRecommendModeSwitch(1501, 0), single.shouldRecommendModeSwitch(16, 0.5, 10)],
    ["split", "split"],
  );
  assert.equal(openCache(root, { fileCount: 2000 }).shouldRecommendModeSwitch(), "split");
  assert.deepEqual(snapshot(root), before);
});
