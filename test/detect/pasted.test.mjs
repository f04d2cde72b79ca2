import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, it } from "node:test";
import { which } from "../../scripts/lib/run.mjs";
import { fileInfo } from "../../src/detect/file-class";
import { fixText } from "../../src/detect/fix";
import { CLI, folder, POSIX, read } from "../support/workspace.mjs";
import { findings, quietOn, withFixes } from "./verdicts.mjs";

const { finds, fixed } = withFixes({ fileInfo, fixText });

const fence = (language, code) => `~~~${language}\n${code}\n~~~\n`;

finds("PSU008 MEDIUM", [
  ["YAML indentation", "a.yml", "a:\n\u00a0\u00a0b: 1\n", { unsafe: "a:\n  b: 1\n" }],
  ["after a colon, where it does not parse", "a.yml", "a:\u00a01\nb: 2\n", { safe: "a: 1\nb: 2\n" }],
  ["after a colon, where it makes a string", "a.yml", "a:\n  b:\u00a01\n", { unsafe: "a:\n  b: 1\n" }],
  ["in a script in Python", "a.yml", "- run: |\n    a =\u00a01\n  shell: python\n"],
  ["after a dash", "a.yml", "a:\n  -\u00a0b\n", { unsafe: "a:\n  - b\n" }],
  ["at the start of a value", "a.yml", "a: \u00a0b\n", { unsafe: "a:  b\n" }],
  ["after a truth value", "a.yml", "a: true\u00a0\n", { unsafe: "a: true \n" }],
  ["in a workflow's step", "a.yml", "- run: npm\u00a0test\n", { unsafe: "- run: npm test\n" }],
  ["in a workflow's script", "a.yml", "- run: |\n    ls |\u00a0sort\n", { unsafe: "- run: |\n    ls | sort\n" }],
  ["in a list of commands", "a.yml", "script:\r\n  - ls\r\n  - npm\u00a0test\r\n"],
  ["in a package's script", "package.json", '{"scripts": {"a": "b \\"c\\"", "d": "npm\u00a0test"}}'],
  ["in a flow sequence", "a.yml", "a: [b,\u00a0c]\n", { unsafe: "a: [b, c]\n" }],
  ["after #!", "a.py", "#!/usr/bin/env\u00a0python\n", { unsafe: "#!/usr/bin/env python\n" }],
  ["front matter", "SKILL.md", "---\nname:\u00a0a\nb: c\n---\n", { safe: "---\nname: a\nb: c\n---\n" }],
  ["before a command", "a.sh", "ls |\u00a0sort\n", { safe: "ls | sort\n" }],
  ["after a command", "run", "#!/bin/sh\nls\u202f-l\n", { safe: "#!/bin/sh\nls -l\n" }],
  ["in an argument", "a.sh", "cd My\u00a0Files\n", { unsafe: "cd My Files\n" }],
  ["in an array", "a.sh", "a=(\n  My\u00a0Files\n)\n"],
  ["on a continued line", "a.sh", "cd \\\n  My\u00a0Files\n"],
  ["in an assignment", "a.sh", "A=b\u00a0c\n"],
  ["a Dockerfile", "Dockerfile", "FROM\u00a0node\n", { unsafe: "FROM node\n" }],
  ["Python", "a.py", "if a:\n\u00a0 \u00a0 b()\n", { safe: "if a:\n    b()\n" }],
  ["a wide space that indents Python", "a.py", "if a:\n\u3000b()\n"],
  ["JSON", "a.json", '{"a":\u20031}', { safe: '{"a": 1}' }],
  ["Ruby, where it is a letter", "a.rb", "a\u00a0b = 1\n"],
  ["a style sheet", "a.css", "a {\u00a0color: red }"],
  ["a tag", "a.html", '<a\u00a0href="b">c</a>'],
  ["settings", ".env", "A\u00a0=b\n"],
]);
finds("PSU008 LOW", [
  ["JavaScript, which accepts it", "a.js", "a ||\u00a0b;", { safe: "a || b;" }],
  ["a code block", "a.md", fence("sh", "npm\u00a0test"), { safe: fence("sh", "npm test") }],
]);

