// https://developers.openai.com/codex/hooks
import {
  group,
  inFull,
  neverFailing,
  outputRequest,
  promptRequest,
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
    const event = input.hook_event_name;
    if (event === "UserPromptSubmit") return promptRequest(input);
    if (event === "PostToolUse") return outputRequest(input.tool_name, input.tool_input, input.tool_response);
    // Codex has no tool for reading: a file comes as the output of a command.
    return event === "PreToolUse" ? undefined : unknownEvent();
  },

  // Codex drops an answer that has a member it does not know.
  refuse: ({ kind }, refusal) =>
    kind === "prompt"
      ? { decision: "block", reason: inFull(refusal) }
      : { decision: "block", reason: refusal.reason, systemMessage: inFull(refusal) },

  tell: (systemMessage) => ({ systemMessage }),
};
