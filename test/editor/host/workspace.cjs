// Files that nobody has opened.
const assert = require("node:assert/strict");
const { execFileSync, execSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const vscode = require("vscode");
const {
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
  write,
} = require("./tools.cjs");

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
    const uri = write(".cursor/rules/style.mdc", WORD);
    await shows(uri, FOUND);
    write(uri.fsPath, `\n${WORD}`);
    await shows(uri, "PSU002 1:5-6");
    fs.renameSync(uriOf(".cursor").fsPath, uriOf(".claude").fsPath);
    await shows(uri);
    await shows(uriOf(".claude/rules/style.mdc"), "PSU002 1:5-6");
    fs.rmSync(uriOf(".claude").fsPath, { recursive: true });
    await shows(uriOf(".claude/rules/style.mdc"));
  },

  async "the editor hears of no entry, lock or temporary file of the cache, each of which would redraw the Explorer"() {
    const heard = [];
    const watcher = vscode.workspace.createFileSystemWatcher("**/*");
    for (const event of [watcher.onDidCreate, watcher.onDidChange]) event((uri) => heard.push(uri.path));
    await shows(write("quiet.js", WORD), FOUND);
    await eventually(() =>
      assert.match(fs.readFileSync(uriOf(".promptshield/cache.json").fsPath, "utf8"), /quiet\.js/),
    );
    fs.rmSync(uriOf("quiet.js").fsPath);
    const last = write("last.txt", "");
    await eventually(() => assert.ok(heard.includes(last.path)));
    watcher.dispose();
    assert.doesNotMatch(heard.join("\n"), /\.promptshield\/(?:cache\.|summary|pruned)/);
    const excluded = Object.keys(vscode.workspace.getConfiguration("files").get("watcherExclude"));
    assert.match(excluded.join(), /\.git\/objects/, "The editor's own defaults stay");
  },

  async "any file that another program writes is scanned, in folders made in one go too, and after mv"() {
    fs.mkdirSync(uriOf("new/deep/empty/still").fsPath, { recursive: true });
    await shows(write("new/deep/er/a.js", WORD), FOUND);
    await shows(write("new/deep/er/a.js", `\n${WORD}`), "PSU002 1:5-6");
    await shows(write("new/deep/empty/still/b.js", WORD), FOUND);
    fs.renameSync(uriOf("new").fsPath, uriOf("moved").fsPath);
    await shows(uriOf("moved/deep/er/a.js"), "PSU002 1:5-6");
    await shows(uriOf("new/deep/er/a.js"));
    await shows(write("moved/deep/er/a.js", WORD), FOUND);
    fs.rmSync(uriOf("moved/deep").fsPath, { recursive: true });
    await shows(write("moved/deep/er/a.js", `\n\n${WORD}`), "PSU002 2:5-6");
    await shows(write("moved/deep/er/a.js", WORD), FOUND);
    await shows(uriOf("moved/deep/empty/still/b.js"));
    fs.rmSync(uriOf("moved").fsPath, { recursive: true });
    await shows(uriOf("moved/deep/er/a.js"));
  },

  async "a branch switch brings problems and takes them away"() {
    const options = { cwd: path.dirname(write("switch/same.js", "\n").fsPath) };
    const git = (line) => execSync(`git -c user.name=t -c user.email=t@example.com ${line}`, options);
    ["init -b one", "add .", "commit -m one", "switch -c two"].forEach(git);
    const files = [write("switch/same.js", WORD), write("switch/only/in/two.js", WORD)];
    ["add .", "commit -m two"].forEach(git);
    for (const branch of ["two", "one", "two"]) {
      git(`switch ${branch}`);
      for (const uri of files) await shows(uri, ...(branch === "two" ? [FOUND] : []));
    }
    fs.rmSync(options.cwd, { recursive: true });
  },

  async "an import makes an agent file of a file, open or not, until it is taken out"() {
    // In an agent file, no directive silences a CRITICAL finding.
    const text = `a${tags("hi")} <!-- plainsight-ignore -->\n`;
    const [closed, { uri: opened }] = [write("notes/closed.md", text), await open("notes/open.md", text)];
    const importer = write("notes/CLAUDE.md", "See @closed.md and @open.md\n");
    for (const uri of [closed, opened]) await eventually(() => assert.equal(diagnostics(uri)[0].code, "PSU004"));
    write(importer.fsPath, "See nothing.\n");
    for (const uri of [closed, opened]) await shows(uri);
  },

  async "a finding in a file's name stays when the file is opened and edited"() {
    const uri = write("na\u200bme.txt", "\n");
    await shows(uri, "PSH004 0:0-0");
    await edit(await open(uri.fsPath, "\n"), 0, 0, WORD);
    await shows(uri, "PSH004 0:0-0", FOUND);
    await reset();
    fs.rmSync(uri.fsPath);
    await shows(uri);
  },

  async "a document that outlives its file gets no problems from a later scan"() {
    const gone = await open("outlived/gone.js", WORD);
    const stays = await open("outlived/stays.js", `let a\u200bb; // plainsight-ignore\n`);
    await shows(gone.uri, FOUND);
    fs.rmSync(gone.uri.fsPath);
    await shows(gone.uri);
    await configure("noInlineIgnore", true);
    await shows(stays.uri, FOUND);
    await run("plainsight.scanFile", gone.uri);
    assert.deepEqual(diagnostics(gone.uri), []);
    fs.rmSync(uriOf("outlived").fsPath, { recursive: true });
  },

  async "an open file has its problems again when its folder is moved away and back"() {
    const { uri } = await open("here/a.js", WORD);
    await shows(uri, FOUND);
    fs.renameSync(uriOf("here").fsPath, uriOf("there").fsPath);
    await shows(uri);
    await shows(uriOf("there/a.js"), FOUND);
    fs.renameSync(uriOf("there").fsPath, uriOf("here").fsPath);
    await shows(uri, FOUND);
    fs.rmSync(uriOf("here").fsPath, { recursive: true });
  },

  async "unsaved text keeps its problems when its file is deleted"() {
    const [document, other] = [await open("unsaved/a.js", "\n"), write("unsaved/b.js", WORD)];
    await edit(document, 0, 0, WORD);
    for (const uri of [document.uri, other]) await shows(uri, FOUND);
    fs.rmSync(uriOf("unsaved").fsPath, { recursive: true });
    await shows(other);
    await shows(document.uri, FOUND);
  },

  async "a change to the baseline applies at once"() {
    const [closed, { uri: opened }] = [write("accepted/a.js", WORD), await open("accepted/b.js", WORD)];
    for (const uri of [closed, opened]) await shows(uri, FOUND);
    const cli = path.join(__dirname, "../../../dist/cli.js");
    const env = { ...process.env, ELECTRON_RUN_AS_NODE: "1", PLAINSIGHT_CACHE: "off" };
    execFileSync(process.execPath, [cli, "baseline", "accepted"], { cwd: FIRST, env });
    for (const uri of [closed, opened]) await shows(uri);
    fs.rmSync(uriOf(".plainsight-baseline.json").fsPath);
    for (const uri of [closed, opened]) await shows(uri, FOUND);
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
