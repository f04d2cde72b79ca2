// `@media`, `@container` and `@supports`, for a desktop browser with a mouse and the light scheme.
import type { Budget } from "../limits";
import { declarationsOf, isFollowed } from "./declarations";
import { pixels, stepsToRead, WINDOW } from "./lengths";
import { isBlank, nameOf, spell, splitAtCommas, statementsOf, type Token } from "./syntax";

const SIZES = new Map(
  Object.entries({
    ...WINDOW,
    ...{ "inline-size": WINDOW.width, "block-size": WINDOW.height, "aspect-ratio": WINDOW.width / WINDOW.height },
    ...{ resolution: 1, "pixel-ratio": 1, color: 8, monochrome: 0, grid: 0 },
  }),
);
const STATES = new Map(
  Object.entries({
    ...{ orientation: "landscape", hover: "hover", "any-hover": "hover", pointer: "fine", "any-pointer": "fine" },
    ...{ "prefers-color-scheme": "light", "prefers-reduced-motion": "no-preference", scripting: "enabled" },
    ...{ "prefers-contrast": "no-preference", "forced-colors": "none", "display-mode": "browser", update: "fast" },
    ...{ "prefers-reduced-transparency": "no-preference", "color-gamut": "srgb", "dynamic-range": "standard" },
  }),
);

function sizeOf(term: string): number {
  const [above = "", below = "1"] = term.split("/");
  const plain = above.replace(/(?<=\d)(?:dppx|x)$/, "").replace(/(?<=\d)dpi$/, "");
  return SIZES.get(term.replace("device-", "")) ?? pixels(plain) / (above.endsWith("dpi") ? 96 : Number(below));
}

function hasFeature(tokens: Token[]): boolean {
  const test = spell(tokens).replaceAll(" ", "").replace("-webkit-", "");
  const [name = "", value] = test.split(":");
  const state = STATES.get(name);
  if (state) return value === undefined ? !/^no(?:ne|-)/.test(state) : value === state;
  const bound = /^m(in|ax)-/.exec(name)?.[1];
  const range = bound ? `${name.slice(4)}${bound === "in" ? ">=" : "<="}${value}` : test.replace(":", "=");
  const terms = range.split(/([<>]=?|=)/);
  if (terms.length === 1) return sizeOf(name) > 0;
  return terms.every((sign, i) => {
    if (i % 2 === 0) return true;
    const difference = sizeOf(terms[i - 1] ?? "") - sizeOf(terms[i + 1] ?? "");
    return !Number.isNaN(difference) && sign.includes(difference === 0 ? "=" : difference < 0 ? "<" : ">");
  });
}

function isSupported(tokens: Token[]): boolean {
  const name = spell(tokens).split(":")[0]?.trim() ?? "";
  return isFollowed(name) ? declarationsOf(statementsOf(tokens, true)).length > 0 : !/^-(?:moz|ms|o)-/.test(name);
}

function holds(tokens: Token[], test: (tokens: Token[]) => boolean, word: (name: string) => boolean): boolean {
  const terms = tokens.filter((token) => !isBlank(token));
  const words = terms.map(nameOf);
  const results = terms.flatMap(({ kind, inner }, i) => {
    if (!inner) return /^(?:not|only|and|or)$/.test(words[i] ?? "") ? [] : word(words[i] ?? "");
    const first = inner.find((token) => !isBlank(token));
    if (kind === "function") return words[i] === "selector(";
    return first && (first.kind === "(" || nameOf(first) === "not") ? holds(inner, test, word) : test(inner);
  });
  return (words.includes("or") ? results.includes(true) : !results.includes(false)) !== (words[0] === "not");
}

export function mediaHolds(query: Token[]): boolean {
  return splitAtCommas(query).some((it) => holds(it, hasFeature, (type) => type === "all" || type === "screen"));
}

/** False for an at-rule that is no condition. A container is taken to be as large as the window. */
export function conditionHolds(rule: string, prelude: Token[], budget: Budget): boolean {
  budget.spend(stepsToRead(spell(prelude)));
  if (rule === "@supports") return holds(prelude, isSupported, () => false);
  return rule === "@container" ? holds(prelude, hasFeature, () => true) : rule === "@media" && mediaHolds(prelude);
}
