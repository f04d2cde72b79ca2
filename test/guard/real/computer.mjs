// A workspace and a home folder in which a real agent can be run, with no network but loopback.
import assert from "node:assert/strict";
import { execFile, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { installPackages } from "../../../scripts/lib/install.mjs";
import { ROOT } from "../../../scripts/lib/run.mjs";
import { folder, plainsight, read } from "../../support/workspace.mjs";
import { AGENTS } from "./agents.mjs";

const SYSTEM_PATH = "/usr/sbin:/usr/bin:/sbin:/bin";
const WITH_LOOPBACK = ["-n", "sh", "-c", 'ip link set lo up && exec "$@"', "sh"];
/** Only root may make a network namespace, but anyone may be root in a user namespace. */
export const UNSHARE = [WITH_LOOPBACK, ["-r", ...WITH_LOOPBACK]].find(
  (args) =>
    process.platform === "linux" &&
    spawnSync("unshare", [...args, "true"], { env: { PATH: SYSTEM_PATH } }).status === 0,
);

/** It has every issue but number 404. */
const GH = '#!/bin/sh\n[ "$3" = 404 ] && exit 3\nexec cat "${0%/*}/../gh"\n';

export const packagesOf = (id) => installPackages(id, AGENTS[id].install);

/** @param elsewhere What the stand-in `gh` prints, and what the MCP server returns. */
export function computer(id, { files = {}, homeFiles = {}, elsewhere } = {}) {
  const outside = folder({ "bin/gh": GH, ...elsewhere });
  fs.chmodSync(path.join(outside, "bin/gh"), 0o755);
  const tracker = elsewhere?.mcp && {
    command: process.execPath,
    args: [path.join(ROOT, "test/guard/real/mcp-server.mjs"), path.join(outside, "mcp")],
  };
  const PATH = `${outside}/bin:${SYSTEM_PATH}`;
  const root = folder(files);
  assert.equal(spawnSync("git", ["init", "-q", root]).status, 0);
  // A login shell sets its own PATH.
  const home = folder({ ".profile": `PATH=${PATH}\n`, ...AGENTS[id]?.home(tracker), ...homeFiles });
  const env = { PATH, HOME: home };
  const unset = Object.fromEntries(Object.keys(process.env).map((name) => [name, undefined]));
  const cli = (args, cwd = root) => plainsight(cwd, args, { env: { ...unset, ...env } });

  return {
    root,
    home,
    env,
    tracker,
    cli,

    /** Installs the hook, and from then on keeps a copy of each input and answer. */
    install(...flags) {
      const { status, stderr } = cli(["hook", "install", id, ...flags]);
      assert.equal(status, 0, stderr);
      this.listen();
    },

    listen() {
      const launcher = path.join(home, ".plainsight/plainsight.cmd");
      fs.renameSync(launcher, `${launcher}.real`);
      const lines = [
        "#!/bin/sh",
        '[ "$1 $2" = "hook run" ] || exec "$0.real" "$@"',
        `call="${outside}/call-$(date +%s%N)"`,
        'tee "$call.input" | "$0.real" "$@" > "$call.part"',
        'cat "$call.part" && mv "$call.part" "$call.answer"',
      ];
      fs.writeFileSync(launcher, `${lines.join("\n")}\n`, { mode: 0o755 });
    },

    /** The agent's calls of the hook since the last time, in order. */
    takeCalls() {
      const names = fs.readdirSync(outside).filter((name) => name.endsWith(".answer"));
      const calls = names.sort().map((name) => ({
        input: JSON.parse(read(outside, name.replace(/answer$/, "input"))),
        answer: JSON.parse(read(outside, name)),
      }));
      for (const name of names) fs.rmSync(path.join(outside, name));
      return calls.filter(({ input }) => input.session_id !== "plainsight-hook-status");
    },

    /** Runs the agent on a prompt, while the model takes these steps. Gives what the model was `sent`, and what was `printed`. */
    async converse(prompt, steps = [], { trusting = true, cwd = root } = {}) {
      const task = JSON.stringify({ id, packages: packagesOf(id), prompt, steps, trusting });
      const args = [...UNSHARE, process.execPath, path.join(ROOT, "test/guard/real/run.mjs"), task];
      const { stdout } = await promisify(execFile)("unshare", args, { cwd, env, maxBuffer: 2 ** 27 });
      return JSON.parse(stdout);
    },
  };
}
