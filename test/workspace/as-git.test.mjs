// A scan covers what git would hand to someone else. Git itself is the judge.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { Workspace } from "../../src/scan/workspace";
import { HIDDEN, seeded } from "../support/text.mjs";
import { folder, GIT, plainsight, POSIX, read, remove, scan, write } from "../support/workspace.mjs";
import { flagged, git, hidden, HOME, link, repository, withoutGitOrWalk } from "./support.mjs";

const GIT_AND_POSIX = { skip: GIT.skip || POSIX.skip };

async function listed(root, options) {
  const workspace = await Workspace.open({ root, trusted: true, cacheMode: "none", warn: assert.fail });
  return (await workspace.discover(options)).files.sort();
}

/** Git lists a nested repository as one entry. */
function listedByGit(root) {
  const entries = git(root, "ls-files", "-zco", "--exclude-standard").split("\0").slice(0, -1);
  return entries
    .flatMap((entry) => {
      const inner = path.join(root, entry);
      if (!fs.statSync(inner).isDirectory()) return [entry];
      return listedByGit(inner).map((it) => path.posix.join(entry, it));
    })
    .sort();
}

it("agrees with git on generated trees, from the top, from below it and for changed paths", GIT_AND_POSIX, async () => {
  const random = seeded(5);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const names = ["a.js", "b.log", "D.LOG", "c d", "e+(f)", "\u00e9.txt", "#x", "!y", "[z]", "Icon\r", "t\t", "x.pyc"];
  const prefixes = ["", "src/", "src/out/", "src/Icon/", "out/", "out/src/", "out/src/\u0436/", "lib/", "lib/out/"];
  const files = prefixes.flatMap((prefix) => names.map((name) => prefix + name));
  // prettier-ignore
  const patterns = [
    ...names, "*", "*/", "*.log", "*.py[cod]", "[ab].*", "[!a].*", "[[:upper:]]*", "?.js", "?.txt", "??.txt", "a*s", "*.*.", "**",
    "out", "OUT", "out/", "/out", "out/*", "out/**/", "src", "src/*", "src/**", "src/*/", "src/out", "**/out/*.js", "**/src", "o*/**/a.js",
    "/a.js", "/*", "/*/", "*/a.js", "c\\ d", "a.js  ", "a.js\\ ", " a.js", "out/ ", "# a.js", "\\#x", "\\!y", "\\[z]", "[", "a.js\\", "[a/].js",
    "Icon\r\r", "Icon?", "Icon[\r]", "Icon", "a.js\r", "a.js\0b", "\0a.js", "\ufeffa.js", "\u0436", "\u0416/", "/", "",
  ];
  const ignoreFile = () =>
    Array.from({ length: pick([0, 1, 2, 3, 4]) }, () => pick(["", "", "!"]) + pick(patterns)).join(
      pick(["\n", "\r\n"]),
    );

  const root = folder(files.map((name) => [name, ""]));
  for (const top of [root, path.join(root, "lib")]) git(top, "init", "-q");
  const config = read(root, ".git/config");
  for (let round = 0; round < 36; round++) {
    const ignoreFiles = ["", "src/", "src/out/", "out/", "lib/"].map((prefix) => `${prefix}.gitignore`);
    const written = [...ignoreFiles, ".git/info/exclude", "lib/.git/info/exclude"].map((name) => [name, ignoreFile()]);
    write(root, [...written, [".git/config", `${config}[core]\nignoreCase = ${pick([false, false, true])}\n`]]);
    write(HOME, { ".config/git/ignore": ignoreFile() });
    remove(root, ".git/index");
    const tracked = files.filter((name) => !name.startsWith("lib/") && random() < 0.05);
    git(root, "update-index", "--add", "--", ...tracked);

    const context = JSON.stringify({ written, global: read(HOME, ".config/git/ignore"), tracked });
    const expected = listedByGit(root);
    const differences = (ours, gits) => [
      ours.filter((it) => !gits.includes(it)),
      gits.filter((it) => !ours.includes(it)),
    ];
    const agree = (ours, gits) =>
      assert.deepEqual({ context, odd: differences(ours, gits) }, { context, odd: [[], []] });
    agree(await listed(root), expected);
    if (round % 3 > 0) continue;
    const paths = [...files.filter((name) => !name.startsWith("out/")), "out"];
    agree(
      await listed(root, { paths }),
      expected.filter((it) => !it.endsWith(".gitignore") || it.startsWith("out/")),
    );
    const below = expected.flatMap((it) => (it.startsWith("src/") ? [it.slice(4)] : []));
    // An untracked file shows that the folder itself is not ignored.
    if (below.some((it) => !tracked.includes(`src/${it}`))) agree(await listed(path.join(root, "src")), below);
  }
  remove(HOME, ".config");
});

