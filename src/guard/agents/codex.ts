// https://developers.openai.com/codex/hooks
import {
  callRequest,
  group,
  neverFailing,
  outputRequest,
  permission,
  promptRequest,
  textOf,
  TIMEOUT_SECONDS,
  unknownEvent,
  type Agent,
} from "../protocol";

export const codex: Agent = {
  id: "codex",
  name: "Codex",
  home: { folder: ".codex", variable: "CODEX_HOME" },
  settings: { workspace: ".codex/hooks.json", user: "hooks.json" },
  signs: [".codex"],
  afterInstall: "Codex runs them once you have trusted them with /hooks.",
  cannotStop: ["the output of a command that is still running after 10 seconds", "the results of its web search"],

  hooks(command, user) {
    const handler = { command: user ? command : neverFailing(command), timeout: TIMEOUT_SECONDS };
    return [group("UserPromptSubmit", handler), group("PreToolUse", handler, "*"), group("PostToolUse", handler, "*")];
  },

  sent: (input) => "turn_id" in input,

  request(input) {
    const { hook_event_name: event, tool_name: tool, tool_input: args } = input;
    if (event === "UserPromptSubmit") return promptRequest(input);
    // Codex has no tool for reading: a file comes as the output of a command. It takes "ask" for an error.
    if (event === "PreToolUse") return { ...callRequest(tool, args, false), outputEscapes: "if slow" };
    return event === "PostToolUse" ? outputRequest(tool, args, input.tool_response) : unknownEvent();
  },

  // Codex drops an answer that has a member it does not know.
  refuse(kind, { reason, inFull }) {
    if (kind === "prompt") return { decision: "block", reason: inFull };
    return { ...(kind === "call" ? permission("deny", reason) : { decision: "block", reason }), systemMessage: inFull };
  },

  // It lets a hook withhold output but not replace it, and the model gets the reason.
  replace: ({ output, note, told }) => ({
    decision: "block",
    reason: textOf(output),
    systemMessage: told,
    hookSpecificOutput: { hookEventName: "PostToolUse", additionalContext: note },
  }),

  tell: (systemMessage) => ({ systemMessage }),
};
