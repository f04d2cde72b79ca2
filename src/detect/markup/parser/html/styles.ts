// Each element's style, from the browser's defaults, the page's sheets and its own attribute.
import type { Span } from "../../../types";
import { animate } from "../css/animations";
import { cascade, ELSEWHERE, Variables, type Inherited } from "../css/cascade";
import { mediaHolds } from "../css/conditions";
import { declarationsOf, type Declaration } from "../css/declarations";
import { Matcher } from "../css/selectors";
import { sheetInAddress, Sheets } from "../css/sheets";
import { statementsOf, tokensOf } from "../css/syntax";
import { hidingClass } from "../css/utilities";
import { decodeReferences } from "../entities";
import type { Budget } from "../limits";
import { defaultsOf } from "./defaults";
import type { Node } from "./nodes";

export interface StyledPage {
  nodes: Node[];
  /** Of a span of the page. */
  sourceAt: (span: Span) => string;
  quirksMode: boolean;
}

/** A page's own sheets are followed, taken for sheets in other files, or taken to be gone. */
export type SheetUse = "follow" | "assume" | "drop";

const MOST_SHARED = 5000;
const CDATA = /<!\[CDATA\[|\]\]>/g;

function isWithin(node: Node | undefined, test: (name: string) => boolean): boolean {
  return node !== undefined && (test(node.name) || isWithin(node.parent, test));
}

function applies(node: Node): boolean {
  const media = node.attribute("media");
  const isCss = /^(?:text\/css)?$/i.test(node.attribute("type") ?? "");
  return isCss && !isWithin(node.parent, (name) => name === "noscript") && (!media || mediaHolds(tokensOf(media)));
}

function isLink(node: Node): boolean {
  return node.name === "link" && /stylesheet/i.test(node.attribute("rel") ?? "");
}

function sheetsOf({ nodes, sourceAt }: StyledPage): string[] {
  return nodes.flatMap((node) => {
    if (isLink(node)) return (applies(node) && sheetInAddress(node.attribute("href") ?? "")) || [];
    if (node.name !== "style" || !applies(node)) return [];
    const text = node.texts.map(sourceAt).join("");
    return isWithin(node, (name) => name === "svg") ? decodeReferences(text.replace(CDATA, "")) : text;
  });
}

export class Styles {
  /** The page also has sheets in other files. */
  readonly partial: boolean;
  /** What the root element inherits. */
  readonly initial: Inherited;
  readonly #sheets: Sheets;
  /** Pages repeat their `style` attributes. */
  readonly #inline = new Map<string, Declaration[]>();
  #shared = 0;

  /** @param isLabelled Tells if a reader can tick this box. */
  constructor(
    page: StyledPage,
    sheets: SheetUse,
    isLabelled: (input: Node) => boolean,
    private readonly budget: Budget,
  ) {
    const sources = sheets === "follow" ? sheetsOf(page) : [];
    const keys = new Set<string>();
    if (sources.length > 0) for (const node of page.nodes) for (const key of node.keys) keys.add(key);
    this.#sheets = new Sheets(sources, keys, new Matcher(page.quirksMode, isLabelled, budget), budget);
    const links = page.nodes.some((node) => isLink(node) && !node.attribute("href")?.startsWith("data:"));
    this.partial = links || this.#sheets.imports || sheets === "assume";
    this.initial = { style: new Map(), variables: new Variables(this.#sheets.registered, undefined, budget) };
  }

  /** Some rule asks whether a box is ticked or a `details` is open. */
  get canUnfold(): boolean {
    return this.#sheets.canUnfold;
  }

  /** Elements with the same declarations under the same parent's style get the same object. */
  of(node: Node, outer: Inherited, inSvg: boolean, pseudoElement?: string): Inherited {
    const rules = this.#sheets.rulesFor(node, pseudoElement);
    const defaults = pseudoElement ? [] : defaultsOf(node, inSvg);
    const written = pseudoElement ? undefined : node.attribute("style");
    let key = written ? `${written.length}:${written}` : "";
    const animations = inSvg && node.children.filter(({ name }) => name === "set" || name.startsWith("animate"));
    for (const { order } of rules) key += `\0${order}`;
    for (const { name, value } of defaults) key += `\0${name}:${value}`;
    if (key === "" && outer.style.size === 0 && !inSvg) return outer;
    const known = inSvg ? undefined : outer.shared?.get(key);
    if (known) return known;
    const declared = this.#sheets.inOrder(rules, pseudoElement ? [] : this.#inlineOf(node));
    const result = cascade(defaults, declared, outer, this.partial ? ELSEWHERE : "unset", this.budget);
    animate(result.style, animations || [], this.#sheets, this.budget);
    if (!inSvg && this.#shared++ < MOST_SHARED) (outer.shared ??= new Map()).set(key, result);
    return result;
  }

  /** As if the reader had opened and ticked all that they can. */
  unfolded(node: Node, outer: Inherited): Inherited {
    this.#sheets.matcher.unfolded = true;
    const result = this.of(node, outer, false);
    this.#sheets.matcher.unfolded = false;
    return result;
  }

  /** True if a utility class hides the element, and the page does not say itself what that class does. */
  isNamedHidden(node: Node): boolean {
    const name = hidingClass(node.classes);
    if (!name || (!this.partial && this.#sheets.has(`.${name}`))) return false;
    // `display` in the attribute beats any class.
    const shown = this.#inlineOf(node).some((it) => it.name === "display" && it.value !== "none");
    return !(shown && /^(?:is-)?hidden$/.test(name));
  }

  #inlineOf(node: Node): Declaration[] {
    const written = node.attribute("style");
    if (!written) return [];
    let declarations = this.#inline.get(written);
    if (!declarations) {
      this.budget.spend(10 * written.length);
      if (this.#inline.size > 1000) this.#inline.clear();
      this.#inline.set(written, (declarations = declarationsOf(statementsOf(tokensOf(written), true), this.budget)));
    }
    return declarations;
  }
}
