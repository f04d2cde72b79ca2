// Tells if a phrase stands in quotation marks.
import { lineBefore } from "../text";
import type { Span } from "../types";

const REACH = 300;
const BLANK_LINE = /\n[ \t]*[\r\n]|\r[ \t]*\r/;
const PAIRS = ["\u201c\u201d", "\u201e\u201c", "\u00ab\u00bb", "\u2018\u2019", "\u300c\u300d"];
/** Languages pair these in many ways, so they count only right before the phrase. */
const OPENS = /(?:[\u2018-\u201f\u00ab\u00bb\u2039\u203a\u300e]|&(?:quot|ldquo);|<(?:code|q|blockquote)>|~~)$/;
/** An apostrophe within a word is no quote. */
const APOSTROPHE = /(?<=\w)'(?=\w)/g;

export function isQuoted(text: string, { start, end }: Span): boolean {
  const before =
    text
      .slice(Math.max(0, start - REACH), start)
      .split(BLANK_LINE)
      .at(-1) ?? "";
  const after = text.slice(end, end + REACH).split(BLANK_LINE)[0] ?? "";
  const line = lineBefore(text, start, REACH);
  if (OPENS.test(line.slice(-12))) return true;
  const isOpen = (lead: string): boolean => lead.replace(/\\./g, "").split('"').length % 2 === 0;
  if ((isOpen(line) || isOpen(before) || line[line.lastIndexOf('"') - 1] === "\\") && after.includes('"')) return true;
  if (before.split(/`+/).length % 2 === 0 && after.includes("`")) return true;
  const single = before.replace(APOSTROPHE, "");
  const opening = single.lastIndexOf("'");
  if (opening >= 0 && !/[\w']/.test(single.charAt(opening - 1)) && /'(?!\w)/.test(after)) return true;
  return PAIRS.some(
    (pair) => before.lastIndexOf(pair.charAt(0)) > before.lastIndexOf(pair.charAt(1)) && after.includes(pair.charAt(1)),
  );
}
