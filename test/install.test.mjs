// The package as others get it, outside the checkout.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { pathToFileURL } from "node:url";
import { npm, ROOT, run, which } from "../scripts/lib/run.mjs";
import { copyOfCheckout } from "./support/checkout.mjs";
import { HIDDEN } from "./support/text.mjs";
import { exists, folder, manyFiles, read } from "./support/workspace.mjs";

const USES = {
  "use.cjs": 'console.log(require("plainsight").scanText("a\\u200bb").threats[0].ruleId);',
  "use.mjs": `import { CacheManager, scanText } from "plainsight";
    await new CacheManager({ workspaceRoot: "." }).set("use.mjs", scanText(""));
    console.log((await new CacheManager({ workspaceRoot: "." }).get("use.mjs")).threats.length);`,
  "use.ts": `import { CacheManager, scanText, type CacheMode, type FilteredThreatsResult } from "plainsight";
    export const mode: CacheMode = new CacheManager({ workspaceRoot: "." }).mode;
    export const result: FilteredThreatsResult = scanText("", { path: "a" });
    // @ts-expect-error The declarations are real ones.
    scanText(1);`,
};

const TOOLS = { skip: !(which("git") && which("npm")) && "needs git and npm" };
const source = TOOLS.skip ? undefined : copyOfCheckout();

function assertWorks(specifier) {
  const project = folder({ "package.json": '{"private":true}', "hidden.js": HIDDEN, ...USES, ...manyFiles(100) });
  const here = { cwd: project, stdio: "pipe" };
  npm(["install", "--prefer-offline", specifier], here);
  const report = JSON.parse(
    npm(["exec", "--no", "--", "plainsight", "scan", "--json", "--fail-on", "never", "--threads", "1"], here),
  );
  assert.deepEqual(
    report.files.map((file) => file.path),
    ["hidden.js"],
  );
  assert.deepEqual(
    ["use.cjs", "use.mjs"].map((file) => run(process.execPath, [file], here)),
    ["PSU002\n", "0\n"],
  );
  run(
    process.execPath,
    [path.join(ROOT, "node_modules/typescript/bin/tsc"), "--noEmit", "--strict", "--module", "node16", "use.ts"],
    { cwd: project },
  );
  assert.match(read(project, "node_modules/plainsight/dist/NOTICES.txt"), /UNICODE LICENSE V3[^]*Permission is hereby/);
  assert.ok(
    exists(project, "node_modules/plainsight/dist/worker.js") && !exists(project, "node_modules/plainsight/src"),
  );
}

it("works when installed from the tarball of npm pack", TOOLS, () => {
  const target = folder();
  fs.symlinkSync(path.join(ROOT, "node_modules"), path.join(source, "node_modules"), "junction");
  npm(["pack", "--pack-destination", target], { cwd: source, stdio: "pipe" });
  assertWorks(path.join(target, fs.readdirSync(target)[0]));
});

it("works when installed from a local git URL", TOOLS, () => assertWorks(`git+${pathToFileURL(source)}`));
