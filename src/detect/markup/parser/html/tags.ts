// Cuts HTML into text, tags and comments as the standard's tokenizer does. That of parse5 builds each string a character
// at a time, at 32 bytes each, and compares every attribute with all before it.
import type { Span } from "../../../types";
import { checkParts } from "../limits";

export interface Attribute extends Span {
  name: string;
  /** With its character references. Absent for a bare word. */
  value?: string;
}

export interface Tag extends Span {
  kind: "start" | "end";
  /** In lower case. */
  name: string;
  attributes: Attribute[];
  selfClosing: boolean;
  /** It ends an element that is open, as `<div>` ends a paragraph. */
  endsOthers?: boolean;
}

export interface Remark extends Span {
  /** `unclosed` is a tag that the text ends in. */
  kind: "comment" | "declaration" | "unclosed";
}

const MARKUP = /<[A-Za-z!?/]/g;
const COMMENT_END = /--!?>/g;
const NAME = /[^\t\n\f\r />]*/y;
const GAP = /[\t\n\f\r /]*/y;
const ATTRIBUTE =
  /([^\t\n\f\r />][^\t\n\f\r />=]*)(?:[\t\n\f\r ]*=[\t\n\f\r ]*(?:"([^"]*)"?|'([^']*)'?|([^\t\n\f\r >]*)))?/y;

function endOf(expression: RegExp, html: string, from: number): number {
  expression.lastIndex = from;
  return expression.test(html) ? expression.lastIndex : html.length;
}

/** The first tag or comment from an offset on. All before it is text. */
export function nextMarkup(html: string, from: number): Tag | Remark | undefined {
  MARKUP.lastIndex = from;
  if (!MARKUP.test(html)) return undefined;
  const start = MARKUP.lastIndex - 2;
  if (html.startsWith("<!--", start)) {
    const abrupt = html[start + 4] === ">" ? 5 : html.startsWith("->", start + 4) ? 6 : 0;
    return { kind: "comment", start, end: abrupt ? start + abrupt : endOf(COMMENT_END, html, start + 4) };
  }
  const kind = html[start + 1] === "/" ? "end" : "start";
  const nameStart = start + (kind === "end" ? 2 : 1);
  const initial = html.charCodeAt(nameStart) | 0x20;
  if (!(initial >= 0x61 && initial <= 0x7a))
    return { kind: "declaration", start, end: html.indexOf(">", start) + 1 || html.length };

  let at = endOf(NAME, html, nameStart);
  const name = html.slice(nameStart, at).toLowerCase();
  const attributes: Attribute[] = [];
  for (;;) {
    const next = html[at] === ">" ? at : endOf(GAP, html, at);
    if (html[next] === ">")
      return { kind, start, end: next + 1, name, attributes, selfClosing: next > at && html[next - 1] === "/" };
    ATTRIBUTE.lastIndex = next;
    const match = ATTRIBUTE.exec(html);
    if (!match) return { kind: "unclosed", start, end: html.length };
    at = ATTRIBUTE.lastIndex;
    const value = match[2] ?? match[3] ?? match[4];
    checkParts(attributes.push({ name: (match[1] as string).toLowerCase(), value, start: next, end: at }));
  }
}

/** Where the content of an element such as `script` ends, or -1 if nothing closes it. */
export function rawTextEnd(html: string, name: string, from: number): number {
  for (let at = html.indexOf("</", from); at >= 0; at = html.indexOf("</", at + 2)) {
    const after = at + 2 + name.length;
    if (html.slice(at + 2, after).toLowerCase() === name && /[\t\n\f\r />]/.test(html.charAt(after))) return at;
  }
  return -1;
}
