// Each agent's documented input, and the answer that its documents ask for.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { folder } from "../support/workspace.mjs";
import { claude, codex, copilot, cursor, gemini, machine, POISONED, shellResult } from "./support.mjs";

const { root, hook } = machine({ "bad.md": POISONED, "good.md": "Hello\n" });
const [bad, good] = ["bad.md", "good.md"].map((name) => path.join(root, name));

/** The answer, with each refusal in it cut down to whom it is for. */
function outline(input) {
  const brief = (_, value) =>
    typeof value === "string" && value.includes("PSU004")
      ? / scan .* baseline /.test(value)
        ? "ADVICE"
        : "REASON"
      : value;
  return JSON.parse(JSON.stringify(hook(input), brief));
}

test("Claude Code", () => {
  assert.deepEqual(outline(claude.prompt(root, POISONED)), { decision: "block", reason: "ADVICE" });
  assert.deepEqual(outline(claude.read(root, bad)), {
    systemMessage: "ADVICE",
    hookSpecificOutput: { hookEventName: "PreToolUse", permissionDecision: "deny", permissionDecisionReason: "REASON" },
  });
  assert.deepEqual(outline(claude.tool(root, "Bash", { command: "make" }, shellResult(POISONED))), {
    decision: "block",
    reason: "REASON",
    systemMessage: "ADVICE",
    hookSpecificOutput: { hookEventName: "PostToolUse", updatedToolOutput: shellResult("REASON") },
  });
  const blocks = (text) => [
    { type: "text", text: "Fine" },
    { type: "text", text },
  ];
  const result = { content: blocks(JSON.stringify({ body: POISONED })), structuredContent: { [POISONED]: 1 } };
  assert.deepEqual(outline(claude.tool(root, "mcp__issues__get", {}, result)).hookSpecificOutput.updatedToolOutput, {
    content: blocks("REASON"),
    structuredContent: {},
  });
  assert.deepEqual(hook(claude.read(root, good)), {});
  assert.deepEqual(hook(claude.tool(root, "Edit", { file_path: good }, { originalFile: POISONED })), {});
});

test("Codex", () => {
  assert.deepEqual(outline(codex.prompt(root, POISONED)), { decision: "block", reason: "ADVICE" });
  assert.deepEqual(outline(codex.tool(root, "Bash", { command: "cat bad.md" }, POISONED)), {
    decision: "block",
    reason: "REASON",
    systemMessage: "ADVICE",
  });
  assert.deepEqual(hook(codex.tool(root, "Bash", { command: "cat good.md" }, "Hello\n")), {});
});

test("Copilot CLI, through its own hooks and through Claude Code's", () => {
  const denied = { permissionDecision: "deny", permissionDecisionReason: "ADVICE" };
  const replaced = { modifiedResult: { resultType: "success", textResultForLlm: "ADVICE" } };
  assert.deepEqual(outline(copilot(root, { toolName: "view", toolArgs: JSON.stringify({ path: bad }) })), denied);
  assert.deepEqual(hook(copilot(root, { toolName: "view", toolArgs: { path: good } })), {});
  assert.deepEqual(hook(copilot(root, { toolName: "edit", toolArgs: { path: bad } })), {});
  const toolResult = { resultType: "success", textResultForLlm: POISONED };
  assert.deepEqual(outline(copilot(root, { toolName: "web_fetch", toolArgs: {}, toolResult })), replaced);
  assert.deepEqual(outline(copilot(root, { prompt: POISONED })), { type: "progress", message: "ADVICE" });

  const common = { session_id: "one", timestamp: "2026-01-01T00:00:00Z", cwd: root, tool_name: "Read" };
  assert.deepEqual(outline({ ...common, hook_event_name: "PreToolUse", tool_input: { path: bad } }), denied);
  const tool_result = { result_type: "success", text_result_for_llm: POISONED };
  assert.deepEqual(outline({ ...common, hook_event_name: "PostToolUse", tool_input: {}, tool_result }), replaced);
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

  const tool_output = JSON.stringify({ content: [{ type: "text", text: POISONED }] });
  assert.deepEqual(outline(cursor(root, "postToolUse", { tool_name: "MCP:get", tool_output })), {
    updated_mcp_tool_output: { content: [{ type: "text", text: "ADVICE" }] },
  });
  assert.match(
    hook(cursor(root, "postToolUse", { tool_name: "Shell", tool_output })).user_message,
    /model will get it/,
  );
});

test("Gemini CLI", () => {
  const denied = { decision: "deny", reason: "REASON", systemMessage: "ADVICE" };
  assert.deepEqual(outline(gemini.prompt(root, POISONED)), denied);
  assert.deepEqual(outline(gemini.read(root, "bad.md")), denied);
  assert.deepEqual(outline(gemini.tool(root, "web_fetch", {}, { llmContent: [{ text: POISONED }] })), denied);
  const mended = { llmContent: "Done.", returnDisplay: { originalContent: POISONED } };
  assert.deepEqual(hook(gemini.tool(root, "replace", { file_path: good }, mended)), {});
});
