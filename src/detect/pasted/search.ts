// Finds the spaces and signs that are not ASCII and may stand in code, without lexing prose for them.
import { asRanges, lazy } from "../../unicode/lookup";
import { signs } from "../../unicode/properties";
import { ODD_SPACES } from "../characters/blanks";
import type { Trigger } from "../first-pass/triggers";
import type { Scan } from "../rule";
import { syntaxOf, type Region, type Syntax } from "../syntax";
import { codePointAt, codePointsOf, lineAfter, lineBefore, lineEnd, widthOf } from "../text";
import type { Span } from "../types";
import type { Spot } from "./verdict";

/** How much of a line decides. The bound keeps the search linear on one enormous line. */
const REACH = 160;
const SPACES = new RegExp(`[${ODD_SPACES}](?:[ ${ODD_SPACES}]{0,4096}[${ODD_SPACES}])?`, "y");
const FENCE = /```+|~~~+/g;
/** The keys of YAML whose values a shell runs, in workflows, Compose files and the like. */
const SCRIPT_KEY = /^\s*(?:- +)?(?:run|script|command|cmd|entrypoint): +(?:[|>][-+]?)?$/;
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

/** The stretches of Markdown that may be front matter or code blocks. */
function* codeOfMarkdown(text: string): Generator<Span> {
  let from = text.startsWith("---") ? Math.max(0, text.indexOf("\n---")) : 0;
  if (from > 0) yield { start: 0, end: from };
  while (from < text.length) {
    FENCE.lastIndex = from;
    const opener = FENCE.exec(text);
    if (!opener) return;
    const start = (from = lineEnd(text, opener.index));
    if (!/^[\s>*+\d.)-]*$/.test(lineBefore(text, opener.index, 40))) continue;
    let end = text.indexOf(opener[0], start);
    while (end >= 0 && !/^[\s>]*$/.test(lineBefore(text, end, 40))) end = text.indexOf(opener[0], lineEnd(text, end));
    yield { start, end: end < 0 ? text.length : end };
    from = end < 0 ? text.length : lineEnd(text, end);
  }
}

/** True where the lexer says code, but the language has text: a format in an interpolation, or a message of C's. */
function isFreeText(syntax: Syntax, { text, start, region, before }: Spot): boolean {
  const { name } = region.language;
  if (name === "c") return FREE_TEXT.test(before);
  if ((name !== "python" && name !== "csharp") || !/:[^{}]*$/.test(before) || !before.includes("{")) return false;
  const hole = start - before.length + before.lastIndexOf("{");
  return text[hole] === "{" && syntax.at(hole).place === "string";
}

function isScript(text: string, region: Region): boolean {
  return region.language.name === "yaml" && SCRIPT_KEY.test(lineBefore(text, region.start, REACH));
}

function search(text: string, syntax: Syntax, { start: from, end: to }: Span, base: number, visit: Visit): void {
  const pattern = candidates();
  const stretch = text.slice(from, to);
  let lastRegion: Region | undefined;
  for (let next = from; (pattern.lastIndex = next - from), pattern.test(stretch);) {
    const start = from + pattern.lastIndex - 1;
    const region = syntax.at(start);
    const fresh = region.start !== lastRegion?.start;
    lastRegion = region;
    if (
      fresh &&
      region.place === "string" &&
      (region.form === "plain" || region.form === "block") &&
      isScript(text, region)
    ) {
      const script = text.slice(region.start, region.end);
      const inScript: Visit = (spot, ...rest) =>
        visit({ ...spot, region: { ...spot.region, example: region.example } }, ...rest);
      search(
        script,
        syntaxOf({ path: "run.sh", fileClass: "code", text: script }),
        { start: 0, end: script.length },
        base + region.start,
        inScript,
      );
      next = region.end;
    } else if (
      region.place === "code" ||
      region.place === "unsure" ||
      (region.form === "plain" && /^(?:yaml|ini|properties)$/.test(region.language.name))
    ) {
      SPACES.lastIndex = start;
      const isSpace = SPACES.test(text);
      const end = isSpace ? SPACES.lastIndex : start + widthOf(codePointAt(text, start));
      const spot = {
        text,
        start,
        end,
        region,
        before: lineBefore(text, start, REACH),
        after: lineAfter(text, end, REACH),
      };
      next = (isFreeText(syntax, spot) ? undefined : visit(spot, isSpace, base)) ?? end;
    } else next = Math.max(region.end, start + 1);
  }
}

/** A spot's offsets are those of its own `text`, which begins at `base` in the file. */
export function forEachSpot(scan: Scan, visit: Visit): void {
  const { text } = scan;
  const syntax = scan.ask(syntaxOf);
  const { name } = syntax.language;
  if (["text", "unknown", "csv", "tsv"].includes(name)) return;
  const stretches = name === "markdown" ? codeOfMarkdown(text) : [{ start: 0, end: text.length }];
  for (const stretch of stretches) search(text, syntax, stretch, 0, visit);
}
