// Prints a text without what its page hides. It reads no configuration, and writes nothing.
import { cutPage } from "../../detect/strip";
import { decode, encode } from "../../encoding";
import { decodeLosslessly, encodeLosslessly } from "../../encoding/lossless";
import { errorMessage } from "../../system/errors";
import { readStream } from "../inputs/stream";
import type { Flags } from "../options";
import { EXIT, print, toJson, warn, write } from "../output";

const LARGEST_INPUT = 16 * 2 ** 20;

export async function stripCommand(given: string | undefined, flags: Flags): Promise<number> {
  const file = given === "-" ? undefined : given;
  const name = file ?? "Standard input";
  const failure = (why: string): Error => new Error(`${name} was not checked, so nothing is printed: ${why}`);
  const bytes = await readStream(LARGEST_INPUT, file).catch((error: unknown) => {
    throw failure(errorMessage(error));
  });
  if (!bytes) throw failure("it is larger than 16 MB");
  const decoded = decode(bytes, true);
  if (typeof decoded === "string") throw failure(decoded);
  const legacy = decoded.encoding === "legacy";
  const stripped = cutPage(legacy ? decodeLosslessly(bytes) : decoded.text, {
    path: flags.stdinFilename ?? file,
    seams: flags.joined ? { joined: "surely" } : undefined,
  });
  const { text, cuts, unchecked } = stripped;
  if (flags.json) print(toJson(stripped));
  else write("stdout", cuts.length === 0 ? bytes : legacy ? encodeLosslessly(text) : encode({ ...decoded, text }));
  if (unchecked === undefined) return EXIT.passed;
  warn(`${name} was not checked in full, and may still hold hidden text: ${unchecked}`);
  return EXIT.trouble;
}
