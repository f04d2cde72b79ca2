// Installs that meet: in several workspaces at once, for agents that share a file, and from two releases.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { refreshProgram } from "../../src/guard/install";
import { CLI, exists, folder, POSIX, read, start, write } from "../support/workspace.mjs";
import { machine } from "./support.mjs";

const FILE = ".claude/settings.json";
const NOTES = ".plainsight/program.json";
const notesIn = (home) => JSON.parse(read(home, NOTES));

test("of six installs at once each can be undone exactly, and none takes the others' program", async () => {
  const { home, env, cli } = machine();
  const before = '{ "hooks": { "PreToolUse": [] } }';
  const roots = Array.from({ length: 6 }, () => folder({ ".git/HEAD": "", [FILE]: before }));
  const runs = roots.map((cwd) => start([CLI, "hook", "install", "claude"], { cwd, env: { ...process.env, ...env } }));
  for (const run of runs) assert.equal(await run.ended, 0, run.errors);
  assert.equal(Object.keys(JSON.parse(read(home, ".plainsight/hooks.json"))).length, 6);

  const clone = folder({ ".git/HEAD": "", [FILE]: read(roots[0], FILE) });
  for (const cwd of roots) {
    assert.match(cli(["hook", "uninstall"], { cwd }).stdout, /stays, for other workspaces/);
    assert.equal(read(cwd, FILE), before);
  }
  assert.equal(cli(["hook", "status", "claude"], { cwd: clone }).status, 0);
});

test("a purge names the hooks that it leaves without a program", () => {
  const { home, cli } = machine();
  cli(["hook", "install", "claude", "--user"]);
  assert.ok(cli(["hook", "uninstall", "--purge"]).stdout.includes(`install again:\n  ${path.join(home, FILE)}`));
  assert.deepEqual(fs.readdirSync(path.join(home, ".plainsight")), ["hooks.json"]);
  cli(["hook", "uninstall", "--user"]);
  assert.deepEqual(fs.readdirSync(home), []);
});

test("VS Code and Copilot CLI share a file, which goes with the last of them", () => {
  const { root, home, cli } = machine();
  for (const id of ["vscode", "copilot"]) cli(["hook", "install", id]);
  assert.deepEqual(fs.readdirSync(path.join(root, ".github/hooks")), ["plainsight.json"]);
  assert.match(cli(["hook", "uninstall", "copilot"]).stdout, /stays, since it was installed for VS Code too/);
  assert.equal(cli(["hook", "status", "vscode"]).status, 0);
  cli(["hook", "uninstall", "vscode"]);
  assert.deepEqual(fs.readdirSync(root), [".git"]);

  write(home, { ".copilot/a": "", ".vscode/a": "" });
  const outcomes = (verb) =>
    JSON.parse(cli(["hook", verb, "--json"]).stdout).changes.filter(({ file }) => file.includes(".github"));
  for (const [verb, outcome] of [
    ["install", "added"],
    ["uninstall", "removed"],
  ])
    assert.deepEqual(
      outcomes(verb).map((it) => `${it.agent} ${it.outcome}`),
      [`copilot ${outcome}`, `vscode ${outcome}`],
    );
});

test("a later release's program stays, and a runtime that has moved is renewed all the same", POSIX, async () => {
  const { home, env, cli } = machine();
  cli(["hook", "install", "claude"]);
  const later = "program-0123456789ab";
  fs.renameSync(path.join(home, ".plainsight", notesIn(home).folder), path.join(home, ".plainsight", later));
  write(home, { [NOTES]: JSON.stringify({ version: "99.0.0", folder: later, runtimes: [path.join(home, "gone")] }) });
  for (const [name, value] of Object.entries(env)) if (value) process.env[name] = value;
  await refreshProgram(path.dirname(CLI));
  cli(["hook", "install", "gemini"]);
  assert.deepEqual(notesIn(home), { version: "99.0.0", folder: later, runtimes: [process.execPath] });
  assert.equal(cli(["hook", "status", "claude"], { env: { PATH: folder() } }).status, 0);
});

test("a link to outside the workspace is named before it is written through", POSIX, () => {
  const { root, cli } = machine({ "inside/settings.json": "{}" });
  const outside = folder();
  fs.symlinkSync(outside, path.join(root, ".claude"));
  fs.symlinkSync("inside", path.join(root, ".gemini"));
  const warning = `link to ${path.join(outside, "settings.json")}, outside the workspace`;
  assert.ok(cli(["hook", "install", "claude"]).stderr.includes(warning));
  assert.equal(cli(["hook", "install", "claude"]).stderr, "");
  assert.equal(cli(["hook", "install", "gemini"]).stderr, "");
  assert.ok(cli(["hook", "uninstall"]).stderr.includes(warning));
});

test("--strict writes to the file that the hook obeys, and keeps what is in it", () => {
  const { root, cli } = machine({ "plainsight.json": '// Ours.\n{ "exclude": ["a"] }\n' });
  const strict = (...flags) =>
    JSON.parse(cli(["hook", "status", "claude", "--json", ...flags]).stdout).agents[0].strict;
  assert.match(cli(["hook", "install", "claude", "--strict"]).stdout, /Older releases of Plainsight reject/);
  assert.match(read(root, "plainsight.json"), /^\/\/ Ours\.[^]*"a"[^]*"strict": true/);
  cli(["hook", "install", "claude", "--user"]);
  assert.deepEqual([strict(), strict("--user")], [true, false]);
  cli(["hook", "install", "claude", "--user", "--strict"]);
  assert.equal(strict("--user"), true);

  write(root, { "plainsight.json": "{ oops" });
  const { status, stderr } = cli(["hook", "install", "gemini", "--strict"]);
  assert.deepEqual([status, read(root, "plainsight.json"), exists(root, ".gemini")], [2, "{ oops", true]);
  assert.match(stderr, /Strict mode is not on/);
});
