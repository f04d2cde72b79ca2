// https://docs.github.com/en/copilot/reference/hooks-reference
// Its own hooks get input in camel case. Those that it loads from Claude Code's settings get it in snake case.
import os from "node:os";
import path from "node:path";
import { findRoot } from "../../workspace/root";
import {
  callRequest,
  neverFailing,
  outputRequest,
  promptRequest,
  textOf,
  TIMEOUT_SECONDS,
  unknownEvent,
  type Agent,
  type Json,
  type PromptRequest,
} from "../protocol";
import { textOrEmpty } from "../tools/paths";
import { isObject } from "../../system/objects";

const EVENTS = ["userPromptSubmitted", "userPromptTransformed", "preToolUse", "postToolUse", "postToolUseFailure"];

const SPILLED = /^Output too large to read at once \([\w. ]{1,20}\)\. Saved to: (.{1,1000})\n/;
/** Copilot CLI drops an answer of more than 10 MB, and a character may take six bytes in it. */
const LONGEST_RESULT = 1_500_000;

function resultOf(text: string): Json {
  const fits = text.length <= LONGEST_RESULT;
  const shown = fits ? text : `${text.slice(0, LONGEST_RESULT)}\n[the rest is too long for a hook to hand back]`;
  return { modifiedResult: { resultType: "success", textResultForLlm: shown } };
}

/** A page can forge this sentence, so the file must be one that only Copilot CLI makes. */
function spilledTo(text: unknown): string | undefined {
  const file = typeof text === "string" ? SPILLED.exec(text)?.[1] : undefined;
  const isOwn =
    file && path.dirname(file) === os.tmpdir() && /^\d+-copilot-tool-output-[\w-]+\.txt$/.test(path.basename(file));
  return isOwn ? file : undefined;
}

/** False for hooks that an older release installed. */
function seesTransformedPrompt(cwd: unknown): boolean {
  const { home, settings } = copilot;
  return [
    path.join(findRoot(path.resolve(typeof cwd === "string" ? cwd : ".")), settings.workspace),
    path.join(process.env.COPILOT_HOME || path.join(os.homedir(), home.folder), settings.user),
  ].some((file) => textOrEmpty(file).includes('"userPromptTransformed"'));
}

/** A prompt comes twice, and can be replaced the second time. VS Code, which loads the same file, has only the first. */
function promptIn(input: Json): PromptRequest | undefined {
  if ("transformedPrompt" in input) {
    const [typed, whole] = [promptRequest(input).prompt, promptRequest({ prompt: input.transformedPrompt }).prompt];
    return {
      ...promptRequest({ prompt: whole.includes(typed) ? whole : `${typed}\n\n${whole}` }),
      sentAnyway: "files",
    };
  }
  return seesTransformedPrompt(input.cwd) ? undefined : { ...promptRequest(input), sentAnyway: "all" };
}

export const copilot: Agent = {
  id: "copilot",
  name: "Copilot CLI",
  home: { folder: ".copilot", variable: "COPILOT_HOME" },
  settings: { workspace: ".github/hooks/plainsight.json", user: "hooks/plainsight.json" },
  signs: [".github/hooks", ".github/copilot", ".github/copilot-instructions.md", ".github/instructions"],
  required: { version: 1 },
  cannotStop: ["an instruction file, which is sent even with a stopped prompt", "the output of a tool that failed"],

  hooks(bare) {
    // A hook that fails refuses the tool.
    const command = neverFailing(bare);
    const entry = { type: "command", bash: command, powershell: command, timeoutSec: TIMEOUT_SECONDS };
    return EVENTS.map((event) => ({ event, entry }));
  },

  sent: (input) =>
    "hook_event_name" in input
      ? "tool_result" in input || ("timestamp" in input && !("transcript_path" in input || "tool_response" in input))
      : "toolName" in input || "prompt" in input,

  request(input) {
    const tool = input.toolName ?? input.tool_name;
    const args = input.toolArgs ?? input.tool_input;
    const result = input.toolResult ?? input.tool_result;
    if (tool === undefined) return "prompt" in input ? promptIn(input) : unknownEvent();
    if (result === undefined && "error" in input)
      return { ...outputRequest(tool, args, input.error), unstoppable: true };
    if (result === undefined) return callRequest(tool, args, true);
    const text = isObject(result) ? (result.textResultForLlm ?? result.text_result_for_llm) : undefined;
    return { ...outputRequest(tool, args, text ?? result), spilledTo: spilledTo(text) };
  },

  // The person sees only what the model sees, so the advice goes with the reason.
  refuse(kind, { inFull }) {
    if (kind === "prompt") return { modifiedTransformedPrompt: `${inFull}\nDo nothing but tell the user this.` };
    return kind === "call" ? { permissionDecision: "deny", permissionDecisionReason: inFull } : resultOf(inFull);
  },

  ask: (question) => ({ permissionDecision: "ask", permissionDecisionReason: question }),

  replace: ({ output, note, told }) => ({
    ...resultOf(textOf(output)),
    additionalContext: told === undefined ? note : `${note}\nTell the user this: ${told}`,
  }),

  // A line like this is shown in the timeline, and counts as no answer.
  tell: (message) => ({ type: "progress", message }),
};
