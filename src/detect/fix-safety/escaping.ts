// "Write as an escape": the same value, in characters that show.
import type { Scan } from "../rule";
import { syntaxOf, type Region } from "../syntax";
import { spell } from "../syntax/escapes";
import { codePointsOf, lineAfter, lineBefore } from "../text";
import type { Edit, Span } from "../types";

/** More than this, written as escapes, would help no reader. */
const LONGEST_ESCAPED = 1000;
/** How much of a line decides whether an escape is read there. */
const REACH = 200;

/** For `Finding.escape`: writes as escapes the characters that the edits would change. */
export function escaping(scan: Scan, { start, end }: Span, edits: () => Edit[]): () => Edit[] | undefined {
  return () => {
    if (end - start > LONGEST_ESCAPED) return undefined;
    const escaped = edits().map((edit) => escapeOf(scan.text, edit, scan.ask(syntaxOf).at(edit.start)));
    if (!escaped.every((edit) => edit !== undefined)) return undefined;
    return escaped.some((edit) => edit.text !== scan.text.slice(edit.start, edit.end)) ? escaped : undefined;
  };
}

function isShown(cp: number): boolean {
  return cp >= 0x20 && cp < 0x7f;
}

function escapeOf(text: string, { start, end }: Span, region: Region): Edit | undefined {
  const { escapes, language } = region;
  if (!escapes || end > region.end || !readsEscapes(text, { start, end }, region)) return undefined;
  const points = codePointsOf(text.slice(start, end));
  const pieces = points.map((cp) => (isShown(cp) ? String.fromCharCode(cp) : spell(cp, escapes, text)));
  if (pieces.includes(undefined)) return undefined;
  const spelled = pieces.join("");
  if (isShown(points[0] ?? 0) || !followsBackslash(text, start, region)) return { start, end, text: spelled };
  // Before such a character, a backslash means nothing to JavaScript, and itself to Python.
  if (/^(?:java|type)script$/.test(language.name)) return { start: start - 1, end, text: spelled };
  return language.name === "python" ? { start, end, text: `\\${spelled}` } : undefined;
}

/** After an odd number of backslashes, an escape would be read as something else. */
function followsBackslash(text: string, index: number, { escapes, place }: Region): boolean {
  if (escapes === "entity" && place !== "prose") return false;
  let count = 0;
  while (text[index - 1 - count] === "\\") count++;
  return count % 2 === 1;
}

/** In Markdown: an indented block, a tag or address, a label, and beside the marks of emphasis. */
const VERBATIM_BEFORE = /^[ >]*(?: {4}|\t)|<[^<>]*$|(?::\/\/|www\.|@)\S{0,500}$|\[[^[\]]*$|[*_~]$/;
const VERBATIM_AFTER = /^[*_~]|^\S*@/;

/** False where the region has escapes, but this one would not give the same character. */
function readsEscapes(text: string, { start, end }: Span, region: Region): boolean {
  const { language, form } = region;
  const before = lineBefore(text, start, Math.min(REACH, language.name === "markdown" ? REACH : start - region.start));
  const after = lineAfter(text, end, Math.min(REACH, region.end - end));
  if (language.name === "markdown") return !VERBATIM_BEFORE.test(before) && !VERBATIM_AFTER.test(after);
  // JSX trims the blanks around a line, and some compilers count invisible ones.
  if (form === "text" && language.family === "program")
    return /[!-~]/.test(before) && /[!-~]/.test(after) ? true : !/[\u200b\ufeff]/.test(text.slice(start, end));
  if (form === "attribute" && /\{[{%]|<[%?]/.test(before)) return false;
  // A name inside a string is code, and so is its subscript.
  const sigil = Math.max(-1, ...[...(language.sigils ?? "")].map((mark) => (before + text[start]).lastIndexOf(mark)));
  return sigil < 0 || !/^\S*$|[[{][^[\]{}]*$/.test(before.slice(sigil));
}
