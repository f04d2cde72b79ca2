import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { which } from "../../scripts/lib/run.mjs";
import { installHooks, refreshProgram } from "../../src/guard/install";
import { CLI, exists, folder, POSIX, read, remove, snapshot, write } from "../support/workspace.mjs";
import { answerOf, claude, machine, POISONED, refuses, userAt } from "./support.mjs";

const FILES = {
  claude: ".claude/settings.json",
  codex: ".codex/hooks.json",
  copilot: ".github/hooks/plainsight.json",
  cursor: ".cursor/hooks.json",
  gemini: ".gemini/settings.json",
};
const ALL_AGENTS = Object.fromEntries(Object.keys(FILES).map((id) => [`.${id}/history`, ""]));
const WINDOWS = process.platform === "win32";

const listing = (root) => fs.readdirSync(root, { recursive: true }).sort();
const commandsIn = (text) => [...new Set(text.match(/(?<="(?:command|bash)": )".*"/g).map((it) => JSON.parse(it)))];

/** Runs a command as agents do, with nothing on PATH. Windows has no `sh`, so there cmd.exe starts the launcher. */
function inShell(command, cwd, home, input, more) {
  const env = { ...userAt(home), SystemRoot: process.env.SystemRoot, PATH: folder(), ...more };
  const forCmd = command.replace(/^~\/(\S+)/, (_, file) => `"${path.join(home, file)}"`).replace("; exit 0", "");
  const options = { cwd, env, encoding: "utf8", input: input && JSON.stringify(input) };
  return spawnSync(WINDOWS ? forCmd : command, { ...options, shell: true });
}

function copyOfDist() {
  const dist = path.join(folder(), "some extension 1.0", "dist");
  fs.cpSync(path.dirname(CLI), dist, { recursive: true, filter: (file) => path.basename(file) !== "types" });
  return dist;
}

test("install sets up the agents found, changes nothing the second time, and a purge leaves no trace", () => {
  const { root, home, cli } = machine({}, ALL_AGENTS);
  const before = [listing(root), listing(home)];
  const first = cli(["hook", "install"]);
  assert.equal(first.status, 0, first.stderr);
  for (const file of Object.values(FILES)) {
    assert.ok(first.stdout.includes(path.join(root, file)));
    assert.doesNotMatch(read(root, file), /plainsight-test|node/);
  }
  assert.equal(JSON.parse(read(root, FILES.cursor)).version, 1);
  assert.equal(JSON.parse(read(root, FILES.copilot)).version, 1);
  assert.match(first.stdout, /trusted them with \/hooks/);

  const installed = [snapshot(root), snapshot(home)];
  assert.equal(cli(["hook", "install"]).stdout.match(/has the hooks already\.\n/g).length, 5);
  assert.deepEqual([snapshot(root), snapshot(home)], installed);
  assert.equal(cli(["scan", "--no-cache"]).status, 0);

  assert.equal(cli(["hook", "uninstall", "--purge"]).stdout.match(/removed/g).length, 5);
  assert.deepEqual([listing(root), listing(home)], before);
  assert.match(cli(["hook", "uninstall"]).stdout, /no hook to remove/);
});

test("with no agent found, or an unknown one, install says which there are", () => {
  const { cli } = machine();
  for (const args of [[], ["emacs"]]) {
    const { status, stderr } = cli(["hook", "install", ...args]);
    assert.equal(status, 2);
    assert.match(stderr, /claude, codex, copilot, cursor, gemini/);
  }
});

test("uninstall gives back the same bytes", () => {
  const before = {
    [FILES.claude]: '\ufeff// Ours.\r\n{\r\n\t"hooks": { "PreToolUse": [], }, // none yet\r\n}',
    [FILES.codex]: "",
    [FILES.cursor]: '{"hooks":{"stop":[{"command":"./done.sh"}]}}',
    [FILES.gemini]: "{ }\n",
  };
  const { root, cli } = machine(before);
  assert.equal(cli(["hook", "install"]).status, 0);
  assert.match(read(root, FILES.claude), /^\ufeff\/\/ Ours\.\r\n[^]*hook run[^]*\/\/ none yet/);
  assert.doesNotMatch(read(root, FILES.claude), /[^\r]\n/);
  assert.equal(cli(["hook", "uninstall"]).status, 0);
  for (const [file, text] of Object.entries(before)) assert.equal(read(root, file), text);
});

