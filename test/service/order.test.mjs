// No scan waits behind a slow one, and one that is overtaken or runs out of memory ends.
import assert from "node:assert/strict";
import fs from "node:fs";
import { it } from "node:test";
import { ServiceThread } from "../../src/service/threads/service-thread";
import { assertHits, openCache } from "../support/cache.mjs";
import { CLEAN, HIDDEN } from "../support/text.mjs";
import { eventually, folder, write } from "../support/workspace.mjs";
import { connector } from "./connect.mjs";

const connect = connector(ServiceThread);
/** Ten million bytes that keep the rules busy far longer than any small file. */
const SLOW = "p\u0430th \u05d0\u200f".repeat(900_000);
/** Too large for the services' own thread. */
const MEDIUM = CLEAN.repeat(10_000) + HIDDEN;
const LINUX = { skip: process.platform !== "linux" && "counts threads in /proc" };

const pathsOf = ({ results }) => results.map(([path]) => path);
const threadCount = () => fs.readdirSync("/proc/self/task").length;

function pending(promise) {
  const state = { promise, open: true };
  promise.catch(() => undefined).finally(() => (state.open = false));
  return state;
}

it("small and medium saves go before slow documents, which can be cancelled, queued ones too", async (t) => {
  const service = connect(t, folder({ "small.js": HIDDEN, "medium.js": MEDIUM }));
  await service.ready;
  const slow = [1, 2, 3].map((job) => pending(service.call("scanTyped", `${job}.md`, SLOW, { job })));
  assert.equal((await service.call("scanDocument", "small.js", HIDDEN, true)).threats.length, 1);
  assert.equal((await service.call("scanDocument", "medium.js", MEDIUM, true)).threats.length, 1);
  for (const job of [3, 2, 1]) {
    assert.ok(slow.slice(0, job).every(({ open }) => open));
    await service.call("cancel", job);
    await assert.rejects(slow[job - 1].promise, /cancelled/);
  }
  assert.equal((await service.call("scanTyped", "1.md", MEDIUM.repeat(6))).threats.length, 6);
});

it("a cancelled scan's thread ends", LINUX, async (t) => {
  const service = connect(t, folder());
  await service.ready;
  await service.call("scanTyped", "a.js", MEDIUM);
  const withThread = threadCount();
  const slow = service.call("scanTyped", "a.js", SLOW, { job: 1 });
  await service.call("scanTyped", "b.js", CLEAN);
  await Promise.all([service.call("cancel", 1), assert.rejects(slow)]);
  await eventually(() => threadCount() < withThread, { timeout: 20_000 });
});

it("a slow file in a folder holds up neither a save nor its neighbours, and a newer scan of it takes over", async (t) => {
  const root = folder({ "a-slow.md": SLOW, "b.js": HIDDEN, "saved.js": HIDDEN });
  const service = connect(t, root);
  const interim = new Promise((resolve) => (service.onInterim = (_, report) => resolve(report)));
  const first = pending(service.scanFolder(1, { except: ["saved.js"] }));
  assert.deepEqual(pathsOf(await interim), ["b.js"]);
  assert.equal((await service.call("scanDocument", "saved.js", HIDDEN, true)).threats.length, 1);
  await service.call("scanTyped", "medium.js", MEDIUM);
  assert.ok(first.open);

  write(root, { "a-slow.md": MEDIUM });
  const reports = await Promise.all([first.promise, service.scanFolder(2, { paths: ["a-slow.md"] })]);
  for (const { results } of reports) assert.equal(JSON.parse(new Map(results).get("a-slow.md")).threats.length, 1);
  await service.call("close");
  await assertHits(root, ["a-slow.md", "b.js"]);
});

it("cancelling a scan of a folder ends the slow file's scan, and calls nothing clean", async (t) => {
  const root = folder({ "slow.md": SLOW, "b.js": CLEAN });
  const service = connect(t, root);
  service.onInterim = (job) => service.call("cancel", job);
  const { cancelled, checked } = await service.scanFolder(1);
  assert.deepEqual([cancelled, checked, await openCache(root).paths()], [true, 1, ["b.js"]]);
});

it("a scan that runs out of memory is reported as failed, is not stored, and harms no other", async (t) => {
  const root = folder({ "slow.md": SLOW, "small.js": HIDDEN });
  const service = connect(t, root, { heapMb: 4 });
  const failed = { reason: "scan failed", detail: "out of memory" };
  const { reason, detail } = await service.call("scanDocument", "slow.md", SLOW, true);
  assert.deepEqual({ reason, detail }, failed);
  const report = await service.scanFolder(1);
  assert.deepEqual([report.skipped, pathsOf(report)], [[{ path: "slow.md", ...failed }], ["small.js"]]);
  await service.call("close");
  assert.deepEqual(await openCache(root).paths(), ["small.js"]);
});
