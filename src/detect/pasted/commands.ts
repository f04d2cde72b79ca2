// What part of a command line a character stands in.
import type { Spot } from "./verdict";

/** Commands whose arguments are text for people. */
const PRINTS =
  /^(?:echo\w*|print\w*|say|log\w*|\w*(?:msg|message)|info|warn(?:ing)?|error|die|fail|:|rem|title|write-\w+|label|maintainer)$/i;
const LEADS = /^(?:[\s@+!{-]|(?:if|then|elif|else|do|while|until|time|RUN|\$) )*/;
/** How far back the start of an array is looked for. */
const ARRAY_REACH = 400;

export type Part = "command" | "argument" | "printed" | "assigned";

export function partOf({ text, start, before, after }: Spot): Part {
  const separator = Math.max(...[..."|;&(`"].map((mark) => before.lastIndexOf(mark)));
  const words = before.slice(separator + 1).replace(LEADS, "");
  const [first = "", ...others] = words.split(/[ \t]+/);
  if (/^(?:(?:export|local|readonly|declare|ENV|ARG|set) +(?:-\w+ +)?)?\w+=\S*$/.test(words)) return "assigned";
  if (others.length > 0)
    return PRINTS.test(first) || /\bmessage\s*\($/i.test(before.slice(0, separator + 1)) ? "printed" : "argument";
  // The first word of a line is no command in an array, after a continued line, or as a pattern of `case`.
  const earlier = text.slice(Math.max(0, start - ARRAY_REACH), start);
  const continued = separator < 0 && /\\\r?\n$/.test(earlier.slice(0, earlier.length - before.length).slice(-3));
  const inArray = earlier.lastIndexOf("=(") > earlier.lastIndexOf(")");
  const isPattern = /^[^ \t(]*\)/.test(after) && !before.includes("$(");
  return continued || inArray || isPattern || /\[\[ |["']/.test(before.includes("[[ ") ? before : first)
    ? "argument"
    : "command";
}
