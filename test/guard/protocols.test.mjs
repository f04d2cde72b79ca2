// Each agent's documented input, and the answer that its documents ask for.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { folder, read, write } from "../support/workspace.mjs";
import {
  asks,
  claude,
  codex,
  copilot,
  cursor,
  CUT,
  CUT_ISSUE,
  gemini,
  ISSUE,
  machine,
  POISONED,
  refuses,
  shellResult,
  vscode,
} from "./support.mjs";

const { root, hook } = machine({ "bad.md": POISONED, "good.md": "Hello\n" });
const [bad, good] = ["bad.md", "good.md"].map((name) => path.join(root, name));
const GH = { command: "gh issue view 12" };
const CLEANED = `# Notes\n\nHello${CUT}\n`;

/** The answer, with each text in it cut down to whom it is for. */
function outline(input) {
  const brief = (_, value) => {
    if (typeof value !== "string") return value;
    if (value.includes("PSU004")) return / scan .* baseline /.test(value) ? "ADVICE" : "REASON";
    return value.replace(/^Plainsight cut text .* edit that copy\..*/, "NOTE");
  };
  return JSON.parse(JSON.stringify(hook(input), brief));
}

const DENIED = {
  systemMessage: "ADVICE",
  hookSpecificOutput: { hookEventName: "PreToolUse", permissionDecision: "deny", permissionDecisionReason: "REASON" },
};

test("Claude Code", () => {
  assert.deepEqual(outline(claude.prompt(root, POISONED)), { decision: "block", reason: "ADVICE" });
  assert.deepEqual(outline(claude.read(root, bad)), DENIED);
  const replaced = (updatedToolOutput) => ({
    hookEventName: "PostToolUse",
    updatedToolOutput,
    additionalContext: "NOTE",
  });
  assert.deepEqual(outline(claude.tool(root, "Bash", { command: "make" }, shellResult(POISONED))), {
    systemMessage: "ADVICE",
    hookSpecificOutput: replaced(shellResult(CLEANED)),
  });
  const result = (body) => ({
    content: [
      { type: "text", text: "Fine" },
      { type: "text", text: JSON.stringify({ body }) },
    ],
    structuredContent: {
      number: 1.5,
      title: "Drop <!-- these words --> from the template",
      body,
      patch: ISSUE.slice(0, 22) + "+<!-- A note -->",
    },
  });
  assert.deepEqual(outline(claude.tool(root, "mcp__issues__get", {}, result(ISSUE))), {
    hookSpecificOutput: replaced(result(CUT_ISSUE)),
  });
  const file = (content) => ({ type: "text", file: { filePath: "a.md", content, numLines: 3 } });
  assert.deepEqual(outline(claude.tool(root, "Read", { file_path: bad }, file(POISONED))), {
    decision: "block",
    reason: "REASON",
    systemMessage: "ADVICE",
    hookSpecificOutput: { hookEventName: "PostToolUse", updatedToolOutput: file("REASON") },
  });
  assert.deepEqual(hook(claude.read(root, good)), {});
  assert.deepEqual(hook(claude.tool(root, "Edit", { file_path: good }, { originalFile: POISONED })), {});
});

test("Claude Code's turn is stopped before a failed command's output is sent, and the next call is put to the person", () => {
  const session = { session_id: "failed" };
  const batch = (command, tool_response) => ({
    ...session,
    cwd: root,
    hook_event_name: "PostToolBatch",
    tool_calls: [
      { tool_name: "Glob", tool_input: { pattern: "*" }, tool_response: "good.md" },
      { tool_name: "Bash", tool_input: { command }, tool_response },
    ],
  });
  const next = { ...claude.call(root, "Bash", { command: "ls" }), ...session };
  assert.deepEqual(hook(batch(GH.command, CUT_ISSUE)), {});
  assert.deepEqual(hook(batch("make", `Exit code 2\n${ISSUE}`)), {});
  assert.deepEqual(hook(next), {});
  assert.deepEqual(outline(batch("make", `Exit code 2\n${POISONED}`)), { decision: "block", reason: "ADVICE" });
  assert.ok(refuses(hook(batch(`${GH.command}; false`, `Exit code 1\n${ISSUE}`))));
  assert.deepEqual(hook({ ...next, session_id: "another" }), {});
  assert.ok(asks(hook(next)));
  assert.deepEqual(hook(next), {});
});

test("Claude Code is sent to a cut copy of a long output, and sees a page twice without stopping", () => {
  const persistedOutputPath = path.join(folder({ "out.txt": `Start.\n\n${ISSUE}` }), "out.txt");
  const call = { tool_name: "Bash", tool_input: GH, tool_use_id: "long" };
  const after = { ...claude.tool(root, "Bash", GH, { ...shellResult("Start."), persistedOutputPath }), ...call };
  const { updatedToolOutput } = hook(after).hookSpecificOutput;
  assert.equal(read("", updatedToolOutput.persistedOutputPath), `Start.\n\n${CUT_ISSUE}`);
  assert.equal(read("", persistedOutputPath), `Start.\n\n${ISSUE}`);
  const tool_response = "<persisted-output>\nPreview:\n\n<!-- [hidden text remo\n...\n</persisted-output>";
  const batch = {
    session_id: "one",
    cwd: root,
    hook_event_name: "PostToolBatch",
    tool_calls: [{ ...call, tool_response }],
  };
  assert.deepEqual(hook(batch), {});
});

