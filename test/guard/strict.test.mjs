// The `guard` key.
import assert from "node:assert/strict";
import { test } from "node:test";
import { write } from "../support/workspace.mjs";
import { claude, codex, copilot, cursor, CUT_ISSUE, ISSUE, machine, POISONED, printed, refuses } from "./support.mjs";

const config = (guard, more) => JSON.stringify({ guard, ...more });
const LINUX = { skip: process.platform !== "linux" && "names the person's folder as Linux has it" };

test("strict stops a prompt or a read for hidden words in any Markdown, until they are accepted", () => {
  const { root, cli, read, prompt, shell } = machine({ "docs/a.md": ISSUE, "a.html": ISSUE, "AGENTS.md": ISSUE });
  assert.deepEqual(read("docs/a.md"), {});
  assert.ok(!refuses(prompt(ISSUE)));

  write(root, { "plainsight.json": config({ strict: true }) });
  assert.match(read("docs/a.md").systemMessage, /stopped this read.*hidden words[^]*a\.md:3: PSS006/);
  assert.match(printed(shell("cat docs/a.md", ISSUE)), /withheld its output/);
  assert.match(prompt().reason, /AGENTS\.md:3: PSS006/);
  assert.deepEqual(read("a.html"), {});

  assert.equal(cli(["baseline"]).status, 0);
  for (const answer of [read("docs/a.md"), shell("cat docs/a.md", ISSUE), prompt(ISSUE)]) assert.deepEqual(answer, {});
  assert.match(prompt(ISSUE.replace("every", "each")).reason, /the prompt, line 3: PSS006/);
});

test("strict withholds what could not be checked", () => {
  const long = "Some words. ".repeat(30);
  const { read, shell } = machine({ "plainsight.json": config({ strict: true }, { maxFileSize: 200 }), "a.md": long });
  for (const round of [1, 2])
    assert.match(read("a.md").systemMessage, /^Plainsight could not check a\.md[^]*stopped/, round);
  const answer = shell("make", long);
  assert.doesNotMatch(printed(answer), /Some words/);
  assert.match(answer.systemMessage, /^Plainsight could not check/);
});

test("strict stops a step whose input is malformed, in the form of the agent that seems to have sent it", () => {
  const { root, hook } = machine({ "plainsight.json": config({ strict: true }) });
  const broken = (input) => JSON.stringify(input).slice(0, -3);
  for (const input of ["", "[]", "no JSON", {}, broken(claude.prompt(root, "Hello")), claude.prompt(root, 5)])
    assert.match(hook(input).reason, /^Plainsight could not check[^]*strict mode/);
  for (const input of [broken(codex.call(root, "Bash", { command: "ls" })), claude.call(root, "Read", 5)])
    assert.equal(hook(input).hookSpecificOutput.permissionDecision, "deny");
  assert.equal(hook(broken(claude.tool(root, "Bash", {}, POISONED))).continue, false);
  assert.ok(hook(broken(copilot(root, { toolName: "bash", toolResult: POISONED }))).modifiedResult);
  assert.equal(hook(broken(cursor(root, "beforeReadFile", { content: POISONED }))).permission, "deny");
  // To block this event would keep the agent from ever ending its turn.
  assert.deepEqual(Object.keys(hook({ hook_event_name: "Stop" })), ["systemMessage"]);
});

test("uncut keeps the markup of the hosts and tools that it names, but no hidden message", () => {
  const { root, shell, hook } = machine({ "plainsight.json": config({ uncut: ["*.example.com", "mcp__wiki__*"] }) });
  assert.deepEqual(shell("curl https://docs.example.com/a", ISSUE), {});
  assert.deepEqual(hook(claude.tool(root, "mcp__wiki__get_page", {}, ISSUE)), {});
  assert.ok(printed(shell("curl https://docs.example.com/a", POISONED)));
  for (const address of ["docs.example.com.example.org", "example.org/a.example.com", "a.example.com example.org"])
    assert.equal(printed(shell(`curl ${address}`, ISSUE)), CUT_ISSUE, address);
});

test("a user's hook obeys the person's own file, and not the workspace's", LINUX, () => {
  const { home, cli, read, shell } = machine({ "plainsight.json": config({ uncut: ["github.com"] }), "a.md": ISSUE });
  assert.deepEqual(shell("gh issue view 1", ISSUE), {});
  assert.equal(printed(shell("gh issue view 1", ISSUE, ["--user"])), CUT_ISSUE);

  write(home, { "data/plainsight/plainsight.json": config({ strict: true, uncut: ["gitlab.com"] }) });
  assert.deepEqual(shell("glab issue view 1", ISSUE, ["--user"]), {});
  assert.deepEqual(read("a.md"), {});
  assert.ok(refuses(read("a.md", ["--user"])));
  assert.equal(cli(["baseline", "--user", "a.md"]).status, 0);
  assert.deepEqual(read("a.md", ["--user"]), {});
});

test("a mistake in the key is named", () => {
  const { stderr, status } = machine({ "plainsight.json": config({ strict: "yes", uncut: "a", cut: [] }) }).cli([
    "scan",
  ]);
  assert.equal(status, 2);
  for (const words of [/"strict" must be true or false/, /"uncut" must be a list/, /unknown key "cut"/])
    assert.match(stderr, words);
});
