// Selectors. css-select matches them; here they are weighed, filed, and told what a page at rest is like.
import type { Options } from "css-select";
import { setOf } from "../../../text";
import type { Node } from "../html/nodes";
import type { Budget } from "../limits";
import { isBlank, libraries, nameOf, sourceOf, spell, splitAtCommas, unescape, type Token } from "./syntax";

export interface Selector {
  /** For css-select. */
  text: string;
  specificity: number;
  /** What the element itself must have, in lower case: `#id`, `.class`, its name, or `*`. */
  key: string;
  /** Such as `before`. */
  pseudoElement?: string;
  /** What `&` stands for. */
  outer: Selector[];
}

const WEIGHTS = { id: 1 << 20, class: 1 << 10, name: 1 };
const LONGEST = 4000;
const NEVER = ":not(*)";
const STRUCTURAL = setOf(`root scope empty first-child last-child only-child link any-link enabled disabled required
  optional read-only read-write`);
const REWRITTEN = new Map(
  Object.entries({
    ...{ checked: ":-checked", open: ":-open", defined: ":not(:-custom)", "placeholder-shown": "[placeholder]" },
    ...{ "first-of-type": ":-nth(type 1)", "last-of-type": ":-nth(last-type 1)" },
    ...{ "only-of-type": ":-nth(type 1):-nth(last-type 1)" },
  }),
);
/** What holds only while the reader acts, or never in a plain page. Any other name makes a browser drop the rule. */
const NOT_AT_REST =
  setOf(`hover active focus focus-visible focus-within target visited fullscreen modal popover-open host
  indeterminate default valid invalid user-valid user-invalid in-range out-of-range autofill -webkit-autofill
  -webkit-full-screen picture-in-picture host( host-context( state(`);
