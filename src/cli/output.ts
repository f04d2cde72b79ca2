// Everything that the command line prints goes through here, so that scanned text and file names stay text.
import { replaceHidden, spellOut } from "../unicode/names";

export const EXIT = { passed: 0, findings: 1, trouble: 2, interrupted: 130 } as const;

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** A CI runner reads "::" at the start of a line, or "##[" anywhere in it, as a command. */
export function inert(text: string): string {
  return spellOut(text)
    .replace(/^(\s*)::/, "$1<U+003A>:")
    .replaceAll("##[", "##<U+005B>");
}

export function warn(message: string): void {
  process.stderr.write(`plainsight: ${inert(message)}\n`);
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
  const coloured = process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return coloured ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}
