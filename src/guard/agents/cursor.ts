// https://cursor.com/docs/hooks
// The hooks that it loads from Claude Code's settings get the same input as its own.
import {
  argumentsOf,
  fileIn,
  inFull,
  outputRequest,
  promptRequest,
  readRequest,
  TIMEOUT_SECONDS,
  unknownEvent,
  type Agent,
} from "../protocol";

const EVENTS = ["beforeSubmitPrompt", "beforeReadFile", "postToolUse"];
/** The output of these cannot be replaced. Any other tool is an MCP server's, with or without its `MCP:` prefix. */
const BUILT_IN_TOOLS = ["Shell", "Read", "Write", "Grep", "Delete", "Task", "WebFetch", "WebSearch"];

export const cursor: Agent = {
  id: "cursor",
  name: "Cursor",
  home: { folder: ".cursor" },
  settings: { workspace: ".cursor/hooks.json", user: "hooks.json" },
  signs: [".cursor", ".cursorrules"],
  required: { version: 1 },
  cannotStop: ["the output of a command, a search or a fetch", "the output of a tool that failed"],

  // Cursor may append the input as a here-document, so nothing may follow the command. A failure stops nothing.
  hooks: (command) => EVENTS.map((event) => ({ event, entry: { command, timeout: TIMEOUT_SECONDS } })),

  sent: (input) =>
    "cursor_version" in input || "workspace_roots" in input || EVENTS.some((it) => it === input.hook_event_name),

  request(input) {
    const { tool_name: tool, tool_input: args, attachments, content } = input;
    switch (input.hook_event_name) {
      case "beforeSubmitPrompt":
      case "UserPromptSubmit": {
        const files = Array.isArray(attachments) ? attachments.flatMap((it) => fileIn(argumentsOf(it)) ?? []) : [];
        return promptRequest(input, files);
      }
      case "beforeReadFile":
      case "beforeTabFileRead":
        return { ...readRequest(input), content: typeof content === "string" && content ? content : undefined };
      case "preToolUse":
      case "PreToolUse":
        return tool === "Read" ? readRequest(args) : undefined;
      case "postToolUse":
      case "PostToolUse":
        return outputRequest(tool, args, input.tool_output ?? input.tool_response);
      default:
        return unknownEvent();
    }
  },

  canStop: (request) => request.kind !== "output" || !BUILT_IN_TOOLS.includes(request.tool),

  refuse({ kind }, refusal) {
    const text = inFull(refusal);
    if (kind === "prompt") return { continue: false, user_message: text };
    if (kind === "read") return { permission: "deny", user_message: text, agent_message: refusal.reason };
    return { updated_mcp_tool_output: { content: [{ type: "text", text }] } };
  },

  // Cursor shows this in its Hooks output channel.
  tell: (message) => ({ user_message: message }),
};
