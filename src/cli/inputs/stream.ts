import fs from "node:fs";
import { warn } from "../output";

/** Input beyond the size limit is let through, so that its writer does not fail. An endless one is cut off here. */
const MOST_DISCARDED = 2 ** 30;

/** Reads standard input, or a file that may be a pipe. Nothing if there are more bytes than the limit. */
export async function readStream(limit: number, file?: string): Promise<Buffer | undefined> {
  if (file !== undefined && fs.statSync(file).isDirectory()) throw new Error("it is a folder");
  // Node would give a folder as an empty stream.
  if (file === undefined && fs.fstatSync(0).isDirectory())
    throw new Error("Standard input is a folder. Give its path instead of -");
  if (file === undefined && process.stdin.isTTY)
    warn(`Reading standard input. End it with Ctrl+${process.platform === "win32" ? "Z" : "D"}.`);
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of (file === undefined ? process.stdin : fs.createReadStream(file)) as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size <= limit) chunks.push(chunk);
    else if (size > limit + MOST_DISCARDED) break;
  }
  return size <= limit ? Buffer.concat(chunks) : undefined;
}
