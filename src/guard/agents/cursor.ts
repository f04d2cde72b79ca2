// https://cursor.com/docs/hooks
// The hooks that it loads from Claude Code's settings get the same input as its own.
import {
  argumentsOf,
  callRequest,
  fileIn,
  outputRequest,
  textOf,
  promptRequest,
  TIMEOUT_SECONDS,
  unknownEvent,
  type Agent,
  type Json,
} from "../protocol";
import { parsedIfSimple } from "../json";
import { isObject } from "../../system/objects";

/** Of the hooks before a tool, only those for a command and for an MCP tool can ask the person. */
const EVENTS: [event: string, matcher?: string][] = [
  ["beforeSubmitPrompt"],
  ["beforeReadFile"],
  ["beforeShellExecution"],
  ["beforeMCPExecution"],
  ["preToolUse", "Write|StrReplace|Edit|Grep"],
  ["postToolUse"],
  ["postToolUseFailure"],
];
/** Such as `Shell` and `WebFetch`, whose output cannot be replaced. An MCP server's may lack its `MCP:` prefix. */
const BUILT_IN_TOOL = /^[A-Z][A-Za-z]*$/;

const asResult = (text: string): Json => ({ content: [{ type: "text", text }] });

export const cursor: Agent = {
  id: "cursor",
  name: "Cursor",
  home: { folder: ".cursor" },
  settings: { workspace: ".cursor/hooks.json", user: "hooks.json" },
  signs: [".cursor", ".cursorrules"],
  required: { version: 1 },
  cannotStop: [
    "a fetched page",
    "the output of a command, unless it prints or searches files",
    "the output of a tool that failed",
  ],

  // Cursor may append the input as a here-document, so nothing may follow the command. A failure stops nothing.
  hooks: (command) =>
    EVENTS.map(([event, matcher]) => ({
      event,
      entry: { command, ...(matcher && { matcher }), timeout: TIMEOUT_SECONDS },
    })),

  sent: (input) =>
    "cursor_version" in input || "workspace_roots" in input || EVENTS.some(([it]) => it === input.hook_event_name),

  request(input) {
    const { tool_name: tool, tool_input: args, attachments, content, command, cwd } = input;
    const mcp = !BUILT_IN_TOOL.test(String(tool));
    switch (input.hook_event_name) {
      case "beforeSubmitPrompt":
      case "UserPromptSubmit": {
        const files = Array.isArray(attachments) ? attachments.flatMap((it) => fileIn(argumentsOf(it)) ?? []) : [];
        return promptRequest(input, files);
      }
      case "beforeReadFile":
      case "beforeTabFileRead": {
        const request = callRequest("Read", { path: fileIn(input) }, false);
        return { ...request, content: typeof content === "string" && content ? content : undefined };
      }
      case "beforeShellExecution":
        return { ...callRequest("Shell", { command, cwd }, true), outputEscapes: "always" };
      case "beforeMCPExecution":
        return { ...callRequest(tool, args, true), mcp: true };
      case "preToolUse":
      case "PreToolUse":
        return { ...callRequest(tool, args, false), mcp, outputEscapes: "always" };
      case "postToolUse":
      case "PostToolUse": {
        // It comes as JSON in a string.
        const given = input.tool_output ?? input.tool_response;
        const output = typeof given === "string" ? (parsedIfSimple(given) ?? given) : given;
        return { ...outputRequest(tool, args, output), mcp, unstoppable: !mcp };
      }
      case "postToolUseFailure":
        return { ...outputRequest(tool, args, input.error_message ?? ""), mcp, unstoppable: true };
      case "PostToolBatch":
        return undefined;
      default:
        return unknownEvent();
    }
  },

  refuse(kind, { reason, inFull }) {
    if (kind === "prompt") return { continue: false, user_message: inFull };
    if (kind === "call") return { permission: "deny", user_message: inFull, agent_message: reason };
    return { updated_mcp_tool_output: asResult(inFull) };
  },

  ask: (question) => ({ permission: "ask", user_message: question }),

  replace: ({ output, note, told }) => ({
    updated_mcp_tool_output: isObject(output) ? output : asResult(textOf(output)),
    additional_context: note,
    user_message: told,
  }),

  // Cursor shows this in its Hooks output channel.
  tell: (message) => ({ user_message: message }),
};
