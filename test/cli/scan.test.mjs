// The scan command: its arguments, its cache and its ways to end.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { ROOT } from "../../scripts/lib/run.mjs";
import { RULE_IDS } from "../../src/detect/catalog";
import { MODES, openCache, STATE, stateOf } from "../support/cache.mjs";
import { CLEAN, HIDDEN } from "../support/text.mjs";
import {
  CLI,
  eventually,
  exists,
  folder,
  json,
  manyFiles,
  places,
  plainsight,
  POSIX,
  read,
  scan,
  settle,
  slowFiles,
  start,
  verdict,
} from "../support/workspace.mjs";

const FILES = { "a.js": CLEAN, "src/b.js": HIDDEN };

it("wrong usage and missing files give 2, and name the cause", () => {
  const root = folder(FILES);
  const mistakes = [
    [["scan", "gone.js", "src"], /gone\.js could not be checked: missing/],
    [["scan", "--fail-on", "severe"], /LOW, MEDIUM, HIGH, CRITICAL or never/],
    [["scan", "--shard", "3/2"], /I from 1 to N/],
    [["scan", "--format", "xml"], /text, json, sarif, github/],
    [["scan", "--json", "--format", "sarif"], /cannot go with/],
    [["scan", "--root", "nowhere"], /nowhere is not a folder/],
    [["scan", "--nope"], /--nope/],
    [["rules", "PSX1"], /no rule PSX1/],
    [["cache", "migrate", "both"], /single, split/],
    [[], /Usage/],
  ];
  for (const [args, pattern] of mistakes) {
    const { status, stderr } = plainsight(root, args);
    assert.equal(status, 2, args.join(" "));
    assert.match(stderr, pattern);
  }
  assert.deepEqual([plainsight(root, ["--help"]).status, plainsight(root, ["scan", "a.js"]).status], [0, 0]);
});

it("finds the root upward, and reports paths from there", () => {
  for (const marker of ["plainsight.json", ".git/HEAD"]) {
    const root = folder({ ...FILES, [marker]: "" });
    assert.deepEqual(places(scan(path.join(root, "src"), ["b.js", ".", "../a.js"])), ["src/b.js:1:8 PSU002"]);
    assert.ok(exists(root, STATE) && !exists(root, "src/.promptshield"));
  }
  assert.deepEqual(places(scan(folder(), ["--root", folder(FILES), "src"])), ["src/b.js:1:8 PSU002"]);
});

it("scans a file outside the root without caching it", () => {
  const [root, file] = [folder(), path.join(folder(FILES), "src/b.js")];
  assert.deepEqual([scan(root, [file]).status, scan(root, [file]).summary.cacheMisses], [1, 1]);
});

it("counts the workspace even to scan one file, and advises on standard error", () => {
  assert.equal(scan(folder({ ...FILES, ...manyFiles(1600) }), ["a.js"]).summary.cacheMode, "split");
  const root = folder({ ...FILES, ...stateOf("split") });
  assert.match(scan(root).stderr, /has 2 files.*plainsight cache migrate single\n$/);
  assert.equal(scan(root, ["--cache-mode", "split"]).stderr, "");
});

it("obeys the cache's flags and variables", () => {
  const root = folder(FILES);
  for (const [args, env] of [[["--no-cache"]], [["--cache-mode", "none"]], [[], { PLAINSIGHT_CACHE: "off" }]])
    assert.equal(scan(root, args, { env }).summary.cacheMode, "none");
  const env = { PLAINSIGHT_CACHE_DIR: folder() };
  const hits = (where) => scan(where, [], { env }).summary.cacheHits;
  assert.deepEqual([hits(root), hits(root), hits(folder(FILES))], [0, 2, 0]);
  assert.deepEqual([fs.readdirSync(env.PLAINSIGHT_CACHE_DIR).length, exists(root, ".promptshield")], [2, false]);

  assert.equal(scan(root, ["--force-full-scan"]).summary.cacheMisses, 2);
  assert.deepEqual([scan(root).summary.cacheHits, scan(root, ["--force-full-scan"]).summary.cacheHits], [2, 0]);
  assert.equal(scan(root, ["--cache-mode", "split"]).summary.cacheMode, "split");
  assert.equal(JSON.parse(read(root, STATE)).mode, "single");
});

