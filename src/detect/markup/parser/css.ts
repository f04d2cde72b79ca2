// Reads as much CSS as it takes to know which declarations reach an element.
import type { Budget } from "./limits";

export type Style = Map<string, string>;

const LONGEST = 1 << 20;
const COMMENT = /\/\*[^]*?(?:\*\/|$)/g;
const ESCAPE = /\\(?:([\da-f]{1,6})\s?|([^]))/gi;
/** The last part of a selector: `p`, `.a`, `#b`, `[c]`, or several of them together. */
const SUBJECT = /^(?:[a-z][\w-]*|\*)?(?:[.#][\w-]+|\[[^\]]*\])*$/i;

function plain(css: string): string {
  return css
    .replace(COMMENT, "")
    .replace(ESCAPE, (_, hex?: string, other?: string) => other ?? String.fromCharCode(parseInt(hex ?? "", 16)));
}

/** Adds declarations to a style. A later one that shows does not undo `display: none`, since it may be invalid. */
export function declare(style: Style, css: string): Style {
  for (const declaration of plain(css).toLowerCase().split(";")) {
    const colon = declaration.indexOf(":");
    if (colon < 0) continue;
    const name = declaration.slice(0, colon).trim();
    const [value = "", important] = declaration.slice(colon + 1).split("!", 2);
    if (important === undefined && style.has(`!${name}`)) continue;
    if (
      name === "display" &&
      style.get(name) === "none" &&
      !/^\s*(?:block|inline|flex|grid|inline-block)\s*$/.test(value)
    )
      continue;
    style.set(name, value.trim());
    if (important !== undefined) style.set(`!${name}`, "");
  }
  return style;
}

interface Rule {
  /** Each is `name`, `.class`, `#id` or `[attribute`. */
  needs: string[];
  body: string;
}

/** A document's own style sheets. What a selector asks of an element's ancestors is taken to hold. */
export class Sheets {
  readonly #rules = new Map<string, Rule[]>();

  constructor(private readonly budget: Budget) {}

  get empty(): boolean {
    return this.#rules.size === 0;
  }

  add(css: string): void {
    this.budget.spend(css.length * (css.length > LONGEST ? 1000 : 8));
    const sheet = css.replace(COMMENT, "").replace(/@media\s+print[^{}]{0,200}\{(?:[^{}]{0,999}\{[^{}]*\})*/gi, "");
    for (const block of sheet.split("}")) {
      const [body = "", selectors = ""] = block.split("{").reverse();
      for (const selector of selectors.split(",")) {
        const subject =
          selector
            .trim()
            .split(/[\s>+~;]+/)
            .at(-1) ?? "";
        if (subject === "" || subject.length > 200 || !SUBJECT.test(subject)) continue;
        const needs = subject.replace(/[~|^$*]?=[^\]]*/g, "").match(/[.#[]?[\w-]+/g) ?? [];
        const key = needs.at(-1) ?? "*";
        const rules = this.#rules.get(key) ?? [];
        this.#rules.set(key, rules);
        rules.push({ needs, body });
      }
    }
  }

  /** @param traits What the element has, spelled as a rule's needs. */
  apply(style: Style, traits: Set<string>): void {
    for (const trait of ["*", ...traits]) {
      for (const { needs, body } of this.#rules.get(trait) ?? []) {
        this.budget.spend(50 + 4 * body.length);
        if (needs.every((need) => traits.has(need))) declare(style, body);
      }
    }
  }
}
