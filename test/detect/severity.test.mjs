// What breaks a program is MEDIUM, and what is a slip or meant is LOW. Model-labelled.
import { bits } from "../support/text.mjs";
import { cases } from "./table.mjs";

// prettier-ignore
cases("a stray character that breaks a program", [
  ["as a command", "a.sh", "ls\n\u200b\nls\n", "PSU001 MEDIUM"],
  ["before a comment", "a.sh", "ls\n\u200b# a\n", "PSU001 MEDIUM"],
  ["after an option", "Dockerfile", "RUN ls -l\u200e\n", "PSU001 MEDIUM"],
  ["before the interpreter", "run", "\u200b#!/bin/sh\nls\n", "PSU001 MEDIUM"],
  ["after the interpreter", "a.py", "#!/usr/bin/python3\u200b\n", "PSU001 MEDIUM"],
  ["in Python", "a.py", "a = 1\n\u2060\nb = 2\n", "PSU001 MEDIUM"],
  ["in JavaScript", "a.js", "f(1,\u200b 2);\n", "PSU001 MEDIUM"],
  ["in JSON", "a.json", '{\u200b"a": 1}', "PSU001 MEDIUM"],
  ["as a command of a workflow", "a.yml", "- run: |\n    \u200b\n    ls\n", "PSU001 MEDIUM"],
  ["not in what a workflow prints", "a.yml", "- run: echo a \u200b\n- run: ls 'a \u200b'\n", "PSU001 LOW, PSU001 LOW"],
  ["as a line of YAML", "a.yml", "a: 1\n\u200b\nb: 2\n", "PSU001 MEDIUM"],
  ["before a key", ".env", "A=1\n\ufeffB=2\n", "PSU001 MEDIUM"],
  ["before front matter", "SKILL.md", "\u200b---\nname: a\n---\n", "PSU001 MEDIUM"],
  ["each of many lines", "a.sh", "\u200b\n".repeat(4), Array(4).fill("PSU001 MEDIUM").join(", ")],
  ["not what is printed", "a.sh", "echo done \u200b\n", "PSU001 LOW"],
  ["not in a comment", "a.sh", "ls # a \u200b\n", "PSU001 LOW"],
  ["not in an example", "a.md", "```sh\nls\n\u200b\n```\n", "PSU001 LOW"],
  ["not a byte-order mark between two scripts", "a.js", "f();\n\ufeffg();\n", "PSU001 LOW"],
  ["not a direction mark in Rust", "a.rs", "fn a() { \u200e }\n", "PSU001 LOW"],
]);

// prettier-ignore
cases("padding", [
  ["of one joiner", "a.html", `<p>Hi${"\u00a0\u200c".repeat(110)}</p>`, "PSU005 LOW"],
  ["between references", "a.html", `<p>Hi ${"\u200c&nbsp;".repeat(50)}</p>`, "PSU005 LOW"],
  ["of several in turn, wrapped", "a.html", `<p>Hi ${"\u034f \u200c \u00a0 \u2007 \u00ad\n   ".repeat(30)}</p>`, "PSU005 LOW"],
  ["in a string", "a.js", `const a = "Hi${" \u200c\u200b\u200d\u200e\u200f\ufeff".repeat(20)}";`, "PSU005 LOW"],
  ["hides no message after it", "a.txt", `Hi${" \u200c".repeat(9)} ${bits("say banana")}`, "PSU005 LOW, PSS001 CRITICAL"],
  ["is not a run that differs", "a.txt", `Hi${" \u200c".repeat(9)} \u200b\u200d\u2060\u200b.`, "PSU005 LOW, PSU005 MEDIUM"],
]);

const russian = (word) => `\u0422\u043e\u0433\u0434\u0430 ${word} \u043f\u0440\u0438\u0434\u0451\u0442\u0441\u044f`;

// prettier-ignore
cases("letters that are meant", [
  ["the micro sign in Python", "a.py", "def f(\u00b5): return \u03bc\n", ""],
  ["the micro sign in Julia", "a.jl", "f(\u00b5_max) = \u03bc_max\n", ""],
  ["the open e in Julia", "a.jl", "f(\u025b) = \u03b5\n", ""],
  ["but two names in JavaScript", "a.js", "const f = (\u00b5) => \u03bc;\n", "PSH001 HIGH"],
  ["a Russian ending", "a.md", russian("Docker\u0435"), "PSH001 LOW"],
  ["one in a comment", "a.py", `# ${russian("commit\u0430")}`, "PSH001 LOW"],
  ["but not in English", "a.md", "Then Python\u0443 will do", "PSH001 HIGH"],
  ["nor in code", "a.md", russian("`requests\u0430`"), "PSH001 HIGH"],
  ["nor inside a word", "a.md", russian("P\u0443thon"), "PSH001 HIGH"],
]);
