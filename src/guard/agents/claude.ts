// https://code.claude.com/docs/en/hooks
import {
  callRequest,
  group,
  neverFailing,
  outputRequest,
  permission,
  promptRequest,
  TIMEOUT_SECONDS,
  unknownEvent,
  type Agent,
  type Json,
  type OutputRequest,
} from "../protocol";
import { isObject } from "../../system/objects";

/** Their results hold the file as it was, which the model does not get, and which is just what a mend removes. */
const EDITING_TOOLS = ["Edit", "MultiEdit", "Write", "NotebookEdit"];

const idOf = ({ tool_use_id: id }: Json): string | undefined => (typeof id === "string" ? id : undefined);
const isEditing = (tool: unknown): boolean => EDITING_TOOLS.some((name) => name === tool);

function outputAfterTool(input: Json): OutputRequest {
  const { tool_name: tool, tool_input: args, tool_response: output } = input;
  const request = { ...outputRequest(tool, args, output), id: idOf(input) };
  if ((tool !== "Bash" && tool !== "PowerShell") || !isObject(output) || !("stdout" in output)) return request;
  const { stderr = "", interrupted = false, persistedOutputPath: file } = output;
  // An input that was too long has lost its end, and a replacement without these two would be ignored.
  return {
    ...request,
    output: { ...output, stderr, interrupted },
    spilledTo: typeof file === "string" ? file : undefined,
  };
}

/** No other hook can stop what a tool that failed has printed. Reads were checked before and after. */
function outputInBatch(call: Json): OutputRequest[] {
  const { tool_name: tool, tool_input: args, tool_response: output } = call;
  return output === undefined || tool === "Read" || isEditing(tool)
    ? []
    : [{ ...outputRequest(tool, args, output), id: idOf(call) }];
}

export const claude: Agent = {
  id: "claude",
  name: "Claude Code",
  home: { folder: ".claude", variable: "CLAUDE_CONFIG_DIR" },
  settings: { workspace: ".claude/settings.json", user: "settings.json" },
  signs: [".claude", "CLAUDE.md"],
  cannotStop: [
    "the output of !`command` in a slash command or a skill",
    "a failed tool's output, once you go on after Plainsight has stopped the turn",
    "a page on its way to the small model that sums it up for WebFetch",
  ],

  hooks(command, user) {
    // Copilot CLI runs a workspace's hooks for Claude Code too, and refuses the tool if one fails.
    const handler = { command: user ? command : neverFailing(command), timeout: TIMEOUT_SECONDS };
    return [
      group("UserPromptSubmit", handler),
      group("PreToolUse", handler, "*"),
      group("PostToolUse", handler, "*"),
      group("PostToolBatch", handler),
    ];
  },

  sent: (input) => typeof input.hook_event_name === "string",

  request(input) {
    const { hook_event_name: event, tool_name: tool, tool_input: args, tool_calls: calls } = input;
    switch (event) {
      case "UserPromptSubmit":
        return promptRequest(input);
      case "PreToolUse":
        return callRequest(tool, args, true);
      case "PostToolUse":
        return isEditing(tool) ? undefined : outputAfterTool(input);
      case "PostToolUseFailure":
        return { ...outputRequest(tool, args, input.error), unstoppable: true };
      case "PostToolBatch":
        if (!Array.isArray(calls)) throw new Error("the agent sent no list of tool calls");
        return { kind: "batch", outputs: calls.filter(isObject).flatMap(outputInBatch) };
      default:
        return unknownEvent();
    }
  },

  refuse(kind, { reason, inFull: systemMessage, output }) {
    // The reason for stopping a prompt or a turn is shown to the person alone.
    if (kind === "prompt" || kind === "batch") return { decision: "block", reason: systemMessage };
    if (kind === "call") return { systemMessage, ...permission("deny", reason) };
    // A block alone withholds nothing.
    if (output === undefined)
      return { decision: "block", reason, systemMessage, continue: false, stopReason: systemMessage };
    const hookSpecificOutput = { hookEventName: "PostToolUse", updatedToolOutput: output };
    return { decision: "block", reason, systemMessage, hookSpecificOutput };
  },

  ask: (question) => permission("ask", question),

  // Claude Code ignores a replacement that lacks the shape of the tool's output.
  replace: ({ output, note, told }) => ({
    systemMessage: told,
    hookSpecificOutput: { hookEventName: "PostToolUse", updatedToolOutput: output, additionalContext: note },
  }),

  tell: (systemMessage) => ({ systemMessage }),
};