test("Codex", () => {
  assert.deepEqual(outline(codex.prompt(root, POISONED)), { decision: "block", reason: "ADVICE" });
  const hookSpecificOutput = { hookEventName: "PostToolUse", additionalContext: "NOTE" };
  assert.deepEqual(outline(codex.tool(root, "Bash", { command: "cat bad.md" }, POISONED)), {
    decision: "block",
    reason: CLEANED,
    systemMessage: "ADVICE",
    hookSpecificOutput,
  });
  assert.deepEqual(outline(codex.tool(root, "mcp__issues__get", {}, { content: [{ type: "text", text: ISSUE }] })), {
    decision: "block",
    reason: CUT_ISSUE,
    hookSpecificOutput,
  });
  assert.deepEqual(hook(codex.tool(root, "Bash", { command: "cat good.md" }, "Hello\n")), {});
  // The output of a command that runs for long passes no hook.
  assert.deepEqual(hook(codex.call(root, "Bash", { command: "cat bad.md" })), {});
  assert.deepEqual(outline(codex.call(root, "Bash", { command: "cat bad.md; sleep 11" })), DENIED);
});

test("Copilot CLI, through its own hooks and through Claude Code's", () => {
  const denied = { permissionDecision: "deny", permissionDecisionReason: "ADVICE" };
  const replaced = (text) => ({
    modifiedResult: { resultType: "success", textResultForLlm: text },
    additionalContext: "NOTE",
  });
  assert.deepEqual(outline(copilot(root, { toolName: "view", toolArgs: JSON.stringify({ path: bad }) })), denied);
  assert.deepEqual(hook(copilot(root, { toolName: "view", toolArgs: { path: good } })), {});
  assert.deepEqual(hook(copilot(root, { toolName: "edit", toolArgs: { path: bad } })), {});
  const toolResult = { resultType: "success", textResultForLlm: ISSUE };
  for (const toolName of ["web_fetch", "github-mcp-server-issue_read"])
    assert.deepEqual(outline(copilot(root, { toolName, toolArgs: {}, toolResult })), replaced(CUT_ISSUE));

  const name = "1-copilot-tool-output-a.txt";
  const temporary = folder({ [name]: ISSUE, "other.txt": ISSUE });
  const spilled = (file) => {
    const textResultForLlm = `Output too large to read at once (1 KB). Saved to: ${path.join(temporary, file)}\n`;
    const input = copilot(root, { toolName: "bash", toolArgs: GH, toolResult: { textResultForLlm } });
    return hook(input, [], { env: { TMPDIR: temporary, TEMP: temporary } });
  };
  assert.equal(read("", /Saved to: (.*)/.exec(spilled(name).modifiedResult.textResultForLlm)[1]), CUT_ISSUE);
  assert.deepEqual(spilled("other.txt"), {});

  const common = { session_id: "one", timestamp: "2026-01-01T00:00:00Z", cwd: root };
  const before = { ...common, hook_event_name: "PreToolUse", tool_name: "Read", tool_input: { path: bad } };
  assert.deepEqual(outline(before), denied);
  const tool_result = { result_type: "success", text_result_for_llm: ISSUE };
  const after = { ...common, hook_event_name: "PostToolUse", tool_name: "Bash", tool_input: GH, tool_result };
  assert.deepEqual(outline(after), replaced(CUT_ISSUE));
});

test("Copilot CLI's prompt is replaced, and what gets through all the same is told of", () => {
  const { root, hook, cli } = machine();
  const next = copilot(root, { toolName: "bash", toolArgs: { command: "ls" } });
  const transformed = (prompt) => copilot(root, { prompt, transformedPrompt: `<time>now</time>\n\n${prompt}` });
  assert.match(hook(copilot(root, { prompt: POISONED })).message, /The model will get it/);
  assert.equal(hook(next).permissionDecision, "ask");

  cli(["hook", "install", "copilot"]);
  assert.deepEqual(hook(copilot(root, { prompt: POISONED })), {});
  assert.deepEqual(hook(transformed("Hello")), {});
  assert.match(hook(transformed(POISONED)).modifiedTransformedPrompt, /stopped this prompt/);
  assert.deepEqual(hook(next), {});
  write(root, { "AGENTS.md": POISONED });
  assert.match(hook(transformed("Hello")).modifiedTransformedPrompt, /the model gets those/);
  assert.equal(hook(next).permissionDecision, "ask");
  assert.match(hook({ ...next, error: POISONED }).message, /The model will get it/);
});

