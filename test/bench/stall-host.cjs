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

async function insert(document, text) {
  const change = new vscode.WorkspaceEdit();
  change.insert(document.uri, new vscode.Position(1, 0), text);
  await vscode.workspace.applyEdit(change);
}

const problemCount = (uri) =>
  vscode.languages.getDiagnostics(uri).filter(({ source }) => source === "Plainsight").length;

/** Resolves when an action has changed the number of a file's problems. */
async function untilShown(uri, action) {
  const before = problemCount(uri);
  let listener;
  const shown = new Promise((resolve) => {
    listener = vscode.languages.onDidChangeDiagnostics(() => problemCount(uri) !== before && resolve());
  });
  await action();
  await shown;
  listener.dispose();
}

async function editingStalls(folder, results) {
  const edits = async (label, name, scanned) => {
    const document = await vscode.workspace.openTextDocument(vscode.Uri.joinPath(folder, name));
    await sleep(3000);
    results[`Typing in ${label}`] = await stalls(async () => {
      for (let key = 0; key < 10; key++) await Promise.all([insert(document, "x"), sleep(100)]);
      const paste = () => insert(document, "is\u200bAdmin ");
      await (scanned ? untilShown(document.uri, paste) : Promise.all([paste(), sleep(1500)]));
    });
    results[`Saving ${label}`] = await stalls(async () => {
      await insert(document, "x");
      await document.save();
    });
  };
  await edits("10 MB of ASCII", "ascii.txt", true);
  await edits("10 MB in several scripts", "mixed.txt", true);
  await vscode.workspace.getConfiguration("plainsight").update("enable", false);
  await edits("the same, with Plainsight off", "mixed.txt", false);
  await vscode.workspace.getConfiguration("plainsight").update("enable", undefined);
}

/**
 * From the save of a small file to its finding, and the part of that after the editor's own save, while a slow scan runs.
 * `begin` starts one and gives its end.
 */
async function saveWaits(small, begin) {
  const waits = [];
  while (waits.length < 5) {
    await insert(small, "is\u200bAdmin\n");
    let running = true;
    const { ended } = await begin();
    const over = ended.then(() => (running = false));
    await sleep(100 * (1 + waits.length));
    if (!running) throw new Error("The hostile file is scanned too quickly to be in the way");
    const began = performance.now();
    let saved;
    await untilShown(small.uri, async () => {
      await small.save();
      saved = performance.now();
    });
    const shown = performance.now();
    waits.push({ whole: shown - began, afterSave: shown - saved });
    await over;
  }
  return waits;
}

async function waitsBehind(folder) {
  // Otherwise the finding would be there before the save.
  await vscode.workspace.getConfiguration("plainsight").update("run", "onSave");
  const small = await vscode.workspace.openTextDocument(vscode.Uri.joinPath(folder, "small.js"));
  // The large documents are scanned again, now that Plainsight is back on.
  await sleep(8000);
  const hostile = vscode.Uri.joinPath(folder, "AGENTS.md");
  const text = fs.readFileSync(path.join(folder.fsPath, "../hostile.md"), "utf8");
  const waits = {
    Nothing: await saveWaits(small, async () => ({ ended: sleep(1000) })),
    "10 MB of hostile text in a scan of the folder": await saveWaits(small, async () => {
      // Other bytes each time, or the cache would answer.
      const ended = untilShown(hostile, () => fs.writeFileSync(hostile.fsPath, `${performance.now()}\n${text}`));
      // The watcher gathers changes for 300 ms.
      await sleep(400);
      return { ended: ended.then(() => untilShown(hostile, () => fs.rmSync(hostile.fsPath))) };
    }),
  };
  const document = await vscode.workspace.openTextDocument(vscode.Uri.joinPath(folder, "../hostile.md"));
  await run("plainsight.scanFile", document.uri);
  waits["10 MB of hostile text in a document"] = await saveWaits(small, async () => {
    await insert(document, "x");
    return { ended: run("plainsight.scanFile", document.uri) };
  });
  return waits;
}

/** The editor's own save of a small file, in the seconds after another program has written a large agent file. */
async function savesAfterWrite(folder) {
  const small = await vscode.workspace.openTextDocument(vscode.Uri.joinPath(folder, "small.js"));
  const text = fs.readFileSync(path.join(folder.fsPath, "../hostile.md"), "utf8");
  const large = path.join(folder.fsPath, "AGENTS.md");
  const saves = { on: [], off: [] };
  for (const state of ["off", "on", "off", "on", "off", "on"]) {
    await vscode.workspace.getConfiguration("plainsight").update("enable", state === "on");
    await sleep(2000);
    fs.writeFileSync(large, `${performance.now()}\n${text}`);
    for (let save = 0; save < 5; save++) {
      await Promise.all([insert(small, "x"), sleep(500)]);
      const began = performance.now();
      await small.save();
      saves[state].push(performance.now() - began);
    }
    fs.rmSync(large);
  }
  return saves;
}

exports.run = async () => {
  await vscode.extensions.all.find(({ packageJSON }) => packageJSON.name === "plainsight").activate();
  const [icons, large] = vscode.workspace.workspaceFolders.map(({ uri }) => uri);
  // Other extensions are still starting.
  await sleep(10_000);
  const pauses = {
    "A cold workspace scan": await stalls(async () => {
      await run("plainsight.clearCache", icons);
      await run("plainsight.scanWorkspace");
    }),
    "A warm workspace scan": await stalls(() => run("plainsight.scanWorkspace")),
  };
  // Before any large document is open, which would be scanned again at each change of the setting.
  const saves = await savesAfterWrite(large);
  await editingStalls(large, pauses);
  const waits = await waitsBehind(large);
  fs.writeFileSync(path.join(large.fsPath, "../stalls.json"), JSON.stringify({ pauses, waits, saves }));
};
