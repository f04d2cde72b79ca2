// The cheap tests that keep most documents from the parsers. False positives are allowed; false negatives are not.
import { matchesIn } from "../text";
import { tablesIn } from "./tables";

/** What an element needs in order to be hidden. */
const HIDING =
  /<(?:style|svg|font|dialog|(su[bp]|small))(?![a-z])|(?<=[\s"'/>])(?:(?:hidden|popover)(?![\w-])|(?:style|bgcolor)[\s>]*=)/gi;
/** Within a block of HTML even an address in angle brackets is a tag, with attributes between its slashes. */
const FIRST_TAG =
  /<(?![a-z\d]{1,21}>|https?:(?![^<>]{0,200}(?:hidden|popover|style|bgcolor))[\w/.#?&%-]{1,200}>)[a-z]|<(?:style|svg|dialog|su[bp]|small)>/i;
const HARMLESS_STYLE =
  /\s*(["'])(?:\s*(?:text-align|vertical-align|float|(?:m(?:ax|in)-)?(?:width|height)|border[a-z-]{0,20}|font-weight)\s*:[\w\s.%#-]{0,100}(?:;|(?=\1))){0,20}\s*\1/y;
/** It takes this many of `sub` and its like to make text illegible. */
const SMALLER_STEPS = 8;
/** What browsers take for a comment, and elements whose content is never displayed. */
const RARE =
  /<(?:\?|!(?!--)|\/(?![a-z])|(?:template|script|iframe|noembed|noframes|noscript|datalist|rp|video|audio|canvas|meter|progress|mphantom|annotation)(?![a-z-]))/iy;
/** A tag with more than a short name. */
const WORDY_TAG = /<\/?[a-z](?![a-z\d]*(?:[-_][a-z\d]+){0,3}\/?>)/iy;
/** The same, but for a plain address in angle brackets, which has words but no sentence. */
const TAG_WITH_WORDING = new RegExp(String.raw`(?!<https?:[\w/.#?%-]{1,200}>)${WORDY_TAG.source}`, "iy");
/** The end of a link's text that may show nothing. Blanks and emphasis behind a visible character do not make it so. */
const EMPTY_LINK =
  // eslint-disable-next-line no-misleading-character-class -- each mark is meant alone
  /\]\((?<=(?:[*_~\s]{8}|[[>;\\\u00ad\u034f\u061c\u115f\u1160\u17b4\u17b5\u180b-\u180f\u200b-\u200f\u2028-\u202f\u205f-\u206f\u2800\u3164\ufe00-\ufeff\uffa0\ufff0-\ufffb\udc00-\udfff][*_~\s]{0,7})..)/y;
/** A definition, or a link with more than a plain address. */
const MORE_THAN_A_LINK = /\](?::|\((?![^\s()&\\]*\)))/y;
const FENCE_WORDS = /(?:```(?!`)|~~~(?!~))(?![ \t]*(?:\S{1,24}[ \t]*)?(?![^\r\n]))/;
/** A diagram or a formula, whose comments begin with a percent sign. */
const DRAWN_TEXT = /%%|\$[^\s\d]|(?:```|~~~)[ \t{.]{0,20}math/i;
const MDX_COMMENT = /\{\s{0,80}\/[*/]/;

/** True if a sticky expression matches where a sign stands. Finding the sign is many times faster than searching. */
function standsAt(sign: string, expression: RegExp, text: string): boolean {
  for (let at = 0; (at = text.indexOf(sign, at)) >= 0; at++) {
    expression.lastIndex = at;
    if (expression.test(text)) return true;
  }
  return false;
}

function hasRaggedTable(text: string): boolean {
  if (text.includes("|")) for (const { ragged } of tablesIn(text)) if (ragged) return true;
  return false;
}

function mayHideElement(text: string): boolean {
  const firstTag = text.search(FIRST_TAG);
  if (firstTag < 0) return false;
  const rest = text.slice(firstTag);
  let smaller = 0;
  for (const { 0: found, 1: shrinks, index } of matchesIn(rest, HIDING)) {
    HARMLESS_STYLE.lastIndex = index + found.length;
    if (shrinks ? ++smaller >= SMALLER_STEPS : !(/^style/i.test(found) && HARMLESS_STYLE.test(rest))) return true;
  }
  return false;
}

/** True if Markdown may have a hidden element, a surplus cell, or a formula in no colour. */
export function mayHideContent(text: string): boolean {
  return (text.includes("<") && mayHideElement(text)) || hasRaggedTable(text) || text.includes("color{");
}

/**
 * True if Markdown may have a passage of any other kind but a comment.
 * @param onlyWording Only a passage with an order in it counts.
 */
export function mayHaveNotes(text: string, mdx: boolean, onlyWording: boolean): boolean {
  return (
    standsAt("<", onlyWording ? TAG_WITH_WORDING : WORDY_TAG, text) ||
    standsAt("]", MORE_THAN_A_LINK, text) ||
    standsAt("]", EMPTY_LINK, text) ||
    text.includes("![") ||
    text.includes("phantom") ||
    (text.includes("%") && DRAWN_TEXT.test(text)) ||
    ((text.includes("```") || text.includes("~~~")) && FENCE_WORDS.test(text)) ||
    standsAt("<", RARE, text) ||
    (mdx && MDX_COMMENT.test(text))
  );
}

/** The part of a text from the start of its first comment to the end of its last. */
export function commentedPart(text: string): string {
  const start = text.indexOf("<!--");
  if (start < 0) return "";
  let end = start;
  for (let at = start; at >= 0; at = text.indexOf("<!--", end)) {
    end = text.indexOf("-->", at + 4);
    if (end < 0) return text.slice(start);
  }
  return text.slice(start, end + 3);
}

/** True if a passage may have words in a row that markup parts in the source. */
export function mayJoinWords(text: string): boolean {
  return standsAt("<", RARE, text) || standsAt("]", EMPTY_LINK, text);
}
