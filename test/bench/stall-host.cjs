const fs = require("node:fs");
const path = require("node:path");
const { monitorEventLoopDelay } = require("node:perf_hooks");
const { setTimeout: sleep } = require("node:timers/promises");
const vscode = require("vscode");

const run = vscode.commands.executeCommand;

/** The longest that the host's event loop stood still, for each of five runs. */
async function stalls(work) {
  const longest = [];
  for (let round = 0; round < 5; round++) {
    const delays = monitorEventLoopDelay({ resolution: 1 });
    delays.enable();
    await sleep(20);
    await work();
    await sleep(1000);
    delays.disable();
    longest.push(delays.max / 1e6);
  }
  return longest;
}

exports.run = async () => {
  await vscode.extensions.all.find(({ packageJSON }) => packageJSON.name === "plainsight").activate();
  const [icons, large] = vscode.workspace.workspaceFolders.map(({ uri }) => uri);
  // Other extensions are still starting.
  await sleep(10_000);
  const results = {
    "A cold workspace scan": await stalls(async () => {
      await run("plainsight.clearCache", icons);
      await run("plainsight.scanWorkspace");
    }),
    "A warm workspace scan": await stalls(() => run("plainsight.scanWorkspace")),
  };
  const saving = async (name) => {
    const document = await vscode.workspace.openTextDocument(vscode.Uri.joinPath(large, name));
    await sleep(2000);
    return stalls(async () => {
      const change = new vscode.WorkspaceEdit();
      change.insert(document.uri, new vscode.Position(1, 0), "x");
      await vscode.workspace.applyEdit(change);
      await document.save();
    });
  };
  results["Saving 10 MB of ASCII"] = await saving("ascii.txt");
  results["Saving 10 MB in several scripts"] = await saving("mixed.txt");
  await vscode.workspace.getConfiguration("plainsight").update("enable", false);
  results["The same, with Plainsight off"] = await saving("mixed.txt");
  fs.writeFileSync(path.join(large.fsPath, "../stalls.json"), JSON.stringify(results));
};
