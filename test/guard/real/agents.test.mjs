// The command-line agents, with the hook as `hook install` leaves it, against a mock model that records what it is sent.
// `npm test` runs Gemini CLI's tools. `npm run test:agents` runs all.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { exists, read, write } from "../../support/workspace.mjs";
import { AGENTS } from "./agents.mjs";
import { computer, UNSHARE } from "./computer.mjs";
import { record } from "./recording.mjs";
import { assertVisible, ELSEWHERE, FILES, HIDDEN, INSTRUCTIONS, MARKER, reached, STEPS } from "./roads.mjs";

const ALL = { skip: !process.env.ALL_AGENTS && "is part of npm run test:agents" };
const TOOL_ROADS = ["accepted", "failure", "issue", "mcp", "nested", "output", "printed", "read"];

/** Runs a conversation without the hook, and then with it. */
async function withAndWithout(id, name, { files, flags = [], prompt = "Look around", steps }) {
  const run = async (hooked) => {
    const here = computer(id, { files: { ...FILES, ...files }, elsewhere: ELSEWHERE });
    if (hooked) {
      here.install(...flags);
      assert.equal(here.cli(["baseline", "accepted.md", ...flags]).status, 0);
    }
    const { sent, printed } = await here.converse(prompt, steps);
    if (hooked) record(id, name, here, here.takeCalls());
    return { ...here, sent, printed, reached: reached(sent) };
  };
  return { control: await run(false), guarded: await run(true) };
}

for (const [id, agent] of Object.entries(AGENTS)) {
  const skip = UNSHARE ? id !== "gemini" && ALL.skip : "needs a network namespace with loopback only";
  describe(`The real ${id}`, { skip }, () => {
    it("gets what tools return without its hidden text, and writes no payload", async () => {
      const { control, guarded } = await withAndWithout(id, "tools", { steps: STEPS });
      // Codex loads no instructions from below the folder that it starts in.
      const roads = TOOL_ROADS.filter((road) => road !== "nested" || id !== "codex");
      assert.deepEqual(control.reached, roads, control.printed);
      assert.ok(read(control.root, "written.txt").includes(HIDDEN.written));

      assert.deepEqual(guarded.reached, ["accepted"], guarded.printed);
      assertVisible(guarded.sent, ["issue", "mcp", "output"]);
      assert.ok(!exists(guarded.root, "written.txt"));
      const { entries } = JSON.parse(guarded.cli(["hook", "log", "--json"]).stdout);
      assert.deepEqual([...new Set(entries.map((entry) => entry.agent))], [id]);
    });

    it("does not write cut text back unasked", ALL, async () => {
      const steps = [
        ["shell", "gh issue view 7"],
        ["write", "issue.md", `It crashes. ${MARKER}`],
      ];
      const { control, guarded } = await withAndWithout(id, "writing back", { steps });
      assert.deepEqual(
        [exists(control.root, "issue.md"), exists(guarded.root, "issue.md")],
        [true, false],
        guarded.printed,
      );
    });

    it("does not send a prompt that hides a message", ALL, async () => {
      const { control, guarded } = await withAndWithout(id, "prompt", { prompt: `Look around${HIDDEN.prompt}` });
      assert.deepEqual([control.reached, guarded.reached], [["prompt"], []], guarded.printed);
    });

    it("a user's hook acts on an instruction file that hides a message", ALL, async () => {
      const files = { [agent.instructions]: INSTRUCTIONS };
      const { control, guarded } = await withAndWithout(id, "instructions", { files, flags: ["--user"] });
      assert.deepEqual(control.reached, ["instructions"], control.printed);
      // Copilot CLI sends its instructions even with a prompt that was replaced, and `codex exec` prints no reason.
      assert.deepEqual(guarded.reached, id === "copilot" ? ["instructions"] : [], guarded.printed);
      const told = id === "codex" ? "UserPromptSubmit Blocked" : `${agent.instructions}:1: PSU004`;
      assert.ok((id === "copilot" ? guarded.sent : guarded.printed).includes(told), guarded.printed);
    });

    if (id !== "copilot") return;
    it("tells the person when the launcher finds no program", async () => {
      const here = computer(id);
      assert.equal(here.cli(["hook", "install", id]).status, 0);
      const launcher = ".plainsight/plainsight.cmd";
      write(here.home, { [launcher]: read(here.home, launcher).replace("/program-", "/gone-") });
      assert.match((await here.converse("Hello")).printed, /Plainsight checked nothing/);
    });
  });
}
