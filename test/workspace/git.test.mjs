// Running git in a repository whose configuration names commands. Each of them only leaves a mark.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { commitOf, git as safeGit } from "../../src/sources/git/git";
import { CLI, exists, folder, GIT, POSIX, scan, write } from "../support/workspace.mjs";
import { git, hidden, repository } from "./support.mjs";

const GIT_AND_POSIX = { skip: GIT.skip || POSIX.skip };

function script(root, name, body) {
  fs.chmodSync(path.join(write(root, { [name]: `#!/bin/sh\n${body}\n` }), name), 0o755);
  return path.join(root, name);
}

it("runs nothing that a repository's configuration names", GIT_AND_POSIX, async () => {
  const tools = folder();
  const mark = script(tools, "post-index-change", `touch "${tools}/ran"`);
  const settings = ["core.fsmonitor", "filter.a.b.clean", "filter.c.process", "diff.external", "diff.d.textconv"];
  for (const [key, value] of [...settings.map((it) => [it, mark]), ["core.hooksPath", tools]]) {
    const attributes = "a filter=a.b diff=d\nb filter=c";
    const root = repository({ a: "1", b: "1", c: "1", ".gitattributes": attributes, ".gitignore": "b" });
    git(root, "config", key, value);
    write(root, { a: "2", b: "2" });
    fs.utimesSync(path.join(root, "c"), 1, 1);
    for (const args of [["diff"], ["diff-index", "-p", "HEAD"], ["ls-files", "-m"]])
      assert.match(String(await safeGit(root, args)), /\ba\b/);
    assert.deepEqual([key, scan(root).stderr, exists(tools, "ran")], [key, "", false]);

    try {
      git(root, "diff");
    } catch {
      // The mark is no filter process.
    }
    assert.ok(exists(tools, "ran"), `plain git obeys ${key}`);
    fs.rmSync(path.join(tools, "ran"));
  }
});

it("runs no git that the workspace ships", GIT_AND_POSIX, () => {
  const root = repository({ ...hidden("a.log"), ".gitignore": "*.log" });
  for (const name of ["git", "bin/git", "node_modules/.bin/git"]) script(root, name, `: > "${root}/ran"`);
  const PATH = ["", ".", `${root}/bin`, `${root}/node_modules/.bin`, process.env.PATH].join(":");
  assert.deepEqual([scan(root, [], { env: { PATH } }).status, exists(root, "ran")], [1, false]);
});

it("takes a ref for a name, never for an option", GIT, async () => {
  const root = repository({ a: "" });
  git(root, "tag", "-am", "Release", "v1");
  const head = git(root, "rev-parse", "HEAD").trim();
  for (const ref of ["HEAD", "v1", ":/First"]) assert.equal(await commitOf(root, ref), head);
  for (const ref of ["--output=ran", "--all", "", "HEAD\nHEAD", "HEAD:a", "HEAD..HEAD"])
    assert.equal(await commitOf(root, ref), undefined);
});

it(
  "in a pre-commit hook, reads the index that is being committed, and a nested repository's own",
  GIT_AND_POSIX,
  () => {
    const main = repository({ "sub/a.js": "" });
    const tree = path.join(folder(), "tree");
    git(main, "worktree", "add", "-q", tree);
    const report = path.join(folder(), "report.json");
    script(main, ".git/hooks/pre-commit", `"${process.execPath}" "${CLI}" scan --root sub --json > "${report}" 2>&1`);
    for (const root of [main, tree]) {
      write(root, { ...hidden("sub/named.log", "sub/other.log", "sub/inner/b.log"), ".gitignore": "*.log" });
      repository({}, write(path.join(root, "sub/inner"), { ".gitignore": "*.log" }));
      git(root, "add", "-f", "sub/named.log", "sub/other.log");
      assert.throws(() => git(root, "commit", "-m", "Second", "sub/named.log"));
      assert.deepEqual(
        JSON.parse(fs.readFileSync(report, "utf8")).files.map((it) => it.path),
        ["inner/b.log", "named.log"],
      );
    }
  },
);
