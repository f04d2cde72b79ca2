// https://code.visualstudio.com/docs/copilot/customization/hooks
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

const EVENTS = ["UserPromptSubmit", "PreToolUse", "PostToolUse"];

export const vscode: Agent = {
  id: "vscode",
  name: "VS Code",
  home: { folder: ".copilot" },
  settings: { workspace: ".github/hooks/plainsight-vscode.json", user: "hooks/plainsight-vscode.json" },
  signs: [".vscode"],
  required: { version: 1 },
  cannotStop: [
    "the output of a command or an MCP tool",
    "the results of a search, and a fetched page",
    "attached files and selections",
  ],

  // Copilot CLI loads this file too, and refuses the tool if a hook fails.
  hooks: (command) =>
    EVENTS.map((event) => ({
      event,
      entry: { type: "command", command: neverFailing(command), timeout: TIMEOUT_SECONDS },
    })),

  sent: (input) =>
    String(input.tool_use_id).includes("__vscode-") ||
    ("timestamp" in input && "transcript_path" in input && "hook_event_name" in input),

  request(input) {
    const { hook_event_name: event, tool_name: tool, tool_input: args } = input;
    if (event === "UserPromptSubmit") return promptRequest(input);
    if (event === "PreToolUse") return tool === "read_file" ? readRequest(args) : undefined;
    return event === "PostToolUse" ? outputRequest(tool, args, input.tool_response) : unknownEvent();
  },

  canStop: ({ kind }) => kind !== "output",

  refuse({ kind }, refusal) {
    if (kind === "prompt") return { decision: "block", reason: inFull(refusal) };
    const decision = { permissionDecision: "deny", permissionDecisionReason: refusal.reason };
    return { systemMessage: inFull(refusal), hookSpecificOutput: { hookEventName: "PreToolUse", ...decision } };
  },

  tell: (systemMessage) => ({ systemMessage }),
};
