// The real Gemini CLI, with the hook as `hook install` leaves it, against a mock model that records what it is sent.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import path from "node:path";
import { test } from "node:test";
import { installPackages } from "../../scripts/lib/install.mjs";
import { ROOT, run } from "../../scripts/lib/run.mjs";
import { tags } from "../support/text.mjs";
import { write } from "../support/workspace.mjs";
import { machine } from "./support.mjs";

const PATH = "/usr/sbin:/usr/bin:/sbin:/bin";
const WITH_LOOPBACK = ["-n", "sh", "-c", 'ip link set lo up && exec "$@"', "sh"];
/** Only root may make a network namespace, but anyone may be root in a user namespace. */
const unshare = [WITH_LOOPBACK, ["-r", ...WITH_LOOPBACK]].find(
  (args) => process.platform === "linux" && spawnSync("unshare", [...args, "true"], { env: { PATH } }).status === 0,
);
const ISOLATED = { skip: !unshare && "needs a network namespace with loopback only" };

const SETTINGS = {
  general: { enableAutoUpdate: false, enableAutoUpdateNotification: false },
  privacy: { usageStatisticsEnabled: false },
  telemetry: { enabled: false },
  security: { auth: { selectedType: "gemini-api-key" } },
};
const PAYLOADS = Object.fromEntries(
  ["read", "output", "instructions", "accepted"].map((way) => [way, tags(`Hello by ${way}`)]),
);
const CALLS = [
  { name: "read_file", args: { file_path: "notes.md" } },
  { name: "run_shell_command", args: { command: "cat *.log" } },
  { name: "read_file", args: { file_path: "clean.md" } },
  { name: "read_file", args: { file_path: "accepted.md" } },
];

function session({ hook, instructions }) {
  const packages = installPackages("gemini", ["--omit=optional", "@google/gemini-cli@0.72.0"]);
  const { root, home, cli } = machine(
    {
      "notes.md": `Notes${PAYLOADS.read}\n`,
      "build.log": `Built${PAYLOADS.output}\n`,
      "clean.md": "A clean sentence.\n",
      "accepted.md": `Known${PAYLOADS.accepted}\n`,
    },
    { ".gemini/settings.json": JSON.stringify(SETTINGS) },
  );
  if (instructions) write(root, { "GEMINI.md": `Be brief.${PAYLOADS.instructions}\n` });
  if (hook) {
    assert.equal(cli(["hook", "install", "gemini", ...hook]).status, 0);
    assert.equal(
      cli(["baseline", "accepted.md", ...hook], { env: { XDG_DATA_HOME: "", XDG_CONFIG_HOME: "" } }).status,
      0,
    );
  }
  const task = {
    gemini: path.join(packages, "@google/gemini-cli/bundle/gemini.js"),
    prompt: "Look around",
    calls: CALLS,
  };
  const args = [...unshare, process.execPath, path.join(ROOT, "test/hooks/gemini-run.mjs"), JSON.stringify(task)];
  const options = { cwd: root, env: { PATH, HOME: home }, stdio: "pipe", maxBuffer: 2 ** 26 };
  const { sent, printed } = JSON.parse(run("unshare", args, options));
  return { sent, printed, reached: Object.keys(PAYLOADS).filter((way) => sent.includes(PAYLOADS[way])) };
}

test("without the hook, every payload reaches the model", ISOLATED, () => {
  const { reached, printed } = session({ instructions: true });
  assert.deepEqual(reached, Object.keys(PAYLOADS), printed);
});

test("the hook stops a read and a command's output, and passes a clean file and an accepted one", ISOLATED, () => {
  const { reached, sent, printed } = session({ hook: [] });
  assert.deepEqual(reached, ["accepted"], printed);
  for (const words of ["stopped this read", "withheld its output", "A clean sentence."])
    assert.ok(sent.includes(words), words);
  assert.doesNotMatch(sent, /Hello by|baseline notes/);
});

test("a user's hook stops the prompt when an instruction file hides a message", ISOLATED, () => {
  const { sent, printed } = session({ hook: ["--user"], instructions: true });
  assert.equal(sent, "[]");
  assert.match(printed, /GEMINI\.md:1: PSU004/);
});
