// The styles of a Word file.
import { UNKNOWN } from "../markup/parser/css/colours";
import { applyProperty, type Formatting } from "./formatting";
import { readXml } from "./xml";

export interface WordStyles {
  /** Of all text. */
  defaults: Formatting;
  /** By id. That of a paragraph that names none has the empty id. */
  byId: Map<string, Formatting>;
}

export const NO_STYLES: WordStyles = { defaults: {}, byId: new Map() };
const LONGEST_CHAIN = 64;

export function readStyles(xml: string): WordStyles {
  const defaults: Formatting = {};
  const own = new Map<string, Formatting>();
  let current: Formatting | undefined;
  /** What a table's style says of its first row and the like. */
  let conditional: Formatting | undefined;
  readXml(xml, {
    open(element) {
      if (element.name === "docDefaults") current = defaults;
      else if (element.name === "style") {
        own.set(element.attribute("styleId") ?? "", (current = {}));
        if (element.attribute("type") === "paragraph" && /^(?:1|true|on)$/.test(element.attribute("default") ?? ""))
          own.set("", current);
      } else if (element.name === "tblStylePr") conditional = {};
      else if (current) applyProperty(conditional ?? current, element);
    },
    close({ name }) {
      if (name !== "tblStylePr") return;
      if (current && conditional?.shading?.a) current.shading = UNKNOWN;
      conditional = undefined;
    },
  });
  const resolve = (style: Formatting | undefined, depth = 0): Formatting => ({
    ...(style?.style && depth < LONGEST_CHAIN ? resolve(own.get(style.style), depth + 1) : {}),
    ...style,
  });
  return { defaults, byId: new Map([...own].map(([id, style]) => [id, resolve(style)])) };
}
