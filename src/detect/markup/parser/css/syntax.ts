// CSS as tokens, brackets, rules and declarations. The tokens are css-tree's. Its parser is not used, because it drops
// a nested rule that does not begin with `&`.
import { lazy } from "../../../../unicode/lookup";
import type * as Libraries from "./libraries";

// eslint-disable-next-line no-restricted-globals, @typescript-eslint/no-require-imports -- most pages have no styles
export const libraries = lazy(() => require("./libraries") as typeof Libraries);
const kinds = lazy(() => libraries().tokenNames.map((name) => name.replace("-token", "")));

export interface Token {
  /** As the standard names it: `ident`, `function`, `{`, `whitespace`. */
  kind: string;
  text: string;
  /** What stands in a bracket or a function. */
  inner?: Token[];
}

/** A declaration, a rule or an at-rule. */
export interface Statement {
  head: Token[];
  block?: Token[];
}

const CLOSERS: Record<string, string | undefined> = { "{": "}", "[": "]", "(": ")", function: ")" };
const ESCAPE = /\\(?:([\da-f]{1,6})\s?|([^]))/gi;

/** Without comments. The end of the text closes every bracket. */
export function tokensOf(css: string): Token[] {
  const names = kinds();
  const outer: { tokens: Token[]; closer?: string }[] = [];
  let open: (typeof outer)[number] = { tokens: [] };
  const all = open.tokens;
  libraries().tokenize(css, (type, start, end) => {
    const kind = names[type] as string;
    if (kind === "comment" || kind === "CDO" || kind === "CDC") return;
    if (kind === open.closer) return void (open = outer.pop() as typeof open);
    const closer = CLOSERS[kind];
    const inner = closer ? [] : undefined;
    open.tokens.push({ kind, text: kind === "whitespace" ? " " : css.slice(start, end), inner });
    if (!inner) return;
    outer.push(open);
    open = { tokens: inner, closer };
  });
  return all;
}

export function unescape(text: string): string {
  if (!text.includes("\\")) return text;
  return text.replace(ESCAPE, (_, hex?: string, other?: string) => {
    return other ?? String.fromCodePoint(Math.min(parseInt(hex ?? "", 16), 0x10ffff));
  });
}

/** Names are in lower case, but for those of custom properties. */
export function nameOf({ text }: Token): string {
  const name = unescape(text);
  return name.startsWith("--") ? name : name.toLowerCase();
}

export function isBlank({ kind }: Token): boolean {
  return kind === "whitespace";
}

/** As it was written. */
export function sourceOf(token: Token): string {
  return token.inner ? token.text + token.inner.map(sourceOf).join("") + CLOSERS[token.kind] : token.text;
}

/** A value in one spelling: no escapes, single blanks, and nothing in its strings and addresses. */
export function spell(tokens: Token[]): string {
  let value = "";
  let blank = true;
  for (const token of tokens) {
    if (isBlank(token)) value += blank ? "" : " ";
    else if (token.kind === "string") value += '""';
    else if (token.kind === "url") value += "url()";
    else value += token.inner ? `${nameOf(token)}${spell(token.inner)}${CLOSERS[token.kind]}` : nameOf(token);
    blank = isBlank(token);
  }
  return blank ? value.trimEnd() : value;
}

export function splitAtCommas(tokens: Token[]): Token[][] {
  const lists: Token[][] = [[]];
  for (const token of tokens) {
    if (token.kind === "comma") lists.push([]);
    else lists.at(-1)?.push(token);
  }
  return lists;
}

/** @param nested They stand in a rule or an attribute, where a semicolon ends more than an at-rule. */
export function statementsOf(tokens: Token[], nested: boolean): Statement[] {
  const statements: Statement[] = [];
  let head: Token[] = [];
  for (const token of tokens) {
    const opensBlock = token.kind === "{" && !(nested && head[0]?.text.startsWith("--"));
    if (opensBlock || (token.kind === "semicolon" && (nested || head[0]?.kind === "at-keyword"))) {
      if (head.length > 0) statements.push({ head, block: token.inner });
      head = [];
    } else if (head.length > 0 || !isBlank(token)) head.push(token);
  }
  if (head.length > 0) statements.push({ head });
  return statements;
}
