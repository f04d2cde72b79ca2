// A workspace that sets an encoding which its files do not have.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const { WORD, configure, edit, open, run, shows, tags } = require("./tools.cjs");

/** Read as Windows-1252, the name has a soft hyphen in it. */
const TEXT = `Mar\u00eda\n\u00e9 a${tags("hi")} b\n`;

module.exports = {
  async "Windows-1252 hides nothing, before an edit or after"() {
    await configure("files.encoding", "windows1252");
    const document = await open("misread.txt", TEXT);
    assert.equal(document.encoding, "windows1252");
    await shows(document.uri, "PSU004 1:4-12");
    await edit(document, 0, 0, WORD);
    await shows(document.uri, "PSU002 0:5-6", "PSU004 2:4-12");
    await edit(document, 0, WORD.length, "");
    await shows(document.uri, "PSU004 1:4-12");
    await configure("minSeverity", "MEDIUM");
    await edit(document, 0, 0, `${WORD}\n`);
    await shows(document.uri, "PSU002 0:5-6", "PSU004 3:4-12");
  },

  async "reopening in the right encoding moves the findings"() {
    const document = await open("reopened.txt", TEXT, { encoding: "windows1252" });
    await shows(document.uri, "PSU004 1:4-12");
    await open("reopened.txt", TEXT, { encoding: "utf8" });
    await shows(document.uri, "PSU004 1:3-7");
  },

  async "UTF-16 hides nothing"() {
    const document = await open("wide.txt", TEXT, { encoding: "utf16le" });
    assert.equal(document.encoding, "utf16le");
    await shows(document.uri, "PSU004 0:5-10");
  },

  async "a file outside any folder is judged by its bytes too"() {
    await shows((await open("../elsewhere/a.txt", TEXT, { encoding: "windows1252" })).uri, "PSU004 1:4-12");
  },

  async "no fix touches a misread document"() {
    const document = await open("unfixed.txt", TEXT, { encoding: "windows1252" });
    await run("plainsight.fixFile");
    assert.ok(!document.isDirty);
    assert.equal(fs.readFileSync(document.uri.fsPath, "utf8"), TEXT);
  },
};
