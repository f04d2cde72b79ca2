// Where a stray invisible character keeps a program from working.
import { isWordPart } from "../../../unicode/properties";
import { scriptIn } from "../../pasted/scripts";
import type { Scan } from "../../rule";
import { syntaxOf, type Region, type Syntax } from "../../syntax";
import { codePointBefore, lineAfter, lineBefore } from "../../text";
import type { Span } from "../../types";

/** What these languages take for white space. */
const WHITE_SPACE: Record<string, RegExp | undefined> = {
  javascript: /^\ufeff+$/,
  typescript: /^[\ufeff\u200b]+$/,
  csharp: /^\ufeff+$/,
  julia: /^\ufeff+$/,
  rust: /^[\u200e\u200f]+$/,
};
/** These leave formatting characters out of a name. */
const IGNORED_IN_NAMES = ["java", "csharp"];
const PRINTS = /^[\s@-]{0,80}(?:run: )?(?:echo|printf|write-host|write-output)\s/i;
const REACH = 200;

/** For `scan.ask`: the values that have been looked at, by their starts, each with its syntax if it is a script. */
const scripts = (): Map<number, Syntax | undefined> => new Map();

/** Within a script in YAML or JSON, the region of the script's own language. */
function regionAt(scan: Scan, offset: number): Region {
  const region = scan.ask(syntaxOf).at(offset);
  if (region.place !== "string" || region.example) return region;
  const known = scan.ask(scripts);
  if (!known.has(region.start)) {
    const path = scriptIn(scan, region);
    const text = scan.text.slice(region.start, region.end);
    known.set(region.start, path === undefined ? undefined : syntaxOf({ path, fileClass: "code", text }));
  }
  return known.get(region.start)?.at(offset - region.start) ?? region;
}

/** How the characters harm the program, to follow their name in a message. Nothing if they do not. */
export function breaksProgram(scan: Scan, { start, end }: Span): string | undefined {
  const { text } = scan;
  const syntax = scan.ask(syntaxOf);
  if (start === 0 && syntax.language.name === "markdown" && /^---\r?\n/.test(text.slice(end, end + 5)))
    return "keeps the front matter from being read";
  const isInFirstLine = start < REACH && lineBefore(text, start, REACH).length === start;
  if (isInFirstLine && text.startsWith("#!/", start === 0 ? end : 0))
    return "breaks the line that names the interpreter";
  const { place, form, language, example } = regionAt(scan, start);
  if (example || language.family === "document" || language.family === "unknown") return undefined;
  if (language.name === "yaml" && form === "plain") {
    const isAlone = lineBefore(text, start, REACH) === "" && lineAfter(text, end, REACH).trim() === "";
    return isAlone ? "makes a line that looks empty a value" : undefined;
  }
  if (place !== "code" || WHITE_SPACE[language.name]?.test(text.slice(start, end))) return undefined;
  if (IGNORED_IN_NAMES.includes(language.name) && isWordPart(codePointBefore(text, start))) return undefined;
  if (language.family !== "command") return "is read as a part of the code";
  return PRINTS.test(lineBefore(text, start, REACH)) ? undefined : "is read as a command, or as a part of one";
}