it("scans a tracked file whatever ignores it, also when the workspace is not trusted", GIT, () => {
  const tracked = ["a.log", "dist/deep/b.js", "node_modules/pkg/c.js"];
  const root = repository({ ...hidden(...tracked, "gone.log"), ".gitignore": "*.log\ndist\n" });
  remove(write(root, hidden("d.log", "dist/deep/e.js", "node_modules/pkg/f.js")), "gone.log");
  const { status, files, skipped, stderr } = scan(root);
  assert.deepEqual([status, files.map((it) => it.path), skipped, stderr], [1, tracked, [], ""]);
  assert.deepEqual(flagged(root, ["dist/deep", "--no-cache"]), ["dist/deep/b.js", "dist/deep/e.js"]);
  write(root, { ".git/info/exclude": "*" });
  assert.deepEqual(flagged(root, ["--untrusted"]), [...tracked, "d.log", "dist/deep/e.js"].sort());
  assert.deepEqual(flagged(write(root, { ".psignore": "dist" })), ["a.log", "node_modules/pkg/c.js"]);
});

it("finds a tracked file that the disk spells in another case", GIT, async () => {
  const root = repository({ "Dist/a.js": "", ".gitignore": "dist" });
  git(root, "config", "core.ignoreCase", "true");
  fs.renameSync(path.join(root, "Dist"), path.join(root, "DIST"));
  assert.deepEqual(await listed(write(root, { "DIST/b.js": "" })), [".gitignore", "DIST/a.js"]);
});

it("neither scans nor fixes what the user's own ignore files name, in a worktree too", GIT, () => {
  const main = repository({ "a.txt": "" });
  const tree = path.join(folder(), "tree");
  git(main, "worktree", "add", "-q", tree);
  write(main, { ".git/info/exclude": "mine.js" });
  const home = folder({ ".gitconfig": "[include]\npath = more", more: "[core]\nexcludesFile = ~/ig", ig: "*.swp" });
  for (const root of [main, tree]) {
    write(root, hidden("mine.js", "b.swp", "c.js"));
    assert.equal(plainsight(root, ["fix", "--write"], { env: { HOME: home } }).status, 0);
    assert.deepEqual(
      ["mine.js", "b.swp", "c.js"].map((name) => read(root, name) === HIDDEN),
      [true, true, false],
    );
  }
});

it("a submodule has its own rules, even in an ignored folder; an ignored clone is left out", GIT, async () => {
  const inner = repository({ "a.log": "", "built.js": "", ".gitignore": "built*" });
  const root = repository({ ".gitignore": "*.log\nvendor" });
  git(root, "submodule", "add", "-f", inner, "vendor/sub");
  git(root, "clone", "-q", inner, "vendor/clone");
  write(root, { "vendor/sub/b.log": "", "vendor/sub/built2.js": "" });
  const inSubmodule = [".gitignore", "a.log", "b.log", "built.js"].map((name) => `vendor/sub/${name}`);
  assert.deepEqual(await listed(root), [".gitignore", ".gitmodules", ...inSubmodule]);
});

it("a folder that the repository around it ignores is scanned when it is the root", GIT, async () => {
  const top = write(repository({ ".gitignore": "*" }), { "work/a.js": "" });
  assert.deepEqual(await listed(path.join(top, "work")), ["a.js"]);
});

it("obeys no .gitignore that git does not: a link, or one in UTF-16", POSIX, () => {
  const root = folder({
    ...hidden("a/x.js", "b/x.js", "c/x.js", "c/Icon/y.js"),
    patterns: "x.js\n",
    "b/.gitignore": Buffer.from("\ufeffx.js\r\n", "utf16le"),
    "c/.gitignore": "\ufeffx.js\r\nIcon\r\r\n",
  });
  assert.deepEqual(flagged(link(root, { "a/.gitignore": "../patterns" })), ["a/x.js", "b/x.js", "c/Icon/y.js"]);
});

it("fails the run if neither git nor its index says what is tracked; outside a repository it says nothing", GIT, () => {
  const files = { ...hidden("a.js", "b.log", "inner/c.log"), ".gitignore": "*.log", "inner/.gitignore": "*.log" };
  const root = repository(files);
  git(path.join(root, "inner"), "init", "-q");
  const noGit = { env: { PATH: folder() } };
  for (const [options, cause] of [
    [noGit, /git is not installed/],
    [{}, /index/],
  ]) {
    const { status, files, stderr } = scan(write(root, { ".git/index": "damaged" }), [], options);
    assert.deepEqual([status, files.length, stderr.trim().split("\n").length], [2, 1, 1]);
    assert.match(stderr, cause);
  }
  assert.equal(scan(folder({ ...files, ".git/a": "" }), [], noGit).stderr, "");
});

it("a clean file that is named needs neither git nor a walk", GIT, () => {
  const root = repository({ "docs/a.md": "# Plain words\n", "CLAUDE.md": "@docs/a.md" });
  scan(root);
  assert.equal(plainsight(root, ["scan", "docs/a.md"], withoutGitOrWalk(root)).status, 0);
  assert.equal(plainsight(root, ["scan"], withoutGitOrWalk(root)).status, 99);
});
