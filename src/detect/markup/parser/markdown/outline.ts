// As much of a Markdown document's structure as can bear on what is displayed.
import type { Span } from "../../../types";
import { checkParts, LIMITS, PastLimit } from "../limits";

export interface Leaf extends Span {
  /** Its text is Markdown, raw HTML, or to be shown as it is; or it stands for a run of blocks without HTML. */
  kind: "inline" | "html" | "plain" | "run";
  /** The element around it. */
  tag: string;
  text: string;
  /** The list whose item holds it. The paragraphs of a tight list have no element. */
  list?: Container;
  /** Nothing but HTML stands between it and the end of a list or a footnote. */
  afterList?: boolean;
}

/** A leaf, or the tag of a container. */
export type Part = Leaf | string;

export interface Footnote extends Span {
  label: string;
  parts: Part[];
}

interface Container {
  tag: string;
  /** Where it begins among the parts. */
  index: number;
  hasHtml: boolean;
  children: number;
  loose: boolean;
}

/** The element of a run, where it cannot be just any block. */
const RUN_IN: Record<string, string> = { ul: "li", ol: "li", table: "td", tr: "td" };

/** Blocks without HTML cannot end an element or begin one that lasts, so a run of them is kept as one leaf. */
export class Outline {
  /** Of the body, or of the footnote that is being read. */
  parts: Part[] = [];
  /** Leaves that have no HTML, but may have links, formulas or MDX's expressions. Those of footnotes stay among their parts. */
  readonly linking: Leaf[] = [];
  readonly definitions: [label: string, leaf: Leaf][] = [];
  readonly footnotes: Footnote[] = [];
  readonly #open: Container[] = [];
  readonly #outside: [Footnote, Part[]][] = [];
  #kept = 0;
  #afterList = false;

  /** @param wanted Finds the signs for which a leaf without HTML is kept. */
  constructor(private readonly wanted: RegExp | undefined) {}

  /** A block begins. */
  begin(afterBlankLine: boolean): void {
    const parent = this.#open.at(-1);
    if (parent?.tag === "li" && parent.children++ > 0 && afterBlankLine) (this.#open.at(-2) as Container).loose = true;
  }

  open(tag: string, afterBlankLine: boolean): void {
    const parent = this.#open.at(-1);
    this.#afterList = false;
    if (tag === "li" && parent && parent.children++ > 0 && afterBlankLine) parent.loose = true;
    this.#open.push({ tag, index: this.parts.length, hasHtml: false, children: 0, loose: false });
    // A list and its item are one level to a reader.
    if (this.#open.length > LIMITS.containers && this.#open.filter((it) => it.tag !== "li").length > LIMITS.containers)
      throw new PastLimit("its lists and quotes are nested more than 50 deep");
    if (tag !== "") this.parts.push(`<${tag}>`);
  }

  close(): void {
    const { tag, index, hasHtml } = this.#open.pop() as Container;
    const parent = this.#open.at(-1);
    this.#afterList = tag === "ul" || tag === "ol";
    if (hasHtml || this.#outside.length > 0) {
      if (parent) parent.hasHtml = true;
      this.#keep(`</${tag}>`);
      return;
    }
    // All that it holds is its tag, and one run at most.
    const run = this.parts.length > index + 1 ? (this.parts.pop() as Leaf) : undefined;
    this.parts.pop();
    if (run) this.#extend(run);
  }

  add(leaf: Leaf): void {
    const parent = this.#open.at(-1);
    const hasHtml = leaf.kind === "html" || (leaf.kind === "inline" && leaf.text.includes("<"));
    this.#afterList &&= leaf.text.startsWith("<");
    if (this.#afterList) leaf.afterList = true;
    if (hasHtml || parent?.hasHtml || this.#outside.length > 0) {
      if (parent) parent.hasHtml = true;
      if (parent?.tag === "li") leaf.list = this.#open.at(-2);
      return this.#keep(leaf);
    }
    if (leaf.kind === "inline" && this.wanted?.test(leaf.text)) checkParts(this.linking.push(leaf));
    this.#extend(leaf);
  }

  define(label: string, leaf: Leaf): void {
    checkParts(this.definitions.push([label, leaf]));
  }

  openFootnote(label: string, start: number): void {
    const footnote = { label, start, end: start, parts: [] };
    checkParts(this.footnotes.push(footnote));
    this.#outside.push([footnote, this.parts]);
    this.parts = footnote.parts;
    this.open("", false);
  }

  closeFootnote(end: number): void {
    const [footnote, parts] = this.#outside.pop() as [Footnote, Part[]];
    this.#open.pop();
    footnote.end = end;
    this.#afterList = true;
    this.parts = parts;
  }

  #keep(part: Part): void {
    this.parts.push(part);
    checkParts(++this.#kept);
  }

  #extend({ start, end }: Span): void {
    const last = this.parts.at(-1);
    if (typeof last === "object" && last.kind === "run") last.end = end;
    else this.parts.push({ kind: "run", tag: RUN_IN[this.#open.at(-1)?.tag ?? ""] ?? "p", start, end, text: "" });
  }
}
