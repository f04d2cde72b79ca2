// Runs the other files' tests one after another. Each exports them as { name: function }.
// HOST_TESTS is a regular expression that picks some, by `file: name`.
const fs = require("node:fs");
const path = require("node:path");
const vscode = require("vscode");
const { BASE, reset, watcherReady } = require("./tools.cjs");

/** These tests begin with the state after start. */
const FIRST_PART = "workspace.cjs";
const files = fs.readdirSync(__dirname).filter((name) => !["index.cjs", "tools.cjs"].includes(name));
const parts = [...new Set([FIRST_PART, ...files.sort()])].map((name) => path.basename(name, ".cjs"));
const wanted = new RegExp(fs.readFileSync(path.join(BASE, "filter.txt"), "utf8"), "i");

exports.run = async () => {
  await vscode.extensions.all.find(({ packageJSON }) => packageJSON.name === "plainsight").activate();
  await watcherReady();
  const results = [];
  for (const part of parts) {
    for (const [name, test] of Object.entries(require(`./${part}.cjs`))) {
      if (!wanted.test(`${part}: ${name}`)) continue;
      const began = Date.now();
      const failure = await test().then(
        () => undefined,
        (error) => error.stack,
      );
      results.push({ name: `${part}: ${name}`, failure, ms: Date.now() - began });
      await reset();
    }
  }
  fs.writeFileSync(path.join(BASE, "results.json"), JSON.stringify(results));
};
