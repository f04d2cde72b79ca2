// An agent's JSON on standard input.
import { closed, parsedInput } from "./json";
import { type Json } from "./protocol";
import { isObject } from "../system/objects";

export interface Input {
  input: Json;
  /** Why it holds only the start of what the agent sent. */
  truncated?: string;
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

/** Throws an error that quotes nothing of the input. */
export async function readInput(): Promise<Input> {
  const [bytes, whole] = await readAll();
  // Windows PowerShell puts byte-order marks before what it pipes.
  const text = bytes.toString(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf16le" : "utf8").replace(/^\ufeff+/, "");
  const truncated = whole ? undefined : `the agent sent more than ${SIZE_LIMIT / 2 ** 20} MB`;
  const input = parsedInput(whole ? text : closed(text));
  if (isObject(input)) return { input, truncated };
  throw new Error(truncated ?? (text.trim() ? "its input is not a JSON object" : "it got no input"));
}
