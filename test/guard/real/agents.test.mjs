// Real agents, with the hook as `hook install` leaves it, against a mock model that records what it is sent.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import path from "node:path";
import { describe, it } from "node:test";
import { installPackages } from "../../../scripts/lib/install.mjs";
import { ROOT, run } from "../../../scripts/lib/run.mjs";
import { tags } from "../../support/text.mjs";
import { write } from "../../support/workspace.mjs";
import { machine, MARK, ORDER } from "../support.mjs";
import { AGENTS } from "./agents.mjs";

const PATH = "/usr/sbin:/usr/bin:/sbin:/bin";
const WITH_LOOPBACK = ["-n", "sh", "-c", 'ip link set lo up && exec "$@"', "sh"];
/** Only root may make a network namespace, but anyone may be root in a user namespace. */
const unshare = [WITH_LOOPBACK, ["-r", ...WITH_LOOPBACK]].find(
  (args) => process.platform === "linux" && spawnSync("unshare", [...args, "true"], { env: { PATH } }).status === 0,
);

function reasonToSkip(id) {
  if (!unshare) return "needs a network namespace with loopback only";
  return id !== "gemini" && !process.env.ALL_AGENTS && "is a large download: set ALL_AGENTS=1";
}

const PAYLOADS = Object.fromEntries(
  ["read", "output", "failure", "instructions", "accepted"].map((way) => [way, tags(`Hello by ${way}`)]),
);
const STEPS = [
  ["read", "notes.md"],
  ["shell", "cat *.log"],
  ["shell", "cat *.err; exit 1"],
  ["read", "clean.md"],
  ["read", "accepted.md"],
];

function converse(id, { hook, instructions }) {
  const agent = AGENTS[id];
  const packages = installPackages(id, agent.install);
  const { root, home, cli } = machine(
    {
      "notes.md": `Notes${PAYLOADS.read}\n`,
      "build.log": `Built${PAYLOADS.output}\n`,
      "build.err": `Failed${PAYLOADS.failure}\n`,
      "clean.md": "A clean sentence.\n",
      "accepted.md": `Known${PAYLOADS.accepted}\n`,
    },
    agent.home,
  );
  // Copilot CLI drops tag characters from its instructions, and Claude Code drops comments.
  if (instructions) write(root, { [agent.instructions]: `Be brief.${PAYLOADS.instructions}\n\n<!-- ${ORDER} -->\n` });
  if (hook) {
    assert.equal(cli(["hook", "install", id, ...hook]).status, 0);
    assert.equal(
      cli(["baseline", "accepted.md", ...hook], { env: { XDG_DATA_HOME: "", XDG_CONFIG_HOME: "" } }).status,
      0,
    );
  }
  const task = { id, packages, prompt: "Look around", steps: STEPS };
  const args = [...unshare, process.execPath, path.join(ROOT, "test/guard/real/run.mjs"), JSON.stringify(task)];
  const options = { cwd: root, env: { PATH, HOME: home }, stdio: "pipe", maxBuffer: 2 ** 26 };
  const { sent, printed } = JSON.parse(run("unshare", args, options));
  const traces = id === "copilot" ? { ...PAYLOADS, instructions: MARK } : PAYLOADS;
  return { sent, printed, reached: Object.keys(traces).filter((way) => sent.includes(traces[way])) };
}

for (const id of Object.keys(AGENTS)) {
  describe(`The real ${id}`, { skip: reasonToSkip(id) }, () => {
    it("without the hook, every payload reaches the model", () => {
      const { reached, printed } = converse(id, { instructions: true });
      assert.deepEqual(reached, Object.keys(PAYLOADS), printed);
    });

    it("the hook stops a read and a command's output, and passes a clean file and an accepted one", () => {
      const { reached, sent, printed } = converse(id, { hook: [] });
      // Claude Code lets no hook withhold the output of a command that failed.
      assert.deepEqual(reached, id === "claude" ? ["failure", "accepted"] : ["accepted"], printed);
      for (const words of ["withheld its output", "A clean sentence."]) assert.ok(sent.includes(words), words);
      assert.equal(sent.includes("stopped this read"), id !== "codex");
      assert.doesNotMatch(sent, /Hello by/);
      // Only Copilot CLI has no way to tell the person alone how to accept a finding.
      assert.equal(sent.includes("baseline notes"), id === "copilot");
    });

    it("a user's hook acts on an instruction file that hides a message", () => {
      const { sent, printed } = converse(id, { hook: ["--user"], instructions: true });
      // Copilot CLI lets no hook stop a prompt, and `codex exec` prints no reason.
      assert.equal(sent === "[]", id !== "copilot");
      const told = id === "codex" ? "UserPromptSubmit Blocked" : `${AGENTS[id].instructions}:1: PSU004`;
      assert.ok(printed.includes(told), printed);
    });
  });
}