finds("PSH002 MEDIUM", [
  ["the Greek question mark", "a.c", "int a = 1\u037e\n", { unsafe: "int a = 1;\n" }],
  ["the click letter", "a.js", "if (a\u01c3= b) c();", { unsafe: "if (a!= b) c();" }],
  ["a doubled sign", "a.js", "a(); \u2215\u2215 b\n", { safe: "a(); // b\n" }],
  ["a minus sign", "a.py", "a = b \u2212 1\n", { safe: "a = b - 1\n" }],
  ["a dash that may be two hyphens", "a.c", "i\u2013;\n"],
  ["a full-width comma", "a.py", "f(a\uff0cb)\n", { safe: "f(a,b)\n" }],
  [
    "quotes, with what is between them",
    "a.py",
    "f(\u201c3\u20135\u00a0km # a\u201d)\n",
    { safe: 'f("3\u20135\u00a0km # a")\n' },
  ],
  ["single quotes around an apostrophe", "a.js", "f(\u2018it\u2019s\u2019);\n", { safe: "f('it\u2019s');\n" }],
  ["quotes around an ASCII apostrophe", "a.py", "f(\u201cit's\u201d)\n", { unsafe: 'f("it\'s")\n' }],
  ["only the closing quote", "a.py", 'f("a\u201d)\n', { unsafe: 'f("a")\n' }],
  ["the same in a shell", "a.sh", 'cd "a\u201d\nls\n', { unsafe: 'cd "a"\nls\n' }],
  ["JSON", "a.json", '{"a": \u201cb\u201d}', { safe: '{"a": "b"}' }],
  ["a shell's value", "a.sh", "A=\u201cb c\u201d\n", { unsafe: 'A="b c"\n' }],
  ["all that is printed", "a.sh", "echo \u201ca b\u201d > c\n"],
  ["two dashes", "a.sh", "npm i \u2013\u2013save\n", { unsafe: "npm i --save\n" }],
  ["a hyphen and a dash", "a.sh", "npm i -\u2013save\n", { unsafe: "npm i --save\n" }],
  ["one dash before a letter", "a.sh", "ls \u2013l\n", { unsafe: "ls -l\n" }],
  ["one dash before a long option", "a.sh", "npm i \u2014save-dev\n", { unsafe: "npm i --save-dev\n" }],
  ["one dash before a word", "a.sh", "find . \u2013name a\n"],
  ["a dash in a command's name", "a.sh", "apt\u2013get update\n", { unsafe: "apt-get update\n" }],
  ["a recipe", "Makefile", "a:\n\tcc \u2013c a.c\n", { unsafe: "a:\n\tcc -c a.c\n" }],
  ["a YAML value", "a.yml", "version: \u201c3.8\u201d\n", { unsafe: 'version: "3.8"\n' }],
  ["a YAML list", "a.yml", "a:\n  \u2013 b\n", { unsafe: "a:\n  - b\n" }],
  ["a YAML colon", "a.yml", "port\uff1a80\n", { unsafe: "port: 80\n" }],
  ["settings", ".env", "A=\u201cb\u201d\n", { unsafe: 'A="b"\n' }],
  ["an attribute", "a.html", "<a href=\u201cb\u201d>c</a>", { unsafe: '<a href="b">c</a>' }],
]);
finds("PSH002 LOW", [
  ["a code block", "a.md", fence("sh", "ls \u2013l"), { safe: fence("sh", "ls -l") }],
  [
    "a code block in a list",
    "a.md",
    "- Run:\n\n  ```console\n  $ ls \u2013l\n  ```\n",
    { safe: "- Run:\n\n  ```console\n  $ ls -l\n  ```\n" },
  ],
  ["a code block without a language", "a.md", fence("", "npm i \u2013\u2013save")],
  ["PowerShell, which accepts it", "a.ps1", "Get-Item \u2013Path a\n"],
]);

