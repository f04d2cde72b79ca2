// An agent's JSON on standard input.
import { closed, parsedInput } from "./json";
import type { Json, Request } from "./protocol";
import { isObject } from "../system/objects";

export interface Input {
  input: Json;
  /** Why it holds only the start of what the agent sent. */
  truncated?: string;
  /** Why it could not be parsed. Then it holds no more than tells who sent it, and for what. */
  malformed?: string;
}

/** Several times what any model can take in, and a string that parses in a second. */
const SIZE_LIMIT = 64 * 1024 * 1024;
/** So much of a larger input is kept. It tells who sent it, and may hold a message. */
const HEAD_SIZE = 4 * 1024 * 1024;
/** Agents write their input at once. One that leaves the pipe open gets an answer to what it has sent. */
const SILENCE_MS = 3000;

/** Reads to the end even past the limit, since some agents give up on a hook that closes the pipe. */
function readAll(): Promise<[bytes: Buffer, whole: boolean]> {
  return new Promise((resolve) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const end = (): void => {
      clearTimeout(silence);
      resolve([Buffer.concat(chunks.splice(0), size > SIZE_LIMIT ? HEAD_SIZE : size), size <= SIZE_LIMIT]);
    };
    // On a busy machine the timer can fire while input waits unread, since timers run before pipes are polled.
    const silence = setTimeout(() => {
      const before = size;
      setImmediate(() => size === before && end());
    }, SILENCE_MS);
    process.stdin.on("end", end).on("error", end);
    process.stdin.on("data", (chunk: Buffer) => {
      silence.refresh();
      if ((size += chunk.length) <= SIZE_LIMIT) chunks.push(chunk);
    });
  });
}

/** The first member of each name, at any depth, with its value if that is a short string. */
function membersIn(text: string): Json {
  const members = [...text.slice(0, HEAD_SIZE).matchAll(/(?<!\\)"(\w{1,40})" ?: ?("(?:[^"\\\n]|\\\\){0,1000}")?/g)];
  return Object.fromEntries(
    members.reverse().map(([, name = "", value = ""]) => [name, value.slice(1, -1).replaceAll("\\\\", "\\")]),
  );
}

/** What kind of request an input that cannot be read was meant to be. Nothing for an event that lets no text through. */
export function kindOf(input: Json): Request["kind"] | undefined {
  const event = input.hook_event_name;
  // Cursor may pass no input to the hooks of Claude Code, which it runs beside its own.
  if (process.env.CURSOR_VERSION && Object.keys(input).length === 0) return undefined;
  if (typeof event !== "string" || event === "")
    return "prompt" in input ? "prompt" : "toolResult" in input ? "output" : "call";
  if (/^(?:UserPromptSubmit|beforeSubmitPrompt|BeforeAgent)$/.test(event)) return "prompt";
  if (/^(?:PostTool|AfterTool$)/i.test(event)) return event === "PostToolBatch" ? "batch" : "output";
  return /^(?:PreToolUse|BeforeTool|before\w*(?:Execution|File|FileRead))$/i.test(event) ? "call" : undefined;
}

export async function readInput(): Promise<Input> {
  const [bytes, whole] = await readAll();
  // Windows PowerShell puts byte-order marks before what it pipes.
  const text = bytes.toString(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf16le" : "utf8").replace(/^\ufeff+/, "");
  const truncated = whole ? undefined : `the agent sent more than ${SIZE_LIMIT / 2 ** 20} MB`;
  const input = parsedInput(whole ? text : closed(text));
  if (isObject(input)) return { input, truncated };
  return {
    input: membersIn(text),
    malformed: truncated ?? (text.trim() ? "its input is not a JSON object" : "it got no input"),
  };
}
