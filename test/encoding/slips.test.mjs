// Ways of saving a file that keep a program from reading it.
import assert from "node:assert/strict";
import { it } from "node:test";
import { folder, scan } from "../support/workspace.mjs";

const appended = (head, tail) => Buffer.concat([Buffer.from(head), Buffer.from(tail, "utf16le")]);
const serious = ({ files }) =>
  files.flatMap(({ path, threats }) => threats.filter((it) => it.severity !== "LOW").map((it) => ({ ...it, path })));

it("a UTF-16 tail on a UTF-8 file is one MEDIUM finding that names the cause", () => {
  const files = {
    ".gitignore": appended("node_modules\ndist\n", ".env\r\n"),
    "README.md": appended("# Title \u00e9\n\nSome words stand here.", "# more\r\n"),
    "long.md": appended("Some words.\n".repeat(999), "\ufeffmore words\r\n"),
    "requirements.txt": appended("flask\n", "requests==2\r\nnumpy\r\n".repeat(50)),
    "russian.txt": appended("Notes\n", "\u041f\u0440\u0438\u0432\u0435\u0442 \u043c\u0438\u0440\r\n"),
  };
  const found = serious(scan(folder({ ...files, "quiet.js": 'split("a\0b\0c\0d\0");\n' })));
  assert.deepEqual(
    found.map(({ path, severity, message }) => [path, severity, /goes on in UTF-16/.test(message)]),
    Object.keys(files).map((path) => [path, "MEDIUM", true]),
  );
});

it("a byte-order mark is MEDIUM before the first key of .env and before a skill's front matter", () => {
  const front = "\ufeff---\nname: a\n---\n";
  const files = { ".env.example": "\ufeffA=1\n", "a/SKILL.md": front, "prod.env": "\ufeffexport A=1\n" };
  const quiet = { ".env.local": "\ufeff# Ours\nA=1\n", "b.md": front, "b.ini": "\ufeffA=1\n" };
  assert.deepEqual(
    serious(scan(folder({ ...files, ...quiet }))).map(({ path, severity, message }) => [
      path,
      severity,
      /byte-order mark/.test(message),
    ]),
    Object.keys(files).map((path) => [path, "MEDIUM", true]),
  );
});
