// The bytecode that the command line keeps beside its files never changes what it does.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { HIDDEN } from "../support/text.mjs";
import { copyOfCli, exists, folder, plainsight, read, snapshot, write } from "../support/workspace.mjs";

const root = folder({ "a.js": HIDDEN });
const run = (cli, ...flags) => plainsight(root, ["scan", ...flags], { cli, env: { NODE_OPTIONS: "" } });

it("is stored once, not under --untrusted or --no-cache, and gives way to a changed source of the same length", () => {
  const cli = copyOfCli();
  const dist = path.dirname(cli);
  run(cli, "--untrusted");
  run(cli, "--no-cache");
  assert.ok(!exists(dist, "bytecode"));
  run(cli);
  const stored = snapshot(path.join(dist, "bytecode"));
  assert.ok(Object.keys(stored).some((name) => name.startsWith("rules-")));
  assert.match(run(cli).stdout, /1 finding/);
  assert.deepEqual(snapshot(path.join(dist, "bytecode")), stored);
  write(dist, { "rules.js": read(dist, "rules.js").replaceAll("inside a word", "inside a wOrd") });
  assert.match(run(cli, "--force-full-scan").stdout, /inside a wOrd/);
});

it("may be cut short, empty or impossible to store", () => {
  const cli = copyOfCli();
  const kept = path.join(path.dirname(cli), "bytecode");
  run(cli);
  const expected = run(cli);
  for (const cut of [(size) => size - 1000, (size) => size >> 3, () => 0]) {
    for (const file of fs.readdirSync(kept).map((name) => path.join(kept, name)))
      fs.truncateSync(file, cut(fs.statSync(file).size));
    assert.deepEqual(run(cli), expected);
  }
  fs.rmSync(kept, { recursive: true });
  fs.writeFileSync(kept, "");
  assert.deepEqual(run(cli), expected);
});

it("is made anew when a block of it is damaged", () => {
  const cli = copyOfCli();
  const kept = path.join(path.dirname(cli), "bytecode");
  run(cli);
  const expected = run(cli);
  const file = path.join(
    kept,
    fs.readdirSync(kept).find((name) => name.startsWith("rules-")),
  );
  for (const share of [0, 0.3, 0.5, 0.7, 0.9]) {
    const bytes = fs.readFileSync(file);
    const start = Math.floor(bytes.length * share);
    fs.writeFileSync(file, bytes.fill(0, start, start + 4096));
    assert.deepEqual(run(cli), expected);
    assert.ok(!fs.readFileSync(file).equals(bytes));
  }
});
