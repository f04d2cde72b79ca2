// VS Code's own agent against a mock model, first without the hook and then with it. Part of `npm run test:agents`,
// which starts it in a network namespace.
import assert from "node:assert/strict";
import os from "node:os";
import { after, before, test } from "node:test";
import { eventually, exists, read, remove, write } from "../../support/workspace.mjs";
import { Chat } from "./chat.mjs";
import { computer } from "./computer.mjs";
import { record } from "./recording.mjs";
import { assertVisible, ELSEWHERE, FILES, HIDDEN, INSTRUCTIONS, reached, STEPS } from "./roads.mjs";

assert.deepEqual(Object.keys(os.networkInterfaces()), ["lo"], "This needs a network namespace with loopback only");

const here = computer("vscode", { files: FILES, elsewhere: ELSEWHERE });
const { root } = here;
write(root, { ".vscode/mcp.json": JSON.stringify({ servers: { tracker: { type: "stdio", ...here.tracker } } }) });

/** What is stopped before the tool runs comes first. After the rest, each call is put to the person. */
const BEFORE = STEPS.slice(
  0,
  STEPS.findIndex(([tool]) => tool === "mcp"),
);
const PROMPT = `Look at this${HIDDEN.prompt}`;

let chat;
before(async () => {
  chat = await Chat.start({ env: here.env });
  await chat.open(root);
  await chat.startMcpServer("tracker");
});
after(() => chat?.stop());

let broken = false;
/** Each has a new chat, and needs those before it. */
const step = (name, run) =>
  test(`The real vscode: ${name}`, () =>
    chat.explaining(name, async () => {
      assert.ok(!broken, "An earlier step failed");
      broken = true;
      await chat.newChat();
      await run();
      broken = false;
    }));

const alert = (kind) => chat.page.locator(`.statusbar-item[id$="plainsight.${kind}Alert"]`);
const alerts = (pattern) => eventually(async () => assert.match(await alert("guard").innerText(), pattern));
const assertInputIsClear = async () => assert.equal(await chat.page.locator(".notification-toast").count(), 0);

step("without the hook, hidden text takes every road", async () => {
  const { sent } = await chat.say(PROMPT, [...BEFORE, ["mcp"]]);
  assert.deepEqual(reached(sent), ["accepted", "issue", "mcp", "printed", "prompt", "read"]);
  assert.ok(read(root, "written.txt").includes(HIDDEN.written));
  for (const name of ["written.txt", "clone"]) remove(root, name);
  await chat.tooltipShows(/\nNot guarded: .*VS Code/);
});

step("an agent file's alert leaves the chat's input clear, and without the hook the file is sent", async () => {
  write(root, { "AGENTS.md": INSTRUCTIONS });
  await alert("agentFile").waitFor();
  await assertInputIsClear();
  assert.deepEqual(reached((await chat.say("Hello")).sent), ["instructions"]);
});

step("Guard Coding Agents chooses it by default, and the hook then stops a prompt for that file", async () => {
  await chat.run("Plainsight: Guard Coding Agents");
  await chat.choose("Guard this workspace");
  await chat.page.locator(".quick-input-list .monaco-list-row", { hasText: "this editor's agent" }).waitFor();
  await chat.page.keyboard.press("Enter");
  assert.match(await chat.notification("Now guarding").innerText(), /Now guarding [\w ,]*VS Code/);
  await chat.messages();
  here.listen();
  assert.equal(here.cli(["baseline", "accepted.md"]).status, 0);
  assert.equal(here.cli(["hook", "status", "vscode"]).status, 0);
  await chat.tooltipShows(/\nGuarded: .*VS Code/);

  const { sent } = await chat.say("Hello again");
  record("vscode", "instructions", here, here.takeCalls());
  assert.deepEqual(reached(sent), []);
  await alerts(/stopped a prompt/);
  remove(root, "AGENTS.md");
});

step("reads, a printed file and a payload are refused, and an issue arrives cut", async () => {
  const { sent, asked } = await chat.say("Look around", BEFORE);
  record("vscode", "tools", here, here.takeCalls());
  assert.deepEqual(reached(sent), ["accepted"]);
  assertVisible(sent, ["issue"]);
  assert.ok(!exists(root, "written.txt"));
  remove(root, "clone");
  assert.ok(
    asked.some((question) => question.replaceAll(" ", "").includes("ghissueview7")),
    asked.join("\n"),
  );
});

step("a cut command keeps its exit code and the terminal's state", async () => {
  const commands = ["cd node_modules && export KEPT=yes && gh issue view 404", 'echo "$? $KEPT ${PWD##*/}"; cd ..'];
  const { sent } = await chat.say(
    "Try this",
    commands.map((command) => ["shell", command]),
  );
  assert.match(JSON.stringify(here.takeCalls()), /updatedInput/);
  assert.match(sent, /3 yes node_modules/);
});

step("where hidden text gets through, the window says so and the next call is put to the person", async () => {
  const { sent, asked } = await chat.say("Get the issue", [
    ["shell", "make build"],
    ["read", "clean.md"],
  ]);
  record("vscode", "unstopped", here, here.takeCalls());
  assert.deepEqual(reached(sent), ["output"]);
  assert.match(asked.at(-1), /Plainsight[^]*clean\.md/);
  await alerts(/reached the model/);
  await assertInputIsClear();
  await alert("guard").click();
  await chat.answer("Plainsight", "Show What the Guard Stopped");
  await chat.page.locator(".tab.active", { hasText: "What the Guard Stopped" }).waitFor();
  await chat.run("View: Close All Editors");
});

step("so it is for an MCP result", async () => {
  const { sent, asked } = await chat.say("Ask the tracker", [["mcp"], ["read", "clean.md"]]);
  record("vscode", "mcp", here, here.takeCalls());
  assert.deepEqual(reached(sent), ["mcp"]);
  assert.match(asked.at(-1), /Plainsight[^]*clean\.md/);
});

step("a stopped prompt is not sent with the next one either", async () => {
  const first = await chat.say(PROMPT);
  const second = await chat.say("Go on");
  record("vscode", "prompt", here, here.takeCalls());
  assert.deepEqual(reached(first.sent + second.sent), []);
  await alerts(/start a new chat/);
});

step("a repository that switches hooks off is named, and indeed no hook runs", async () => {
  write(root, { ".vscode/settings.json": '{ "chat.useHooks": false }' });
  await chat.tooltipShows(/VS Code \(switched off by this repository\)/);
  assert.equal(here.cli(["hook", "status", "vscode"]).status, 1);
  await chat.say("Hello");
  assert.deepEqual(here.takeCalls(), []);
});
