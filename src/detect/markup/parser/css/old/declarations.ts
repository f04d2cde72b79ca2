// The declarations of a `style` attribute or a rule, in one spelling.
import type { Budget } from "../../limits";

export interface Declaration {
  name: string;
  value: string;
  important: boolean;
}

/** Values by their properties' names, all in lower case. */
export type Style = Map<string, string>;

/** The custom properties that an element declares, and those that it inherits. */
export interface Variables {
  own: Style;
  outer: Variables | undefined;
}

const COMMENT_OR_STRING = /\/\*[^]*?(?:\*\/|$)|"[^"\n]*"|'[^'\n]*'|\\[^]/g;
const ESCAPE = /\\(?:([\da-f]{1,6})\s?|([^]))/gi;
const ALIAS = /^-webkit-(?!text-)/;
const SHOWN =
  /^(?:(?:inline-)?(?:block|flex|grid|table)|inline|contents|flow-root|list-item|table-(?:row|cell)|initial|unset|revert)$/;
/** A browser drops a value that it cannot read, so only such a one as these replaces an earlier one. */
const READABLE =
  /^(?:[+-]?[\d.]+(?:px|pt|r?em|%)?|#(?:[\da-f]{3}){1,2}|(?:rgb|hsl)a?\([\d\s.,%]+\)|visible|hidden|auto|none|black|white|red|green|blue|transparent)$/;
const VARIABLE = /var\(\s*(--[^\s,()]+)\s*(?:,((?:[^()]|\([^()]*\))*))?\)/;
/** Of a value. Those that hide anything are short, once their blanks are squeezed. */
const LONGEST = 200;
const MOST_VARIABLES = 8;

/** Without comments, and without what could pass for syntax in strings. */
export function withoutComments(css: string): string {
  if (!/\/\*|["']/.test(css)) return css;
  return css.replace(COMMENT_OR_STRING, (it) =>
    it[0] === "/" ? " " : it[0] === "\\" ? it : it.replace(/[;{},\s]/g, "_"),
  );
}

export function unescape(css: string): string {
  if (!css.includes("\\")) return css;
  return css.replace(
    ESCAPE,
    (_, hex?: string, other?: string) => other ?? String.fromCharCode(parseInt(hex ?? "", 16)),
  );
}

/** @param css Without comments. */
export function declarationsIn(css: string): Declaration[] {
  const declarations: Declaration[] = [];
  for (const declaration of unescape(css).toLowerCase().replace(/\s\s+/g, " ").split(";")) {
    const colon = declaration.indexOf(":");
    if (colon < 0) continue;
    const mark = declaration.indexOf("!", colon);
    const value = declaration.slice(colon + 1, mark < 0 ? colon + LONGEST : Math.min(mark, colon + LONGEST)).trim();
    const name = declaration.slice(0, colon).trim();
    declarations.push({
      name: name === "background-color" ? "background" : name.replace(ALIAS, ""),
      value,
      important: mark >= 0,
    });
  }
  return declarations;
}

function isReadable({ name, value }: Declaration): boolean {
  if (name === "display") return value === "none" || SHOWN.test(value);
  return READABLE.test(value);
}

/**
 * The declarations that win.
 * @param declarations The weakest first.
 * @param hides Tells if a declaration may hide text. It then wins even if it does not seem readable.
 */
export function cascade(declarations: Declaration[], hides: (declaration: Declaration) => boolean): Style {
  const style: Style = new Map();
  for (const important of [false, true]) {
    for (const it of declarations) {
      if (it.important !== important) continue;
      const earlier = style.get(it.name);
      if (earlier === undefined || isReadable(it) || !hides({ ...it, value: earlier })) style.set(it.name, it.value);
    }
  }
  return style;
}

/** Puts the values of custom properties in place of `var()`, and gives those that the element passes on. */
export function substitute(style: Style, outer: Variables | undefined, budget: Budget): Variables | undefined {
  let variables = outer;
  for (const name of style.keys()) if (name.startsWith("--") && variables === outer) variables = { own: style, outer };
  const valueOf = (_: string, name: string, fallback = ""): string => {
    for (let scope = variables; scope; scope = scope.outer) {
      budget.spend(2);
      if (scope.own.has(name)) return scope.own.get(name) as string;
    }
    return fallback.trim();
  };
  for (const [name, written] of style) {
    let value = written;
    for (let i = 0; i < MOST_VARIABLES && value.includes("var("); i++) {
      budget.spend(30 + value.length);
      value = value.replace(VARIABLE, valueOf).slice(0, LONGEST);
    }
    if (value !== written) style.set(name, value);
  }
  return variables;
}
