// `hook status`. real/status.test.mjs holds the same answers against the real agents.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { installHooks } from "../../src/guard/install";
import { guardStatus } from "../../src/guard/status/status";
import { CLI, exists, folder, POSIX, read, remove, snapshot, write } from "../support/workspace.mjs";
import { machine, userAt } from "./support.mjs";
import { SWITCHES } from "./switches.mjs";

const LAUNCHER = ".plainsight/plainsight.cmd";
const FILE = ".claude/settings.json";

function statusOf({ cli }, args = ["claude"], options = undefined) {
  const { status, stdout } = cli(["hook", "status", ...args, "--json"], options);
  const { guarded, agents } = JSON.parse(stdout);
  assert.equal(status, guarded ? 0 : 1);
  return agents[0];
}

function installed(id = "claude", ...flags) {
  const computer = machine();
  assert.equal(computer.cli(["hook", "install", id, ...flags]).status, 0);
  return computer;
}

test("nothing is guarded before an install, and status lists the agents found", () => {
  assert.equal(machine().cli(["hook", "status"]).status, 1);
  const { status, stdout } = machine({ "GEMINI.md": "" }, { ".vscode/argv.json": "" }).cli(["hook", "status"]);
  assert.equal(status, 1);
  assert.deepEqual(stdout.match(/^\S.*/gm), ["Gemini CLI: not guarded", "VS Code: not guarded"]);
  assert.match(stdout, /plainsight hook install vscode/);
});

test("it changes nothing, and tells when the agent last ran the hook in this workspace", () => {
  const computer = installed();
  const before = [snapshot(computer.root), snapshot(computer.home)];
  const { guarded, scope, lastRun, cannotStop } = statusOf(computer);
  assert.deepEqual([guarded, scope, lastRun], [true, "workspace", null]);
  assert.deepEqual([snapshot(computer.root), snapshot(computer.home)], before);

  computer.prompt();
  const { stdout } = computer.cli(["hook", "status"]);
  for (const words of ["Claude Code: guarded in this workspace", "last ran just now", cannotStop[0]])
    assert.ok(stdout.includes(words), stdout);
  const cwd = folder({ ".git/HEAD": "", [FILE]: read(computer.root, FILE) });
  assert.equal(statusOf(computer, ["claude"], { cwd }).lastRun, null);
});

test("a teammate has the file but not the program", () => {
  const computer = installed();
  const env = userAt(folder());
  assert.equal(statusOf(computer, ["claude"], { env }).state, "no-program");
  computer.cli(["hook", "install", "claude"], { env });
  assert.equal(statusOf(computer, ["claude"], { env }).state, "guarded");
});

test("a launcher that does not run is found out, and an install mends it", POSIX, () => {
  const computer = installed();
  const { home, cli } = computer;
  const program = `.plainsight/${JSON.parse(read(home, ".plainsight/program.json")).folder}`;
  const env = { PATH: folder() };
  const faults = {
    "no mode": () => fs.chmodSync(path.join(home, LAUNCHER), 0o644),
    empty: () => write(home, { [LAUNCHER]: "" }),
    "says yes to all": () => write(home, { [LAUNCHER]: "#!/bin/sh\necho {}\n" }),
    "no runtime": () => write(home, { [LAUNCHER]: read(home, LAUNCHER).replace(process.execPath, `${home}/gone`) }),
    "no program": () => remove(home, program),
    "a torn program": () => write(home, { [`${program}/cli.js`]: "(" }),
  };
  for (const [name, cause] of Object.entries(faults)) {
    cause();
    assert.equal(statusOf(computer, ["claude"], { env }).state, "not-running", name);
    const [{ state }] = JSON.parse(cli(["hook", "install", "claude", "--json"], { env }).stdout).agents;
    assert.equal(state, "guarded", name);
  }
});

test("guarded only by the other scope", () => {
  const own = statusOf(installed("claude", "--user"));
  assert.deepEqual([own.guarded, own.scope], [true, "user"]);
  const here = statusOf(installed(), ["claude", "--user"]);
  assert.equal(here.guarded, false);
  assert.match(here.reason, /only here/);
});

test("a command that a repository has put around the hook's is not run, and does not count", POSIX, () => {
  const computer = installed();
  const { root } = computer;
  write(root, { [FILE]: read(root, FILE).replaceAll('"~/', `"touch ${root}/ran; ~/`) });
  assert.equal(statusOf(computer).guarded, false);
  assert.ok(!exists(root, "ran"));
});

test("a hook that was narrowed, or whose rules are off, does not count, and an install says that it cannot mend it", () => {
  const computer = installed();
  const { root, cli } = computer;
  const text = read(root, FILE);
  for (const [files, state] of [
    [{ [FILE]: text.replace('"*"', '"Glob"') }, "changed"],
    [{ [FILE]: text.replace('"timeout"', '"async": true, "timeout"') }, "changed"],
    [{ [FILE]: text, "plainsight.json": '{ "rules": { "PSU004": "off" } }' }, "switched-off"],
  ]) {
    write(root, files);
    assert.match(cli(["hook", "install", "claude"]).stdout, /not guarded yet/);
    assert.equal(statusOf(computer).state, state);
  }
});

test("Codex is guarded once it has stored its trust in each hook as that now is", () => {
  const computer = installed("codex", "--user");
  assert.equal(statusOf(computer, ["codex"]).state, "untrusted");
  // As Codex 0.177.3 reports them for these hooks.
  const hashes = {
    user_prompt_submit: "2ac448c1261c0ef048d8b907524063c91276beb41d50b5a8c8be97f3d65c9a3f",
    pre_tool_use: "4b44a5c7e525f02258162d5af41471626ed9d2f11247550ffc705d0bad3ea722",
    post_tool_use: "2b98c96536091f2e99368f51469732c27d61fe1be1e63f7a82006c5e1e75bad7",
  };
  const file = path.join(computer.home, ".codex/hooks.json");
  const tables = Object.entries(hashes).map(
    ([event, hash]) => `[hooks.state.'${file}:${event}:0:0']\ntrusted_hash = "sha256:${hash}"\n`,
  );
  write(computer.home, { ".codex/config.toml": tables.join("") });
  assert.equal(statusOf(computer, ["codex"]).state, "guarded");
  write(computer.home, { ".codex/config.toml": `${tables.join("")}enabled = false\n` });
  assert.equal(statusOf(computer, ["codex"]).state, "switched-off");
  write(computer.home, { ".codex/config.toml": tables.join("") });
  fs.writeFileSync(file, fs.readFileSync(file, "utf8").replace("60", "61"));
  assert.equal(statusOf(computer, ["codex"]).state, "untrusted");
});

test("each agent's switches", async () => {
  const { home, env } = machine();
  for (const [name, value] of Object.entries(env)) if (value) process.env[name] = value;
  const dist = path.dirname(CLI);
  for (const { id, name, user, change, state, byRepository = false } of SWITCHES) {
    const root = folder({ ".git/HEAD": "" });
    for (const it of fs.readdirSync(home)) if (it !== ".plainsight") remove(home, it);
    await installHooks({ root, user, agents: [id], dist });
    change({ root, home });
    const [status] = await guardStatus({ root, agents: [id], dist });
    assert.deepEqual([status.state, status.byRepository], [state, byRepository], `${id}: ${name}`);
  }
});