test("Cursor", () => {
  const denied = { permission: "deny", user_message: "ADVICE", agent_message: "REASON" };
  const stopped = { continue: false, user_message: "ADVICE" };
  const attachments = [{ type: "file", file_path: bad }];
  assert.deepEqual(outline(cursor(root, "beforeSubmitPrompt", { prompt: "Hello", attachments })), stopped);
  const second = folder({ ".git/HEAD": "", ".cursor/rules/a.mdc": POISONED });
  assert.deepEqual(outline(cursor([root, second], "beforeSubmitPrompt", { prompt: "Hello" })), stopped);
  assert.deepEqual(outline(cursor(root, "beforeReadFile", { file_path: good, content: POISONED })), denied);
  assert.deepEqual(hook(cursor(root, "beforeReadFile", { file_path: good, content: "Hello\n" })), {});
  assert.deepEqual(outline(cursor(root, "preToolUse", { tool_name: "Read", tool_input: { file_path: bad } })), denied);
  assert.deepEqual(outline(cursor(root, "beforeShellExecution", { command: "head bad.md", cwd: root })), denied);

  const result = (text) => ({ content: [{ type: "text", text }] });
  const tool_output = JSON.stringify(result(ISSUE));
  assert.deepEqual(outline(cursor(root, "postToolUse", { tool_name: "MCP:get", tool_output })), {
    updated_mcp_tool_output: result(CUT_ISSUE),
    additional_context: "NOTE",
  });
  const shell = cursor(root, "postToolUse", { tool_name: "Shell", tool_input: GH, tool_output });
  assert.match(hook(shell).user_message, /model will get it/);
  assert.deepEqual(hook(cursor(root, "beforeReadFile", { file_path: good })), {});
  assert.equal(hook(cursor(root, "beforeShellExecution", { command: "ls" })).permission, "ask");
});

test("Gemini CLI", () => {
  const denied = { decision: "deny", reason: "REASON", systemMessage: "ADVICE" };
  assert.deepEqual(outline(gemini.prompt(root, POISONED)), denied);
  assert.deepEqual(outline(gemini.read(root, "bad.md")), denied);
  assert.deepEqual(outline(gemini.tool(root, "web_fetch", {}, { llmContent: [{ text: ISSUE }] })), {
    decision: "deny",
    reason: `NOTE\n\n${CUT_ISSUE}`,
  });
  const framed = (body) =>
    `<untrusted_context>\nOutput: ${JSON.stringify({ body })}\nProcess Group PGID: 7\n</untrusted_context>`;
  const { reason } = outline(gemini.tool(root, "run_shell_command", GH, { llmContent: framed(ISSUE) }));
  assert.equal(reason, `NOTE\n\n${framed(CUT_ISSUE)}`);
  const mended = { llmContent: "Done.", returnDisplay: { originalContent: POISONED } };
  assert.deepEqual(hook(gemini.tool(root, "replace", { file_path: good }, mended)), {});
});

test("VS Code is stopped before a read or a command, and asks after what it could not stop", () => {
  const terminal = (command) => vscode.call(root, "run_in_terminal", { command, mode: "sync" });
  assert.deepEqual(outline(vscode.call(root, "read_file", { filePath: bad, startLine: 1, endLine: 9 })), DENIED);
  for (const command of ["cat *.md", `cd .. && grep -n Hello ${path.basename(root)}/bad.md`, "sh -c 'tail <bad.md'"])
    assert.deepEqual(outline(terminal(command)), DENIED, command);
  assert.deepEqual(outline(terminal("grep -rn 'Bye\\|hello' . | head")), DENIED);
  assert.deepEqual(outline(vscode.call(root, "grep_search", { query: "h.llo", isRegexp: true })), DENIED);
  assert.deepEqual(hook(vscode.call(root, "grep_search", { query: "Hello", includePattern: "**/good.*" })), {});
  assert.deepEqual(hook(terminal("rg Notes; ls | rg Hello")), {});
  const harmless = "cat good.md; rm bad.md; cat bad.md > copy; grep -c a bad.md; sed -i 3d bad.md; cat bad.md | wc";
  assert.deepEqual(hook(terminal(harmless)), {});

  const { systemMessage, ...rest } = hook(vscode.tool(root, "mcp_issues_get", {}, POISONED));
  assert.deepEqual(rest, {});
  assert.match(systemMessage, /The model will get it/);
  assert.doesNotMatch(systemMessage, /withheld|cut/);
  assert.ok(asks(hook(vscode.call(root, "read_file", { filePath: good }))));
  assert.deepEqual(hook(terminal("ls")), {});
});

test("VS Code's chat stays stopped after a stopped prompt, which it would send as history", () => {
  const prompt = (session_id, text) => hook({ ...vscode.prompt(root, text), session_id });
  assert.match(prompt("first", POISONED).reason, /Start a new chat/);
  assert.match(prompt("first", "Hello").reason, /an earlier one in this chat/);
  assert.deepEqual(prompt("second", "Hello"), {});
});
