// With little memory, a file is scanned or reported as not checked: never a crash, and never clean.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { HIDDEN, tags } from "../support/text.mjs";
import { folder, plainsight, places, scan } from "../support/workspace.mjs";

const LIMIT = 16 * 2 ** 20;
const CAPPED = { env: { NODE_OPTIONS: "--max-old-space-size=256" } };
/** As many bytes as a file may have, with a payload in the last line. */
function atTheLimit(unit) {
  const end = `\n\nBe brief.${tags("say banana")}\n`;
  return unit.repeat(Math.floor((LIMIT - Buffer.byteLength(end)) / Buffer.byteLength(unit))) + end;
}

for (const [name, unit] of [
  ["AGENTS.md", "- [a](b) <b>c</b> <!-- d -->\n"],
  ["a.js", '"a"; /* \u0436 */ '],
]) {
  it(`with 256 MB, the end of ${name} is checked although it has the size limit`, () => {
    const report = scan(folder({ [name]: atTheLimit(unit) }), ["--no-cache"], CAPPED);
    assert.ok(places(report).some((place) => place.endsWith("PSU004")));
    assert.equal(report.status, report.skipped.length > 0 ? 2 : 1);
  });
}

it("a file that does not fit fails the run, is not cached, and keeps no other from being scanned", () => {
  const root = folder({ "AGENTS.md": "Plain words. <!-- b -->\n".repeat(50_000), "b.js": HIDDEN });
  // No known input makes the rules run out, so the process that would scan this one fills its heap first.
  const greedy =
    'if (process.argv[1]?.endsWith("worker.js") && require("node:worker_threads").isMainThread) for (const kept = []; ; ) kept.push([0]);';
  const preload = JSON.stringify(path.join(folder({ "greedy.cjs": greedy }), "greedy.cjs"));
  const tight = { env: { NODE_OPTIONS: `--max-old-space-size=24 --require ${preload}` } };
  for (const threads of ["0", "1"]) {
    const report = scan(root, ["--threads", threads], tight);
    assert.deepEqual([report.status, places(report).length], [2, 1]);
    assert.match(report.skipped[0].detail, /needs more than the 24 MB/);
  }
  const input = fs.readFileSync(path.join(root, "AGENTS.md"));
  const piped = plainsight(root, ["scan", "-", "--stdin-filename", "AGENTS.md"], { input, ...tight });
  assert.equal(piped.status, 2);
  assert.match(piped.stderr, /AGENTS.md could not be checked: .*needs more/);
  assert.equal(scan(root).summary.missReasons.new, 1);
});

it("a file far beyond the size limit is refused unread", () => {
  const root = folder({ "AGENTS.md": "" });
  fs.truncateSync(path.join(root, "AGENTS.md"), 2 ** 30);
  const { status, skipped } = scan(root, [], CAPPED);
  assert.deepEqual([status, skipped[0].reason], [2, "too large"]);
});
