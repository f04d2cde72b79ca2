// Finds the spaces and signs that are not ASCII and may stand in code, without lexing prose for them.
import { asRanges, lazy } from "../../unicode/lookup";
import { signs } from "../../unicode/properties";
import { ODD_SPACES } from "../characters/layout/blanks";
import type { Trigger } from "../first-pass/triggers";
import { fencedCode } from "../markup/code";
import type { Scan } from "../rule";
import { syntaxOf, type Region, type Syntax } from "../syntax";
import { codePointAt, codePointsOf, lineAfter, lineBefore, widthOf } from "../text";
import type { Span } from "../types";
import { scriptIn } from "./scripts";
import type { Spot } from "./spot";

/** How much of a line decides. The bound keeps the search linear on one enormous line. */
const REACH = 160;
const SPACES = new RegExp(`[${ODD_SPACES}](?:[ ${ODD_SPACES}]{0,4096}[${ODD_SPACES}])?`, "y");
/** Lines of C that hold free text. */
const FREE_TEXT = /^\s*#\s*(?:error|warning|pragma)\b/;

export const PASTED: Trigger = { characters: () => asRanges([...codePointsOf(ODD_SPACES), ...signs().keys()]) };

/** The first unit of each character that is looked for. */
const candidates = lazy(() => {
  const units = new Set([...signs().keys()].map((cp) => String.fromCodePoint(cp).charAt(0)));
  return new RegExp(`[${ODD_SPACES}${[...units].join("")}]`, "g");
});

/** Judges a spot, and returns where to go on if not just after it. */
export type Visit = (spot: Spot, isSpace: boolean, base: number) => number | undefined;

/** True where the lexer says code, but the language has text: a format in an interpolation, or a message of C's. */
function isFreeText({ text, syntax, start, region, before }: Spot): boolean {
  const { name } = region.language;
  if (name === "c") return FREE_TEXT.test(before);
  if ((name !== "python" && name !== "csharp") || !/:[^{}:]*$/.test(before) || !before.includes("{")) return false;
  const hole = start - before.length + before.lastIndexOf("{");
  return text[hole] === "{" && syntax.at(hole).place === "string";
}

/** The kernel of the system reads a first line that is a comment to the language. */
function isShebang(text: string, { place, start }: Region): boolean {
  return place === "comment" && start <= 2 && text.startsWith("#!");
}

/** Besides code: what the lexer is unsure of, and the settings without quotes. */
function holdsSyntax({ place, form, language }: Region): boolean {
  return (
    place === "code" || place === "unsure" || (form === "plain" && /^(?:yaml|ini|properties)$/.test(language.name))
  );
}

/** A text to search: the file, or a script in it that begins at `base`. */
interface Source {
  text: string;
  syntax: Syntax;
  base: number;
  /** For a region that is a script in its turn, a file name that gives its language. */
  scriptIn(region: Region): string | undefined;
}

function searchScript({ text, base }: Source, { start, end, example }: Region, path: string, visit: Visit): void {
  const script = text.slice(start, end);
  const syntax = syntaxOf({ path, fileClass: "code", text: script });
  if (syntax.language.family === "unknown") return;
  const source = { text: script, syntax, base: base + start, scriptIn: () => undefined };
  const asExample: Visit = (spot, ...rest) => visit({ ...spot, region: { ...spot.region, example } }, ...rest);
  search(source, { start: 0, end: script.length }, example ? asExample : visit);
}

const BEYOND_ASCII = /[^\0-\x7f]/g;

/** Many times quicker than the search for candidates, which are all beyond ASCII. */
function skipAscii(text: string, index: number): number {
  BEYOND_ASCII.lastIndex = index;
  return BEYOND_ASCII.test(text) ? BEYOND_ASCII.lastIndex - 1 : text.length;
}

function search(source: Source, { start: from, end: to }: Span, visit: Visit): void {
  const { text, syntax, base } = source;
  const pattern = candidates();
  const stretch = text.slice(from, to);
  let lastStart = -1;
  for (let next = from; (pattern.lastIndex = skipAscii(stretch, next - from)), pattern.test(stretch);) {
    const start = from + pattern.lastIndex - 1;
    const region = syntax.at(start);
    const isNew = region.start !== lastStart;
    lastStart = region.start;
    next = Math.max(region.end, start + 1);
    const script = isNew ? source.scriptIn(region) : undefined;
    if (script !== undefined) searchScript(source, region, script, visit);
    else if (holdsSyntax(region)) {
      SPACES.lastIndex = start;
      const isSpace = SPACES.test(text);
      const end = isSpace ? SPACES.lastIndex : start + widthOf(codePointAt(text, start));
      const [before, after] = [lineBefore(text, start, REACH), lineAfter(text, end, REACH)];
      const spot = { text, syntax, start, end, region, before, after };
      next = (isFreeText(spot) ? undefined : visit(spot, isSpace, base)) ?? end;
    }
  }
}

/** A spot's offsets are those of its own `text`, which begins at `base` in the file. */
export function forEachSpot(scan: Scan, visit: Visit): void {
  const { text } = scan;
  const syntax = scan.ask(syntaxOf);
  const { name } = syntax.language;
  if (["text", "unknown", "csv", "tsv"].includes(name)) return;
  const stretches =
    name === "markdown" ? fencedCode(text).map(({ content }) => content) : [{ start: 0, end: text.length }];
  const source: Source = {
    text,
    syntax,
    base: 0,
    scriptIn: (it) => (isShebang(text, it) ? "run.sh" : scriptIn(scan, it)),
  };
  for (const stretch of stretches) search(source, stretch, visit);
}
