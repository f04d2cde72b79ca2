// What passes between an agent's adapter and the one decision that all agents share.
export type Json = Record<string, unknown>;

export const AGENT_IDS = ["claude", "codex", "copilot", "cursor", "gemini", "vscode"] as const;
export type AgentId = (typeof AGENT_IDS)[number];

export interface PromptRequest {
  kind: "prompt";
  prompt: string;
  attachments: string[];
}

export interface ReadRequest {
  kind: "read";
  file: string;
  /** What the model will get, where the agent sends it. An editor's text may differ from the file on disk. */
  content?: string;
}

export interface OutputRequest {
  kind: "output";
  tool: string;
  args: Json;
  output: unknown;
}

/** Something that is about to reach the model. */
export type Request = PromptRequest | ReadRequest | OutputRequest;

export interface Refusal {
  /** May reach the model. */
  reason: string;
  /** For the person: how to see the message, and how to accept it. */
  advice: string;
  /** The strings of a tool's output that must not reach the model. */
  withheld: ReadonlySet<string>;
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
  /** False if the agent passes this on to the model whatever a hook says. */
  canStop?(request: Request): boolean;
  refuse(request: Request, refusal: Refusal): Json;
  /** Says something to the person, and stops nothing. */
  tell(message: string): Json;
}

/** Well past the time after which the hook answers with what it has. */
export const TIMEOUT_SECONDS = 60;

export function isObject(value: unknown): value is Json {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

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

export function readRequest(args: unknown): ReadRequest {
  const file = fileIn(argumentsOf(args));
  if (file === undefined) throw new Error("the agent named no file");
  return { kind: "read", file };
}

export function outputRequest(tool: unknown, args: unknown, output: unknown): OutputRequest {
  if (output === undefined) throw new Error("the agent sent no output");
  return { kind: "output", tool: typeof tool === "string" ? tool : "a tool", args: argumentsOf(args), output };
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

/** All that the person needs to know of a refusal. */
export function inFull({ reason, advice }: Refusal): string {
  return `${reason}\n${advice}`;
}
