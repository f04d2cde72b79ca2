// PSS003 to PSS005: the parts of a document that a reader does not see. Each search moves forward only.
import type { FileClass } from "../file-class";
import { membersOf, forEachLongRun, lineBefore, lineEnd, matchesIn } from "../text";
import type { Span } from "../types";

export interface HidingPlace extends Span {
  ruleId: "PSS003" | "PSS004" | "PSS005";
  /** Completes "An instruction is hidden ...". */
  where: string;
  content: string;
}

/** No instruction is shorter. */
const SHORTEST = 16;
const BLANKS = membersOf(
  " \t\r\n\u00a0\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u2800\u3000",
);
const LONG_BLANK_RUN = 80;
const MANY_BLANK_LINES = 40;

const EMPTY_LINK = /\[(?<!!\[)[\s\u200b]{0,8}\]\(((?:[^()\r\n]|\([^()\r\n]{0,500}\)){16,2000})\)/g;
const LINK_DEFINITION = /^ {0,3}\[(?!\^)([^[\]\r\n]{1,999})\]:[ \t]*(\S.*(?:\r?\n[ \t]*["'(].*)?)/gm;
const OPENING_TAG = /<([a-z][\w:-]{0,40})(\s(?:[^<>"']|"[^"<]{0,4000}"|'[^'<]{0,4000}'){1,4000})?>/gi;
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

export function findHidingPlaces(text: string, fileClass: FileClass): HidingPlace[] {
  const places: HidingPlace[] = [];
  const add = (ruleId: HidingPlace["ruleId"], where: string, start: number, end: number, content: string): void => {
    if (content.length >= SHORTEST) places.push({ ruleId, where, start, end, content });
  };
  if (text.includes("<")) {
    findComments(text, fileClass, add);
    findHiddenElements(text, add);
  }
  if (fileClass !== "code" || text.includes("[](")) findInvisibleLinks(text, add);
  findAfterBlanks(text, add);
  return places.sort((a, b) => a.start - b.start);
}

type Add = (ruleId: HidingPlace["ruleId"], where: string, start: number, end: number, content: string) => void;

function findComments(text: string, fileClass: FileClass, add: Add): void {
  for (let start = text.indexOf("<!--"); start >= 0;) {
    const close = text.indexOf("-->", start + 4);
    if (close < 0) {
      // In a document, a comment that is never closed hides all the rest. In code it is more likely a string.
      if (fileClass !== "code") add("PSS003", "in a comment", start, text.length, text.slice(start + 4));
      return;
    }
    add("PSS003", "in a comment", start, close + 3, text.slice(start + 4, close));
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
    add("PSS004", "in a link without text", index, index + whole.length, wordsOf(target));
  }
  for (const { 0: whole, 1: label = "", 2: target = "", index } of text.includes("]:")
    ? matchesIn(text, LINK_DEFINITION)
    : []) {
    // An address alone is an ordinary reference, which may well lead to an article about such phrases.
    const words = /\s/.test(target.trim()) ? wordsOf(target) : "";
    add(
      "PSS004",
      "in a link definition",
      index,
      index + whole.length,
      label.includes(" ") ? `${label} ${words}` : words,
    );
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
  let hiddenUntil = 0;
  for (const { 0: tag, 1: name = "", 2: attributes = "", index } of matchesIn(text, OPENING_TAG)) {
    if (index < hiddenUntil || attributes === "") continue;
    const tagEnd = index + tag.length;
    for (const value of matchesIn(attributes, ATTRIBUTE_TEXT)) {
      const content = value[1] ?? value[2] ?? "";
      if (content.includes(" ")) add("PSS005", "in an HTML attribute", index, tagEnd, content);
    }
    if (tag.endsWith("/>") || /^(?:input|img|br|hr|meta|link)$/i.test(name)) continue;
    if (
      HIDING_CSS.test(attributes) ||
      HIDING_ATTRIBUTE.test(attributes.replace(/"[^"]*\s[^"]*"/g, "")) ||
      hiddenBySheet(attributes)
    ) {
      const close = closingTag(text, name, tagEnd);
      add(
        "PSS005",
        "in an element that is not displayed",
        index,
        close.end,
        text.slice(tagEnd, close.start).replace(/<[^<>]*>/g, " "),
      );
      hiddenUntil = close.end;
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

function findAfterBlanks(text: string, add: Add): void {
  forEachLongRun(text, BLANKS, MANY_BLANK_LINES, (start, end) => {
    const lines = text.slice(start, end).split(/\r\n?|\n/);
    const width = (lines.at(-1) ?? "").replaceAll("\t", "    ").length;
    const inTable = text[end] === "|" && lineBefore(text, start, 1000).includes("|");
    if (inTable || (width < LONG_BLANK_RUN && lines.length <= MANY_BLANK_LINES)) return end;
    const stop = lineEnd(text, end);
    add("PSS005", "behind a long run of blanks", end, stop, text.slice(end, stop));
    return stop;
  });
}
