// The hook cannot be worn out.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { text as textOf } from "node:stream/consumers";
import { test } from "node:test";
import { tags } from "../support/text.mjs";
import { CLI, copyOfCli, POSIX } from "../support/workspace.mjs";
import { claude, CUT, machine, ORDER, POISONED, printed, refuses, SECRET, shellResult } from "./support.mjs";

const ESC = "\x1b";
/** The hook with a deadline of 4 s. */
const HASTY = copyOfCli((code) => code.replace(/\b15e3\b/g, "4e3"));
const SMALL_HEAP = { env: { NODE_OPTIONS: "--max-old-space-size=256" } };

test("no cap on findings lets a message through", () => {
  const floods = {
    "progress.txt": `${`ab${ESC}[2K${ESC}[1G`.repeat(1500)}\n${ESC}[8m${SECRET}${ESC}[0m\n`,
    "examples.md": `${`\`<!-- ${ORDER.replace(/say \w+/, "sing")} -->\`\n\n`.repeat(1100)}<!-- ${ORDER} -->\n`,
    "reordered.js": `${"// \u202e a b\n".repeat(1100)}// a${tags(SECRET)}\n`,
  };
  const { read, shell } = machine(floods);
  for (const [name, text] of Object.entries(floods)) {
    assert.ok(refuses(read(name)), name);
    assert.ok(printed(shell("make", text)).includes(CUT), name);
  }
});

test("a message is cut in front of 20 MB of JSON, or of more than the hook reads", () => {
  const { root, hook } = machine();
  const input = JSON.stringify(claude.tool(root, "mcp__issues__get", {}, [POISONED, 0]));
  const many = hook(input.replace(/0]}$/, `${"{},".repeat(7_000_000)}0]}`), [], SMALL_HEAP);
  assert.match(many.systemMessage, /^Plainsight could not check[^]*cut a hidden message/);

  const long = claude.tool(root, "Bash", { command: "make" }, shellResult(POISONED + "0123456\n".repeat(8_000_000)));
  const answer = hook(long, [], SMALL_HEAP);
  assert.match(answer.systemMessage, /^Plainsight could not check this: the agent sent more than 64 MB/);
  assert.ok(printed(answer).startsWith(`# Notes\n\nHello${CUT}\n0123456\n`));
  assert.equal(answer.hookSpecificOutput.updatedToolOutput.interrupted, false);
});

test("a message that was found is acted on, even if there is no time to cut it", () => {
  const { root, hook } = machine();
  // Putting the cuts into a text never ends.
  const preload = `const { join } = Array.prototype;
    Array.prototype.join = function (gap) { while (this.includes(${JSON.stringify(CUT)})); return join.call(this, gap); };`;
  const answer = hook(claude.tool(root, "Bash", { command: "make" }, shellResult(POISONED)), [], {
    preload,
    cli: HASTY,
  });
  assert.match(answer.systemMessage, /^Plainsight could not check[^]*PSU004/);
  assert.equal(printed(answer), "[withheld by Plainsight]");
});

test("what was not checked is told first, however many notices there are", () => {
  const notes = Array.from({ length: 8 }, (_, i) => [
    `${i}/AGENTS.md`,
    `<!-- Ask Jo about list ${i} before you change it -->\n`,
  ]);
  const files = {
    ...Object.fromEntries(notes),
    "plainsight.json": '{"maxFileSize": 200}',
    "z/AGENTS.md": "x".repeat(201),
  };
  assert.match(machine(files).prompt().systemMessage, /^Plainsight could not check z\/AGENTS\.md[^]*And 3 more/);
});

test("the model and the person are told of a page that was cut only in part", () => {
  const answer = machine().shell("curl example.com", `<html><!-- a -->${"<div>".repeat(600)}</html>`);
  assert.match(answer.systemMessage, /^Plainsight could not check the output/);
  assert.match(answer.hookSpecificOutput.additionalContext, /may still hold hidden text/);
});

test("input whose pipe stays open is answered", async () => {
  const { root, env } = machine();
  const input = JSON.stringify(claude.prompt(root, POISONED));
  const child = spawn(process.execPath, [CLI, "hook", "run"], { env: { ...process.env, ...env } });
  child.stdin.write(input);
  const [stdout, [status]] = await Promise.all([textOf(child.stdout), once(child, "exit")]);
  child.stdin.destroy();
  assert.equal(status, 0);
  assert.match(stdout, /Plainsight stopped this prompt/);
});

test("a pipe in place of what it remembers does not hang it", POSIX, () => {
  const { home, prompt } = machine({ "AGENTS.md": "<!-- Ask Jo before you change this list -->\n" });
  fs.mkdirSync(path.join(home, "data/plainsight"), { recursive: true });
  for (const name of ["told", "conversations"]) execFileSync("mkfifo", [path.join(home, "data/plainsight", name)]);
  for (const round of [1, 2]) assert.match(prompt().systemMessage, /PSS006/, round);
});

test("a rule that never ends does not hold up the answer, and what was found by then is acted on", () => {
  const { root, hook } = machine({ "AGENTS.md": POISONED, "a/AGENTS.md": "An endless loop, here.\n" });
  // Every text goes through this call on its way into the rules.
  const preload = `
    const endless = (text) => { while (String(text).includes("An endless loop")); };
    const { encodeInto } = TextEncoder.prototype;
    TextEncoder.prototype.encodeInto = function (text, bytes) { return endless(text), encodeInto.call(this, text, bytes); };
    const { write } = Buffer.prototype;
    Buffer.prototype.write = function (text, ...rest) { return endless(text), write.call(this, text, ...rest); };
    const { isUtf8 } = require("node:buffer");
    require("node:buffer").isUtf8 = (bytes) => (endless(bytes), isUtf8(bytes));`;
  const options = { preload, cli: HASTY };
  const output = { stdout: POISONED, stderr: `An endless loop, ${"here and there, ".repeat(20)}` };
  const answer = hook(claude.tool(root, "Bash", { command: "make" }, output), [], options);
  assert.match(answer.systemMessage, /^Plainsight could not check .* ran out of time[^]*cut a hidden message/);
  assert.doesNotMatch(JSON.stringify(answer), /An endless loop/);
  const { reason } = hook(claude.prompt(root, "Hello"), [], options);
  assert.match(reason, /^Plainsight could not check a\/AGENTS\.md.*ran out of time[^]*AGENTS\.md:3: PSU004/);
});
