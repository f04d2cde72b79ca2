// Reads the XML of a Word file as a stream. No entity is expanded.
import { SaxesParser } from "saxes";

export interface XmlElement {
  /** Without its prefix. */
  name: string;
  /** It is one of WordprocessingML's own. */
  isWord: boolean;
  parent: XmlElement | undefined;
  attribute(name: string): string | undefined;
}

export interface XmlVisitor {
  open(element: XmlElement): void;
  close?(element: XmlElement): void;
  text?(text: string, within: XmlElement | undefined): void;
  /** A comment, a processing instruction, or the value of an attribute. */
  note?(text: string): void;
}

const WORD = /\/wordprocessingml\/(?:2006\/)?main$/;
const DEEPEST = 512;

/** Throws if the XML is not well formed. */
export function readXml(xml: string, visitor: XmlVisitor): void {
  const parser = new SaxesParser({ xmlns: true });
  let current: XmlElement | undefined;
  let depth = 0;
  parser.on("opentag", ({ local, uri, attributes }) => {
    if (++depth > DEEPEST) throw new Error("its elements are nested more than 512 deep");
    // Word ignores an attribute of another namespace.
    const attribute = (name: string): string | undefined =>
      Object.values(attributes).find(
        (it) => it.local === name && (it.uri === uri || (it.uri === "" && !WORD.test(uri))),
      )?.value;
    for (const { value } of Object.values(attributes)) visitor.note?.(value);
    visitor.open((current = { name: local, isWord: WORD.test(uri), parent: current, attribute }));
  });
  parser.on("closetag", () => {
    depth--;
    if (current) visitor.close?.(current);
    current = current?.parent;
  });
  for (const event of ["text", "cdata"] as const) parser.on(event, (text) => visitor.text?.(text, current));
  parser.on("comment", (text) => visitor.note?.(text));
  parser.on("processinginstruction", ({ body }) => visitor.note?.(body));
  parser.write(xml).close();
}

/** The targets of the relationships of a type, as a `.rels` part spells them. */
export function relatedParts(xml: string, type: RegExp): string[] {
  const targets: string[] = [];
  try {
    readXml(xml, {
      open: (it) => void (type.test(it.attribute("Type") ?? "") && targets.push(it.attribute("Target") ?? "")),
    });
  } catch {
    // The parts are then looked for under their usual names.
  }
  return targets;
}
