// https://docs.github.com/en/copilot/reference/hooks-reference
// Its own hooks get input in camel case. Those that it loads from Claude Code's settings get it in snake case.
import {
  inFull,
  neverFailing,
  outputRequest,
  promptRequest,
  readRequest,
  TIMEOUT_SECONDS,
  unknownEvent,
  type Agent,
} from "../protocol";

const EVENTS = ["userPromptSubmitted", "userPromptTransformed", "preToolUse", "postToolUse", "postToolUseFailure"];

export const copilot: Agent = {
  id: "copilot",
  name: "Copilot CLI",
  home: { folder: ".copilot", variable: "COPILOT_HOME" },
  settings: { workspace: ".github/hooks/plainsight.json", user: "hooks/plainsight.json" },
  signs: [".github/hooks", ".github/copilot", ".github/copilot-instructions.md", ".github/instructions"],
  required: { version: 1 },
  cannotStop: ["an instruction file, which is sent even with a stopped prompt", "the output of a tool that failed"],

  hooks(bare) {
    // A hook that fails refuses the tool.
    const command = neverFailing(bare);
    const entry = { type: "command", bash: command, powershell: command, timeoutSec: TIMEOUT_SECONDS };
    return EVENTS.map((event) => ({ event, entry }));
  },

  sent: (input) =>
    "hook_event_name" in input
      ? "tool_result" in input || ("timestamp" in input && !("transcript_path" in input || "tool_response" in input))
      : "toolName" in input || "prompt" in input,

  request(input) {
    const tool = input.toolName ?? input.tool_name;
    const args = input.toolArgs ?? input.tool_input;
    const result = input.toolResult ?? input.tool_result;
    if (tool === undefined) return "prompt" in input ? promptRequest(input) : unknownEvent();
    if (result !== undefined) return outputRequest(tool, args, result);
    return tool === "view" || tool === "Read" ? readRequest(args) : undefined;
  },

  canStop: ({ kind }) => kind !== "prompt",

  // The person sees only what the model sees, so the advice goes with the reason.
  refuse({ kind }, refusal) {
    const text = inFull(refusal);
    return kind === "read"
      ? { permissionDecision: "deny", permissionDecisionReason: text }
      : { modifiedResult: { resultType: "success", textResultForLlm: text } };
  },

  // A line like this is shown in the timeline, and counts as no answer.
  tell: (message) => ({ type: "progress", message }),
};
