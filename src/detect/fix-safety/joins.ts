// The tokens that a fix must not bring about, for each place.
import type { Region } from "../syntax";

const anyOf = (...sources: string[]): RegExp => new RegExp(sources.join("|"), "gi");
const { raw } = String;

/** Words that tools act on, even in a comment or a string. */
const WORDS = raw`<\/(?:script|style|textarea)|@(?:ts-[a-z]+|everyone|here|flow|jsx\w*|generated|preserve|license|deprecated)\b|(?:eslint|pylint|rubocop|prettier|plainsight|promptshield|istanbul|biome)[-: ]+(?:dis|en|ig)[a-z]+|\bno(?:qa|lint|sec)\b|\/\/(?:go:\w+|line |export | \+build)|__(?:PURE|NO_SIDE_EFFECTS)__|source(?:Mapping)?URL|coding[:=]|frozen_string_literal|type: ignore|<reference |\n=cut|\n=end`;
/** Java reads an escape in a comment too. */
const ESCAPE = raw`\\u`;
const TAG = raw`<\/?[a-z][\w-]*[\s/>]`;

export const SPELLED = anyOf(WORDS, ESCAPE);
export const SPELLED_IN_PROSE = anyOf(WORDS, TAG, raw`&\w{1,10};`);

/** What ends or begins a comment, a section or a string of many lines. */
const BOUNDS = raw`\*\/|\/\*|<!--|--!?>|\]\]|\]=+\]|\[\[|#[=>|]|[=<|]#|\{-|-\}|"""|'''|\x60\x60|~~~|\?\?\/|\?>`;
/** Escapes, continued lines, and the two halves of a line ending. */
const ESCAPES = raw`(?<!\\)(?:\\\\)*\\[^]|\\u[\da-f]{4}|\\[ \t]+[\r\n]|[*/]\\[\r\n]|\r\n|<\/(?:script|style|textarea)`;
const INTERPOLATIONS = raw`\{[{%#$]|[}%#]\}|[$#%]\{|\$[(\w]|<[%?]|%>|&#?\w{1,10};`;
const FENCE = raw`\n[ \t>*/#!]*(?:\x60{3}|~~~)`;
/** Tags, mentions and references. */
const CONVENTIONS = raw`<\/|<[a-z]|@[a-z\d]|#\d`;

export interface Tokens {
  /** Those that change how the file itself is read. */
  syntax: RegExp;
  all: RegExp;
}

function tokens(syntax: string[], others: string[] = []): Tokens {
  const always = [ESCAPES, FENCE, ...syntax];
  return { syntax: anyOf(...always), all: anyOf(...always, WORDS, BOUNDS, INTERPOLATIONS, CONVENTIONS, ...others) };
}

const IN_CODE = tokens([BOUNDS, raw`[-+*/%<>=!&|^?:.~#]{2}|""|''|\d\.\d|\d\.[a-z]`]);
/** A third mark makes documentation, or an order to the compiler, of a comment. */
const IN_COMMENT = tokens([BOUNDS, raw`\/\/[/!#@]|\/\*[*!+]|--\[=*\[|#\[|\n#!|\n=(?:cut|end)`]);
/** XML allows no two hyphens in a comment. */
const IN_MARKUP_COMMENT = tokens([raw`--!?>?|<!--->?|<!-->`]);
const IN_STRING = tokens([INTERPOLATIONS, raw`""+|''+|\]\]>?|\]=+\]|"#|\)\w*"|@[a-z_{]`]);
const IN_PLAIN_VALUE = tokens([
  INTERPOLATIONS,
  raw`:\s|\s#|\n[ \t]*\w+(?=[\r\n])|\n(?:---|\.\.\.)|[:-] +[-[{"'&*!|>%@]`,
]);
const IN_PATTERN = tokens([INTERPOLATIONS, raw`\/\/|\[[\]^]|\(\?|[(|/][*+?]`]);
const IN_DOCUMENT = tokens(
  [raw`<!--|--!?>|\x60\x60|\{[{%]|<[%?!]|<\/?[a-z]`],
  [
    TAG,
    // What begins a block in Markdown, and its links, emphasis and emoji names.
    raw`\n[ \t]*(?:#{1,6} |[-*+] |\d{1,9}[.)] |>|---|===)`,
    raw`\][(:[]|!\[|:\/\/|\*\*|__|~~|:(?=[a-z])\w+:`,
    // Stars are emphasis only if they lean on a word, and an invisible character counts as one.
    raw`[^\w*\u00e9][*_]{1,3}(?=[\w\u00e9])(?<![\s(][*_]+)|(?<=[\w\u00e9])[*_]{1,3}[^\w\s*\u00e9]`,
  ],
);

export function tokensIn({ place, form, example, language }: Region): Tokens {
  if (place === "prose" || (example && language.family === "unknown")) return IN_DOCUMENT;
  if (place === "code" || place === "unsure") return IN_CODE;
  if (place === "comment") return /^(?:html|xml|template)$/.test(language.name) ? IN_MARKUP_COMMENT : IN_COMMENT;
  return place === "pattern" ? IN_PATTERN : form === "plain" || form === "block" ? IN_PLAIN_VALUE : IN_STRING;
}
