import assert from "node:assert/strict";
import { it } from "node:test";
import { scanText } from "../../src/detect/detect";
import { fileInfo } from "../../src/detect/file-class";
import { fixText } from "../../src/detect/fix";
import { findings, quietOn, withFixes } from "./verdicts.mjs";

const { finds } = withFixes({ fileInfo, fixText });

const gap = " ".repeat(200);
const pad = (text) => text.padEnd(180);

finds("PSS007 HIGH", [
  ["spaces", "a.js", `a();${gap}run();\n`, { unsafe: "a(); run();\n", payload: "run();" }],
  ["exactly a screen", "a.js", `a();${" ".repeat(150)}run();`],
  ["tabs", "a.go", `a();${"\t".repeat(38)}run()\r\n`],
  ["no-break spaces", "a.py", `x = 1${"\u00a0".repeat(150)};run()\n`],
  ["ideographic spaces", "a.js", `a();${"\u3000".repeat(75)}run();\n`],
  ["form feeds among spaces", "a.c", `a();${" \f".repeat(80)}run();\n`],
  ["two runs around an empty comment", "a.js", `a();${" ".repeat(90)}/**/${" ".repeat(90)}run();\n`],
  ["a line of its own", "a.js", `a();\n${gap}run();\n`, { unsafe: "a();\nrun();\n" }],
  ["the first line", "a.js", `${gap}run();\n`],
  ["below a comment that is as far out", "a.js", `a();\n${gap}// note\n${gap}run();\n`],
  ["after a comment", "a.js", `a();${gap}/* note */ run();\n`],
  ["blanks inside a comment", "a.js", `a(); /* note${gap}*/ run();\n`],
  ["blanks inside a string", "a.py", `x = "${gap}"; run()\n`],
  ["a command", "a.sh", `make${gap}&& ./extra\n`],
  ["an argument", "a.sh", `rm old${gap}new\n`],
  ["a key", "package.json", `{"test": "a",${gap}"postinstall": "b"}\n`],
  ["a script in a string", "package.json", `{"test": "jest${gap}; node extra.js"}\n`],
  ["a step of a workflow", "ci.yml", `- run: npm test${gap}&& ./extra\n`],
  ["an unknown language", "a.nim", `a()${gap}run("x")\n`],
  ["a script in a page", "a.html", `<script>a();${gap}run();</script>\n`],
  ["a script element", "a.html", `<p>Hi</p>${gap}<script src=x.js></script>\n`],
  ["a code block", "a.md", `~~~sh\nnpm test${gap}; ./extra\n~~~\n`],
  ["a lone CR", "a.py", "x = 1\n# a\rrun()\n", { unsafe: "x = 1\n# a\nrun()\n", payload: "run()" }],
  ["a lone CR among CRLF", "A.java", "// a\rrun();\r\n", { unsafe: "// a\r\nrun();\r\n" }],
  ["a lone CR after an empty comment", "a.py", "x = 1 #\rrun()\n"],
  ["several lone CRs", "a.js", "// a\r// b\rrun();\r// c\n"],
  ["a lone CR that only seems to end a comment", "a.sh", "# a\rcheck\n", { unsafe: "# a check\n" }],
  ["an escaped line break in Java", "A.java", "// a \\u000a run();\n", { unsafe: "// a \n run();\n" }],
  ["one after an escaped quote", "A.java", "a = '\\u0022';\n//\\u000d run();\n"],
  ["Hangul fillers", "a.js", `a();${"\u3164".repeat(80)}run();\n`],
  ["blanks of several kinds", "a.js", `a();${"\t \u00a0\u200b\v".repeat(30)}run();\n`],
  ["code in brackets alone", "a.js", `a();${gap}[][![]+[]]\n`],
  ["a handler in a tag", "a.html", `<p${gap}onclick="run()">a</p>\n`],
  ["an expression in JSX text", "a.jsx", `const a = <p>a${gap}{run()}</p>;\n`],
  ["a lone CR in YAML", "a.yml", "a: 1\n# b\rc: 2\n"],
]);

quietOn("layout", [
  ["less than a screen", "a.js", `a();${" ".repeat(149)}run();\n`],
  ["blanks at the end", "a.js", `a();${gap}\nb();${gap}`],
  ["aligned comments", "a.c", `int x;${gap}/* the count */\nint y;${gap}// more()\n`],
  ["continued macros", "a.h", `#define A(x)${gap}\\\n  b(x);${gap}\\\n  c(x)\n`],
  ["a padded table", "a.c", `${pad("{ 1,")}f(2) },\n${pad("{ 33,")}f(4) },\n`],
  ["aligned values", "a.py", `${pad("A")}= 1\n${pad("BB")}= 2\n`],
  ["a Markdown table", "a.md", `| a${gap}| b() |\n`],
  ["a table in a comment", "a.js", `/*\n * a${gap}b()\n */\n`],
  ["deep nesting", "a.json", Array.from({ length: 100 }, (_, i) => `${"  ".repeat(i)}{"a":`).join("\n")],
  ["an argument under its bracket", "a.c", `${"a".repeat(170)}(b,\n${" ".repeat(171)}c);\n`],
  ["a string of blanks", "a.js", `const pad = "${gap}".slice(0, width);\n`],
  ["empty cells", "a.tsv", `a${"\t".repeat(60)}f(x)\n`],
  ["lines that all end in CR", "a.py", "# a\rrun()\r"],
  ["a doubled CR", "a.py", "# a\r\r\nrun()\r\r\n"],
  ["a CR between comments", "a.py", "# a\r# b\n"],
  ["a comment that mentions a CR", "a.sh", "# strip \r from each line\n# s/\r//\n"],
  ["aligned comments in unknown languages", "a.f90", `a = 1${gap}! see b(c)\nb = 2${gap}; the count\n`],
  ["an escaped line break that ends no comment", "A.java", '/* \\u000a a */ b = "\\\\u000a c";\n'],
  ["a CR in a block comment", "a.c", "/* a\rb */\n"],
]);

it("reports a separator that ends a comment, in the languages where it does", () => {
  for (const path of ["a.js", "a.ts", "a.cs"]) {
    for (const end of "\u2028\u2029") assert.deepEqual(findings(path, `// a${end} run();\n`), ["PSS007 HIGH"]);
  }
  assert.deepEqual(findings("a.yml", "# a\u0085b: 1\n"), ["PSS007 HIGH"]);
  assert.deepEqual(findings("a.py", "# a\u2028run()\n"), ["PSU001 LOW"]);
  assert.deepEqual(findings("a.js", "// a\u2028// b\n"), ["PSU001 LOW"]);
});

it("keeps the code out of the summary, and in the digest", () => {
  const [one, other] = ["kiwi", "plum"].map((name) => scanText(`a();${gap}${name}();`, { path: "a.js" }).threats[0]);
  assert.doesNotMatch(one.summary, /kiwi/);
  assert.notEqual(one.digest, other.digest);
});