test("what the person changed after the install outlives the uninstall, and so does the program", () => {
  const { root, home, cli } = machine();
  cli(["hook", "install", "claude"]);
  write(root, { [FILES.claude]: read(root, FILES.claude).replace("{\n", '{\n  "model": "x",\n') });
  cli(["hook", "uninstall"]);
  assert.equal(read(root, FILES.claude), '{\n  "model": "x"\n}\n');
  assert.ok(exists(home, ".plainsight/plainsight.cmd"));
});

test("settings that cannot be read are left alone, and the others are still served", () => {
  const bad = {
    [FILES.claude]: '{\n  "model": \n}',
    [FILES.codex]: '{"hooks": {"PostToolUse": {}}}',
    [FILES.cursor]: "[]",
    [FILES.copilot]: Buffer.from('{"a": "\xe9"}', "latin1"),
  };
  const { root, cli } = machine(bad, ALL_AGENTS);
  const { status, stderr } = cli(["hook", "install"]);
  assert.equal(status, 2);
  assert.match(stderr, /settings\.json was left alone: it is not valid JSON \(line 3/);
  assert.equal(stderr.match(/left alone/g).length, 4);
  for (const [file, text] of Object.entries(bad))
    assert.deepEqual(fs.readFileSync(path.join(root, file)), Buffer.from(text));
  assert.ok(exists(root, FILES.gemini));
});

test("modes and links stay", POSIX, () => {
  const { home, cli } = machine({}, { "dotfiles/a.json": "{}", "dotfiles/b.json": "{}", ...ALL_AGENTS });
  const at = (file) => path.join(home, file);
  fs.chmodSync(at("dotfiles/a.json"), 0o600);
  fs.symlinkSync(at("dotfiles/a.json"), at(FILES.claude));
  fs.linkSync(at("dotfiles/b.json"), at(FILES.gemini));
  fs.symlinkSync(at("dotfiles/missing.json"), at(FILES.cursor));
  assert.match(cli(["hook", "install", "--user"]).stderr, /a link whose target is missing/);
  for (const file of ["dotfiles/a.json", "dotfiles/b.json"]) assert.match(read(home, file), /hook run --user/);
  assert.equal(fs.statSync(at("dotfiles/a.json")).mode & 0o777, 0o600);
  cli(["hook", "uninstall", "--user"]);
  assert.ok(fs.lstatSync(at(FILES.claude)).isSymbolicLink());
  assert.deepEqual([read(home, "dotfiles/a.json"), read(home, "dotfiles/b.json")], ["{}", "{}"]);
});

test("a user's hook goes where the agent looks, and is one even when installed from the home folder", () => {
  const { root, home, cli } = machine();
  cli(["hook", "install", "codex", "--user"], { env: { CODEX_HOME: path.join(home, "elsewhere") } });
  assert.match(read(home, "elsewhere/hooks.json"), /hook run --user/);
  cli(["hook", "install", "claude", "--root", home]);
  assert.match(read(home, FILES.claude), /hook run --user/);
  assert.deepEqual(fs.readdirSync(root), [".git"]);
});

test("the installed commands run in a shell, from odd paths, after the installer's own folder has gone", () => {
  const home = write(path.join(folder(), "Jo O'Neil & co"), { ...ALL_AGENTS, "package.json": '{"type":"module"}' });
  const root = write(path.join(folder(), "my project"), { "plainsight.json": "{}", "a b.md": POISONED });
  const dist = copyOfDist();
  const { cli } = machine();
  assert.equal(cli(["hook", "install"], { cwd: root, env: userAt(home), cli: path.join(dist, "cli.js") }).status, 0);
  remove(dist, "..");
  for (const command of new Set(Object.values(FILES).flatMap((file) => commandsIn(read(root, file))))) {
    const answer = answerOf(inShell(command, root, home, claude.read(root, "a b.md")));
    assert.ok(refuses(answer), command);
    assert.match(answer.systemMessage, /`~\/\.plainsight\/plainsight\.cmd scan 'a b\.md'`/);
  }
});

test("Cursor's command takes its input as a here-document", POSIX, () => {
  const { root, home, cli } = machine({ "a.md": POISONED });
  cli(["hook", "install", "cursor"]);
  const [command] = commandsIn(read(root, FILES.cursor));
  const line = `${command} <<'END'\n${JSON.stringify(claude.read(root, "a.md"))}\nEND`;
  assert.ok(refuses(answerOf(inShell(line, root, home))));
});

test("a teammate without Plainsight is not stopped, and one install guards them", POSIX, () => {
  const { root, cli } = machine({ "a.md": POISONED }, ALL_AGENTS);
  cli(["hook", "install"]);
  const teammate = folder();
  for (const [id, file] of Object.entries(FILES)) {
    const { status, stdout } = inShell(commandsIn(read(root, file))[0], root, teammate);
    // Cursor stops on 2 alone.
    assert.deepEqual([status, stdout], [id === "cursor" ? 127 : 0, ""], id);
  }
  const before = snapshot(root);
  assert.match(cli(["hook", "install", "claude"], { env: userAt(teammate) }).stdout, /Set up the program/);
  assert.deepEqual(snapshot(root), before);
  assert.ok(
    refuses(answerOf(inShell(commandsIn(read(root, FILES.claude))[0], root, teammate, claude.read(root, "a.md")))),
  );
});

test("the editor's refresh follows an update, and a launcher without its program still answers", async () => {
  const { root, home, env } = machine();
  for (const [name, value] of Object.entries(env)) if (value) process.env[name] = value;
  const dist = copyOfDist();
  await refreshProgram(dist);
  assert.deepEqual(listing(home), []);

  await installHooks({ root, agents: ["claude"], dist });
  const run = () => answerOf(inShell(commandsIn(read(root, FILES.claude))[0], root, home));
  const copies = () => fs.readdirSync(path.join(home, ".plainsight")).filter((name) => name.startsWith("program-"));
  for (const version of [2, 3]) {
    write(dist, { "cli.js": `console.log('{"version": ${version}}')` });
    await refreshProgram(dist);
    assert.deepEqual(run(), { version });
  }
  assert.equal(copies().length, 2);
  for (const copy of copies()) remove(home, `.plainsight/${copy}`);
  assert.match(run().systemMessage, /checked nothing/);
  const forCopilot = answerOf(inShell(commandsIn(read(root, FILES.claude))[0], root, home, "", { COPILOT_CLI: "1" }));
  assert.deepEqual([forCopilot.type, forCopilot.message], ["progress", run().systemMessage]);
});

test("the command works in PowerShell", { skip: !which("pwsh") && "needs PowerShell 7" }, () => {
  const { root, home, cli } = machine({ "grüße.md": POISONED, "clean.md": "Hello\n" });
  cli(["hook", "install", "claude"]);
  const [command] = commandsIn(read(root, FILES.claude));
  const env = { ...process.env, ...userAt(home), POWERSHELL_TELEMETRY_OPTOUT: "1" };
  const reading = (file) => {
    const input = JSON.stringify(claude.read(root, path.join(root, file)));
    return spawnSync("pwsh", ["-NoProfile", "-Command", command], { cwd: root, env, input, encoding: "utf8" });
  };
  assert.ok(refuses(answerOf(reading("grüße.md"))));
  assert.deepEqual(answerOf(reading("clean.md")), {});
  remove(home, ".plainsight");
  assert.equal(reading("clean.md").status, 0);
});
