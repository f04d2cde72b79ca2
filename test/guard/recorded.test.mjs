// What the real agents sent in `npm run test:agents`. The hook must answer in the forms that they were seen to obey.
import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { test } from "node:test";
import { POSIX, write } from "../support/workspace.mjs";
import { formOf, recorded } from "./real/recording.mjs";
import { CLONE, FILES, HIDDEN, INSTRUCTIONS } from "./real/roads.mjs";
import { machine } from "./support.mjs";

const INSTRUCTION_FILES = { "AGENTS.md": INSTRUCTIONS };
const isPrompt = (input) => "prompt" in input;

for (const id of ["claude", "codex", "copilot", "gemini", "vscode"]) {
  test(`${id}'s recorded inputs`, POSIX, () => {
    const computer = machine(FILES);
    const { root, cli, hook } = computer;
    // The hook looks at which events Copilot CLI's file has.
    if (id === "copilot") cli(["hook", "install", id]);
    cli(["baseline", "accepted.md"]);
    const { tools, instructions, ...others } = recorded(id, computer);

    const replay = (calls) => {
      for (const { input, answer: expected } of calls) {
        const answer = hook(input, [], { env: { SHELL: "/bin/bash" } });
        assert.deepEqual(formOf(answer), expected, JSON.stringify(input));
        for (const text of Object.values(HIDDEN)) assert.ok(!JSON.stringify(answer).includes(text), text);
      }
    };
    Object.values(others).forEach(replay);
    replay(tools.filter(({ input }) => isPrompt(input)));
    execSync(CLONE, { cwd: root });
    replay(tools.filter(({ input }) => !isPrompt(input)));
    execSync("rm -r clone", { cwd: root });
    write(root, INSTRUCTION_FILES);
    replay(instructions);

    const { entries } = JSON.parse(cli(["hook", "log", "--json"]).stdout);
    assert.deepEqual([...new Set(entries.map(({ agent }) => agent))], [id]);
  });
}
