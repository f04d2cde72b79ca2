// Runs the other files' tests one after another. Each exports them as { name: function }.
const fs = require("node:fs");
const path = require("node:path");
const vscode = require("vscode");
const { BASE, reset } = require("./tools.cjs");

exports.run = async () => {
  await vscode.extensions.all.find(({ packageJSON }) => packageJSON.name === "plainsight").activate();
  const results = [];
  for (const part of ["workspace", "documents", "fixes", "places"]) {
    for (const [name, test] of Object.entries(require(`./${part}.cjs`))) {
      const failure = await test().then(
        () => undefined,
        (error) => error.stack,
      );
      results.push({ name: `${part}: ${name}`, failure });
      await reset();
    }
  }
  fs.writeFileSync(path.join(BASE, "results.json"), JSON.stringify(results));
};
