// A page's own style sheets: which declarations reach an element, and in which order.
import type { Node } from "../html/nodes";
import { checkParts, PastLimit, type Budget } from "../limits";
import { conditionHolds } from "./conditions";
import { declarationsOf, type Declaration } from "./declarations";
import { selectorsOf, type Matcher, type Selector } from "./selectors";
import { nameOf, sourceOf, spell, splitAtCommas, statementsOf, tokensOf, type Statement, type Token } from "./syntax";

interface Layer {
  inner: Map<string, Layer>;
  /** The higher wins. A layer's own rules beat those of the layers in it. */
  rank: number;
}

export interface Rule {
  selector: Selector;
  layer: Layer;
  order: number;
  declarations: Declaration[];
}

export interface Keyframes {
  all: Declaration[];
  last: Declaration[];
}

const LONGEST = 1 << 20;

/** The sheet that a `data:` address holds. */
export function sheetInAddress(address: string): string | undefined {
  const type = /^data:text\/css[^,]{0,60},/i.exec(address)?.[0];
  if (!type) return undefined;
  const text = address
    .slice(type.length)
    .replace(/%[\da-f]{2}/gi, (it) => String.fromCharCode(parseInt(it.slice(1), 16)));
  try {
    return /;base64,$/i.test(type) ? atob(text) : text;
  } catch {
    return "";
  }
}

function layerIn(outer: Layer, name: string): Layer {
  return (name === "" ? [`${outer.inner.size}`] : name.split(".")).reduce((layer, part) => {
    if (!layer.inner.has(part)) layer.inner.set(part, { inner: new Map(), rank: 0 });
    return layer.inner.get(part) as Layer;
  }, outer);
}

function rank(layer: Layer, from = 0): number {
  for (const inner of layer.inner.values()) from = rank(inner, from);
  return (layer.rank = from) + 1;
}

export class Sheets {
  readonly keyframes = new Map<string, Keyframes>();
  /** The first values of the custom properties that `@property` registers. */
  readonly registered = new Map<string, string>();
  /** A sheet in another file is imported. */
  imports = false;
  /** Some rule asks whether a box is ticked or a `details` is open. */
  canUnfold = false;
  /** By their selectors' keys. */
  readonly #rules = new Map<string, Rule[]>();
  readonly #unlayered: Layer = { inner: new Map(), rank: 0 };
  #count = 0;
  #declarations = 0;

  /** @param keys Those of all the page's elements. A rule with another is not even read. */
  constructor(
    sources: string[],
    private readonly keys: Set<string>,
    readonly matcher: Matcher,
    private readonly budget: Budget,
  ) {
    for (const source of sources) this.#readSheet(source, this.#unlayered);
    rank(this.#unlayered);
  }

  /** True if some rule is for elements with this key. */
  has(key: string): boolean {
    return this.#rules.has(key);
  }

  rulesFor(node: Node, pseudoElement?: string): Rule[] {
    const rules: Rule[] = [];
    if (this.#rules.size === 0) return rules;
    for (const key of node.keys) {
      const filed = this.#rules.get(key);
      if (!filed) continue;
      this.budget.spend(filed.length);
      for (const rule of filed) {
        // What hides the first line hides a sentence.
        const part = rule.selector.pseudoElement === "first-line" ? undefined : rule.selector.pseudoElement;
        if (part === pseudoElement && this.matcher.matches(rule.selector, node)) rules.push(rule);
      }
    }
    return rules;
  }

  /** The declarations of some rules and of a `style` attribute, the weakest first. */
  inOrder(rules: Rule[], inline: Declaration[]): Declaration[] {
    const having = (important: boolean): Declaration[] => {
      const layers = important ? -1 : 1;
      rules.sort(
        (a, b) =>
          layers * (a.layer.rank - b.layer.rank) ||
          a.selector.specificity - b.selector.specificity ||
          a.order - b.order,
      );
      const found: Declaration[] = [];
      for (const { declarations } of [...rules, { declarations: inline }]) {
        this.budget.spend(5 + declarations.length);
        for (const it of declarations) if (Boolean(it.important) === important) found.push(it);
      }
      return found;
    };
    return having(false).concat(having(true));
  }

  #readSheet(source: string, layer: Layer): void {
    if (source.length > LONGEST) throw new PastLimit("a style sheet is longer than 1,000,000 characters");
    this.budget.spend(10 * source.length);
    this.#read(tokensOf(source), [], layer);
  }

  #read(block: Token[], selectors: Selector[], layer: Layer): void {
    const used = selectors.filter(({ key }) => this.keys.has(key));
    let pending: Statement[] = [];
    const flush = (): void => {
      if (used.length > 0 && pending.length > 0) this.#add(used, layer, this.#keep(pending));
      pending = [];
    };
    this.budget.spend(20 + selectors.length);
    for (const statement of statementsOf(block, selectors.length > 0)) {
      const { head, block: inner } = statement;
      if (head[0]?.kind === "at-keyword") {
        flush();
        this.#readAtRule(nameOf(head[0]), head.slice(1), inner, selectors, layer);
      } else if (inner) {
        flush();
        const nested = selectorsOf(head, selectors, this.budget);
        if (nested.length > 0) this.#read(inner, nested, layer);
      } else pending.push(statement);
    }
    flush();
  }

  #readAtRule(name: string, prelude: Token[], block: Token[] | undefined, selectors: Selector[], layer: Layer): void {
    if (name === "@import") {
      const sheet = sheetInAddress(
        prelude
          .map(sourceOf)
          .join("")
          .replace(/^\s*(?:url\(\s*)?["']?|["']?\)?$/g, ""),
      );
      if (sheet === undefined) this.imports = true;
      else this.#readSheet(sheet, layer);
    } else if (name === "@layer") {
      const [first = layer] = splitAtCommas(prelude).map((it) => layerIn(layer, spell(it)));
      if (block) this.#read(block, selectors, first);
    } else if (!block) return;
    else if (name.endsWith("keyframes")) {
      const frames = statementsOf(block, false);
      const of = (some: Statement[]): Declaration[] =>
        some.flatMap((frame) => this.#keep(statementsOf(frame.block ?? [], true)));
      const last = frames.filter(({ head }) => splitAtCommas(head).some((it) => /^(?:to|100%)$/.test(spell(it))));
      this.keyframes.set(spell(prelude), { all: of(frames), last: of(last) });
    } else if (name === "@property") {
      const first = statementsOf(block, true).find(({ head }) => head[0] && nameOf(head[0]) === "initial-value");
      if (first) this.registered.set(spell(prelude), spell(first.head.slice(1)).slice(1).trim());
    } else if (name === "@scope") {
      const root = prelude.find(({ kind }) => kind === "(")?.inner;
      this.#read(block, root ? selectorsOf(root, selectors, this.budget) : selectors, layer);
    } else if (conditionHolds(name, prelude, this.budget)) this.#read(block, selectors, layer);
  }

  #keep(statements: Statement[]): Declaration[] {
    const declarations = declarationsOf(statements, this.budget);
    checkParts((this.#declarations += declarations.length));
    return declarations;
  }

  #add(selectors: Selector[], layer: Layer, declarations: Declaration[]): void {
    if (declarations.length === 0) return;
    for (const selector of selectors) {
      checkParts(this.#count);
      this.canUnfold ||= [selector, selector.outer[0]].some((it) => /:-(?:open|checked)/.test(it?.text ?? ""));
      const rules = this.#rules.get(selector.key) ?? [];
      this.#rules.set(selector.key, rules);
      rules.push({ selector, layer, order: this.#count++, declarations });
    }
  }
}
