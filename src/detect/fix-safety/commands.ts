// In a shell a word may be a file's name or any other value. Only a command's name cannot be meant to hold a stray.
import { isInvisible } from "../../unicode/properties";
import type { Region } from "../syntax";
import { codePointAt, lineAfter, lineBefore } from "../text";

const REACH = 80;
/** A path, a pattern of `case`, or the definition of a function. */
const NO_COMMAND = /^[^ \t=]*[/(]|^[^($]*\)|^\S* ?\(\)|\|[ \t]*\\$/;
/** The line before has not come to its end. */
const CONTINUED = /(?:\\|\[\[[^[\]]*)\r?\n$/;

/** True for an invisible character in the first word of a line of shell, where that is a command or an assignment. */
export function isInCommandName(text: string, index: number, { language, form }: Region): boolean {
  if (language.name !== "shell" || form === "list" || !isInvisible(codePointAt(text, index))) return false;
  const before = lineBefore(text, index, REACH);
  const lineStart = index - before.length;
  const after = lineAfter(text, index, REACH);
  return (
    before.length < REACH &&
    /^[ \t]*[\w-]*$/.test(before) &&
    !NO_COMMAND.test(after) &&
    !/^[^\]]*\]\]/.test(after.split("[[")[0] ?? "") &&
    !CONTINUED.test(text.slice(Math.max(0, lineStart - REACH), lineStart))
  );
}
