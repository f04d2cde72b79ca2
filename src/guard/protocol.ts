// What passes between an agent's adapter and the one decision that all agents share.
import { isObject } from "../system/objects";
export type Json = Record<string, unknown>;

export const AGENT_IDS = ["claude", "codex", "copilot", "cursor", "gemini", "vscode"] as const;
export type AgentId = (typeof AGENT_IDS)[number];

export interface PromptRequest {
  kind: "prompt";
  prompt: string;
  attachments: string[];
  /** What the model gets in spite of a refusal: everything, the files that load with it, or later the prompt itself. */
  sentAnyway?: "all" | "files" | "as history";
}

export interface ToolCall {
  tool: string;
  args: Json;
  /** The agent says that the tool is an MCP server's. Else its name tells. */
  mcp?: boolean;
}

/** Before a tool runs. */
export interface CallRequest extends ToolCall {
  kind: "call";
  /** What a read will give the model, where the agent sends it. An editor's text may differ from the file on disk. */
  content?: string;
  /** The agent lets this answer put the call to the person. */
  canAsk: boolean;
  /** When the hook will not get to replace what a command prints. */
  outputEscapes?: "always" | "if slow";
}

/** After a tool has run. */
export interface OutputRequest extends ToolCall {
  kind: "output";
  output: unknown;
  /** The model gets the output as it is, whatever the answer says. */
  unstoppable?: boolean;
  /** The file, named in the output, in which the agent has saved all of it because it was too long to send. */
  spilledTo?: string;
  /** Of a call whose output the agent shows to the hook a second time, in a batch. */
  id?: string;
  /** The agent goes on while the hook runs. */
  notAwaited?: boolean;
}

/** The outputs that are about to be sent together. They cannot be changed, but the turn can be stopped. */
export interface BatchRequest {
  kind: "batch";
  outputs: OutputRequest[];
}

export type Request = PromptRequest | CallRequest | OutputRequest | BatchRequest;

export interface Refusal {
  /** May reach the model. */
  reason: string;
  /** For the person: the reason, and how to see, remove or accept the message. */
  inFull: string;
  /** A tool's output in its own shape, with the reason in place of its text. */
  output?: unknown;
}

export interface Replacement {
  /** In the shape of the tool's own. */
  output: unknown;
  /** For the model, beside the output. */
  note: string;
  /** For the person, if there is something to tell. */
  told?: string;
}

/** One hook in an agent's settings. */
export interface HookEntry {
  event: string;
  /** What goes into the event's list. */
  entry: Json;
}

export interface Agent {
  id: AgentId;
  name: string;
  /** The agent's folder in the user's home, and the variable that moves it. */
  home: { folder: string; variable?: string };
  /** The settings file, from a workspace's root and from the agent's folder in the home. */
  settings: { workspace: string; user: string };
  /** What shows that a workspace is used with this agent. */
  signs: string[];
  /** Members that the settings file must have beside `hooks`. */
  required?: Json;
  /** What the person must still do after an install. */
  afterInstall?: string;
  /** The roads to the model that this agent lets no hook close, each as a phrase for a list. */
  cannotStop: string[];
  /** @param command Runs the hook in a POSIX shell and in PowerShell, and fails if Plainsight is not set up. */
  hooks(command: string, user: boolean): HookEntry[];

  /** True if this agent sent the input. They are asked in the order of `CALLERS`. */
  sent(input: Json): boolean;
  /** Nothing for an event that lets no text through to the model. Throws if the input lacks what it must have. */
  request(input: Json): Request | undefined;
  refuse(kind: Request["kind"], refusal: Refusal): Json;
  /** Puts a call to the person. Needed if a request `canAsk`. */
  ask?(question: string): Json;
  /** Needed unless every output is `unstoppable`. */
  replace?(replacement: Replacement): Json;
  /** Has another command line run in place of the tool's. The person is asked about it as about any other. */
  rewrite?(request: CallRequest, command: string, note: string): Json;
  /** Says something to the person, and stops nothing. */
  tell(message: string): Json;
}

/** Well past the time after which the hook answers with what it has. */
export const TIMEOUT_SECONDS = 60;

/** The value of a text that is a JSON object or list. */
export function parsed(text: string): object | undefined {
  try {
    return /^\s*[[{]/.test(text) ? (JSON.parse(text) as object) : undefined;
  } catch {
    return undefined;
  }
}

/** A tool's arguments, which some agents send as JSON in a string. */
export function argumentsOf(value: unknown): Json {
  const args = typeof value === "string" ? parsed(value) : value;
  return isObject(args) ? args : {};
}

/** The file that a tool's arguments name, under any of the names that agents use. */
export function fileIn(args: Json): string | undefined {
  return [args.file_path, args.path, args.absolute_path, args.filePath].find((it) => typeof it === "string");
}

export function promptRequest({ prompt }: Json, attachments: string[] = []): PromptRequest {
  if (typeof prompt !== "string") throw new Error("the agent sent no prompt");
  return { kind: "prompt", prompt, attachments };
}

function toolCall(tool: unknown, args: unknown): ToolCall {
  // Some tools take one text, such as a patch.
  const given = typeof args === "string" && !isObject(parsed(args)) ? { input: args } : argumentsOf(args);
  return { tool: typeof tool === "string" ? tool : "a tool", args: given };
}

export function callRequest(tool: unknown, args: unknown, canAsk: boolean): CallRequest {
  return { kind: "call", ...toolCall(tool, args), canAsk };
}

export function outputRequest(tool: unknown, args: unknown, output: unknown): OutputRequest {
  if (output === undefined) throw new Error("the agent sent no output");
  return { kind: "output", ...toolCall(tool, args), output };
}

/** A tool's output as one text, for an agent that takes nothing else in its place. */
export function textOf(output: unknown): string {
  if (typeof output === "string") return output;
  if (Array.isArray(output) && output.every((it) => typeof it === "string" || isPart(it)))
    return output.map(textOf).join("\n");
  if (!isObject(output)) return JSON.stringify(output);
  if (isPart(output)) return typeof output.text === "string" ? output.text : "[not text, and left out]";
  return textOf(Array.isArray(output.content) && output.content.length > 0 ? output.content : JSON.stringify(output));
}

/** A text, picture or sound in a list of them. */
function isPart(value: unknown): boolean {
  if (!isObject(value)) return false;
  const textual = typeof value.text === "string" && (value.type === "text" || Object.keys(value).length === 1);
  return textual || "inlineData" in value || value.type === "image" || value.type === "audio";
}

export function unknownEvent(): never {
  throw new Error("the agent sent an event that this hook does not serve");
}

/** The form of Claude Code's settings, which Codex and Gemini CLI share. */
export function group(event: string, handler: Json, matcher?: string): HookEntry {
  return { event, entry: { ...(matcher && { matcher }), hooks: [{ type: "command", ...handler }] } };
}

/** Windows PowerShell has no `||`. */
export function neverFailing(command: string): string {
  return `${command}; exit 0`;
}

/** The answer before a tool in the form of Claude Code, which Codex and VS Code share. */
export function permission(decision: "deny" | "ask", reason: string): Json {
  const output = { hookEventName: "PreToolUse", permissionDecision: decision, permissionDecisionReason: reason };
  return { hookSpecificOutput: output };
}
