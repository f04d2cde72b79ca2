// What an agent loads from the folders above its workspace stops its prompt.
import assert from "node:assert/strict";
import path from "node:path";
import { it } from "node:test";
import { answerOf, claude, POISONED, refuses, userAt } from "../guard/support.mjs";
import { folder, plainsight } from "../support/workspace.mjs";

for (const [files, refused] of [
  [{ ".claude/rules/a.md": POISONED }, true],
  [{ "CLAUDE.md": "@notes/a.md", "notes/a.md": POISONED }, true],
  [{ ".claude/CLAUDE.md": "`@a.md`", ".claude/a.md": POISONED, "b.md": POISONED }, false],
]) {
  it(`${Object.keys(files).join(" and ")} above the workspace`, () => {
    const root = path.join(folder({ ...files, "app/plainsight.json": "{}" }), "app");
    const input = JSON.stringify(claude.prompt(root, "Hello"));
    const answer = answerOf(plainsight(root, ["hook", "run", "claude"], { input, env: userAt(folder()) }));
    assert.equal(!!refuses(answer), refused);
  });
}
