// Finds the spaces and signs that are not ASCII and may stand in code, without lexing prose for them.
import { asRanges, lazy } from "../../unicode/lookup";
import { signs } from "../../unicode/properties";
import { ODD_SPACES } from "../characters/layout/blanks";
import { Spans } from "../characters/spans";
import type { Trigger } from "../first-pass/triggers";
import { fencedCode } from "../markup/code";
import type { Scan } from "../rule";
import { syntaxOf, type Region, type Syntax } from "../syntax";
import { codePointAt, codePointsOf, lineAfter, lineBefore, matchesIn, widthOf } from "../text";
import type { Span } from "../types";
import type { Spot } from "./verdict";

/** How much of a line decides. The bound keeps the search linear on one enormous line. */
const REACH = 160;
const SPACES = new RegExp(`[${ODD_SPACES}](?:[ ${ODD_SPACES}]{0,4096}[${ODD_SPACES}])?`, "y");
/** The keys of YAML whose values a shell runs, in workflows, Compose files and the like. */
const SCRIPT_KEY = /^\s*(?:- +)?(?:run|script|command|cmd|entrypoint): +(?:[|>][-+]?)?$/;
const SCRIPT_LIST =
  /(?:script|commands):[ \t]*(?:\r?\n[ \t]*- .*){1,200}|"scripts"\s*:\s*\{(?:\s*"[^"]*"\s*:\s*"(?:[^"\\]|\\.){0,2000}",?){1,500}/g;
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
function isFreeText(syntax: Syntax, { text, start, region, before }: Spot): boolean {
  const { name } = region.language;
  if (name === "c") return FREE_TEXT.test(before);
  if ((name !== "python" && name !== "csharp") || !/:[^{}]*$/.test(before) || !before.includes("{")) return false;
  const hole = start - before.length + before.lastIndexOf("{");
  return text[hole] === "{" && syntax.at(hole).place === "string";
}

/** For `scan.ask`: the lists of commands in YAML, and the scripts of a package. */
function scriptLists({ text }: Scan): Spans {
  const spans = new Spans();
  for (const { 0: list, index } of matchesIn(text, SCRIPT_LIST)) spans.add(index, index + list.length);
  return spans;
}

/** True for a value of YAML or JSON that a shell runs. */
function isScript(scan: Scan, { language, place, form, start }: Region): boolean {
  if (place !== "string") return false;
  if (language.name === "json") return scan.ask(scriptLists).has(start);
  if (language.name !== "yaml" || (form !== "plain" && form !== "block")) return false;
  return SCRIPT_KEY.test(lineBefore(scan.text, start, REACH)) || scan.ask(scriptLists).has(start);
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
  /** True for a region that is a script in its turn. */
  holdsScript(region: Region): boolean;
}

function searchScript({ text, base }: Source, { start, end, example }: Region, visit: Visit): void {
  const script = text.slice(start, end);
  const syntax = syntaxOf({ path: "run.sh", fileClass: "code", text: script });
  const source = { text: script, syntax, base: base + start, holdsScript: () => false };
  const asExample: Visit = (spot, ...rest) => visit({ ...spot, region: { ...spot.region, example } }, ...rest);
  search(source, { start: 0, end: script.length }, example ? asExample : visit);
}

function search(source: Source, { start: from, end: to }: Span, visit: Visit): void {
  const { text, syntax, base } = source;
  const pattern = candidates();
  const stretch = text.slice(from, to);
  let lastStart = -1;
  for (let next = from; (pattern.lastIndex = next - from), pattern.test(stretch);) {
    const start = from + pattern.lastIndex - 1;
    const region = syntax.at(start);
    const isNew = region.start !== lastStart;
    lastStart = region.start;
    next = Math.max(region.end, start + 1);
    if (isNew && source.holdsScript(region)) searchScript(source, region, visit);
    else if (holdsSyntax(region)) {
      SPACES.lastIndex = start;
      const isSpace = SPACES.test(text);
      const end = isSpace ? SPACES.lastIndex : start + widthOf(codePointAt(text, start));
      const [before, after] = [lineBefore(text, start, REACH), lineAfter(text, end, REACH)];
      const spot = { text, start, end, region, before, after };
      next = (isFreeText(syntax, spot) ? undefined : visit(spot, isSpace, base)) ?? end;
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
  const holdsScript = (region: Region): boolean => isShebang(text, region) || isScript(scan, region);
  for (const stretch of stretches) search({ text, syntax, base: 0, holdsScript }, stretch, visit);
}
