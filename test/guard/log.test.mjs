import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { logFolder, PAGE_SIZE } from "../../src/guard/log/files";
import { readLog } from "../../src/guard/log/read";
import { logRun } from "../../src/guard/log/write";
import { tags } from "../support/text.mjs";
import { CLI, folder, POSIX, read, remove, write } from "../support/workspace.mjs";
import { claude, machine, MARK, POISONED, SECRET } from "./support.mjs";

/** A machine whose log is also the one that this process uses. */
function here(files) {
  const computer = machine(files);
  for (const [name, value] of Object.entries(computer.env)) if (value) process.env[name] = value;
  return computer;
}

const entriesOf = ({ cli }) => JSON.parse(cli(["hook", "log", "--json"]).stdout).entries;
const pages = () => fs.readdirSync(logFolder()).filter((name) => name.endsWith(".jsonl"));

test("it lists what was stopped, and holds no hidden text, prompt or argument", () => {
  const odd = `odd${tags(SECRET)}.md`;
  const computer = here({ "notes.md": POISONED, [odd]: POISONED });
  assert.match(computer.cli(["hook", "log"]).stdout, /nothing so far/);
  computer.prompt("Hello");
  assert.deepEqual(entriesOf(computer), []);

  computer.read("notes.md");
  computer.read(odd);
  computer.prompt(`My private plan${tags(SECRET)}`);
  computer.shell("curl -H 'Token: private' https://example.com/?key=private", `<p>Hi<!-- ${SECRET} --></p>`);
  // The odd name is a finding too.
  const entries = entriesOf(computer).filter(({ rule }) => rule !== "PSH004");
  assert.deepEqual(
    entries.map(({ agent, workspace, outcome }) => [agent, workspace, outcome]),
    ["refused", "refused", "refused", "cut"].map((outcome) => ["claude", computer.root, outcome]),
  );
  assert.match(computer.cli(["hook", "log"]).stdout, /^[\d-]+ [\d:]+ +Claude Code +refused +PSU004 +notes\.md /m);
  assert.doesNotMatch(read(logFolder(), "1.jsonl"), new RegExp(`private|${MARK}|\udb40|\\\\udb40|U\\+E0`, "i"));
  if (!POSIX.skip) assert.equal(fs.statSync(path.join(logFolder(), "1.jsonl")).mode & 0o777, 0o600);
});

test("50 hooks at once lose no entry, also as they fill a page", async () => {
  const names = Array.from({ length: 50 }, (_, i) => `${i}.md`);
  const { root } = here(Object.fromEntries(names.map((name) => [name, POISONED])));
  write(logFolder(), { "1.jsonl": "x".repeat(PAGE_SIZE - 2000) });
  // Input from a file is there however busy the machine is.
  const run = (name) => {
    const input = path.join(folder({ input: JSON.stringify(claude.read(root, name)) }), "input");
    return new Promise((resolve) =>
      spawn(process.execPath, [CLI, "hook", "run", "--user"], { stdio: [fs.openSync(input), "ignore", "ignore"] }).on(
        "close",
        resolve,
      ),
    );
  };
  await Promise.all(names.map(run));
  const sources = readLog().map(({ source }) => path.basename(source));
  assert.deepEqual(sources.sort(), names.sort());
});

test("it stays within its cap, and keeps the newest", () => {
  const { root } = here();
  const run = { agent: "claude", user: false, workspace: root };
  for (let i = 0; i < 3000; i++) logRun(run, [{ outcome: "cut", source: `${i} ${"x".repeat(1000)}` }]);
  const size = pages().reduce((sum, name) => sum + fs.statSync(path.join(logFolder(), name)).size, 0);
  assert.ok(size > PAGE_SIZE && size < 2.01 * PAGE_SIZE, String(size));
  const numbers = readLog().map(({ source }) => parseInt(source));
  assert.deepEqual(
    numbers,
    numbers.map((_, i) => 3000 - numbers.length + i),
  );

  const many = Array.from({ length: 5000 }, (_, i) => ({ outcome: "cut", source: String(i) }));
  logRun({ ...run, agent: "codex" }, [...many, { outcome: "unchecked", source: "the rest" }]);
  const last = readLog().filter(({ agent }) => agent === "codex");
  assert.deepEqual([last.length, last[0].outcome], [20, "unchecked"]);
});

test("a fault in it changes no answer", POSIX, () => {
  const computer = here({ "notes.md": POISONED, victim: "Mine\n" });
  const answer = computer.read("notes.md");
  const page = path.join(logFolder(), "1.jsonl");
  const faults = [
    () => spawnSync("mkfifo", [page]),
    () => fs.symlinkSync(path.join(computer.root, "victim"), page),
    () => fs.mkdirSync(page),
    () => fs.writeFileSync(page, '\0\0{"time":1}\n{"time":"2026-'),
  ];
  for (const cause of faults) {
    for (const name of pages()) remove(logFolder(), name);
    cause();
    assert.deepEqual(computer.read("notes.md"), answer);
    assert.equal(entriesOf(computer).length, 1);
  }
  assert.equal(read(computer.root, "victim"), "Mine\n");
  remove(logFolder(), ".");
  fs.writeFileSync(logFolder(), "");
  assert.deepEqual(computer.read("notes.md"), answer);
});
