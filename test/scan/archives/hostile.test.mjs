// Each archive gives exit code 2 under a small heap, with the member and the cause. What can be read is still scanned.
import assert from "node:assert/strict";
import { it } from "node:test";
import { gzipSync } from "node:zlib";
import { HIDDEN, seeded } from "../../support/text.mjs";
import { folder, json } from "../../support/workspace.mjs";
import { tar, tgz, zip } from "./make.mjs";

const MB = 2 ** 20;
const SMALL_HEAP = { env: { NODE_OPTIONS: "--max-old-space-size=256" } };
const BESIDE = ["beside.js", HIDDEN];
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const withLie = (lie, content = "some text") => zip([BESIDE, ["b.txt", content, lie]]);
const nested = (depth) => zip([BESIDE, ["n.zip", depth > 0 ? nested(depth - 1) : ""]]);
/** Gzip allows one stream after another. */
const endless = (head) => Buffer.concat([gzipSync(head), ...Array(70).fill(gzipSync(Buffer.alloc(16 * MB)))]);

function noise() {
  const random = seeded(1);
  return times(50_000, () => Math.floor(random() * 1e6)).join(" ");
}

const CASES = {
  encrypted: [() => withLie({ flags: 1 }), /^a!\/b.txt: encrypted/],
  "another method": [() => withLie({ method: 12 }), /^a!\/b.txt: unreadable.*method 12/],
  "a wrong checksum": [() => withLie({ crc: 1 }), /^a!\/b.txt: damaged.*checksum/],
  "broken data": [() => withLie({ data: Buffer.from([7, 7, 7]) }), /^a!\/b.txt: damaged/],
  "a size that is too small": [() => withLie({ size: 2 }), /^a!\/b.txt: damaged.*declares 2 bytes, and holds 9/],
  "a size that hides a bomb": [
    () => withLie({ size: 2 }, Buffer.alloc(40 * MB)),
    /^a!\/b.txt: damaged.*more than the 2 bytes/,
  ],
  "another name in the local header": [
    () => withLie({ local: { name: "c.txt" } }),
    /^a!\/b.txt: damaged.*another name/,
  ],
  "another size in the local header": [() => withLie({ local: { size: 1 } }), /^a!\/b.txt: damaged.*differs/],
  "a member that the directory lacks": [() => withLie({ unlisted: true }), /^a: damaged.*leaves out/],
  "a zip behind a zip": [() => Buffer.concat([zip({ x: "y" }), zip([BESIDE])]), /^a: damaged.*leaves out/],
  "members that overlap": [() => withLie({ offset: 0 }), /^a!\/b.txt: damaged/],
  "a text over the size limit": [() => withLie({}, "a".repeat(17 * MB)), /^a!\/b.txt: too large/],
  "a zip of more than the limit": [() => withLie({ size: 2000 * MB }), /^a!\/b.txt: past a limit.*1 GB/],
  "a tar of more than the limit": [
    () => tgz([BESIDE, ["b.txt", "", { size: 2000 * MB }]]),
    /^a!\/b.txt: past a limit.*1 GB/,
  ],
  "a gzip file without end": [() => zip([BESIDE, ["b.gz", endless("text")]]), /^a!\/b.gz!\/b: past a limit.*1 GB/],
  "a tarball that is cut short": [() => tgz([BESIDE, ["b.txt", noise()]]).subarray(0, 100_000), /^a!\/b.txt: damaged/],
  "a tar with a broken header": [() => tar([BESIDE, ["b.txt", "x"]]).fill("x", 1030, 1040), /^a: damaged/],
  "a zip that is cut short": [
    () => zip([BESIDE, ["b.zip", zip([BESIDE]).subarray(0, 50)]]),
    /^a!\/b.zip: damaged.*cut short/,
  ],
  "a sparse file under another name": [
    () => tar([BESIDE, ["x", "28 GNU.sparse.name=SKILL.md\n", { type: "x" }], ["b.bin", "\0\0"]]),
    /^a!\/b.bin: unreadable.*sparse/,
  ],
  "links that multiply a file": [
    () =>
      tgz([BESIDE, ["b.txt", "a ".repeat(MB)], ...times(600, (i) => [`${i}.txt`, "", { type: "1", target: "b.txt" }])]),
    /^a!\/\d+.txt: past a limit.*1 GB/,
  ],
  "too deep": [() => nested(9), /^a(!\/n.zip){8}: past a limit.*8 deep/],
  "a long name": [() => zip([BESIDE, ["x".repeat(60_000)]]), /^a!\/x+: past a limit.*name/],
  "too many folders": [
    () => zip([...times(300, (i) => [`${i}/${"a/".repeat(400)}b`]), BESIDE]),
    /past a limit.*100,000 members/,
  ],
  "too many members, in archives in archives": [
    () => {
      const inner = zip(times(40_000, (i) => [`${i}`, "", { method: 0 }]));
      return zip([...times(5, (i) => [`${i}.zip`, inner]), BESIDE]);
    },
    /^a!\/\d.zip!\/\d+: past a limit.*100,000 members/,
  ],
  "too many findings in names": [
    () => zip(times(21_000, (i) => [`${i}.js${i < 20_900 ? "\u202e" : ""}`, i < 20_900 ? "" : HIDDEN, { method: 0 }])),
    /past a limit.*20,000 findings/,
  ],
  "names without end": [
    () => zip([BESIDE, ...times(300, (i) => [`${i}`.padEnd(60_000, "x")])]),
    /past a limit.*16 million/,
  ],
  "too many findings": [
    () => zip([...times(3000, (i) => [`${i}.js`, HIDDEN.repeat(1000)])]),
    /past a limit.*20,000 findings/,
  ],
};

for (const [name, [make, cause]] of Object.entries(CASES)) {
  it(name, () => {
    const { status, skipped, files } = json(folder({ a: make() }), ["vet", "a"], SMALL_HEAP);
    const lines = skipped.map(({ path, reason, detail }) => `${path}: ${reason} ${detail}`);
    assert.equal(status, 2);
    assert.ok(
      lines.some((line) => cause.test(line)),
      lines.slice(0, 5).join("\n"),
    );
    assert.ok(files.some(({ path }) => /^a!\/(?:beside|\d+)\.js$/.test(path)));
  });
}
