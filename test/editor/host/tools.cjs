const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { setTimeout: sleep } = require("node:timers/promises");
const vscode = require("vscode");

const FIRST = vscode.workspace.workspaceFolders[0].uri.fsPath;
const BASE = path.dirname(FIRST);
/** A line with one finding, and that finding as `shows` takes it. */
const WORD = "let a\u200bb;\n";
const FOUND = "PSU002 0:5-6";
const run = vscode.commands.executeCommand;
const uriOf = (name) => vscode.Uri.file(path.resolve(FIRST, name));
const tags = (text) => String.fromCodePoint(...Array.from(text, (it) => 0xe0000 + it.charCodeAt(0)));
const changedSettings = [];

async function eventually(check) {
  for (const until = Date.now() + 30_000; ; await sleep(25)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > until) throw error;
    }
  }
}

function write(name, content) {
  const uri = uriOf(name);
  fs.mkdirSync(path.dirname(uri.fsPath), { recursive: true });
  fs.writeFileSync(uri.fsPath, content);
  return uri;
}

async function open(name, content, options) {
  const document = await vscode.workspace.openTextDocument(write(name, content), options);
  await vscode.window.showTextDocument(document);
  return document;
}

/** Replaces the text between two offsets. */
async function edit(document, start, end, text) {
  const change = new vscode.WorkspaceEdit();
  change.replace(document.uri, new vscode.Range(document.positionAt(start), document.positionAt(end)), text);
  assert.ok(await vscode.workspace.applyEdit(change));
}

const diagnostics = (uri) => vscode.languages.getDiagnostics(uri).filter(({ source }) => source === "Plainsight");

/** Waits until a file's problems are these, each as `RULE line:start-end` counted from 0. */
const shows = (uri, ...expected) =>
  eventually(() =>
    assert.deepEqual(
      diagnostics(uri).map(
        ({ code, range: { start, end } }) => `${code} ${start.line}:${start.character}-${end.character}`,
      ),
      expected,
    ),
  );

/** The editor's file watcher takes a moment to start, and says nothing of what came before. */
async function watcherReady() {
  const watcher = vscode.workspace.createFileSystemWatcher("**/probe");
  let heard = false;
  watcher.onDidChange(() => (heard = true));
  for (; !heard; await sleep(200)) write("probe", "");
  watcher.dispose();
}

/** @param key One of Plainsight's settings, or the full name of another. */
async function configure(key, value, scope) {
  const update = (to) =>
    vscode.workspace
      .getConfiguration(key.includes(".") ? undefined : "plainsight", scope)
      .update(key, to, vscode.ConfigurationTarget.Workspace, scope !== undefined);
  changedSettings.push(() => update(undefined));
  await update(value);
}

async function reset() {
  for (const undo of changedSettings.splice(0)) await undo();
  for (let tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs).length; tabs > 0; tabs--)
    await run("workbench.action.revertAndCloseActiveEditor");
}

module.exports = {
  BASE,
  FIRST,
  FOUND,
  WORD,
  configure,
  diagnostics,
  edit,
  eventually,
  open,
  reset,
  run,
  shows,
  tags,
  uriOf,
  watcherReady,
  write,
};
