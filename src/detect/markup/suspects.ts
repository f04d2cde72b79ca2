// The cheap tests that keep most Markdown from the parsers. Each may say yes in vain, but never no.
import { matchesIn } from "../text";
import { tablesIn } from "./tables";

/** What an element needs in order to be hidden. */
const HIDING = /<(?:style|svg|font)(?![a-z])|(?<=[\s"'/])(?:(?:hidden|popover)(?![\w-])|(?:style|bgcolor)\s*=)/gi;
const HARMLESS_STYLE =
  /\s*(["'])(?:\s*(?:text-align|vertical-align|float|(?:m(?:ax|in)-)?(?:width|height)|(?:border|padding)[a-z-]{0,20}|font-weight)\s*:[\w\s.%#-]{0,100};?){0,20}\s*\1/y;
/** What browsers take for a comment, and elements whose content is never displayed. */
const RARE =
  /<(?:\?|!(?!--)|\/(?![a-z])|(?:template|script|iframe|noembed|noframes|noscript|datalist|rp|video|audio|canvas|meter|progress|dialog)(?![a-z-]))/i;
/** A comment, a tag with more than a short name, a definition, an image, or a link with a blank in its target. */
const NOTE =
  /<(?:!|\/?[a-z](?:[^\s<>]{0,23}(?:\s|<|$)|[^\s<>]{23}))|\]:|!\[|\]\([^\s()]{0,2000}(?:[\s(&]|[^\s()]{2}(?<=[^\s()]{2001}))/i;
/** The end of a link's text that may show nothing. */
const EMPTY_LINK =
  /\]\((?<=[[>;*_~\s\u00ad\u034f\u061c\u115f\u1160\u17b4\u17b5\u180b-\u180f\u200b-\u206f\u2800\u3164\ufe00-\ufeff\uffa0\udc00-\udfff]..)/;
const FENCE_WORDS = /(?:```|~~~)[ \t]{0,99}(?:[^\s`~]{1,24}[ \t]{1,99}\S|[^\s`~]{24}|[ \t])/;

function hasRaggedTable(text: string): boolean {
  if (text.includes("|")) for (const { ragged } of tablesIn(text)) if (ragged) return true;
  return false;
}

function mayHideElement(text: string): boolean {
  const firstTag = text.search(/<[a-z][^\s<>]{0,200}[\s/]|<style|<[a-z][^\s<>]{200}/i);
  for (const { 0: found, index } of firstTag < 0 ? [] : matchesIn(text, HIDING)) {
    if (index < firstTag) continue;
    HARMLESS_STYLE.lastIndex = index + found.length;
    if (!(/^style/i.test(found) && HARMLESS_STYLE.test(text))) return true;
  }
  return false;
}

/** True if Markdown may have a hidden element or a surplus cell. */
export function mayPlayTricks(text: string): boolean {
  return (text.includes("<") && mayHideElement(text)) || hasRaggedTable(text);
}

/** True if Markdown may have any passage at all. */
export function mayHavePassages(text: string): boolean {
  return [NOTE, EMPTY_LINK, FENCE_WORDS, RARE].some((mark) => mark.test(text)) || mayPlayTricks(text);
}
