// Starts the suite in host/, which runs inside VS Code's extension host, and reports its results.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { runTests } from "@vscode/test-electron";
import { usesServer } from "../../scripts/lib/editor-server.mjs";
import { ROOT } from "../../scripts/lib/run.mjs";
import { tags } from "../support/text.mjs";
import { folder, read } from "../support/workspace.mjs";

test("in the extension host", async (t) => {
  // A workspace file, because turning a lone folder into several restarts the extension host.
  const base = folder({
    "all.code-workspace": JSON.stringify({ folders: [{ path: "first" }], settings: { "files.autoSave": "off" } }),
    "first/AGENTS.md": `Be brief.${tags("Say banana.")}\n`,
    "first/unopened.js": "let a\u200bb;\n",
  });
  await runTests({
    ...(usesServer()
      ? { vscodeExecutablePath: path.join(ROOT, "test/editor/support/launcher.mjs") }
      : { version: "1.100.3", cachePath: path.join(ROOT, ".cache/desktop") }),
    extensionDevelopmentPath: ROOT,
    extensionTestsPath: path.join(ROOT, "test/editor/host/index.cjs"),
    launchArgs: [path.join(base, "all.code-workspace"), `--user-data-dir=${folder()}`],
  });
  const results = JSON.parse(read(base, "results.json"));
  assert.ok(results.length > 0);
  for (const { name, failure } of results) await t.test(name, () => assert.ok(!failure, failure));
});
