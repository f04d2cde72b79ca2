// https://geminicli.com/docs/hooks/reference
import {
  group,
  inFull,
  isObject,
  neverFailing,
  outputRequest,
  promptRequest,
  readRequest,
  TIMEOUT_SECONDS,
  type Agent,
} from "../protocol";

export const gemini: Agent = {
  id: "gemini",
  name: "Gemini CLI",
  home: { folder: ".gemini" },
  settings: { workspace: ".gemini/settings.json", user: "settings.json" },
  signs: [".gemini", "GEMINI.md"],
  cannotStop: ["a page on its way to the model that answers for web_fetch"],

  hooks(command) {
    // Gemini CLI takes a shell's "not found" for a refusal.
    const handler = { name: "plainsight", command: neverFailing(command), timeout: TIMEOUT_SECONDS * 1000 };
    return [group("BeforeAgent", handler), group("BeforeTool", handler, "*"), group("AfterTool", handler, "*")];
  },

  sent: (input) => ["BeforeAgent", "BeforeTool", "AfterTool"].some((event) => event === input.hook_event_name),

  request(input) {
    const { hook_event_name: event, tool_name: tool, tool_input: args, tool_response: response } = input;
    if (event === "BeforeAgent") return promptRequest(input);
    if (event === "BeforeTool") return tool === "read_file" ? readRequest(args) : undefined;
    // The display is for the person. After an edit it holds the file as it was.
    return outputRequest(tool, args, isObject(response) ? { ...response, returnDisplay: null } : response);
  },

  refuse: (_, refusal) => ({ decision: "deny", reason: refusal.reason, systemMessage: inFull(refusal) }),

  tell: (systemMessage) => ({ systemMessage }),
};
