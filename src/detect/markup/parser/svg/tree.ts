// Builds the elements of an SVG file. It is XML, so no tag implies or ends another, as some do in HTML.
import { nextMarkup, type Remark, type Tag } from "../html/tags";
import type { Element, Tree } from "../html/tree";
import { checkParts, LIMITS, PastLimit } from "../limits";

const NAMESPACES = /^http:\/\/www\.w3\.org\/(?:2000\/svg|1999\/xhtml)$/;

/** @param see Is given each tag and comment. */
export function buildSvgTree(xml: string, see: (markup: Tag | Remark) => void): Pick<Tree, "root"> {
  const root: Element = { tagName: "", childNodes: [] };
  const open = [root];
  /** Those that stand for SVG or HTML. */
  const prefixes = new Set<string>();
  const localName = (name: string): string =>
    prefixes.has(name.slice(0, name.indexOf(":") + 1)) ? name.slice(name.indexOf(":") + 1) : name;
  let parts = 0;
  const addText = (start: number, end: number): void => {
    if (open.length === 1 || xml.slice(start, end).trim() === "") return;
    checkParts(++parts);
    open.at(-1)?.childNodes.push({ start, end });
  };
  let from = 0;
  for (let markup; (markup = nextMarkup(xml, from));) {
    addText(from, markup.start);
    from = markup.end;
    if (xml.startsWith("<![CDATA[", markup.start)) {
      const end = xml.indexOf("]]>", markup.start);
      addText(markup.start + "<![CDATA[".length, end < 0 ? xml.length : end);
      from = end < 0 ? xml.length : end + "]]>".length;
      continue;
    }
    see(markup);
    if (!("name" in markup)) continue;
    for (const { name, value = "" } of markup.attributes)
      if (name.startsWith("xmlns:") && NAMESPACES.test(value)) prefixes.add(`${name.slice("xmlns:".length)}:`);
    const parent = open.at(-1) as Element;
    if (markup.kind === "start") {
      const element: Element = { tagName: localName(markup.name), childNodes: [], tag: markup };
      // A drawing has many attributes, and they are small.
      checkParts((parts += 1 + markup.attributes.length / 4));
      parent.childNodes.push(element);
      if (!markup.selfClosing && open.push(element) > LIMITS.depth)
        throw new PastLimit("its elements are nested more than 512 deep");
    } else if (parent.tag?.name === markup.name) {
      parent.closed = markup.end;
      open.pop();
    }
  }
  addText(from, xml.length);
  return { root };
}
