// Prints a text without what its page hides. It reads no configuration, and writes nothing.
import fs from "node:fs";
import { stripHidden } from "../../detect/strip";
import { decode, encode } from "../../encoding";
import { decodeLosslessly, encodeLosslessly } from "../../encoding/lossless";
import { errorMessage } from "../../system/errors";
import type { Flags } from "../options";
import { EXIT, print, toJson, warn, write } from "../output";

const LARGEST_INPUT = 16 * 2 ** 20;

async function read(file: string | undefined): Promise<Buffer> {
  if ((file === undefined ? fs.fstatSync(0) : fs.statSync(file)).isDirectory()) throw new Error("it is a folder");
  if (file === undefined && process.stdin.isTTY)
    warn(`Reading standard input. End it with Ctrl+${process.platform === "win32" ? "Z" : "D"}.`);
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of (file === undefined ? process.stdin : fs.createReadStream(file)) as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > LARGEST_INPUT) throw new Error("it is larger than 16 MB");
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export async function stripCommand(given: string | undefined, flags: Flags): Promise<number> {
  const file = given === "-" ? undefined : given;
  const name = file ?? "Standard input";
  const bytes = await read(file).catch((error: unknown) => {
    throw new Error(`${name} was not checked, so nothing is printed: ${errorMessage(error)}`);
  });
  const decoded = decode(bytes, true);
  if (typeof decoded === "string") throw new Error(`${name} was not checked, so nothing is printed: ${decoded}`);
  const legacy = decoded.encoding === "legacy";
  const stripped = stripHidden(legacy ? decodeLosslessly(bytes) : decoded.text, { path: flags.stdinFilename ?? file });
  const { text, cuts, unchecked } = stripped;
  if (flags.json) print(toJson(stripped));
  else write("stdout", cuts.length === 0 ? bytes : legacy ? encodeLosslessly(text) : encode({ ...decoded, text }));
  if (unchecked === undefined) return EXIT.passed;
  warn(`${name} was not checked in full, and may still hold hidden text: ${unchecked}`);
  return EXIT.trouble;
}
