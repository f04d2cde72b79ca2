// Several folders, virtual ones, and files outside any.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const vscode = require("vscode");
const {
  BASE,
  FIRST,
  FOUND,
  WORD,
  configure,
  edit,
  eventually,
  open,
  reset,
  run,
  shows,
  uriOf,
  write,
} = require("./tools.cjs");

const modeOf = (root) => JSON.parse(fs.readFileSync(path.join(root, ".promptshield/state.json"))).mode;

function changeFolders(...args) {
  return new Promise((resolve) => {
    const listener = vscode.workspace.onDidChangeWorkspaceFolders(() => resolve(listener.dispose()));
    assert.ok(vscode.workspace.updateWorkspaceFolders(...args));
  });
}

/** A read-only file system of one folder. */
function virtualFiles(files) {
  const contentOf = (uri) => {
    if (!(uri.path.slice(1) in files)) throw vscode.FileSystemError.FileNotFound(uri);
    return Buffer.from(files[uri.path.slice(1)]);
  };
  const { File, Directory } = vscode.FileType;
  return {
    onDidChangeFile: new vscode.EventEmitter().event,
    watch: () => new vscode.Disposable(() => undefined),
    stat: (uri) => ({
      ctime: 0,
      mtime: 0,
      ...(uri.path === "/" ? { type: Directory, size: 0 } : { type: File, size: contentOf(uri).length }),
    }),
    readDirectory: () => Object.keys(files).map((name) => [name, File]),
    readFile: contentOf,
    ...Object.fromEntries(["createDirectory", "writeFile", "delete", "rename"].map((name) => [name, assert.fail])),
  };
}

module.exports = {
  async "a folder that is added has its own configuration, cache and mode, and leaves with its problems"() {
    const second = path.join(BASE, "second");
    write("../second/plainsight.json", '{ "rules": { "PSH001": "off" } }');
    const agentFile = write("../second/AGENTS.md", `${WORD}p\u0430ssword\n`);
    await changeFolders(1, 0, { uri: vscode.Uri.file(second) });
    await shows(agentFile, FOUND);
    await shows((await open("own.txt", "p\u0430ssword\n")).uri, "PSH001 0:0-8");
    await run("plainsight.migrateToSplit", vscode.Uri.file(second));
    assert.deepEqual([modeOf(FIRST), modeOf(second)], ["single", "split"]);
    await changeFolders(1, 1);
    await shows(agentFile);
  },

  async "a file outside any folder, and an untitled one, use memory only"() {
    await shows((await open("../outside/note.txt", WORD)).uri, FOUND);
    assert.deepEqual(fs.readdirSync(path.join(BASE, "outside")), ["note.txt"]);
    const untitled = await vscode.workspace.openTextDocument({ content: WORD });
    await vscode.window.showTextDocument(untitled);
    await shows(untitled.uri, FOUND);
    await reset();
    await shows(untitled.uri);
  },

  async "a virtual folder is scanned under its own configuration"() {
    const files = {
      "AGENTS.md": `${WORD}p\u0430ssword\n`,
      "a.js": WORD,
      "plainsight.json": '{"rules":{"PSH001":"off"}}',
    };
    const provider = vscode.workspace.registerFileSystemProvider("virtual", virtualFiles(files), { isReadonly: true });
    const root = vscode.Uri.parse("virtual:/");
    await changeFolders(1, 0, { uri: root, name: "virtual" });
    await shows(vscode.Uri.joinPath(root, "AGENTS.md"), FOUND);
    await run("plainsight.scanWorkspace");
    await shows(vscode.Uri.joinPath(root, "a.js"), FOUND);
    await changeFolders(1, 1);
    await shows(vscode.Uri.joinPath(root, "a.js"));
    provider.dispose();
  },

  async "cacheMode applies at once, and a pinned mode refuses to migrate"() {
    await configure("cacheMode", "split");
    const document = await open("pinned.txt", "");
    await edit(document, 0, 0, WORD);
    await document.save();
    await eventually(() => assert.ok(fs.readdirSync(uriOf(".promptshield/cache").fsPath).length > 0));
    await run("plainsight.migrateToSplit");
    assert.equal(modeOf(FIRST), "single");
  },
};
