// The editor's scan service, in its real thread.
import assert from "node:assert/strict";
import fs from "node:fs";
import { it } from "node:test";
import { ServiceThread } from "../../src/service/threads/service-thread";
import { assertHits, openCache, stateOf } from "../support/cache.mjs";
import { CLEAN, HIDDEN } from "../support/text.mjs";
import { exists, folder, manyFiles, scan, settle, slowFiles, snapshot, write } from "../support/workspace.mjs";
import { connector } from "./connect.mjs";

const connect = connector(ServiceThread);

it("simultaneous requests for the same bytes share one scan, and closing flushes", async (t) => {
  const root = folder({ "a.js": HIDDEN, ...stateOf("single") });
  const service = connect(t, root);
  const results = await Promise.all([1, 2, 3, 4].map(() => service.call("scanDocument", "a.js", HIDDEN, true)));
  assert.deepEqual(
    results.map(({ threats }) => threats.length),
    [1, 1, 1, 1],
  );
  assert.deepEqual([service.status.lookups.hits, service.misses()], [3, { new: 1 }]);
  await service.call("close");
  await service.thread.stop();
  await assertHits(root, ["a.js"]);
});

it("a disk entry never speaks for text that its file does not hold", async (t) => {
  const root = folder({ "a.js": CLEAN });
  scan(root);
  const service = connect(t, root);
  await service.ready;
  assert.equal((await service.call("scanDocument", "a.js", HIDDEN, true)).threats.length, 1);
  await service.call("close");
  await assertHits(root, ["a.js"]);
  assert.deepEqual(scan(root).files, []);
});

it("each miss has its reason", async (t) => {
  const root = folder({ "a.js": "1", ...stateOf("single") });
  const service = connect(t, root);
  await service.ready;
  const save = async (text) => {
    await service.call("scanDocument", "a.js", (write(root, { "a.js": text }), text), true);
    await service.call("stats");
  };
  await save("2");
  await save("3");
  write(root, { ".promptshield/cache.json": "{" });
  await save("4");
  write(root, { ".promptshield/cache.json": '{"version":1}' });
  await save("5");
  scan(root, [], { env: { PLAINSIGHT_CACHE_KEY: "another" } });
  await save("6");
  assert.deepEqual(service.misses(), {
    new: 1,
    changed: 1,
    damaged: 1,
    "rules changed": 1,
    "not signed by this user": 1,
  });
});

it("a save does not wait for the first count, which picks the mode", async (t) => {
  const root = folder({
    "a.js": HIDDEN,
    ...Object.assign({}, ...Array.from({ length: 2000 }, (_, i) => manyFiles(1, `${i}/`))),
  });
  const service = connect(t, root);
  await service.call("scanDocument", "a.js", HIDDEN, true);
  assert.equal(service.status.mode, "memory");
  await service.ready;
  assert.deepEqual([service.status.mode, service.status.fileCount, service.status.advice], ["split", 2001, false]);
  await assertHits(root, ["a.js"]);
});

it("an untrusted folder hits from memory and writes nothing", async (t) => {
  const root = folder({ "AGENTS.md": HIDDEN });
  const service = connect(t, root, { trusted: false });
  for (const job of [1, 2]) await service.call("scanFolder", { job, agentFilesOnly: true, also: [], except: [] });
  assert.deepEqual([service.status.lookups.hits, exists(root, ".promptshield")], [1, false]);
});

it("a save goes before a running scan, and a cancelled scan keeps its work", async (t) => {
  const root = folder(slowFiles(400, 10_000));
  const service = connect(t, root);
  const begun = new Promise((resolve) => (service.onProgress = (_, done) => done > 0 && resolve()));
  const scanning = service.call("scanFolder", { job: 1, agentFilesOnly: false, also: [], except: [] });
  await begun;
  await service.call("scanDocument", "unsaved.js", HIDDEN, false);
  await service.call("cancel", 1);
  const { cancelled, checked } = await scanning;
  assert.ok(cancelled && checked > 0 && checked < 400);
  assert.equal((await openCache(root).paths()).length, checked);
});

it("a thread that dies fails its calls, and the next call starts another", async (t) => {
  const service = connect(t, folder());
  await service.ready;
  const lost = service.call("scanDocument", "a.js", "p\u0430th ".repeat(1e6), false);
  await Promise.all([service.thread.stop(), assert.rejects(lost, /The scanner ended/)]);
  assert.equal((await service.call("scanDocument", "a.js", HIDDEN, false)).threats.length, 1);
});

it("a scan of typed text uses no cache, and changes neither the hit rate nor the disk", async (t) => {
  const root = folder({ "a.js": CLEAN });
  const service = connect(t, root);
  await service.ready;
  await service.call("scanDocument", "a.js", CLEAN, true);
  await service.call("stats");
  await service.call("refresh");
  const before = [snapshot(root), service.status.lookups];
  for (const [text, count] of [
    [HIDDEN, 1],
    [CLEAN, 0],
    [HIDDEN, 1],
  ])
    assert.equal((await service.call("scanTyped", "a.js", text)).threats.length, count);
  await service.call("stats");
  await service.call("refresh");
  assert.deepEqual([snapshot(root), service.status.lookups], before);
});

it("the times on disk tell what was written since a moment, whatever its modification time says", async (t) => {
  const root = folder({ ".gitignore": "out\n", "src/same.js": CLEAN, "src/edited.js": CLEAN, "lib/dated.js": CLEAN });
  await settle();
  const time = Date.now() - 300;
  write(root, { "src/edited.js": HIDDEN, "lib/dated.js": HIDDEN, "lib/new/deep/a.js": HIDDEN, "out/a.js": HIDDEN });
  fs.utimesSync(`${root}/lib/dated.js`, 1e9, 1e9);
  const service = connect(t, root);
  const written = await service.call("writtenSince", time);
  // Not every file system knows when a folder was made.
  assert.deepEqual(written.filter((it) => it.endsWith(".js")).sort(), [
    "lib/dated.js",
    "lib/new/deep/a.js",
    "src/edited.js",
  ]);
  assert.ok(!written.includes("lib/new/deep") && !written.includes("out"));
  assert.deepEqual(await service.call("writtenSince", Date.now() + 5000), []);
});
