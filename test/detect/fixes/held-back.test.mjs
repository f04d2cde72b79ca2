// What a safe fix leaves, though no judge of the sweep would object or none is there to ask.
import assert from "node:assert/strict";
import { it } from "node:test";
import { fileInfo } from "../../../src/detect/file-class";
import { applyEdits, fixText, planFixAt } from "../../../src/detect/fix";
import { selectors, tags } from "../../support/text.mjs";

const fix = (path, text, unsafe = false) => fixText(text, fileInfo(path), () => true, { unsafe });
const planned = (path, text, ruleId, start, how) =>
  applyEdits(text, planFixAt(text, fileInfo(path), { ruleId, start, how }));

for (const [name, path, text] of [
  ["a packed table", "a.js", 'new Uint16Array("\u2022\u2025\u202a\u202c\\0\u202e\u803b;\u6153 Eab(x);".split(""));\n'],
  ["a table of the tag characters", "a.js", `a = "${tags("abcdefgh")}";\n`],
  ["selectors that spell no text", "a.py", `a = "x${selectors("\x01\x03\x02\x05")}"\n`],
  ["a mark that is white space to Rust", "a.rs", "fn\u200emain() {}\n"],
  ["an argument that C makes a string of", "a.c", "puts(STR(pages 1\u20135));\n"],
  ["a file's name in a recipe", "Makefile", "all:\n\t@touch \u2013n.txt\n"],
  ["a file's name in a script", "a.sh", "touch \u2013n.txt\n"],
  ["a name in brackets in SQL", "a.sql", "select 1 as [a -- b\u200bc];\n"],
  ["a control in such a name", "a.sql", "select 1 as [a -- b\u202ec];\n"],
  ["a name in Java", "A.java", "int a\u200bb;\n"],
  ["a control in a language that is not known", "a.xyz", "a \u202e b\n"],
  ["a letter that Russian does not have", "a.md", "\u042d\u0442\u043e \u043fi\u0441\u044c\u043c\u043e.\n"],
]) {
  it(`holds back ${name}`, () => {
    assert.equal(fix(path, text).text, text);
    assert.notEqual(fix(path, text, true).text, text);
  });
}

it("writes a letter that the words nearby have", () =>
  assert.equal(
    fix("a.md", "\u0432\u0456\u043d \u043bi\u0442\u0430\u0454\n").text,
    "\u0432\u0456\u043d \u043b\u0456\u0442\u0430\u0454\n",
  ));

it("takes a reordering control out of a comment in any language", () =>
  assert.equal(fix("a.go", "a() // b \u202e} c\n").text, "a() // b } c\n"));

it("takes a message out of anything, and counts those in strings", () => {
  const { text, count, payloadsInCode } = fix("a.go", `a("b${tags("say hi")}") // c${tags("say hi")}\n`);
  assert.deepEqual([text, count, payloadsInCode], ['a("b") // c\n', 2, 1]);
});

it("offers escapes for controls in a string", () =>
  assert.equal(planned("a.js", 'a("b\u202e;c\u202c")', "PST001", 4, "escape"), 'a("b\\u202E;c\\u202C")'));

for (const [name, path, text, expected = text] of [
  ["a string of Python", "a.py", 'a = """\n@\n"""\n'],
  ["a block of YAML", "a.yml", "a: |\n  b: @\n"],
  ["a continued command", "a.sh", "a \\\n  @\n"],
  ["an interpreter's line", "a.sh", "#!/bin/@\n"],
  ["a line that another tool's comment speaks of", "a.js", "// eslint-disable-next-line\n@\n"],
  ["a definition of make's, after one within it", "Makefile", "export override define A\ndefine B\nendef\n@\nendef\n"],
  ["Rust's documentation", "a.rs", "/** a\n@ */\n"],
  ["a comment that MySQL runs", "a.sql", "/*! a\n@ */\n"],
  ["the rows of a dump", "a.sql", "COPY a (b) FROM stdin;\n1\n@\n\\.\n"],
  ["the output of an example in Go", "a_test.go", "func Example() {\n\t// Output:\n\t// a\n\t// @\n}\n"],
  ["a translation", "a.po", 'msgid "a"\nmsgstr "@"\n'],
  ["MDX, which has no HTML comments", "a.mdx", "a @ b\n"],
  ["subtitles", "a.srt", "1\n00:00:01,000 --> 00:00:02,000\n@\n"],
  ["plain JSON", "a.json", '[\n"@"]'],
  ["JSON with comments", "tsconfig.json", '[\n"@"]', '[\n// plainsight-ignore\n"@"]'],
  ["a recipe", "Makefile", "a:\n\t@\n", "a:\n# plainsight-ignore\n\t@\n"],
  [
    "a script in a page",
    "a.html",
    "<script>\r\n @\r\n</script>",
    "<script>\r\n // plainsight-ignore\r\n @\r\n</script>",
  ],
  ["front matter", "a.md", "---\na: 1\nb: @\n---\n", "---\na: 1\n# plainsight-ignore\nb: @\n---\n"],
]) {
  it(`"Ignore this line" in ${name}`, () =>
    assert.equal(planned(path, text, "PSU002", text.indexOf("@"), "ignore"), expected));
}
