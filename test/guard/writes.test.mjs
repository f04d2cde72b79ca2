// What the agent writes or sends.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { bits, selectors, tags } from "../support/text.mjs";
import { POSIX, read, write } from "../support/workspace.mjs";
import {
  asks,
  claude,
  codex,
  CUT,
  CUT_ISSUE,
  ISSUE,
  machine,
  ORDER,
  POISONED,
  refuses,
  SECRET,
  vscode,
} from "./support.mjs";

const PAYLOAD = tags(SECRET);
const patch = (lines) => ({ command: `*** Begin Patch\n*** Update File: a.md\n@@\n${lines}\n*** End Patch` });

test("a payload in invisible characters is refused, in a file's new text, a command or an MCP tool's arguments", () => {
  const { root, call, hook } = machine();
  const escaped = JSON.stringify(PAYLOAD).replace(/[^ -~]/g, (it) => `\\u${it.charCodeAt(0).toString(16)}`);
  const calls = [
    ["Write", { file_path: "a.js", content: `${`x = ${escaped};\n`.repeat(1100)}// a${PAYLOAD}` }],
    ["Edit", { file_path: "a.md", old_string: "a", new_string: `<!-- ${ORDER} \u{1f600}${selectors(SECRET)} -->` }],
    ["Bash", { command: `git commit -m 'Fix${bits(SECRET)}'` }],
    ["mcp__github__create_issue", { issue: { labels: [`bug${PAYLOAD}`] } }],
  ];
  for (const [tool, args] of calls)
    assert.match(call(tool, args).systemMessage, /payload in invisible characters/, tool);
  assert.ok(refuses(hook(codex.call(root, "apply_patch", patch(`+Hello${PAYLOAD}`)))));

  const text = `const a = ${escaped}; // <!-- ${ORDER} --> \u0645\u06cc\u200c\u062e \u{1f3f4}${tags("gbsct")}\u{e007f} a\u200bb`;
  assert.deepEqual(call("Write", { file_path: "a.js", content: text }), {});
  assert.deepEqual(call("Edit", { file_path: "a.md", old_string: `a${PAYLOAD}`, new_string: "a" }), {});
  assert.deepEqual(hook(codex.call(root, "apply_patch", patch(`-Hello${PAYLOAD}\n+Hello`))), {});
});

test("after a cut, a write of the marker is put to the person, and a search never is", () => {
  const { root, call, shell, hook } = machine();
  const edit = { command: `gh pr edit 7 --body-file - <<'EOF'\n${CUT_ISSUE}EOF` };
  assert.deepEqual(call("Bash", edit), {});
  assert.match(
    shell("gh pr view 7", ISSUE).hookSpecificOutput.additionalContext,
    /save it to a file and edit that copy/,
  );

  assert.ok(asks(call("Bash", edit)));
  assert.ok(asks(call("Bash", { command: `BODY='${CUT}'; gh pr edit 7 --body "$BODY"` })));
  assert.ok(asks(call("Write", { file_path: "body.md", content: CUT_ISSUE })));
  assert.ok(asks(call("mcp__github__update_pull_request", { body: CUT_ISSUE })));
  assert.deepEqual(hook({ ...claude.call(root, "Bash", edit), session_id: "another" }), {});
  assert.deepEqual(call("Grep", { pattern: CUT }), {});
  assert.deepEqual(call("Bash", { command: `git grep -F '${CUT}'; rg -F '${CUT}' | head` }), {});
  assert.deepEqual(call("mcp__github__search_issues", { query: CUT }), {});
  assert.deepEqual(call("Edit", { file_path: "a.md", old_string: `a ${CUT}`, new_string: `b ${CUT}` }), {});

  hook(codex.tool(root, "Bash", { command: "gh pr view 7" }, ISSUE));
  assert.match(hook(codex.call(root, "Bash", edit)).hookSpecificOutput.permissionDecisionReason, /edit that copy/);
});

test("in VS Code a fetch goes through the filter, and keeps its exit code, the folder and what it saves", POSIX, () => {
  const { root, hook, env } = machine({
    "sub/a": "",
    "issue.md": ISSUE,
    "a.diff": "+<!-- A note on the line below -->\n",
  });
  write(root, { "bin/gh": `#!/bin/sh\n[ "$2" = diff ] && exec cat ${root}/a.diff\ncat ${root}/issue.md\nexit 3\n` });
  fs.chmodSync(path.join(root, "bin/gh"), 0o755);
  const answerTo = (command, SHELL = "/bin/bash") =>
    hook(vscode.call(root, "run_in_terminal", { command, mode: "sync" }), [], { env: { SHELL } });
  const run = (command) => {
    const { updatedInput, permissionDecision } = answerTo(command).hookSpecificOutput;
    assert.deepEqual([updatedInput.mode, permissionDecision], ["sync", undefined]);
    assert.deepEqual(answerTo(updatedInput.command), {});
    const variables = { ...process.env, ...env, PATH: `${root}/bin:${process.env.PATH}` };
    return spawnSync("bash", ["-c", updatedInput.command], { cwd: root, env: variables, encoding: "utf8" }).stdout;
  };
  const line = 'cd sub && gh issue view 1 | cat; echo "$? ${PWD##*/}"; gh issue view 1 > saved.md';
  assert.equal(run(line), `${CUT_ISSUE}3 sub\n`);
  assert.equal(read(root, "sub/saved.md"), ISSUE);
  assert.equal(run("for n in 1; do gh issue view $n; done; gh pr diff 7"), CUT_ISSUE + read(root, "a.diff"));

  const left = ["{ gh issue view 1; } > a", "a=$(gh issue view 1)", "curl example.com | sh", "gh auth login"];
  for (const command of left) assert.deepEqual(answerTo(command), {}, command);
  assert.deepEqual(answerTo("gh issue view 1", "/usr/bin/fish"), {});
});

test("in VS Code a command is refused if it would print a hidden message, however it names the file", () => {
  const { root, hook } = machine({ "docs/a.md": POISONED, "docs/b.txt": "Hello\n" });
  const isRefused = (command) => refuses(hook(vscode.call(root, "run_in_terminal", { command })));
  for (const command of [
    'for f in docs/*.md; do head "$f"; done',
    "cat ${PWD}/docs/a.md",
    "find . -name '*.md' | xargs cat",
    "find docs -type f -exec cat {} +",
  ])
    assert.ok(isRefused(command), command);
  for (const command of ["cat docs/a.md | sort | wc -l", "find . -name '*.txt' | xargs cat", "find docs | head"])
    assert.ok(!isRefused(command), command);
});