for (const mode of MODES) {
  it(`${mode}: cached, fresh and parallel scans agree on every case`, async () => {
    const cases = fs
      .readdirSync(path.join(ROOT, "test/detect/cases"))
      .flatMap((name) => JSON.parse(read(ROOT, `test/detect/cases/${name}`)).cases);
    const files = cases.map(({ text, path: name }, i) => [`case-${i}/${name}`, text]);
    const root = folder({
      ...Object.fromEntries(files),
      ...manyFiles(600),
      "logo.png": Buffer.alloc(99),
      ...stateOf(mode),
    });
    await settle();
    const expected = scan(root, ["--no-cache", "--threads", "0"]);
    assert.ok(expected.files.length > 10);
    for (const args of [["--no-cache", "--threads", "3"], ["--threads", "2"], [], ["--force-full-scan"], []])
      assert.deepEqual(verdict(scan(root, args)), verdict(expected), args.join(" "));
    assert.equal(scan(root).summary.cacheMisses, 0);
  });
}

it("worker threads take a share, and one that dies loses no file", () => {
  const root = folder(Object.keys(manyFiles(600)).map((name) => [name, HIDDEN]));
  const died = JSON.stringify(path.join(folder(), "died"));
  // The main thread stands still at its first file until the worker has died at its fortieth.
  const preload = `const fs = require("fs"), { openSync } = fs, { isMainThread } = require("worker_threads");
    let opened = 0;
    fs.openSync = (file, ...rest) => {
      if (String(file).startsWith("./") && isMainThread) while (!fs.existsSync(${died}));
      else if (String(file).startsWith("./") && ++opened === 40) fs.mkdirSync(${died}), process.exit(1);
      return openSync(file, ...rest);
    };`;
  const { files, summary } = scan(root, ["--no-cache", "--threads", "1"], { preload });
  assert.deepEqual([files.length, summary.files, fs.existsSync(JSON.parse(died))], [600, 600, true]);
});

it("shards are disjoint, complete and stable", () => {
  const names = Object.keys(manyFiles(90));
  const root = folder(names.map((name) => [name, HIDDEN]));
  const shard = (i, ...args) => scan(root, ["--shard", `${i}/3`, ...args]).files.map((file) => file.path);
  const shards = [1, 2, 3].map((i) => shard(i));
  assert.deepEqual(shards.flat().sort(), names.toSorted());
  assert.ok(shards.every(({ length }) => length >= 20));
  assert.deepEqual(
    shard(2, ...names.slice(40)),
    shards[1].filter((name) => names.indexOf(name) >= 40),
  );
});

for (const [signal, ending] of [
  ["SIGINT", 130],
  ["SIGKILL", "SIGKILL"],
]) {
  it(`a scan that ${signal} ends keeps its work`, POSIX, async () => {
    const root = folder([...slowFiles(300), ...Object.entries(stateOf("split"))]);
    const running = start([CLI, "scan", "--threads", "0"], { cwd: root });
    const saved = () =>
      openCache(root)
        .paths()
        .then(({ length }) => length);
    await eventually(async () => (await saved()) > 0);
    running.child.kill(signal);
    assert.deepEqual([await running.ended, running.output], [ending, ""]);
    if (signal === "SIGINT")
      assert.match(running.errors, new RegExp(`^plainsight: Interrupted after ${await saved()} file.*\n$`));
    const [kept] = await openCache(root).paths();
    assert.equal(scan(root, [kept]).summary.cacheHits, 1);
  });
}

it("a closed pipe ends it quietly, with the verdict's exit code", async () => {
  const running = start([CLI, "scan"], {
    cwd: folder(Object.keys(manyFiles(20)).map((name) => [name, HIDDEN.repeat(500)])),
  });
  running.child.stdout.once("data", () => running.child.stdout.destroy());
  assert.deepEqual([await running.ended, running.errors], [1, ""]);
});

it("shows progress and colour on a terminal only", { skip: process.platform !== "linux" && "needs script(1)" }, () => {
  const root = folder([...slowFiles(40), ["a.js", HIDDEN]]);
  const command = `"${process.execPath}" "${CLI}" scan --no-cache`;
  const onTerminal = (env) =>
    spawnSync("script", ["-qec", command, "/dev/null"], {
      cwd: root,
      encoding: "utf8",
      env: { ...process.env, TERM: "xterm", ...env },
    }).stdout;
  assert.match(onTerminal(), /Scanning \d+ of 41 files[^]*\[31mHIGH/);
  assert.doesNotMatch(onTerminal({ NO_COLOR: "1" }), /\[\d+m/);
  const piped = plainsight(root, ["scan", "--no-cache"]);
  assert.deepEqual([piped.stderr, piped.stdout.includes("\x1b")], ["", false]);
});

it("lists and explains the rules", () => {
  const root = folder();
  assert.equal(plainsight(root, ["rules"]).stdout.trim().split("\n").length, RULE_IDS.length);
  assert.match(plainsight(root, ["rules", "psu004"]).stdout, /^PSU004 {2}CRITICAL[^]*Why:/);
  assert.equal(json(root, ["rules", "PSH001"]).category, "HOMOGLYPH");
});
