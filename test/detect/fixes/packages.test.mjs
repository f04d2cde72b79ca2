// `fix --write` on real packages that hold invisible characters on purpose. Compilers say whether anything changed.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { before, describe, it } from "node:test";
import { installPackages } from "../../../scripts/lib/install.mjs";
import { which } from "../../../scripts/lib/run.mjs";
import { folder, json, read } from "../../support/workspace.mjs";
import { byEsbuild, byJson, byPython, ESBUILD, PYTHON } from "./judges.mjs";

const PACKAGES = [
  "iconv-lite@0.7.3",
  "json5@2.2.3",
  // Its packed table has direction controls in a string.
  "entities@4.5.0",
  "yaml@2.8.1",
  "@types/vscode@1.100.0",
  "cldr-numbers-full@48.2.0",
  // Only for the Python in it.
  "node-gyp@11.2.0",
];
const NAMES = PACKAGES.map((spec) => /^.[^@]*/.exec(spec)[0]);
/** All but the locales that are written from right to left, and two more. */
const LEFT_OUT = /cldr-numbers-full[\\/]main[\\/](?!(?:ar|fa|he|ur|ps|ckb|fr|de-CH)\b)/;

describe("real packages", { skip: !which("npm") && "needs npm" }, () => {
  let installed, safe, unsafe;
  function fixedCopy(...flags) {
    const root = folder();
    for (const name of NAMES)
      fs.cpSync(path.join(installed, name), path.join(root, name), {
        recursive: true,
        filter: (it) => !LEFT_OUT.test(it),
      });
    const { files, heldBack } = json(root, ["fix", "--write", "--no-cache", ...flags]);
    return { root, heldBack, changed: files.map((file) => file.path) };
  }
  before(() => {
    installed = installPackages("fixes", ["--legacy-peer-deps", ...PACKAGES]);
    [safe, unsafe] = [fixedCopy(), fixedCopy("--unsafe")];
  });

  /** Of the files that a fix changed, those whose meaning changed too. The others still have their bytes. */
  function broken({ root, changed }, pattern, judge) {
    const names = changed.filter((name) => pattern.test(name));
    const [old, fixed] = [installed, root].map((base) => judge(names.map((name) => read(base, name))));
    return names.filter((_, i) => old[i] !== undefined && old[i] !== fixed[i]);
  }

  it("only the files that the summary names have changed, and fixes were held back", () => {
    for (const name of fs.readdirSync(safe.root, { recursive: true }).map((it) => it.replaceAll("\\", "/"))) {
      if (safe.changed.includes(name) || !fs.statSync(path.join(safe.root, name)).isFile()) continue;
      assert.ok(fs.readFileSync(path.join(safe.root, name)).equals(fs.readFileSync(path.join(installed, name))), name);
    }
    assert.ok(safe.heldBack.length > 0);
  });

  it("esbuild's output is the same, which it is not after the unsafe fixes", ESBUILD, () => {
    const both = (run) => [
      ...broken(run, /\.[cm]?js$/, (sources) => byEsbuild(sources, "js")),
      ...broken(run, /\.[cm]?ts$/, (sources) => byEsbuild(sources, "ts")),
    ];
    assert.deepEqual(both(safe), []);
    assert.notDeepEqual(both(unsafe), []);
  });

  it("JSON has the same values", () => assert.deepEqual(broken(safe, /\.json$/, byJson), []));

  it("Python has the same syntax tree, with a stray character put into each comment", PYTHON, () => {
    const sources = path.join(installed, "node-gyp/gyp/pylib/gyp");
    const names = fs.readdirSync(sources).filter((name) => name.endsWith(".py"));
    // Some of these stand in strings, which must keep them.
    const texts = names.map((name) => read(sources, name).replace(/# [A-Za-z]{2}(?=[a-z])/g, "$&\u200b"));
    const root = folder(names.map((name, i) => [name, texts[i]]));
    assert.ok(json(root, ["fix", "--write", "--no-cache"]).summary.fixes > 1000);
    const meanings = byPython(texts);
    assert.ok(!meanings.includes(undefined));
    const after = byPython(names.map((name) => read(root, name)));
    assert.deepEqual(
      names.filter((_, i) => after[i] !== meanings[i]),
      [],
    );
  });
});