quietOn("typography", [
  ["a value in a file that cannot be lexed", "a.rb", "a('\u201d', '\"')\nb = %w(\n"],
  ["prose", "a.md", "\u201cTen\u00a0km\u201d \u2013 or `so` \u2014more\n"],
  ["strings and comments", "a.go", '// \u201ca\u201d \u2013 b\u00a0c\nvar a = "\u201ca\u201d \u2013 b\u00a0c"\n'],
  ["JSX text", "a.jsx", "const a = <p>\u201cTen\u00a0km\u201d \u2013 it\u2019s far</p>;"],
  ["a page", "a.html", '<p title="\u201ca\u201d">\u201cTen\u00a0km\u201d \u2013 far</p>'],
  [
    "YAML values and keys",
    "a.yml",
    "a: \u201cTen\u00a0km\u201d \u2013 far\nPrix\u00a0HT\u00a0: 1\nb: \u00a0\nc: |\n  \u00a0\u2013 d\ne: \u6ce8\u610f\uff1a\u597d\n",
  ],
  [
    "what a script prints",
    "a.sh",
    "echo Done\u00a0! It\u2019s \u201cgood\u201d \u2013 3\u20135 files\ncat <<E\n\u201ca\u201d \u2013b\nE\n",
  ],
  ["a value in a script", "a.sh", "NBSP=\u00a0\nPAGES=3\u20135\n"],
  ["a format", "a.py", 'f"{a:\u00a0>9} {b:%H\u00a0h \u2013 %M}"\n'],
  ["a message of the preprocessor", "a.c", "#error \u201ca\u201d \u2013 b\n"],
  ["operators", "a.jl", "a = b \u2212 c \u2217 d\u2032\n"],
  ["a letter among its own", "a.py", "\u1438\u14c2 = Hawai\u02bbi\n"],
  ["the keys of a table", "a.js", 'a = { \u02c6: "circ", \u01c3: 1 };'],
  ["a character", "a.el", "(insert ?\u201c ?\\\u201d)\n"],
  ["a drawn tree", "a.md", fence("sh", "\u2502\u00a0\u00a0 \u2514\u2500\u2500 a")],
  ["a byte-order mark without an interpreter", "a.rs", "\ufeff#![no_std]\n"],
]);

const step = (...lines) => `jobs:\n  a:\n    steps:\n      - run: ls\n${lines.map((it) => `      ${it}\n`).join("")}`;
const DASHED = "    // Sort first \u2014long lists";
quietOn("a script that is not for a shell", [
  ["github-script", "a.yml", step("- uses: actions/github-script@v8", "  with:", "    script: |", `  ${DASHED}`)],
  ["an action that is named last", "a.yml", step("- with:", "    script: |", `  ${DASHED}`, "  uses: a/b@v1")],
  ["a shell that is named first", "a.yml", step("- shell: node {0}", "  run: |", DASHED)],
  ["a shell that is named last", "a.yml", step("- run: |", DASHED, "  shell: unheard-of {0}")],
  ["a default", "a.yml", `defaults:\n  run:\n    shell: node {0}\n${step("- run: |", DASHED)}`],
  ["a wrapped value", "a.yml", "note: first line\n  Attention:\u00a0second\n  -\u00a0third\n"],
]);
finds("PSH002 MEDIUM", [
  ["beside a step with another shell", "a.yml", step("- run: ls \u2013l", "- shell: node {0}", "  run: a()")],
  ["after a step with another shell", "a.yml", step("- shell: node {0}", "  run: a()", "- run: ls \u2013l")],
  ["in bash by its path", "a.yml", step("- run: ls \u2013l", "  shell: /bin/bash -e {0}")],
  ["in github-script", "a.yml", step("- uses: actions/github-script@v8", "  with:", "    script: a(\u201cb\u201d)")],
]);

describe("real programs as judges", () => {
  for (const [name, command, text] of [
    ["a.sh", ["sh", "-e"], "echo a |\u00a0sort\nif\u00a0true; then :; fi\n"],
    ["a.py", ["python3"], "if 1:\n\u00a0\u00a0print(\u201ca \u2013 b\u201d\uff0c\u2018c\u2019)\n"],
    ["a.js", [process.execPath], "console.log\uff08\u201ca\u201d\uff09\u037e\n"],
  ]) {
    const skip = command[0] !== process.execPath && (POSIX.skip || (!which(command[0]) && `needs ${command[0]}`));
    it(`${name} fails before its safe fixes, and works after`, { skip }, () => {
      const status = (content) =>
        spawnSync(command[0], [...command.slice(1), name], { cwd: folder({ [name]: content }) }).status;
      assert.notEqual(status(text), 0);
      assert.equal(status(fixed(name, text)), 0);
    });
  }
});

describe("a byte-order mark before #!", () => {
  const script = "#!/bin/sh\necho a\n";

  it("is found", () => assert.deepEqual(findings("a.sh", `\ufeff${script}`), ["PSU008 MEDIUM"]));

  it("is dropped by the fix, but not from UTF-16 or where PowerShell needs it", () => {
    const kept = {
      "b.sh": Buffer.from(`\ufeff${script}`, "utf16le"),
      "c.ps1": Buffer.from("\ufeff#!/bin/pwsh\n'\u00e9'\n"),
    };
    const root = folder({ "a.sh": `\ufeff${script}`, ...kept });
    spawnSync(process.execPath, [CLI, "fix", "--write"], { cwd: root });
    assert.equal(read(root, "a.sh"), script);
    for (const [name, bytes] of Object.entries(kept)) assert.deepEqual(fs.readFileSync(path.join(root, name)), bytes);
  });
});
