// The second promise: what users stored with a release opens whole.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, it } from "node:test";
import { bundle } from "../../esbuild.mjs";
import { ROOT } from "../../scripts/lib/run.mjs";
import { assertHonest, MODES, sha256, STATE } from "../support/cache.mjs";
import { HIDDEN } from "../support/text.mjs";
import { copyOfCli, folder, json, read, scan, write } from "../support/workspace.mjs";
import { readCache } from "./format-1.mjs";
import { RELEASES } from "./releases.mjs";
import { SOURCES, TURNED_OFF } from "./stored.mjs";

const FOUND = ["AGENTS.md PSU004 CRITICAL", "lowered/d.js PSU002 LOW", "src/c.js PSU002 HIGH"];
const SCANNED = [
  ".plainsightignore",
  "AGENTS.md",
  "a.js",
  TURNED_OFF,
  "docs/b.md",
  "lowered/d.js",
  "plainsight.json",
  "src/c.js",
];

const found = ({ files }) =>
  files.flatMap(({ path, threats }) => threats.map(({ ruleId, severity }) => `${path} ${ruleId} ${severity}`));

function restore(stored, mode) {
  const artifacts = Object.entries(stored[mode].artifacts).map(([name, content]) => [
    name,
    content.base64 ? Buffer.from(content.base64, "base64") : content,
  ]);
  return write(folder({ ...SOURCES, ...stored.settings, [TURNED_OFF]: HIDDEN }), artifacts);
}

/** The clock of the day on which the fixtures were written, so that no entry is pruned for its age. */
function onTheDay(stored) {
  const { used } = JSON.parse(stored.single.artifacts[".promptshield/cache.json"]).entries["a.js"];
  return { preload: `const { now } = Date, start = now(); Date.now = () => now() - start + ${used * 1000};` };
}

/** Today's command line, taking itself to have other rules. */
function underRules(fingerprint) {
  const root = folder({ "a.js": "" });
  scan(root);
  const today = readCache(root).entries[0].rules;
  return copyOfCli((code) => code.replaceAll(today, fingerprint));
}

/** A release's own command line, if this checkout has its commit. */
async function buildRelease({ commit, stored }) {
  const source = folder();
  const archive = spawnSync("git", ["archive", commit, "src"], { cwd: ROOT, maxBuffer: 2 ** 26 });
  if (archive.status !== 0 || spawnSync("tar", ["-x"], { cwd: source, input: archive.stdout }).status !== 0) return;
  await bundle({
    entryPoints: ["cli", "worker"].map((name) => path.join(source, `src/${name}.ts`)),
    outdir: source,
    nodePaths: [path.join(ROOT, "node_modules")],
    define: { BUILD_RULES_FINGERPRINT: JSON.stringify(stored.rules), BUILD_VERSION: '"released"' },
  });
  return path.join(source, "cli.js");
}

for (const release of RELEASES) {
  const { name, stored } = release;
  const day = onTheDay(stored);
  for (const mode of MODES) {
    describe(`${name}, ${mode} mode`, () => {
      it("under the same rules every entry hits, with the result that was stored", () => {
        const root = restore(stored, mode);
        const options = { ...day, cli: underRules(stored.rules) };
        const { entries, rejected } = json(root, ["cache", "stats"], options);
        assert.deepEqual([entries, rejected], [SCANNED.length, 0]);
        const { files, summary } = scan(root, [], options);
        assert.deepEqual([summary.cacheMode, summary.cacheHits, summary.cacheMisses], [mode, SCANNED.length, 0]);
        assert.deepEqual(files, stored[mode].report);
      });

      it("under other rules every entry is read and rescanned, and the settings hold", () => {
        const root = restore(stored, mode);
        const options = { ...day, cli: underRules("0123456789ab") };
        const report = scan(root, [], options);
        assert.deepEqual([found(report), report.summary.missReasons["rules changed"]], [FOUND, SCANNED.length]);
        assert.equal(scan(root, [], options).summary.cacheHits, SCANNED.length);
        assert.equal(read(root, STATE), stored[mode].artifacts[STATE]);
      });

      it("what is written today is in the same format", () => {
        const root = restore(stored, mode);
        const listed = ({ entries }) => entries.map(({ relPath, sha256 }) => `${relPath} ${sha256}`).sort();
        const expected = () => SCANNED.map((it) => `${it} ${sha256(fs.readFileSync(path.join(root, it)))}`).sort();
        assert.deepEqual(listed(readCache(root)), expected());
        assertHonest(write(root, { "a.js": "changed\n", "src/c.js": `${HIDDEN}\n` }));
        assert.deepEqual([readCache(root).mode, listed(readCache(root))], [mode, expected()]);
      });

      it("the release itself and today's code take turns in one folder", async (t) => {
        const cli = await buildRelease(release);
        if (!cli) return t.skip("this checkout has no history; the test above covers the format");
        const root = restore(stored, mode);
        for (const options of [{}, { cli }, {}, { cli }]) {
          const report = assertHonest(root, [], options);
          const { damaged, "not signed by this user": foreign } = report.summary.missReasons;
          assert.deepEqual([found(report), report.summary.cacheMode, damaged, foreign], [FOUND, mode, 0, 0]);
          assert.deepEqual(json(root, ["cache", "verify"], options).mismatches, []);
        }
      });
    });
  }
}
