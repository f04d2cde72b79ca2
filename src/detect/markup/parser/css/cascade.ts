// From the declarations that reach an element to its values.
import type { Budget } from "../limits";
import { KEYWORD, longhands, LONGEST_VALUE, type Declaration } from "./declarations";
import { stepsToRead } from "./lengths";

/** Values by their properties' names. An inherited property that is absent is inherited. */
export type Style = Map<string, string>;

/** A value that depends on a style sheet in another file. */
export const ELSEWHERE = "?";
const DEEPEST_VARIABLE = 64;

/** The custom properties that an element declares, and those that it inherits. */
export class Variables {
  readonly #resolved = new Map<string, string | undefined>();

  constructor(
    private readonly own: Style,
    private readonly outer: Variables | undefined,
    private readonly budget: Budget,
  ) {}

  /** Those of a child that declares these. Frameworks set the same dozens on every element, which changes nothing. */
  with(declared: Style): Variables {
    for (const [name, value] of declared) {
      if (value === this.own.get(name) && !value.includes("var(")) continue;
      // They are kept as long as the element's style is.
      this.budget.spend(100 * declared.size);
      return new Variables(declared, this, this.budget);
    }
    return this;
  }

  /** With the values in place of each `var()`. Nothing if one has neither a value nor a fallback. */
  substitute(value: string, depth = 0): string | undefined {
    let done = "";
    let from = 0;
    for (let start; (start = value.indexOf("var(", from)) >= 0;) {
      let [end, comma] = [start + 4, 0];
      for (let open = 1; open > 0 && end < value.length; end++) {
        open += Number(value[end] === "(") - Number(value[end] === ")");
        if (value[end] === ",") comma ||= end;
      }
      this.budget.spend(30 + end - start);
      if (depth > DEEPEST_VARIABLE) return undefined;
      const found =
        this.#valueOf(value.slice(start + 4, comma || end - 1).trim(), depth) ??
        (comma ? this.substitute(value.slice(comma + 1, end - 1), depth + 1) : undefined);
      if (found === undefined) return undefined;
      done += value.slice(from, start) + found;
      from = end;
    }
    return (done + value.slice(from)).slice(0, LONGEST_VALUE).trim();
  }

  #valueOf(name: string, depth: number): string | undefined {
    this.budget.spend(3);
    const written = this.own.get(name);
    if (written === "initial") return undefined;
    if (written === undefined || KEYWORD.test(written)) return this.outer && this.outer.#valueOf(name, depth);
    // A variable that leads back to itself finds no value.
    if (!this.#resolved.has(name)) this.#resolved.set(name, undefined).set(name, this.substitute(written, depth + 1));
    return this.#resolved.get(name);
  }
}

/** What an element passes on, and how to read what it lacks. */
export interface Inherited {
  style: Style;
  variables: Variables;
  /** The styles of its children so far, by what was declared for them. */
  shared?: Map<string, Inherited>;
}

/**
 * @param defaults The browser's own.
 * @param declared The page's, the weakest first.
 * @param missing The value of a declaration with a variable that is not set.
 */
export function cascade(
  defaults: Declaration[],
  declared: Declaration[],
  outer: Inherited,
  missing: string,
  budget: Budget,
): Inherited {
  budget.spend(5 * declared.length);
  const winners = new Map(defaults.map((it) => [it.name, it]));
  const custom: Style = new Map();
  for (const it of declared) {
    if (it.name.startsWith("--")) custom.set(it.name, it.value);
    else if (it.name === "all") {
      winners.clear();
      if (it.value.startsWith("revert")) for (const each of defaults) winners.set(each.name, each);
      else winners.set("display", { name: "display", value: "inline" });
    } else if (it.value.startsWith("revert"))
      winners.set(it.name, defaults.find(({ name }) => name === it.name) ?? { ...it, value: "unset" });
    else winners.set(it.name, it);
  }
  const variables = outer.variables.with(custom);
  const style: Style = new Map();
  for (const { name, value: written, shorthand = name } of winners.values()) {
    let value: string | undefined = written;
    if (value.includes("var(")) {
      const whole = variables.substitute(value);
      budget.spend(50 + stepsToRead(whole ?? ""));
      value = whole === undefined ? missing : longhands(shorthand, whole).find((it) => it.name === name)?.value;
    }
    if (value === "inherit" && !/^(?:color|font-size)$/.test(name)) value = outer.style.get(name);
    if (value !== undefined && value !== "unset" && value !== "inherit") style.set(name, value);
  }
  return { style, variables };
}
