import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { workspacePath } from "../../src/system/paths";
import { fresh, MODES, openCache, stateOf } from "../support/cache.mjs";
import { HIDDEN } from "../support/text.mjs";
import { exists, folder, POSIX, scan } from "../support/workspace.mjs";

const FOLDS_CASE = exists(folder({ a: "" }), "A");

it("gives one form for every spelling, whether or not the file exists", () => {
  const root = folder({ "Src/a.js": "" });
  for (const name of ["a.js", "new/b.js"]) {
    for (const spelling of [`./Src//${name}`, `Src/x/../${name}`, path.join(root, "Src", name)])
      assert.equal(workspacePath(root, spelling), `Src/${name}`);
  }
  assert.deepEqual([workspacePath(root, root), workspacePath(root, "../elsewhere")], ["", "../elsewhere"]);
});

it("reaches the root through a link, and keeps the name of a link inside", POSIX, () => {
  const root = folder({ "docs/notes.md": "" });
  const link = path.join(folder(), "link");
  fs.symlinkSync(root, link);
  fs.symlinkSync("docs/notes.md", path.join(root, "AGENTS.md"));
  assert.deepEqual(
    ["", "AGENTS.md", "docs/new.md"].map((name) => workspacePath(root, path.join(link, name))),
    ["", "AGENTS.md", "docs/new.md"],
  );
  assert.equal(workspacePath(link, path.join(root, "AGENTS.md")), "AGENTS.md");
});

it("keeps names apart that differ in letter case", { skip: FOLDS_CASE && "this file system folds case" }, () => {
  assert.equal(workspacePath(folder({ "a.js": "", "A.js": "" }), "A.js"), "A.js");
});

for (const mode of MODES) {
  it(
    `${mode}: another letter case is the same entry`,
    { skip: !FOLDS_CASE && "this file system keeps case" },
    async () => {
      const root = folder({ "Src/Main.js": HIDDEN, ...stateOf(mode) });
      await openCache(root).set("src/MAIN.js", fresh(root, "Src/Main.js"));
      assert.deepEqual(await openCache(root).get("SRC/main.js"), fresh(root, "Src/Main.js"));
      for (const spelling of ["src/main.js", "SRC", path.join(root, "src/main.js").toUpperCase()]) {
        const { files, summary } = scan(root, [spelling]);
        assert.deepEqual([files[0].path, summary.cacheHits], ["Src/Main.js", 1]);
      }
      assert.deepEqual(await openCache(root).paths(), ["Src/Main.js"]);
    },
  );
}
