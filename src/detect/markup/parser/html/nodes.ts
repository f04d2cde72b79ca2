// A page's elements as styles see them: with parents, siblings and attributes by name.
import type { Span } from "../../../types";
import { decodeReferences } from "../entities";
import type { Element } from "./tree";

const NO_ATTRIBUTES = new Map<string, string>();
const NO_CLASSES: string[] = [];
const BLANKS = /[\t\n\f\r ]+/;

export class Node {
  /** In lower case. */
  readonly name: string;
  /** Without what a template holds, which is no part of the page. */
  readonly children: Node[] = [];
  /** Of two with one name, the first counts. */
  readonly attributes = NO_ATTRIBUTES;
  readonly classes = NO_CLASSES;
  #keys: string[] | undefined;
  #types: Map<string, number> | undefined;
  #placeInType = 0;

  /** @param all Is given each node, in the order of the page. */
  constructor(
    readonly element: Element,
    readonly parent: Node | undefined,
    readonly index: number,
    all: Node[],
  ) {
    this.name = element.tagName.toLowerCase();
    const written = element.tag?.attributes;
    if (written?.length) {
      this.attributes = new Map();
      for (const { name, value = "" } of written)
        if (!this.attributes.has(name)) this.attributes.set(name, decodeReferences(value));
      this.classes = this.attributes.get("class")?.split(BLANKS) ?? NO_CLASSES;
    }
    all.push(this);
    for (const child of element.childNodes)
      if ("tagName" in child) this.children.push(new Node(child, this, this.children.length, all));
  }

  attribute(name: string): string | undefined {
    return this.attributes.get(name);
  }

  /** What a selector may be filed under. */
  get keys(): string[] {
    if (this.#keys) return this.#keys;
    const id = this.attribute("id");
    const keys = (this.#keys = ["*", this.name]);
    for (const name of this.classes) keys.push(`.${name.toLowerCase()}`);
    if (id) keys.push(`#${id.toLowerCase()}`);
    return keys;
  }

  /** The text directly in it. */
  get texts(): Span[] {
    return this.element.childNodes.filter((child): child is Span => !("tagName" in child));
  }

  /** Its place from zero among its siblings, or among those of its name, and how many they are. */
  placeAmong(ofType: boolean): [place: number, count: number] {
    const { parent } = this;
    if (!parent || !ofType) return [this.index, parent?.children.length ?? 1];
    if (!parent.#types) {
      const types = (parent.#types = new Map<string, number>());
      for (const it of parent.children) types.set(it.name, (it.#placeInType = types.get(it.name) ?? 0) + 1);
    }
    return [this.#placeInType, parent.#types.get(this.name) ?? 1];
  }
}

/** In the order of the page. */
export function nodesOf(root: Element): Node[] {
  const all: Node[] = [];
  for (const child of root.childNodes) if ("tagName" in child) new Node(child, undefined, 0, all);
  return all;
}
