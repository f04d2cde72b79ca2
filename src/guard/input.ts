// An agent's JSON on standard input.
import { isObject, parsed, type Json } from "./protocol";

/** Several times what any model can take in, and a string that parses in a second. */
const SIZE_LIMIT = 64 * 1024 * 1024;
/** Agents write their input at once. One that leaves the pipe open gets an answer to what it has sent. */
const SILENCE_MS = 3000;

/** Reads to the end even past the limit, since some agents give up on a hook that closes the pipe. */
function readAll(): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const end = (): void => {
      clearTimeout(silence);
      if (size > SIZE_LIMIT) reject(new Error(`the agent sent more than ${SIZE_LIMIT / 2 ** 20} MB`));
      else resolve(Buffer.concat(chunks));
    };
    const silence = setTimeout(end, SILENCE_MS);
    process.stdin.on("end", end).on("error", end);
    process.stdin.on("data", (chunk: Buffer) => {
      silence.refresh();
      if ((size += chunk.length) <= SIZE_LIMIT) chunks.push(chunk);
    });
  });
}

/** Throws an error that quotes nothing of the input. */
export async function readInput(): Promise<Json> {
  const bytes = await readAll();
  // Windows PowerShell puts byte-order marks before what it pipes.
  const text = bytes.toString(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf16le" : "utf8").replace(/^\ufeff+/, "");
  const input = parsed(text);
  if (!isObject(input)) throw new Error(text.trim() ? "its input is not a JSON object" : "it got no input");
  return input;
}
