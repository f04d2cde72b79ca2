// https://geminicli.com/docs/hooks/reference
import {
  callRequest,
  group,
  neverFailing,
  outputRequest,
  promptRequest,
  textOf,
  TIMEOUT_SECONDS,
  type Agent,
} from "../protocol";
import { isObject } from "../../system/objects";

const RAN = "The tool has run, so do not run it again. This is its output:";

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
    const mcp = isObject(input.mcp_context);
    // Without its screen it waits for ever for the answer to an "ask", and its input does not say whether it has one.
    if (event === "BeforeTool") return { ...callRequest(tool, args, false), mcp };
    // The display is for the person. After an edit it holds the file as it was.
    const output = isObject(response) ? { llmContent: response.llmContent, error: response.error } : response;
    return { ...outputRequest(tool, args, output), mcp };
  },

  refuse: (_, { reason, inFull }) => ({ decision: "deny", reason, systemMessage: inFull }),

  // It lets a hook withhold output but not replace it. The model gets the reason as an error, and nothing beside it.
  replace({ output, note, told }) {
    const { llmContent = output, error } = isObject(output) ? output : {};
    const text = textOf(llmContent || (error ?? ""));
    return { decision: "deny", reason: `${note} ${RAN}\n\n${text}`, systemMessage: told };
  },

  tell: (systemMessage) => ({ systemMessage }),
};
