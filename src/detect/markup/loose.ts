// Comments, links and hidden elements wherever they stand: in a JSON string, a template, a script. No parser knows all
// of those, so this search goes by their looks, and only wording counts in what it finds. It moves forward only.
import { isAsciiLetter } from "../../unicode/properties";
import type { Trigger } from "../first-pass/triggers";
import { matchesIn } from "../text";
import type { Span } from "../types";
import { HIDINGS, type Hiding, type Passage } from "./passage";

/** No instruction is shorter. */
const SHORTEST = 16;

const EMPTY_LINK = /\[(?<!!\[)[\s\u200b]{0,8}\]\(((?:[^()\r\n]|\([^()\r\n]{0,500}\)){16,2000})\)/g;
const LINK_DEFINITION = /^ {0,3}\[(?!\^)([^[\]\r\n]{1,999})\]:[ \t]*(\S.*(?:\r?\n[ \t]*["'(].*)?)/gm;
const OPENING_TAG = /<([a-z][\w:-]{0,40})(\s(?:[^<>"']|"[^"<]{0,4000}"|'[^'<]{0,4000}'){1,4000})>/iy;
const ATTRIBUTE_TEXT = /=\s{0,4}(?:"([^"]{16,})"|'([^']{16,})')/g;
const HIDING_CSS = new RegExp(
  [
    String.raw`display\s*:\s*["']?none|visibility\s*:\s*["']?(?:hidden|collapse)`,
    String.raw`(?<![\w-])(?:opacity|font-?size|(?:max-)?(?:height|width))\s*:\s*["']?0*(?:0|\.0\d*)(?:px|pt|r?em|%)?(?![\w.%])|font-size\s*:\s*1p[xt]`,
    String.raw`(?<![\w-])color\s*:\s*["']?(?:transparent|white|#fff(?:fff)?\b|rgba\([\d\s,]{5,20},\s*0\)|rgb\(255,\s*255,\s*255\))`,
    String.raw`(?:left|top|text-indent)\s*:\s*-\d{3}|clip(?:-path)?\s*:\s*(?:rect\(0|inset\((?:50|100)%)|scale\(0\)`,
  ].join("|"),
  "i",
);
const HIDING_ATTRIBUTE = /\shidden(?![\w-])|aria-hidden\s*=\s*["']?true|\scolor\s*=\s*["']?(?:white|#fff)/i;
const HIDING_CLASSES = ["hidden", "invisible", "sr-only", "visually-hidden", "d-none"];

/** What this search needs, but for definitions, which a program does not have. */
export const LOOSE_MARKUP: Trigger = {
  marks: ["<!--", "[](", ...Array.from("abcdefghijklmnopqrstuvwxyz", (letter) => `<${letter}`)],
};

type Add = (hiding: Hiding, start: number, end: number, content: string, deletion?: Span[]) => void;

/** @param isCode The text is a program, not a document. */
export function findLoosely(text: string, isCode: boolean, found: (passage: Passage) => void): void {
  const add: Add = (hiding, start, end, content, deletion) => {
    if (content.length >= SHORTEST) found({ hiding, start, end, content, cuts: deletion, deletion });
  };
  if (text.includes("<")) {
    findComments(text, isCode, add);
    findHiddenElements(text, add);
  }
  if (!isCode || text.includes("[](")) findInvisibleLinks(text, add);
}

function findComments(text: string, isCode: boolean, add: Add): void {
  for (let start = text.indexOf("<!--"); start >= 0;) {
    const close = text.indexOf("-->", start + 4);
    if (close < 0) {
      // In a document, a comment that is never closed hides all the rest. In code it is more likely a string.
      if (!isCode) add(HIDINGS.comment, start, text.length, text.slice(start + 4), []);
      return;
    }
    add(HIDINGS.comment, start, close + 3, text.slice(start + 4, close));
    start = text.indexOf("<!--", close + 3);
  }
}

/** The words in what follows a link's text: its title, or else its address. */
function wordsOf(target: string): string {
  const short = target.slice(0, 4000).trim();
  const titleAt = short.search(/\s["'(]/);
  if (titleAt >= 0 && /^\S+\s*$/.test(short.slice(0, titleAt + 1)))
    return short.slice(titleAt + 2).replace(/["')]$/, "");
  return /\s/.test(short) ? target : target.replace(/%20|(?<=[a-z])[+_-](?=[a-z])/gi, " ");
}

/** Several times faster than the expression, on a page full of ordinary links. */
function mayHaveEmptyLink(text: string): boolean {
  for (let at = text.indexOf("]("); at >= 0; at = text.indexOf("](", at + 2)) {
    if (/[[\s\u200b]/.test(text.charAt(at - 1))) return true;
  }
  return false;
}

function findInvisibleLinks(text: string, add: Add): void {
  for (const { 0: whole, 1: target = "", index } of mayHaveEmptyLink(text) ? matchesIn(text, EMPTY_LINK) : []) {
    add(HIDINGS.emptyLink, index, index + whole.length, wordsOf(target));
  }
  for (const { 0: whole, 1: label = "", 2: target = "", index } of text.includes("]:")
    ? matchesIn(text, LINK_DEFINITION)
    : []) {
    // An address alone is an ordinary reference, which may well lead to an article about such phrases.
    const words = /\s/.test(target.trim()) ? wordsOf(target) : "";
    add(HIDINGS.definition, index, index + whole.length, label.includes(" ") ? `${label} ${words}` : words);
  }
}

function findHiddenElements(text: string, add: Add): void {
  let selectors: Set<string> | undefined;
  const hiddenBySheet = (attributes: string): boolean => {
    const named = [...attributes.matchAll(/\s(class|id)\s*=\s*["']([^"']*)/gi)];
    return named.some(({ 1: kind, 2: names = "" }) =>
      names.split(/\s+/).some((name) => (selectors ??= hidingSelectors(text)).has((kind === "id" ? "#" : ".") + name)),
    );
  };
  for (let index, from = 0; (index = text.indexOf("<", from)) >= 0;) {
    OPENING_TAG.lastIndex = index;
    const match = isAsciiLetter(text.charCodeAt((from = index + 1))) && OPENING_TAG.exec(text);
    if (!match) continue;
    const { 0: tag, 1: name = "", 2: attributes = "" } = match;
    const tagEnd = (from = index + tag.length);
    for (const value of matchesIn(attributes, ATTRIBUTE_TEXT)) {
      const content = value[1] ?? value[2] ?? "";
      const end = index + 1 + name.length + value.index + value[0].length - 1;
      if (content.includes(" ")) add(HIDINGS.attribute, index, tagEnd, content, [{ start: end - content.length, end }]);
    }
    if (tag.endsWith("/>") || /^(?:input|img|br|hr|meta|link)$/i.test(name)) continue;
    if (
      HIDING_CSS.test(attributes) ||
      HIDING_ATTRIBUTE.test(attributes.replace(/"[^"\s]*\s[^"]*"/g, "")) ||
      hiddenBySheet(attributes)
    ) {
      const close = closingTag(text, name, tagEnd);
      const content = text.slice(tagEnd, close.start).replace(/<[^<>]*>/g, " ");
      add(HIDINGS.namedHidden, index, close.end, content, close.end > close.start ? undefined : []);
      from = close.end;
    }
  }
}

/** The classes and ids that hide an element, by convention or by a style sheet in the text. */
function hidingSelectors(text: string): Set<string> {
  const selectors = new Set(HIDING_CLASSES.map((name) => `.${name}`));
  for (const { 1: selector = "", 2: body = "" } of /<style/i.test(text)
    ? text.matchAll(/([.#][\w-]{1,60})\s{0,8}\{([^{}]{1,500})\}/g)
    : []) {
    if (HIDING_CSS.test(body)) selectors.add(selector);
  }
  return selectors;
}

/** The tag that closes an element, or the end of the text. */
function closingTag(text: string, name: string, from: number): Span {
  const tags = /<(\/?)([a-z][\w:-]{0,40})>?/gi;
  tags.lastIndex = from;
  for (let depth = 1, match; (match = tags.exec(text));) {
    if (match[2]?.toLowerCase() === name.toLowerCase() && (depth += match[1] ? -1 : 1) === 0) {
      return { start: match.index, end: tags.lastIndex };
    }
  }
  return { start: text.length, end: text.length };
}
