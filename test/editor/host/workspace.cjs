// Files that nobody has opened.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const vscode = require("vscode");
const { FOUND, WORD, configure, diagnostics, eventually, run, shows, uriOf, write } = require("./tools.cjs");

module.exports = {
  async "start-up scans agent files, and only those"() {
    await shows(uriOf("AGENTS.md"), "PSU004 0:9-31");
    await shows(uriOf("unopened.js"));
  },

  async "every command of the manifest exists"() {
    const { packageJSON } = vscode.extensions.all.find((it) => it.packageJSON.name === "plainsight");
    const registered = await vscode.commands.getCommands();
    for (const { command } of packageJSON.contributes.commands) assert.ok(registered.includes(command), command);
  },

  async "an agent file that another program writes is scanned, rescanned and forgotten"() {
    // The editor's file watcher takes a moment to start, and says nothing of what came before.
    const uri = await eventually(() => {
      const written = uriOf(".cursor/rules/style.mdc");
      if (!fs.existsSync(written.fsPath) || Date.now() - fs.statSync(written.fsPath).mtimeMs > 2000)
        write(written.fsPath, WORD);
      assert.equal(diagnostics(written).length, 1);
      return written;
    });
    write(uri.fsPath, `\n${WORD}`);
    await shows(uri, "PSU002 1:5-6");
    fs.renameSync(uriOf(".cursor").fsPath, uriOf(".claude").fsPath);
    await shows(uri);
    await shows(uriOf(".claude/rules/style.mdc"), "PSU002 1:5-6");
    fs.rmSync(uriOf(".claude").fsPath, { recursive: true });
    await shows(uriOf(".claude/rules/style.mdc"));
  },

  async "an agent file that cannot be checked says so"() {
    const uri = write("GEMINI.md", Buffer.from([0xff, 0xfe, 0, 0, 0x41, 0, 0, 0]));
    await eventually(() => assert.match(diagnostics(uri)[0].message, /^Not checked.*unsupported encoding/));
    fs.rmSync(uri.fsPath);
    await shows(uri);
  },

  async "scanOnStartup applies at once"() {
    await configure("scanOnStartup", "all");
    await shows(uriOf("unopened.js"), FOUND);
  },

  async "Scan Workspace obeys .gitignore, and follows a change to an ignore file"() {
    write(".gitignore", "built/\n");
    const [built, source] = [write("built/out.js", WORD), write("src/in.js", WORD)];
    await run("plainsight.scanWorkspace");
    await shows(source, FOUND);
    await shows(built);
    write(".plainsightignore", "src/\n");
    await shows(source);
    fs.rmSync(uriOf(".plainsightignore").fsPath);
    await shows(source, FOUND);
  },

  async "plainsight.json applies at once, and a mistake in it is a problem"() {
    const severity = () => diagnostics(uriOf("unopened.js"))[0]?.severity;
    const config = write("plainsight.json", '{ "rules": { "PSU002": "MEDIUM" },\n"exclud": [] }');
    await eventually(() => assert.equal(severity(), vscode.DiagnosticSeverity.Warning));
    await eventually(() => assert.match(diagnostics(config)[0].message, /unknown key "exclud"/));
    assert.equal(diagnostics(config)[0].range.start.line, 1);
    fs.rmSync(config.fsPath);
    await eventually(() => assert.equal(severity(), vscode.DiagnosticSeverity.Error));
    await shows(config);
  },

  async "a file renamed in the editor takes its problems along"() {
    const change = new vscode.WorkspaceEdit();
    change.renameFile(uriOf("src/in.js"), uriOf("src/moved.js"));
    assert.ok(await vscode.workspace.applyEdit(change));
    await shows(uriOf("src/in.js"));
    await shows(uriOf("src/moved.js"), FOUND);
  },

  async "turning the extension off takes all problems away, and on brings them back"() {
    await configure("enable", false);
    await shows(uriOf("AGENTS.md"));
    await shows(uriOf("unopened.js"));
    await configure("enable", true);
    await shows(uriOf("AGENTS.md"), "PSU004 0:9-31");
  },
};
