// The shortcut in front of a read must agree with the scanner.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { ROOT } from "../../scripts/lib/run.mjs";
import { isPlainFile } from "../../src/guard/check/plainly-clean";
import { scanText } from "../../src/index";
import { folder, write } from "../support/workspace.mjs";

const CODE = "export const sum = 1 + 2;\n";
const CASES = path.join(ROOT, "test/detect/cases");

test("no file with a finding is plain", () => {
  const root = folder({});
  const cases = fs.readdirSync(CASES).flatMap((it) => JSON.parse(fs.readFileSync(path.join(CASES, it), "utf8")).cases);
  let plain = 0;
  for (const { text } of cases) {
    write(root, { "a.js": text });
    if (!isPlainFile(path.join(root, "a.js"), root)) continue;
    plain++;
    assert.deepEqual(scanText(text, { path: "a.js" }).threats, [], text);
  }
  assert.ok(plain > 0 && plain < cases.length);
});

test("a name or a setting that may matter leaves the file to the scanner", () => {
  const isPlain = (name, config = "{}") => {
    const root = folder({ [name]: CODE, "plainsight.json": config });
    return isPlainFile(path.join(root, name), root);
  };
  assert.ok(isPlain("src/a.js", '{ "exclude": [] }'));
  for (const name of ["a\u202e.js", "a.md", ".claude/hooks/a.js"]) assert.ok(!isPlain(name), name);
  for (const config of ['{ "maxFileSize": 5 }', '{ "agentFiles": ["*.js"] }', "{"]) assert.ok(!isPlain("a.js", config));
});
