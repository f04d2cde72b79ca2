// https://code.visualstudio.com/docs/copilot/customization/hooks
// VS Code's own agent. Nothing that a hook says after a tool has any effect there, so it acts before.
import { callRequest, outputRequest, permission, promptRequest, unknownEvent, type Agent } from "../protocol";
import { copilot } from "./copilot";

export const vscode: Agent = {
  id: "vscode",
  name: "VS Code",
  // It loads the hooks of Copilot CLI. With a file of its own, each hook would run twice in both.
  home: { folder: ".copilot" },
  settings: copilot.settings,
  signs: [".vscode"],
  required: copilot.required,
  cannotStop: [
    "the output of an MCP tool, a semantic search or a fetched page",
    "the output of a command, unless it prints or searches files, or is a fetch in bash or zsh",
    "attached files and selections",
  ],
  hooks: (command, user) => copilot.hooks(command, user),

  sent: (input) =>
    String(input.tool_use_id).includes("__vscode-") ||
    ("timestamp" in input && "transcript_path" in input && "hook_event_name" in input),

  request(input) {
    const { hook_event_name: event, tool_name: tool, tool_input: args } = input;
    if (event === "UserPromptSubmit") return { ...promptRequest(input), sentAnyway: "as history" };
    if (event === "PreToolUse") return { ...callRequest(tool, args, true), outputEscapes: "always" };
    if (event !== "PostToolUse") return unknownEvent();
    return { ...outputRequest(tool, args, input.tool_response), unstoppable: true, notAwaited: true };
  },

  refuse: (kind, { reason, inFull }) =>
    kind === "prompt"
      ? { decision: "block", reason: inFull }
      : { systemMessage: inFull, ...permission("deny", reason) },

  ask: (question) => permission("ask", question),

  // Without a decision, the person's own approval stays.
  rewrite: ({ args }, command, note) => ({
    hookSpecificOutput: { hookEventName: "PreToolUse", updatedInput: { ...args, command }, additionalContext: note },
  }),

  tell: (systemMessage) => ({ systemMessage }),
};
