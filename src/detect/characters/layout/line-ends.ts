// Characters that end a comment for a compiler, while a diff or an editor shows the comment going on.
import type { Scan } from "../../rule";
import { syntaxOf, type Syntax } from "../../syntax";
import type { Span } from "../../types";

/** In shells, Go, Rust, Ruby and Perl, among others, only a line feed ends a comment. */
const ENDED_BY_CR = new Set(
  "python javascript typescript c java csharp kotlin dart swift php powershell lua sql yaml json scss properties".split(
    " ",
  ),
);
/** YAML 1.2 dropped these, but PyYAML, libyaml and go-yaml read 1.1. JSON5 follows JavaScript. */
const ENDED_BY_SEPARATOR = new Set(["javascript", "typescript", "csharp", "yaml", "json"]);
const ENDED_BY_NEXT_LINE = new Set(["csharp", "yaml"]);
const BEGINS_CODE = /[^\S\r\n\u2028\u2029]*(?!\/\/|#(?![!\w]))[^\s\x85]/y;
const COMMENT_MARK = /(?:#|\/\/|--)$/;
/** JavaScript can be written in brackets and signs alone, so those count as a word. */
const WORD = /[\w\u00c0-\u1fff\u3040-\ud7ff]|[!+]\[/g;
/** After a carriage return: the start of a statement, and no sentence or pattern that mentions the character. */
const SEEMS_CODE = /(?:(?<![ "'/]\r)[ \t]+)?(?:[\w$]|\.\/)/y;

/** True if U+2028, U+2029 or U+0085 stands here, ends a comment, and has code after it. */
export function hidesCode(scan: Scan, index: number): boolean {
  const syntax = scan.ask(syntaxOf);
  BEGINS_CODE.lastIndex = index + 1;
  if (!BEGINS_CODE.test(scan.text)) return false;
  const { form, language } = syntax.at(index);
  return form === "line" && (scan.text[index] === "\x85" ? ENDED_BY_NEXT_LINE : ENDED_BY_SEPARATOR).has(language.name);
}

/** What the lone carriage return here does to a comment, if it stands in one. Editors break the line either way. */
export function returnInComment(scan: Scan, index: number): "ends it" | "seems to end it" | undefined {
  const { place, form, language } = scan.ask(syntaxOf).at(Math.max(0, index - 1));
  // An empty comment is nothing but its mark.
  const comment =
    form === "line" || (place === "code" && COMMENT_MARK.test(scan.text.slice(Math.max(0, index - 2), index)));
  if (!comment) return undefined;
  if (ENDED_BY_CR.has(language.name)) return "ends it";
  SEEMS_CODE.lastIndex = index + 1;
  return SEEMS_CODE.test(scan.text) ? "seems to end it" : undefined;
}

/** Where the first word outside comments stands in a stretch, if there is one. */
export function firstCodeIn(text: string, syntax: Syntax, { start, end }: Span): number | undefined {
  const stretch = text.slice(start, end);
  for (WORD.lastIndex = 0; WORD.test(stretch);) {
    const index = start + WORD.lastIndex - 1;
    const region = syntax.at(index);
    if (region.place !== "comment") return index;
    WORD.lastIndex = region.end - start;
  }
  return undefined;
}
