// A document's own style sheets, read as far as it takes to know which declarations may reach an element.
import { PastLimit, type Budget } from "../../limits";
import { declarationsIn, unescape, withoutComments, type Declaration } from "./declarations";

/** What a selector can ask of an element: `name`, `.class`, `#id`, `[attribute` and `[attribute=value`. */
export interface Traits {
  own: Set<string>;
  outer: Traits | undefined;
}

interface Rule {
  needs: string[];
  /** What some of the element's ancestors must have, the nearest first. */
  above: string[][];
  /** Its specificity, and then its place among the rules. */
  weight: number;
  /** It asks for more than its traits, such as a position or a medium. */
  conditional: boolean;
  declarations: Declaration[];
}

const LONGEST = 1 << 20;
const BRACE = /[{}]/g;
/** Rules for paper, for an animation, for what an element does not hold, or for while the reader acts. */
const NOT_AT_REST = /^@(?:media\s+print\s*$|[\w-]*keyframes|font-face|page)/i;
const NOT_THE_ELEMENT = /::|(?<![\\(]):(?:before|after|first-l|hover|focus|active|target|checked|empty|visited)/i;
const COMBINATOR = /\s*([>+~])(?![^[(]*[\])])\s*|\s+(?![^[(]*[\])])/;
const SIMPLE =
  /:[\w-]+(?:\([^()]*\))?|\[\s*([\w:-]+)\s*(?:=\s*["']?([^\]"']*)["']?\s*\]|[^\]]*\])|[.#]?(?:[\w\x80-\uffff-]|\\[\da-f]{1,6}|\\.)+/gi;
const ANY_OF = /:(?:is|where)\(([^()]*)\)/i;
/** Of a selector. */
const LONGEST_SELECTOR = 1000;

function needsOf(compound: string): string[] {
  const needs: string[] = [];
  for (const [whole, attribute, value] of compound.matchAll(SIMPLE)) {
    if (attribute)
      needs.push(`[${attribute.toLowerCase()}`, ...(value ? [`[${attribute.toLowerCase()}=${value}`] : []));
    else if (whole === ":root") needs.push("html");
    else if (whole[0] !== ":") needs.push(/^[.#]/.test(whole) ? unescape(whole) : whole.toLowerCase());
  }
  return needs;
}

/** The selectors of a list. The choices of one `:is()` become selectors of their own. */
function selectorsIn(list: string): string[] {
  return list.split(/,(?![^()]{0,200}\))/).flatMap((selector) => {
    const { 0: group = "", 1: choices = "" } = ANY_OF.exec(selector) ?? [];
    return choices.split(",", 20).map((choice) => selector.replace(group, () => choice.trim()).trim());
  });
}

function hasAbove(traits: Traits, above: string[][], budget: Budget): boolean {
  let found = 0;
  for (let ancestor = traits.outer; ancestor && found < above.length; ancestor = ancestor.outer) {
    budget.spend(5);
    const { own } = ancestor;
    if (above[found]?.every((need) => own.has(need))) found++;
  }
  return found === above.length;
}

export class Sheets {
  readonly #rules = new Map<string, Rule[]>();
  #count = 0;

  constructor(private readonly budget: Budget) {}

  get empty(): boolean {
    return this.#rules.size === 0;
  }

  add(source: string): void {
    if (source.length > LONGEST) throw new PastLimit("a style sheet is longer than 1,000,000 characters");
    const css = `${withoutComments(source.replace(/<!--|-->/g, " "))}}`;
    /** What stands before the brace of each open block. */
    const open: string[] = [];
    let skipped = Infinity;
    for (let from = (BRACE.lastIndex = 0); BRACE.test(css); from = BRACE.lastIndex) {
      const text = css.slice(from, BRACE.lastIndex - 1);
      const opens = css[BRACE.lastIndex - 1] === "{";
      const cut = opens ? text.lastIndexOf(";") + 1 : text.length;
      this.budget.spend(10 + 4 * text.length + open.length);
      if (open.length < skipped && text.slice(0, cut).includes(":")) this.#addRules(open, text.slice(0, cut));
      if (opens) open.push(text.slice(cut).trim());
      else open.pop();
      if (open.length < skipped) skipped = opens && NOT_AT_REST.test(open.at(-1) ?? "") ? open.length : Infinity;
    }
  }

  /**
   * The declarations that may reach an element, the weakest first.
   * @param hides A rule's conditions are taken to hold for what may hide text, and not for what may show it.
   */
  matching(traits: Traits, hides: (declaration: Declaration) => boolean): Declaration[] {
    const rules: Rule[] = [];
    for (const trait of ["*", ...traits.own]) {
      for (const rule of this.#rules.get(trait) ?? []) {
        this.budget.spend(10 * rule.needs.length + 10);
        if (rule.needs.every((need) => traits.own.has(need)) && hasAbove(traits, rule.above, this.budget))
          rules.push(rule);
      }
    }
    return rules
      .sort((a, b) => a.weight - b.weight)
      .flatMap(({ declarations, conditional }) => {
        this.budget.spend(60 * declarations.length);
        return conditional ? declarations.filter(hides) : declarations;
      });
  }

  #addRules(open: string[], body: string): void {
    const declarations = declarationsIn(body);
    const list = open.findLast((it) => it[0] !== "@") ?? "";
    this.budget.spend(10 * list.length);
    for (const selector of selectorsIn(list)) {
      this.budget.spend(100 + 10 * selector.length + ((selector.length ** 2) >> 4));
      if (selector === "" || selector.length > LONGEST_SELECTOR || NOT_THE_ELEMENT.test(selector)) continue;
      // Compounds and combinators take turns. What stands before `+` or `~` is no ancestor.
      const parts: (string | undefined)[] = selector.split(COMBINATOR);
      const [needs = [], ...above] = parts
        .flatMap((part = "", i) => (i % 2 === 0 && !/[+~]/.test(parts[i + 1] ?? "") ? [needsOf(part)] : []))
        .reverse();
      const specificity = [needs, ...above]
        .flat()
        .reduce((sum, need) => sum + (need[0] === "#" ? 10_000 : /^[.[]/.test(need) ? 100 : 1), 0);
      const conditional = open.length > 1 || /[:>+~[]|[^\w\s.#*-]/.test(selector.replace(/^:root$/, ""));
      const key = needs.at(-1) ?? "*";
      const rules = this.#rules.get(key) ?? [];
      this.#rules.set(key, rules);
      rules.push({ needs, above, weight: specificity * LONGEST + this.#count++, conditional, declarations });
    }
  }
}
