// Damaged artifacts, planted links and disks that refuse.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, it } from "node:test";
import {
  assertHits,
  assertHonest,
  entryFile,
  INDEX,
  LOCK,
  MODES,
  openCache,
  remember,
  sha256,
  SINGLE,
  STATE,
  stateOf,
} from "../support/cache.mjs";
import { CLEAN, HIDDEN } from "../support/text.mjs";
import {
  CLI,
  folder,
  manyFiles,
  newHome,
  POSIX,
  read,
  remove,
  scan,
  snapshot,
  unprivileged,
  verdict,
  write,
} from "../support/workspace.mjs";

const FILES = { "a.js": CLEAN, "b.js": HIDDEN };
const SHARED = [STATE, ...["pruned.json", ".gitignore", "CACHEDIR.TAG"].map((name) => `.promptshield/${name}`)];
const ARTIFACTS = { single: [SINGLE], split: [INDEX, entryFile("b.js")] };

const DAMAGE = {
  empty: (file) => fs.truncateSync(file),
  truncated: (file) => fs.truncateSync(file, fs.statSync(file).size >> 1),
  garbled: (file) => fs.writeFileSync(file, fs.readFileSync(file).reverse()),
  null: (file) => fs.writeFileSync(file, "null"),
  "the wrong shape": (file) =>
    fs.writeFileSync(file, '{"version":"plainsight-1","mode":7,"relPath":[],"entries":{"a.js":7,"b.js":null}}'),
  "the wrong version": (file) =>
    fs.writeFileSync(file, fs.readFileSync(file, "latin1").replace("plainsight-1", "plainsight-9"), "latin1"),
  "nested without end": (file) =>
    fs.writeFileSync(
      file,
      `{"version":"plainsight-1","entries":{"b.js":{"mac":"","sha256":"","results":${"[".repeat(1e5)}${"]".repeat(1e5)}}}}`,
    ),
  huge: (file) => fs.truncateSync(file, 5 * 2 ** 30),
  "a folder": (file) => (fs.rmSync(file), write(file, { "keep.txt": "mine" })),
  ...(POSIX.skip ? {} : { "a pipe": (file) => (fs.rmSync(file), execFileSync("mkfifo", [file])) }),
};

