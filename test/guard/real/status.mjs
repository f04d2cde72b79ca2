// `hook status` calls an agent guarded exactly when the real agent runs the hook. Part of `npm run test:agents`.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import path from "node:path";
import { test } from "node:test";
import { folder, write } from "../../support/workspace.mjs";
import { SWITCHES } from "../switches.mjs";
import { AGENTS } from "./agents.mjs";
import { trustInCodex } from "./codex-trust.mjs";
import { computer } from "./computer.mjs";

/** What each agent stores when a person says that they trust the folder, and in Codex its hooks. */
const TRUST = {
  claude: () => {},
  codex: trustInCodex,
  copilot: ({ root, home }) => write(home, { ".copilot/config.json": JSON.stringify({ trustedFolders: [root] }) }),
  gemini: ({ root, home }) =>
    write(home, { ".gemini/trustedFolders.json": JSON.stringify({ [root]: "TRUST_FOLDER" }) }),
};

async function agree(id, here, state, cwd = here.root) {
  const statusNow = () => JSON.parse(here.cli(["hook", "status", id, "--json"], cwd).stdout).agents[0];
  const before = statusNow();
  assert.equal(before.state, state, before.reason);
  const { printed } = await here.converse("Hello", [], { trusting: false, cwd });
  assert.equal(here.takeCalls().length > 0, before.guarded, printed);
  assert.equal(statusNow().lastRun !== null, before.guarded);
}

const AS_INSTALLED = Object.keys(AGENTS).flatMap((id) =>
  [false, true].map((user) => ({
    id,
    name: user ? "the user's hook" : "the workspace's hook",
    user,
    state: "guarded",
  })),
);

for (const { id, name, user, change, state } of [...AS_INSTALLED, ...SWITCHES].filter(
  (it) => AGENTS[it.id] && !it.runsAnyway,
)) {
  test(`${id}: ${name}: ${state}`, async () => {
    const here = computer(id);
    here.install(...(user ? ["--user"] : []));
    if (state !== "untrusted") await TRUST[id](here);
    change?.(here);
    await agree(id, here, state);
  });
}

test("codex: a worktree of a checkout whose hooks are trusted: guarded", async () => {
  const here = computer("codex");
  here.install();
  await trustInCodex(here);
  const worktree = path.join(folder(), "feature");
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=Test", "-c", "user.email=test@example.com", ...args], { cwd: here.root });
  git("add", ".");
  git("commit", "-qm", "Add the hooks");
  git("worktree", "add", "-q", worktree);
  await agree("codex", here, "guarded", worktree);
});