const OLD_PSEUDO_ELEMENTS = setOf("before after first-line first-letter");
const NTH = /^nth-(last-)?(?:child|of-(type))\($/;

const heaviest = (list: Selector[]): number => list.reduce((most, it) => Math.max(most, it.specificity), 0);

/** Adds a pseudo-class to a selector. False if a browser does not know it. */
function addPseudoClass(selector: Selector, token: Token): boolean {
  const name = nameOf(token);
  const { inner = [] } = token;
  if (/^(?:is|where|not|has|-webkit-any)\($/.test(name)) {
    const choices = splitAtCommas(inner).map((it) => selectorOf(it, selector.outer));
    const list = choices.filter((it): it is Selector => it !== undefined && !it.pseudoElement);
    if (list.length < choices.length && /^(?:not|has)/.test(name)) return false;
    selector.specificity += name === "where(" ? 0 : heaviest(list);
    const call = name === "-webkit-any(" ? "is(" : name;
    selector.text += list.length > 0 ? `:${call}${list.map(({ text }) => text).join()})` : NEVER;
    return true;
  }
  selector.specificity += WEIGHTS.class;
  const nth = NTH.exec(name);
  const argument = spell(inner);
  let text = NOT_AT_REST.has(name) ? NEVER : REWRITTEN.get(name);
  if (nth && !argument.includes(" of ")) text = `:-nth(${nth[1] ?? ""}${nth[2] ?? "child"} ${argument})`;
  else if (nth || name === "lang(" || STRUCTURAL.has(name)) text = `:${token.inner ? sourceOf(token) : name}`;
  else if (name === "dir(") text = `:${argument === "rtl" ? "is" : "not"}([dir=rtl], [dir=rtl] *)`;
  selector.text += text;
  return text !== undefined;
}

function selectorOf(written: Token[], outer: Selector[]): Selector | undefined {
  const tokens = written.slice(
    written.findIndex((it) => !isBlank(it)),
    written.findLastIndex((it) => !isBlank(it)) + 1,
  );
  const selector: Selector = { text: "", specificity: 0, key: "*", outer };
  for (let i = 0; i < tokens.length; i++) {
    const token = tokens[i] as Token;
    const { kind, text } = token;
    const next = tokens[i + 1];
    if (kind === "colon" && next) {
      const isElement = next.kind === "colon" || OLD_PSEUDO_ELEMENTS.has(nameOf(next));
      i += next.kind === "colon" ? 2 : 1;
      if (isElement) selector.pseudoElement = nameOf(tokens[i] ?? next);
      else if (!addPseudoClass(selector, next)) return undefined;
    } else if (kind === "hash" || (text === "." && next?.kind === "ident")) {
      const whole = kind === "hash" ? text : text + tokens[++i]?.text;
      selector.text += whole;
      selector.specificity += kind === "hash" ? WEIGHTS.id : WEIGHTS.class;
      selector.key = unescape(whole).toLowerCase();
    } else if (kind === "ident") {
      selector.text += text;
      selector.specificity += WEIGHTS.name;
      selector.key = nameOf(token);
    } else if (kind === "[") {
      selector.text += spell([token]) === "[open]" ? ":-open" : sourceOf(token);
      selector.specificity += WEIGHTS.class;
    } else if (text === "&") {
      selector.text += outer.length > 0 ? ":-outer" : ":root";
      selector.specificity += heaviest(outer);
      if (selector.key === "*" && outer.length === 1) selector.key = outer[0]?.key ?? "*";
    } else if (" >+~*".includes(text)) {
      selector.text += text;
      selector.key = "*";
    } else return undefined;
  }
  if (selector.pseudoElement && /(?:^|[ >+~])$/.test(selector.text)) selector.text += "*";
  return selector.text === "" ? undefined : selector;
}

const mentionsOuter = (tokens: Token[]): boolean =>
  tokens.some(({ text, inner }) => text === "&" || (inner !== undefined && mentionsOuter(inner)));

/** None if a browser drops the rule. `outer` is the list of the rule in which it is nested. */
export function selectorsOf(prelude: Token[], outer: Selector[], budget: Budget): Selector[] {
  const within: Token[] = [
    { kind: "delim", text: "&" },
    { kind: "whitespace", text: " " },
  ];
  const list = splitAtCommas(prelude).map((tokens) => {
    budget.spend(30 + outer.length * tokens.length);
    return selectorOf(outer.length === 0 || mentionsOuter(tokens) ? tokens : [...within, ...tokens], outer);
  });
  return list.every((it) => it !== undefined) ? list : [];
}

/** css-select would count the siblings again for each of them. */
function isNth(node: Node, argument?: string | null): boolean {
  const [, last, among, formula = ""] = /^(last-)?(child|type) (.*)$/.exec(argument ?? "") ?? [];
  const [place, count] = node.placeAmong(among === "type");
  const plain = formula === "odd" ? "2n+1" : formula === "even" ? "2n" : formula.replaceAll(" ", "");
  const [before = "", offset = ""] = plain.includes("n") ? plain.split("n") : ["0", plain];
  const step = Number(/\d/.test(before) ? before : `${before}1`);
  const distance = (last ? count - place : place + 1) - Number(offset);
  return step === 0 ? distance === 0 : distance / step >= 0 && distance % step === 0;
}

/** Each step through the page is paid from the budget, so no selector can take long. */
export class Matcher {
  /** Match as if the reader had opened every `details` and ticked every box that has a label. */
  unfolded = false;
  readonly #compiled = new Map<Selector, (node: Node) => boolean>();
  readonly #options: Options<Node, Node>;

  /** @param quirksMode The page has no doctype, so the case of classes and ids does not count. */
  constructor(
    quirksMode: boolean,
    private readonly isLabelled: (input: Node) => boolean,
    private readonly budget: Budget,
  ) {
    const paid = <T>(result: T, steps = 2): T => (budget.spend(steps), result);
    const adapter: Options<Node, Node>["adapter"] = {
      isTag: (node): node is Node => paid(node.name !== ""),
      getName: (node) => paid(node.name),
      getParent: (node) => paid(node.parent ?? null),
      getChildren: (node) => paid(node.children, 2 + node.children.length),
      getSiblings: (node) => paid(node.parent?.children ?? [node]),
      prevElementSibling: (node) => paid(node.parent?.children[node.index - 1] ?? null),
      hasAttrib: (node, name) => paid(node.attribute(name) !== undefined),
      getAttributeValue: (node, name) => paid(node.attribute(name), 5 + ((node.attribute(name)?.length ?? 0) >> 2)),
      getText: () => "",
      removeSubsets: (nodes) => nodes,
    };
    this.#options = { adapter, quirksMode, cacheResults: false };
  }

  matches(selector: Selector, node: Node): boolean {
    this.budget.spend(3 + (selector.text.length >> 4));
    let test = this.#compiled.get(selector);
    if (!test) this.#compiled.set(selector, (test = this.#compile(selector)));
    return test(node);
  }

  #compile({ text, outer }: Selector): (node: Node) => boolean {
    this.budget.spend(300 + 10 * text.length + (text.length > LONGEST ? text.length ** 2 : 0));
    const pseudos: Options<Node, Node>["pseudos"] = {
      "-outer": (node) => outer.some((it) => !it.pseudoElement && this.matches(it, node)),
      "-nth": isNth,
      "-custom": (node) => node.name.includes("-"),
      "-open": (node) => node.attribute("open") !== undefined || (this.unfolded && node.name === "details"),
      "-checked": (node) => node.attribute("checked") !== undefined || (this.unfolded && this.isLabelled(node)),
      empty: (node) => node.element.childNodes.length === 0,
    };
    try {
      return libraries().compile(text, { ...this.#options, pseudos });
    } catch {
      // A browser drops what it cannot read.
      return () => false;
    }
  }
}
