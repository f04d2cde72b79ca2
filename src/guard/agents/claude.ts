// https://code.claude.com/docs/en/hooks
import {
  group,
  inFull,
  isObject,
  neverFailing,
  outputRequest,
  promptRequest,
  readRequest,
  TIMEOUT_SECONDS,
  unknownEvent,
  type Agent,
  type Refusal,
} from "../protocol";

/** Their results hold the file as it was, which the model does not get, and which is just what a mend removes. */
const EDITING_TOOLS = ["Edit", "MultiEdit", "Write", "NotebookEdit"];
/** Deeper than any tool's schema, and well within the stack. */
const DEEPEST = 200;

/** Claude Code ignores a replacement that lacks the shape of the tool's output, so only strings are swapped. */
function without(output: unknown, refusal: Refusal, depth = 0): unknown {
  if (typeof output === "string") return refusal.withheld.has(output) ? refusal.reason : output;
  if (depth > DEEPEST) return null;
  if (Array.isArray(output)) return output.map((item) => without(item, refusal, depth + 1));
  if (!isObject(output)) return output;
  const members = Object.entries(output).filter(([key]) => !refusal.withheld.has(key));
  return Object.fromEntries(members.map(([key, value]) => [key, without(value, refusal, depth + 1)]));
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
    const { hook_event_name: event, tool_name: tool, tool_input: args } = input;
    if (event === "UserPromptSubmit") return promptRequest(input);
    if (event === "PreToolUse") return tool === "Read" ? readRequest(args) : undefined;
    if (event === "PostToolBatch") return undefined;
    if (event !== "PostToolUse") return unknownEvent();
    return EDITING_TOOLS.some((name) => name === tool) ? undefined : outputRequest(tool, args, input.tool_response);
  },

  refuse(request, refusal) {
    const { reason } = refusal;
    // The reason for blocking a prompt is shown to the person alone.
    if (request.kind === "prompt") return { decision: "block", reason: inFull(refusal) };
    const systemMessage = inFull(refusal);
    if (request.kind === "read") {
      const decision = { permissionDecision: "deny", permissionDecisionReason: reason };
      return { systemMessage, hookSpecificOutput: { hookEventName: "PreToolUse", ...decision } };
    }
    const hookSpecificOutput = { hookEventName: "PostToolUse", updatedToolOutput: without(request.output, refusal) };
    return { decision: "block", reason, systemMessage, hookSpecificOutput };
  },

  tell: (systemMessage) => ({ systemMessage }),
};