for (const mode of MODES) {
  describe(`in ${mode} mode`, () => {
    const workspace = (files = FILES) => folder({ ...files, ...stateOf(mode) });
    const expected = verdict(scan(folder(FILES), ["--no-cache"]));

    for (const [name, damage] of Object.entries(DAMAGE)) {
      it(`artifacts that are ${name} change no result, and heal`, () => {
        const root = workspace();
        scan(root);
        for (const artifacts of [ARTIFACTS[mode], SHARED]) {
          for (const artifact of artifacts) damage(path.join(root, artifact));
          const report = scan(root, ["--cache-mode", mode]);
          assert.deepEqual([verdict(report), report.stderr], [expected, ""]);
          assert.equal(report.summary.cacheHits, artifacts === SHARED ? 2 : 0);
        }
        assert.equal(JSON.parse(read(root, STATE)).mode, mode);
        assert.equal(read(root, ".promptshield/.gitignore").trim(), "*");
      });
    }

    it("PromptShield's own files are misses, and its state is shared", () => {
      const root = workspace();
      const { mtimeMs: mtime, size } = fs.statSync(path.join(root, "b.js"));
      const entry = { mtime, size, hash: sha256(HIDDEN), results: { threats: [] } };
      write(root, {
        [SINGLE]: JSON.stringify({ version: 1, entries: { "b.js": entry } }),
        [entryFile("b.js")]: JSON.stringify({ version: 1, relPath: "b.js", ...entry }),
      });
      assert.deepEqual(
        [assertHonest(root).summary.cacheHits, scan(root).summary.cacheHits, scan(root).summary.cacheMode],
        [0, 2, mode],
      );
    });

    it("a link at any artifact's path leaves its target untouched", POSIX, async () => {
      const leftover = `${SINGLE}.123`;
      for (const artifact of [
        ...SHARED,
        SINGLE,
        INDEX,
        LOCK,
        `${LOCK}.takeover`,
        leftover,
        entryFile("b.js"),
        ".promptshield/cache",
        ".promptshield",
      ]) {
        const root = workspace();
        await remember(openCache(root), root, "b.js");
        const target = folder({
          file: "precious",
          [path.basename(entryFile("b.js"))]: "precious",
          "cache.json": "precious",
        });
        const before = snapshot(target);
        const isFolder = /(?:cache|shield)$/.test(artifact);
        const cache = openCache(root, { mode, now: () => Date.now() + 120_000 });
        const other = mode === "single" ? "split" : "single";
        for (const act of [
          () => remember(cache, root, "a.js", "b.js"),
          () => cache.prune(),
          () => cache.clear(),
          () => cache.switchMode(other),
        ]) {
          remove(root, artifact);
          fs.mkdirSync(path.dirname(path.join(root, artifact)), { recursive: true });
          fs.symlinkSync(isFolder ? target : path.join(target, "file"), path.join(root, artifact));
          await act().catch((error) =>
            assert.ok(artifact === ".promptshield" && /symbolic link/.test(error.message), error),
          );
          assert.deepEqual(snapshot(target), before, `${artifact}: ${act}`);
        }
      }
    });

    it("nothing is read through a link", POSIX, async () => {
      for (const artifact of [
        ".promptshield",
        ...(mode === "single" ? [SINGLE] : [".promptshield/cache", entryFile("b.js")]),
      ]) {
        const root = workspace();
        await remember(openCache(root), root, "b.js");
        fs.renameSync(path.join(root, artifact), path.join(root, "moved"));
        fs.symlinkSync(path.join(root, "moved"), path.join(root, artifact));
        assert.equal(await openCache(root, { mode }).get("b.js"), null, artifact);
      }
    });

    it("a read-only workspace gives one warning", POSIX, () => {
      const root = folder(FILES);
      fs.chmodSync(root, 0o555);
      const report = scan(root, ["--cache-mode", mode], unprivileged());
      fs.chmodSync(root, 0o755);
      assert.deepEqual(verdict(report), expected);
      assert.match(report.stderr, /^plainsight: The cache cannot be written.*EACCES.*\n$/);
    });

    it("a disk that takes only part of a write leaves the old entries whole", POSIX, () => {
      const root = workspace();
      scan(root);
      write(root, { ...manyFiles(100), "c.js": HIDDEN.repeat(50) });
      const full = spawnSync("sh", ["-c", 'ulimit -f 2 && exec "$@"', "sh", process.execPath, CLI, "scan", "--json"], {
        cwd: root,
        encoding: "utf8",
      });
      assert.match(full.stderr, /^plainsight: The cache cannot be written.*(ENOSPC|EFBIG)/);
      // On a slow machine, an early checkpoint is small enough to be written too.
      assert.equal(scan(root, Object.keys(FILES)).summary.cacheHits, 2);
      const healed = assertHonest(root);
      assert.deepEqual(verdict({ status: full.status, ...JSON.parse(full.stdout) }), verdict(healed));
      assert.equal(healed.summary.missReasons.damaged, 0);
    });

    for (const code of ["EPERM", "EBUSY"]) {
      it(`a rename refused with ${code} is retried`, async (t) => {
        const root = workspace();
        const cache = openCache(root);
        const refuse = (name) => {
          const renames = t.mock.method(fs, name);
          for (const call of [0, 1])
            renames.mock.mockImplementationOnce(() => {
              throw Object.assign(new Error(code), { code });
            }, call);
          return renames.mock;
        };
        await remember(cache, root, "a.js");
        const refused = [refuse("rename"), refuse("renameSync")];
        await remember(cache, root, "b.js");
        assert.deepEqual(
          refused.map((it) => it.callCount()),
          [3, 3],
        );
        await assertHits(root, ["a.js", "b.js"]);
      });
    }
  });
}

describe("the key", () => {
  const keyIn = ({ HOME }) =>
    path.join(
      HOME,
      Object.keys(snapshot(HOME)).find((name) => name.endsWith("cache.key")),
    );

  it("is made once, private, outside the workspace, and differs between users", POSIX, () => {
    const [root, env] = [folder(FILES), newHome()];
    scan(root, [], { env });
    assert.equal(fs.statSync(keyIn(env)).mode & 0o777, 0o600);
    assert.equal(scan(root, [], { env }).summary.cacheHits, 2);
    assert.equal(scan(root, [], { env: newHome() }).summary.missReasons["not signed by this user"], 2);
  });

  it("is replaced if it is missing, damaged or readable by others", POSIX, () => {
    const [root, env] = [folder(FILES), newHome()];
    scan(root, [], { env });
    const key = keyIn(env);
    for (const damage of [
      fs.rmSync,
      DAMAGE.empty,
      DAMAGE.truncated,
      DAMAGE["a folder"],
      (file) => fs.chmodSync(file, 0o644),
    ]) {
      damage(key);
      assert.deepEqual(
        [assertHonest(root, [], { env }).summary.cacheHits, scan(root, [], { env }).summary.cacheHits],
        [0, 2],
      );
    }
  });

  it("cannot be made in a read-only home, which costs only the cache", POSIX, () => {
    const [root, env] = [folder(FILES), newHome()];
    fs.chmodSync(root, 0o777);
    fs.chmodSync(env.HOME, 0o555);
    assert.match(assertHonest(root, [], { env, ...unprivileged() }).stderr, /^plainsight: .*key cannot be stored.*\n$/);
  });
});
