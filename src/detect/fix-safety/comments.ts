// Comments that a compiler or another tool reads.
import type { Region } from "../syntax";
import { endOfMatch } from "../syntax/lexer";

/** Each matches just after the comment's mark. */
const DIRECTIVE = new RegExp(
  [
    // An interpreter's line, and the orders of Docker, batch systems and PowerShell.
    String.raw`(?<=^#)!|(?<=^#!)|(?<=#)(?: ?(?:syntax|escape)=|SBATCH |PBS |[Rr]equires -)`,
    // Go, TypeScript's references, source maps and bundlers.
    String.raw`(?<=\/\/)(?:go:|line |export | \+build |\/ ?<(?:reference|amd-)|[#@] ?source| (?:Unordered o|O)utput:)`,
    String.raw`[*\s]{0,8}(?:@jsx|webpack[A-Z]|-\*-|(?:en)?coding[:=])`,
    // Haskell's pragmas, and what servers and browsers act on.
    String.raw`(?<=\{-|<!--)#|(?<=<!--)(?:\[if | ko )`,
  ].join("|"),
  "y",
);
/** MySQL runs the first kind, and planners read the second. */
const SQL_DIRECTIVE = /(?<=\/\*)[!+]/y;

export function isDirective(text: string, { start, language }: Region): boolean {
  return endOfMatch(language.name === "sql" ? SQL_DIRECTIVE : DIRECTIVE, text, start) >= 0;
}

/** True for text that only people read: prose, and a comment that no tool acts on. */
export function isForPeople(text: string, region: Region): boolean {
  return region.place === "prose" || (region.place === "comment" && !isDirective(text, region));
}
