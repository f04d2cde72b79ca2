// The hooks that a release installed keep working, and can be taken out again.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { describe, it } from "node:test";
import { answerOf, claude, machine, POISONED, refuses } from "../guard/support.mjs";
import { exists, POSIX, read, write } from "../support/workspace.mjs";
import { placeholders, SETTINGS } from "./installed.mjs";
import { RELEASES } from "./releases.mjs";

function restore({ workspace, home }) {
  const computer = machine({ "notes.md": POISONED });
  const here = (files) =>
    Object.entries(files).map(([file, text]) => [
      file,
      Object.entries(placeholders(computer)).reduce((it, [name, value]) => it.replaceAll(name, value), text),
    ]);
  write(computer.root, here(workspace));
  write(computer.home, here(home));
  chmodSync(`${computer.home}/.plainsight/plainsight.cmd`, 0o755);
  return computer;
}

function installAll(cli) {
  for (const scope of [[], ["--user"]]) assert.equal(cli(["hook", "install", ...scope]).status, 0);
}

const commandsIn = (files) => Object.values(files).flatMap((text) => text.match(/~\/\.plainsight\/[^"]+/g) ?? []);

for (const { name, installed } of RELEASES.filter((release) => release.installed)) {
  describe(`${name}: installed hooks`, POSIX, () => {
    it("each recorded command runs today's program, once that is in place", () => {
      const { root, env, cli } = restore(installed);
      assert.equal(cli(["hook", "install", "cursor"]).status, 0);
      const commands = new Set([...commandsIn(installed.workspace), ...commandsIn(installed.home)]);
      assert.ok(commands.size > 1);
      for (const command of commands) {
        const input = JSON.stringify(claude.read(root, `${root}/notes.md`));
        const options = { cwd: root, env: { ...process.env, ...env }, input, encoding: "utf8" };
        assert.ok(refuses(answerOf(spawnSync("sh", ["-c", command], options))), command);
      }
    });

    it("the next install leaves what a first one would", () => {
      const [old, fresh] = [
        restore(installed),
        machine(SETTINGS, { ...SETTINGS, ".codex/a": "", ".copilot/a": "", ".cursor/a": "" }),
      ];
      for (const { cli } of [old, fresh]) installAll(cli);
      for (const [place, files] of [
        ["root", installed.workspace],
        ["home", installed.home],
      ]) {
        for (const file of Object.keys(files).filter((it) => !it.startsWith(".plainsight/")))
          assert.equal(read(old[place], file), read(fresh[place], file), file);
      }
    });

    it("a teammate's install brings them up to date too, and keeps a timeout that was changed", () => {
      const file = ".gemini/settings.json";
      const { root, cli } = machine({ [file]: installed.workspace[file].replaceAll("60000", "70000") });
      assert.equal(JSON.parse(cli(["hook", "status", "gemini", "--json"]).stdout).guarded, false);
      cli(["hook", "install", "gemini"]);
      assert.equal(cli(["hook", "status", "gemini"]).status, 0);
      assert.equal(read(root, file).match(/70000/g).length, 3);
      assert.doesNotMatch(read(root, file), /read_file/);
    });

    for (const renewed of [false, true])
      it(`an uninstall gives back the bytes from before the install${renewed ? ", also after another" : ""}`, () => {
        const { root, home, cli } = restore(installed);
        if (renewed) installAll(cli);
        for (const scope of [[], ["--user"]]) assert.equal(cli(["hook", "uninstall", ...scope]).status, 0);
        for (const [folder, files] of [
          [root, installed.workspace],
          [home, installed.home],
        ]) {
          for (const file of Object.keys(files).filter((it) => !it.startsWith(".plainsight/")))
            assert.equal(exists(folder, file) ? read(folder, file) : undefined, SETTINGS[file], file);
        }
      });
  });
}
