// Builds a page's elements with parse5, which recovers from errors as browsers do.
import { defaultTreeAdapter, html as names, Parser, Token, TokenizerMode } from "parse5";
import type { DefaultTreeAdapterMap, DefaultTreeAdapterTypes } from "parse5";
import type { Span } from "../../../types";
import { checkParts, LIMITS, PastLimit, type Budget } from "../limits";
import { nextMarkup, rawTextEnd, type Remark, type Tag } from "./tags";

/** Text is a span of the page. */
export type Child = Element | Span;

export interface Element {
  tagName: string;
  childNodes: Child[];
  /** What a template holds. */
  content?: { childNodes: Child[] };
  /** Absent if the parser implied it. Error recovery may open one tag's element several times. */
  tag?: Tag;
  /** The end of its end tag, if it has one. */
  closed?: number;
}

export interface Tree {
  root: Element;
}

/** GitHub shows these tags as text. */
const FILTERED = new Set(["title", "textarea", "xmp", "plaintext"]);
/** These too, but an editor's preview obeys them. They count if they are closed, and else are taken for a mention. */
const FILTERED_IF_OPEN = new Set(["script", "style", "iframe", "noembed", "noframes"]);
/** The attributes that decide where an element goes. */
const STRUCTURAL = new Set(["type", "encoding", "color", "face", "size"]);
const NOT_BLANK = /[^\t\n\f\r ]/g;

type Attributes = Token.Attribute[] & { tag?: Tag };

class Builder extends Parser<DefaultTreeAdapterMap> {
  /** The tag that is being read. */
  tag: Tag | undefined;

  override onItemPop(node: DefaultTreeAdapterTypes.ParentNode, isTop: boolean): void {
    const element = node as Element;
    if (this.tag?.kind === "end" && this.tag.name === element.tagName) element.closed = this.tag.end;
    if (this.tag?.kind === "start" && element.tag !== this.tag && element.tagName !== "head")
      this.tag.endsOthers = true;
    super.onItemPop(node, isTop);
  }

  /** Text is kept as its place, which the token carries along. */
  override _insertCharacters(token: Token.CharacterToken): void {
    if (token.type === Token.TokenType.WHITESPACE_CHARACTER) return;
    const { parent } = this._shouldFosterParentOnInsertion()
      ? this._findFosterParentingLocation()
      : { parent: this.openElements.currentTmplContentOrNode };
    (parent as Element).childNodes.push((token as Token.CharacterToken & { span: Span }).span);
  }

  addText(span: Span): void {
    const token = { type: Token.TokenType.CHARACTER, chars: "x", location: null, span } as const;
    this.onCharacter(token);
  }

  /** Blanks show nothing, but they open a formatting element again that its block has closed. */
  addBlank(): void {
    this.onWhitespaceCharacter({ type: Token.TokenType.WHITESPACE_CHARACTER, chars: " ", location: null });
  }

  addTag(tag: Tag, html: string): void {
    const attrs: Attributes = [];
    for (const { name, value = "" } of tag.attributes)
      if (STRUCTURAL.has(name) && attrs.length < 8) attrs.push({ name, value });
    // The parser compares formatting elements by their attributes.
    const first = tag.attributes[0];
    if (first) attrs.push({ name: "", value: html.slice(first.start, Math.min(tag.end, first.start + 1000)) });
    attrs.tag = this.tag = tag;
    const { name: tagName, selfClosing } = tag;
    const type = tag.kind === "start" ? Token.TokenType.START_TAG : Token.TokenType.END_TAG;
    const token = {
      type,
      tagName,
      tagID: names.getTagID(tagName),
      selfClosing,
      ackSelfClosing: false,
      attrs,
      location: null,
    } as const;
    if (tag.kind === "start") this.onStartTag(token);
    else this.onEndTag(token);
    this.tag = undefined;
  }
}

/**
 * @param rendered The page was made from Markdown.
 * @param see Is given each tag and comment, even those that leave no trace in the tree.
 */
export function buildTree(html: string, rendered: boolean, budget: Budget, see: (markup: Tag | Remark) => void): Tree {
  let parts = 0;
  const treeAdapter: typeof defaultTreeAdapter = {
    ...defaultTreeAdapter,
    createElement(tagName, namespaceURI, attrs: Attributes) {
      budget.spend(20);
      checkParts(++parts);
      const element = { nodeName: tagName, tagName, attrs, namespaceURI, childNodes: [], parentNode: null };
      return Object.assign(element, { tag: attrs.tag, closed: undefined });
    },
  };
  const builder = new Builder({ treeAdapter });
  const begin = (name: string): void =>
    builder.addTag({ kind: "start", name, attributes: [], selfClosing: false, start: 0, end: 0 }, html);
  builder.onDoctype({
    type: Token.TokenType.DOCTYPE,
    name: "html",
    forceQuirks: false,
    publicId: null,
    systemId: null,
    location: null,
  });
  if (rendered) begin("body");

  const unclosed = new Set<string>();
  const addText = (start: number, end: number): void => {
    NOT_BLANK.lastIndex = start;
    if (start === end) return;
    if (!NOT_BLANK.test(html) || NOT_BLANK.lastIndex > end) return builder.addBlank();
    checkParts(++parts);
    builder.addText({ start, end });
  };
  const isFiltered = ({ name, kind, end }: Tag): boolean => {
    if (kind === "start" && FILTERED_IF_OPEN.has(name) && !unclosed.has(name) && rawTextEnd(html, name, end) < 0)
      unclosed.add(name);
    return FILTERED.has(name) || unclosed.has(name);
  };

  let from = 0;
  for (let markup, at = 0; (markup = nextMarkup(html, at));) {
    const { stackTop } = builder.openElements;
    if (stackTop > LIMITS.depth) throw new PastLimit("its elements are nested more than 512 deep");
    budget.spend(stackTop);
    if (builder.tokenizer.inForeignNode && html.startsWith("<![CDATA[", markup.start)) {
      // Within SVG and MathML, this is text.
      at = html.indexOf("]]>", markup.start) + 1 || html.length;
      continue;
    }
    if ("name" in markup && rendered && isFiltered(markup)) {
      budget.spend(markup.end - markup.start);
      at = markup.start + 1;
      continue;
    }
    addText(from, markup.start);
    from = at = markup.end;
    see(markup);
    if (!("name" in markup)) continue;
    checkParts((parts += markup.attributes.length));
    builder.addTag(markup, html);
    if (builder.tokenizer.state === TokenizerMode.DATA) continue;
    const end = builder.tokenizer.state === TokenizerMode.PLAINTEXT ? -1 : rawTextEnd(html, markup.name, from);
    builder.tokenizer.state = TokenizerMode.DATA;
    at = end < 0 ? html.length : end;
  }
  addText(from, html.length);
  builder.onEof({ type: Token.TokenType.EOF, location: null });
  return { root: { tagName: "", childNodes: builder.document.childNodes as Child[] } };
}
