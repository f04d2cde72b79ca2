// Everything that the command line prints goes through here, so that scanned text and file names stay text.
import fs from "node:fs";
import { errorCode, errorMessage } from "../system/errors";
import { replaceHidden, spellOut } from "../unicode/character-names";

export const EXIT = { passed: 0, findings: 1, trouble: 2, interrupted: 130 } as const;

type Output = "stdout" | "stderr";

const DESCRIPTORS = { stdout: 1, stderr: 2 };
const terminals: Partial<Record<Output, boolean>> = {};

/** Node's streams take milliseconds to load, so only a device is asked. */
export function isTerminal(output: Output): boolean {
  return (terminals[output] ??= isDevice(DESCRIPTORS[output]) && process[output].isTTY === true);
}

function isDevice(descriptor: number): boolean {
  try {
    return fs.fstatSync(descriptor).isCharacterDevice();
  } catch {
    return false;
  }
}

export function write(output: Output, text: string | Buffer): void {
  // On Windows, only the stream can put Unicode on a console.
  if (isTerminal(output)) return void process[output].write(text);
  const bytes = typeof text === "string" ? Buffer.from(text) : text;
  for (let written = 0; written < bytes.length;) {
    try {
      written += fs.writeSync(DESCRIPTORS[output], bytes, written);
    } catch (error) {
      const code = errorCode(error) ?? "";
      // A reader such as `head` may leave early. The verdict stands, so the exit code does too.
      if (["EPIPE", "EOF", "ECONNRESET"].includes(code)) return;
      if (code !== "EAGAIN") return giveUp(output, error);
      // The pipe is full, and another process has made it non-blocking.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

function giveUp(output: Output, error: unknown): never {
  if (output === "stdout") warn(`The report could not be written: ${errorMessage(error)}`);
  process.exit(EXIT.trouble);
}

export function print(text: string): void {
  write("stdout", `${text}\n`);
}

/** A CI runner reads "::" at the start of a line, or "##[" anywhere in it, as a command. */
export function inert(text: string): string {
  return spellOut(text)
    .replace(/^(\s*)::/, "$1<U+003A>:")
    .replaceAll("##[", "##<U+005B>");
}

let filtered = (message: string): string => message;

export function filterWarnings(filter: typeof filtered): void {
  filtered = filter;
}

export function warn(message: string): void {
  write("stderr", `plainsight: ${inert(filtered(message))}\n`);
}

/** Runs a command and sets the exit code. An error is told in a line, without a stack. */
export async function exitWith(command: () => number | Promise<number>): Promise<void> {
  try {
    process.exitCode = await command();
  } catch (error) {
    for (const cause of error instanceof AggregateError ? error.errors : [error]) warn(errorMessage(cause));
    process.exitCode = EXIT.trouble;
  }
}

/** JSON with the same values, in which hidden characters are written as escapes. */
export function toJson(value: unknown): string {
  const escape = (character: string): string =>
    character === "\n"
      ? character
      : character.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return replaceHidden(JSON.stringify(value, null, 2), escape).replaceAll("##[", "##\\u005b");
}

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, blue: 34 };

export type Style = keyof typeof STYLES;

export function paint(style: Style, text: string): string {
  const coloured = isTerminal("stdout") && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return coloured ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}
