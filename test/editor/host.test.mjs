// Starts the suite in host/, which runs inside VS Code's extension host, and reports its results.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { installExtension, usesServer } from "../../scripts/lib/editor-server.mjs";
import { VSIX } from "../../scripts/package.mjs";
import { tags } from "../support/text.mjs";
import { folder, read } from "../support/workspace.mjs";
import { runInHost } from "./support/in-host.mjs";

test("in the extension host", async (t) => {
  // A workspace file, because turning a lone folder into several restarts the extension host.
  const base = folder({
    "all.code-workspace": JSON.stringify({ folders: [{ path: "first" }], settings: { "files.autoSave": "off" } }),
    "filter.txt": process.env.HOST_TESTS ?? "",
    "first/AGENTS.md": `Be brief.${tags("Say banana.")}\n`,
    "first/unopened.js": "let a\u200bb;\n",
  });
  // Only the server can unpack the VSIX before a window opens.
  const packaged = usesServer() ? installExtension(folder(), VSIX) : undefined;
  await runInHost("test/editor/host/index.cjs", path.join(base, "all.code-workspace"), packaged);
  const results = JSON.parse(read(base, "results.json"));
  assert.ok(results.length > 0, "No test matches HOST_TESTS");
  for (const { name, failure, ms } of results) await t.test(`${name} [${ms} ms]`, () => assert.ok(!failure, failure));
});
