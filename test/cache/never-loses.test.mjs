// Real processes that race, pause and die.
import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { it } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { FileLock, LOCK_TTL_MS } from "../../src/system/lock";
import { assertHits, LOCK, MODES, openCache, remember, stateOf } from "../support/cache.mjs";
import { CLEAN, HIDDEN, seeded } from "../support/text.mjs";
import { eventually, exists, folder, manyFiles, newHome, POSIX, start, write } from "../support/workspace.mjs";

const WRITER = path.resolve("test/cache/writer.cjs");
const said = (writer, word) => eventually(() => writer.output.includes(word), { every: 2 });
const stored = ({ output }) => [...output.matchAll(/^set (.*)\n/gm)].map(([, relPath]) => relPath);
const parts = (count) => Array.from({ length: count }, (_, i) => `part${i}`);

/** Starts writers, and lets them go at the same moment. */
async function race(root, tasks, options) {
  const writers = tasks.map((task) => start([WRITER, root, ...task], options));
  for (const writer of writers) await said(writer, "ready");
  for (const { child } of writers) child.stdin.end("go");
  return writers;
}

async function succeed(writers) {
  for (const writer of writers) assert.equal(await writer.ended, 0, writer.errors);
}

for (const mode of MODES) {
  for (const [task, count] of [
    ["burst", 200],
    ["oneByOne", 40],
  ]) {
    it(`${mode}: 8 processes set ${count} files each (${task})`, async () => {
      const files = Object.assign({}, ...parts(8).map((part) => manyFiles(count, `${part}/`)));
      const root = folder({ ...files, ...stateOf(mode) });
      await succeed(
        await race(
          root,
          parts(8).map((part) => [task, part]),
        ),
      );
      await assertHits(root, Object.keys(files));
      assert.ok(!exists(root, LOCK));
    });
  }

  it(`${mode}: 2,000 concurrent calls in one process`, async () => {
    const files = manyFiles(2000);
    const root = folder({ ...files, ...stateOf(mode) });
    await remember(openCache(root), root, ...Object.keys(files));
    await assertHits(root, Object.keys(files));
  });
}

it("processes that start without a key or a state agree on both", async () => {
  const root = folder(Object.assign({}, ...parts(6).map((part) => manyFiles(3, `${part}/`))));
  const env = { ...process.env, ...newHome() };
  await succeed(
    await race(
      root,
      parts(6).map((part) => ["burst", part]),
      { env },
    ),
  );
  const reader = start([path.resolve("dist/cli.js"), "scan", "--json"], { cwd: root, env });
  await succeed([reader]);
  assert.equal(JSON.parse(reader.output).summary.cacheHits, 18);
});

it("SIGKILL at 100 moments of writing and migrating loses no set that had resolved", async (t) => {
  const random = seeded(7);
  // With the clock stopped no TTL ever passes, so only seeing that the holder is dead gets the lock.
  const frozen = Date.now();
  let locksLeft = 0;
  for (let series = 0; series < 10; series++) {
    const root = folder({ "next.js": CLEAN });
    const survivors = ["next.js"];
    for (const part of parts(10)) {
      const [writer] = await race(root, [["churn", part]]);
      await said(writer, "set ");
      await sleep(random() * 60);
      writer.child.kill("SIGKILL");
      await writer.ended;
      assert.equal(writer.errors, "");
      survivors.push(...stored(writer));
      const locked = exists(root, LOCK);
      if (locked) fs.utimesSync(path.join(root, LOCK), frozen / 1000, frozen / 1000);
      locksLeft += Number(locked);
      const clock = t.mock.method(Date, "now", () => frozen);
      await remember(openCache(root), root, "next.js");
      clock.mock.restore();
      await assertHits(root, survivors);
    }
  }
  assert.ok(locksLeft > 10, `only ${locksLeft} kills met a held lock`);
});

it("a holder that is paused past the TTL neither crashes nor overwrites", POSIX, async () => {
  const root = folder({ "slow.js": HIDDEN, "quick.js": CLEAN });
  const [paused] = await race(root, [["pause", "slow.js"]]);
  await said(paused, "paused");
  await remember(openCache(root), root, "quick.js");
  paused.child.kill("SIGCONT");
  await succeed([paused]);
  await assertHits(root, ["slow.js", "quick.js"]);
});

it("of several waiters on one stale lock, one wins at a time", async () => {
  const dead = start(["-e", ""]);
  await dead.ended;
  const holders = ["", "garbled", JSON.stringify({ pid: dead.child.pid, host: os.hostname() })];
  for (const holder of [...holders, ...holders]) {
    const files = Object.assign({}, ...parts(4).map((part) => manyFiles(1, `${part}/`)));
    const root = folder({ ...files, [LOCK]: holder });
    const old = (Date.now() - 2 * LOCK_TTL_MS) / 1000;
    fs.utimesSync(path.join(root, LOCK), old, old);
    await succeed(
      await race(
        root,
        parts(4).map((part) => ["burst", part]),
      ),
    );
    await assertHits(root, Object.keys(files));
  }
});

it("a live holder keeps its lock past the TTL, and readers do not wait for it", async () => {
  const root = folder({ "a.js": HIDDEN, "b.js": CLEAN });
  await remember(openCache(root), root, "a.js");
  const order = [];
  let waiter;
  await new FileLock(path.join(root, LOCK), () => undefined).hold(async (guard) => {
    waiter = remember(openCache(root), root, "b.js").then(() => order.push("waiter"));
    await assertHits(root, ["a.js"]);
    await sleep(LOCK_TTL_MS + 1000);
    guard();
    order.push("holder");
  });
  await waiter;
  assert.deepEqual(order, ["holder", "waiter"]);
});

it("migrations in one process lose nothing that others write meanwhile", async () => {
  const files = { ...manyFiles(60, "part0/"), ...manyFiles(60, "part1/") };
  const root = write(folder(files), { "part0/0.js": HIDDEN, "part1/0.js": HIDDEN });
  const [migrator, ...writers] = await race(root, [["migrate"], ["oneByOne", "part0"], ["oneByOne", "part1"]]);
  await succeed(writers).finally(() => migrator.child.kill("SIGKILL"));
  await migrator.ended;
  assert.match(migrator.output, /migrated split\nmigrated single\n/);
  await assertHits(root, Object.keys(files));
});
