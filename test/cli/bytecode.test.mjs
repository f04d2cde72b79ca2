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
  assert.ok(Object.keys(stored).some((name) => name.startsWith("scan-")));
  assert.match(run(cli).stdout, /1 finding/);
  assert.deepEqual(snapshot(path.join(dist, "bytecode")), stored);
  write(dist, { "scan.js": read(dist, "scan.js").replaceAll('"finding"', '"fInding"') });
  assert.match(run(cli).stdout, /1 fInding/);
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
