// What part of a command line a character stands in.
import type { Spot } from "./spot";

/** Commands whose arguments are text for people. */
const PRINTS =
  /^(?:echo\w*|print\w*|say|log\w*|\w*(?:msg|message)|info|warn(?:ing)?|error|die|fail|:|rem|title|write-\w+|label|maintainer)$/i;
const LEADS = /^(?:[\s@+!{-]|(?:if|then|elif|else|do|while|until|time|RUN|\$) )*/;
const ASSIGNS = /^(?:(?:export|local|readonly|declare|ENV|ARG|set) +(?:-\w+ +)?)?\w+=\S*$/;
const SEPARATORS = [..."|;&(`"];
/** How far back the start of an array is looked for. */
const ARRAY_REACH = 400;

export type Part = "command" | "argument" | "printed" | "assigned";

/** Where the last command of a line begins. */
function commandStart(line: string): number {
  let start = 0;
  for (const mark of SEPARATORS) if (line.includes(mark, start)) start = line.lastIndexOf(mark) + 1;
  return start;
}

/** The first word of a line is no command in an array or a test, after a continued line, or as a pattern of `case`. */
function beginsNoCommand({ text, start, before, after }: Spot, beginsLine: boolean): boolean {
  const lineStart = start - before.length;
  if (beginsLine && /\\\r?\n$/.test(text.slice(Math.max(0, lineStart - 3), lineStart))) return true;
  const earlier = text.slice(Math.max(0, start - ARRAY_REACH), start);
  if (earlier.includes("=(") && earlier.lastIndexOf("=(") > earlier.lastIndexOf(")")) return true;
  if (earlier.lastIndexOf("[[") > earlier.lastIndexOf("]]")) return true;
  return after.includes(")") && /^[^ \t(]*\)/.test(after) && !before.includes("$(");
}

export function partOf(spot: Spot): Part {
  const { before } = spot;
  const start = commandStart(before);
  const words = before.slice(start).replace(LEADS, "");
  if (ASSIGNS.test(words)) return "assigned";
  const firstEnd = words.search(/[ \t]/);
  if (firstEnd >= 0) {
    const prints = PRINTS.test(words.slice(0, firstEnd)) || /\bmessage\s*\($/i.test(before.slice(0, start));
    return prints ? "printed" : "argument";
  }
  const isOperand = before.includes("[[ ") || words.includes('"') || words.includes("'");
  return isOperand || beginsNoCommand(spot, start === 0) ? "argument" : "command";
}
