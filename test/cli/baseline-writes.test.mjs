// What `baseline` keeps of a file that people have edited.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import fc from "fast-check";
import { formatBaseline, parseBaseline } from "../../src/workspace/baseline/format";
import { HIDDEN } from "../support/text.mjs";
import { folder, newHome, plainsight, POSIX, read, remove, scan, write } from "../support/workspace.mjs";

const FILE = ".plainsight-baseline.json";
const EMPTY = '{ "version": 1, "accepted": [] }';
const baseline = (root, args = [], options = undefined) =>
  plainsight(root, ["baseline", "--no-cache", ...args], options);

it("keeps comments beside their entries, and members that it does not know", () => {
  const root = folder({ "a.js": HIDDEN, "c.js": HIDDEN, "d.js": HIDDEN });
  baseline(root);
  const [a, c, d] = read(root, FILE).split("\n").slice(3);
  const reasoned = c.replace(" },", ', "reason": "a fixture" },');
  const text = (...lines) => ["// Reviewed", '{ "version": 1, "accepted": [', ...lines, "    null", "] }"].join("\n");
  write(root, { [FILE]: text(`${a} // on a`, "    // on c", reasoned, d), "b.js": HIDDEN });
  remove(root, "d.js");
  baseline(root);
  assert.equal(read(root, FILE), text(`${a} // on a`, a.replace("a.js", "b.js"), "    // on c", reasoned));
  assert.equal(scan(root, ["--no-cache"]).status, 0);
});

it("keeps every comment and gives exactly the new entries, whatever the layout", () => {
  const entry = fc.constantFrom(..."abcde").map((name) => ({ path: name, rule: "PSU002", digest: "0".repeat(32) }));
  const gap = fc.constantFrom("", " ", "\n  ", "\r\n", " // note, ]\n", "/* note,\n */", "\n// note\n\n");
  const items = fc.array(fc.tuple(gap, fc.option(entry), gap), { maxLength: 5 });
  const sorted = (entries) => entries.map((it) => it.path).sort();
  const property = fc.property(items, fc.boolean(), gap, fc.array(entry), (old, comma, last, entries) => {
    const list = old.map(([before, it, after]) => before + JSON.stringify(it) + after).join(",");
    const text = `// note\n{"version":1,"accepted":[${list}${comma && list ? "," : ""}${last}]}`;
    const next = formatBaseline(entries, text);
    assert.deepEqual(sorted(parseBaseline(next)), sorted(entries));
    assert.equal(next.split("note").length, text.split("note").length);
    assert.equal(formatBaseline(entries, next), next);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

it("keeps the encoding and its mark", () => {
  const root = folder({ "a.js": HIDDEN, [FILE]: Buffer.from(`\ufeff${EMPTY}`, "utf16le") });
  baseline(root);
  assert.match(fs.readFileSync(path.join(root, FILE), "utf16le"), /^\ufeff\{[^]*"a\.js"/);
});

it("writes through a link, but not to nowhere or to the user's own baseline", POSIX, () => {
  const root = folder({ "a.js": HIDDEN, "ci/shared.json": EMPTY });
  const linkTo = (target) => (remove(root, FILE), fs.symlinkSync(target, path.join(root, FILE)));
  linkTo("ci/shared.json");
  baseline(root);
  assert.equal(fs.readlinkSync(path.join(root, FILE)), "ci/shared.json");
  assert.match(read(root, "ci/shared.json"), /"a\.js"/);

  linkTo("ci/missing.json");
  assert.match(baseline(root).stderr, /is left as it is: it is a link whose target is missing/);

  const env = newHome();
  linkTo(JSON.parse(baseline(root, ["--user", "--json"], { env }).stdout).file);
  assert.match(baseline(root, [], { env }).stderr, /is a link to your own baseline/);
});
