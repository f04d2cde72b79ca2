// Open documents.
const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const vscode = require("vscode");
const {
  FOUND,
  WORD,
  configure,
  diagnostics,
  edit,
  eventually,
  open,
  run,
  shows,
  tags,
  uriOf,
  write,
} = require("./tools.cjs");

module.exports = {
  async "a save shows a finding on its exact range, and the next takes it away"() {
    const document = await open("save.txt", "\u{1f600}\u{1f600} isAdmin\n");
    await edit(document, 7, 7, "\u200b");
    await document.save();
    await shows(document.uri, "PSU002 0:7-8");
    await edit(document, 7, 8, "");
    await edit(document, 0, 0, "p\u0430ssword ");
    await document.save();
    await shows(document.uri, "PSH001 0:0-8");
  },

  async "severities become errors, warnings and information"() {
    const { uri } = await open("levels.txt", `a${tags("hi")}\n${WORD}pa\uff53sword\n. \u200b .\n`);
    const { Error, Warning, Information } = vscode.DiagnosticSeverity;
    await eventually(() =>
      assert.deepEqual(
        diagnostics(uri).map(({ severity }) => severity),
        [Error, Error, Warning, Information],
      ),
    );
  },

  async "ranges are right in any encoding and line ending"() {
    const text = "\ufeff\u00e9\r\n\u{1f600} a\u200bb\r\n";
    const files = { "bom.txt": Buffer.from(text), "le.txt": Buffer.from(text, "utf16le") };
    files["be.txt"] = Buffer.from(text, "utf16le").swap16();
    files["cr.txt"] = Buffer.from(text.replaceAll("\n", ""));
    for (const [name, bytes] of Object.entries(files)) await shows((await open(name, bytes)).uri, "PSU002 1:4-5");
  },

  async "a large document is read whole, wherever its slices meet"() {
    // The slices end after 500,000 units, inside a line break, and after 1,000,000, inside an emoji.
    const text = `${"x".repeat(499_999)}\r\n${"y".repeat(499_998)}\u{1f9d1}\u200d\u{1f680}\r\n${WORD}`;
    await shows((await open("large.txt", text.replace(/;\n$/, ""))).uri, "PSU002 2:5-6");
  },

  async "a document in another encoding is scanned as the editor holds it"() {
    // In Windows-1251 the byte E0 is a Cyrillic a.
    const bytes = Buffer.from("\xef\xf0\xe8 p\xe0ssword\n", "latin1");
    await shows((await open("legacy.txt", bytes, { encoding: "windows1251" })).uri, "PSH001 0:4-12");
  },

  async "with plainsight.run on onSave, problems follow edits until the next save"() {
    await configure("run", "onSave", { languageId: "plaintext" });
    const document = await open("follow.txt", WORD + WORD);
    await shows(document.uri, FOUND, "PSU002 1:5-6");
    await edit(document, 0, 0, "one\ntwo ");
    await shows(document.uri, "PSU002 1:9-10", "PSU002 2:5-6");
    await edit(document, 13, 14, "");
    await edit(document, 0, 0, "a\u200bb ");
    // Another document is scanned after the pause that would have started a scan of this one.
    const other = await vscode.workspace.openTextDocument(write("follow.js", `\n${WORD}`));
    await shows(other.uri, "PSU002 1:5-6");
    await edit(other, 0, 0, WORD);
    await shows(other.uri, FOUND, "PSU002 2:5-6");
    await other.save();
    await shows(document.uri, "PSU002 2:5-6");
    await document.save();
    await shows(document.uri, "PSU002 0:1-2", "PSU002 2:5-6");
  },

  async "typed and pasted text is scanned without a save, and nothing is written"() {
    const document = await open("typed.txt", WORD);
    await shows(document.uri, FOUND);
    await run("default:type", { text: "p\u0430ssword\n" });
    await shows(document.uri, "PSH001 0:0-8", "PSU002 1:5-6");
    await edit(document, 1, 2, "a");
    await edit(document, 8, 8, tags("hi"));
    await shows(document.uri, "PSU004 0:8-12", "PSU002 1:5-6");
    assert.equal(fs.readFileSync(document.uri.fsPath, "utf8"), WORD);
    await run("workbench.action.files.revert");
    await shows(document.uri, FOUND);
  },

  async "an untitled document is scanned as it is typed"() {
    const document = await vscode.workspace.openTextDocument({ content: "" });
    await vscode.window.showTextDocument(document);
    await edit(document, 0, 0, WORD);
    await shows(document.uri, FOUND);
  },

  async "a file that changes under a dirty document is scanned, though the editor does not reload it"() {
    const document = await open("dirty.txt", "one\ntwo\n");
    await edit(document, 0, 0, WORD);
    await shows(document.uri, FOUND);
    write("dirty.txt", `one\ntwo${tags("hi")}\n`);
    const codes = () => diagnostics(document.uri).map(({ code }) => code);
    await eventually(() => assert.deepEqual(codes(), ["PSU002", "PSU004"]));
  },

  async "the staged side of a diff lists what the work file lacks, and only while it is shown"() {
    const git = (...args) => execFileSync("git", args, { cwd: uriOf("repository").fsPath });
    const file = write("repository/staged.txt", `${WORD}a${tags("hi")}\n`);
    git("init");
    git("add", ".");
    const document = await open(file.fsPath, WORD);
    const api = (await vscode.extensions.getExtension("vscode.git").activate()).getAPI(1);
    await eventually(async () => assert.ok(await api.openRepository(uriOf("repository"))));
    await shows(file, FOUND);
    const staged = api.toGitUri(file, "");
    await run("vscode.diff", write("repository/empty.txt", ""), staged, "staged", { preview: false });
    await shows(staged, "PSU004 1:1-5");
    await edit(document, 5, 6, "");
    await shows(staged, FOUND, "PSU004 1:1-5");
    await vscode.window.tabGroups.close(
      vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs).find(({ label }) => label === "staged"),
    );
    await shows(staged);
    await run("git.close", uriOf("repository"));
    fs.rmSync(uriOf("repository").fsPath, { recursive: true });
  },

  async "a slow scan never overwrites a newer result"() {
    const document = await open("race.txt", "p\u0430th ".repeat(300_000));
    const slow = run("plainsight.scanFile", document.uri);
    await edit(document, 0, document.getText().length, WORD);
    await document.save();
    await slow;
    await shows(document.uri, FOUND);
  },

  async "a burst of saves and Save All end in each file's last state"() {
    const documents = [];
    for (let i = 0; i < 8; i++) documents.push(await vscode.workspace.openTextDocument(write(`burst/${i}.txt`, WORD)));
    for (let round = 0; round < 5; round++) {
      await Promise.all(documents.map((document) => edit(document, 0, 0, "\n")));
      await vscode.workspace.saveAll();
    }
    for (const { uri } of documents) await shows(uri, "PSU002 5:5-6");
  },

  async "an open file that changes on disk is rescanned"() {
    const { uri } = await open("reload.txt", WORD);
    await shows(uri, FOUND);
    write("reload.txt", `\n\n${WORD}`);
    await shows(uri, "PSU002 2:5-6");
  },

  async "an open file is scanned although git ignores it"() {
    write(".gitignore", "built/\n");
    await shows((await open("built/open.js", WORD)).uri, FOUND);
  },

  async "a flood keeps the CRITICAL finding, and says what is left out"() {
    const { uri } = await open("flood.txt", `${". \u200b .\n".repeat(1500)}a${tags("hi")}\n`);
    await eventually(() => assert.equal(diagnostics(uri).length, 1000));
    assert.ok(diagnostics(uri).some(({ code }) => code === "PSU004"));
    assert.ok(diagnostics(uri).some(({ message }) => message.startsWith("502 more findings left out")));
  },

  async "minSeverity, noInlineIgnore and enable for one language apply at once"() {
    const document = await open("settings.py", `${WORD}. \u200b .\nc\u200bd # plainsight-ignore\n`);
    await shows(document.uri, FOUND, "PSU001 1:2-3");
    await configure("minSeverity", "HIGH");
    await shows(document.uri, FOUND);
    await configure("noInlineIgnore", true);
    await shows(document.uri, FOUND, "PSU002 2:1-2");
    await configure("enable", false, { languageId: "python" });
    await shows(document.uri);
    await shows((await open("settings.txt", WORD)).uri, FOUND);
  },

  async "a hover decodes and explains, and scanned text stays text"() {
    const payload = "``` [x](command:workbench.action.quit) ![i](https://example.com/i.png) <b>";
    const { uri } = await open("hover.txt", `Hello${tags(payload)}\n`);
    await eventually(() => assert.equal(diagnostics(uri).length, 1));
    const hovers = await run("vscode.executeHoverProvider", uri, new vscode.Position(0, 5));
    const parts = hovers.flatMap(({ contents }) => contents);
    const [decoded, advice] = parts.slice(parts.findIndex(({ value }) => value.includes("Text in tag characters")));
    assert.ok(decoded.value.endsWith(`\n\`\`\`\`text\n${payload}\n\`\`\`\``));
    assert.ok(!decoded.isTrusted && !decoded.supportHtml);
    assert.match(advice.value, /\(command:plainsight\.explainRule\?/);
    assert.ok(!advice.value.includes("quit"));
  },

  async "a diff view adds no problems"() {
    const provider = vscode.workspace.registerTextDocumentContentProvider("older", {
      provideTextDocumentContent: () => WORD,
    });
    const [older, newer] = [uriOf("diff.txt").with({ scheme: "older" }), write("diff.txt", `\n${WORD}`)];
    await run("vscode.diff", older, newer);
    await shows(newer, "PSU002 1:5-6");
    await shows(older);
    provider.dispose();
  },
};
