// A guard keeps two characters from forming a token. Taking it out would end a comment, or begin a mention.
import { isControl, isInvisible } from "../../unicode/properties";
import type { Region } from "../syntax";
import { codePointAt, codePointBefore, widthOf } from "../text";
import type { Span } from "../types";

/** How many visible characters on each side count. No token is longer. */
const SIGHT = 20;
/** How far to look for them. The bound keeps a flood of invisible characters linear. */
const REACH = 64;

const anyOf = (...sources: string[]): RegExp => new RegExp(sources.join("|"), "gi");

/** Words that tools act on, even in a comment or a string. */
const WORDS = String.raw`<\/(?:script|style|textarea)|@(?:ts-[a-z]+|everyone|here|flow|jsx\w*|generated|preserve|license|deprecated)\b|(?:eslint|pylint|rubocop|prettier|plainsight|promptshield|istanbul|biome)[-: ]+(?:dis|en|ig)[a-z]+|\bno(?:qa|lint|sec)\b|\/\/(?:go:\w+|line |export | \+build)|__PURE__|sourceMappingURL|coding[:=]|frozen_string_literal|type: ignore`;
const ACTIVE_WORD = anyOf(WORDS);
const ANYWHERE = [
  WORDS,
  // Comments, sections and strings end or begin.
  String.raw`\*\/|\/\*|<!--|--!?>|\]\]|\[\[|#[=>|]|[=<|]#|\{-|-\}|"""|'''|\x60\x60|~~~|\?\?\/`,
  // Escapes, interpolations and templates.
  String.raw`\\[^]|\\u[\da-f]{4}|\{[{%#]|[}%#]\}|[$#%]\{|\$[(\w]|<[%?]|[%?]>|<\/|<[a-z]|&#?\w{1,10};`,
  // A fence, or a tag in a documentation comment, begins its line.
  String.raw`\n[ \t>*/#!]*(?:\x60{3}|~~~|@[a-z])`,
  // Mentions and references.
  String.raw`@[a-z\d]|#\d`,
];
const IN_TEXT = anyOf(...ANYWHERE);
const IN_CODE = anyOf(...ANYWHERE, String.raw`[-+*/%<>=!&|^?:.~#]{2}|""|''|\d\.\d`);
const IN_PLAIN_VALUE = anyOf(...ANYWHERE, String.raw`:\s|\s#|\n[ \t]*\w+(?=[\r\n])`);
const IN_PATTERN = anyOf(...ANYWHERE, String.raw`\/\/|\[[\]^]|\(\?|[(|/][*+?]`);
const IN_DOCUMENT = anyOf(
  ...ANYWHERE,
  // What begins a block in Markdown, and its links, emphasis and emoji names.
  String.raw`\n[ \t]*(?:#{1,6} |[-*+] |\d{1,9}[.)] |>|---|===)`,
  String.raw`\][(:[]|!\[|:\/\/|\*\*|__|~~|:(?=[a-z])\w+:`,
);
/** Markdown takes a run of stars for emphasis only if it leans on a word. An invisible character counts as one. */
const EMPHASIS_END = /[^\w\s*\u00e9][*_]{1,3}$/;
const EMPHASIS_START = /^[*_]{1,3}[^\w\s*\u00e9]/;

function isUnseen(cp: number): boolean {
  return cp < 0xa0 ? isControl(cp) && cp !== 0x09 && cp !== 0x0a && cp !== 0x0d : isInvisible(cp);
}

/** What shows before an offset. The text's start counts as a line break. Nothing if it is out of reach. */
function seenBefore(text: string, index: number): string | undefined {
  let seen = "";
  for (const limit = index - REACH; seen.length < SIGHT && index > limit;) {
    if (index <= 0) return `\n${seen}`;
    const cp = codePointBefore(text, index);
    if (!isUnseen(cp)) seen = standIn(cp) + seen;
    index -= widthOf(cp);
  }
  return seen || undefined;
}

function seenAfter(text: string, index: number): string | undefined {
  let seen = "";
  for (const limit = index + REACH; seen.length < SIGHT && index < limit;) {
    if (index >= text.length) return `${seen}\n`;
    const cp = codePointAt(text, index);
    if (!isUnseen(cp)) seen += standIn(cp);
    index += widthOf(cp);
  }
  return seen || undefined;
}

/** CJK and full-width punctuation matter to emphasis. Any other character beyond ASCII is taken for a letter. */
function standIn(cp: number): string {
  return cp < 0x80 ? String.fromCharCode(cp) : cp >> 6 === 0xc0 || cp >> 5 === 0x7f8 ? "," : "\u00e9";
}

/** True if a match begins before `to` and ends after `from`. */
function matchesAcross(tokens: RegExp, text: string, from: number, to: number): boolean {
  tokens.lastIndex = 0;
  for (let match; (match = tokens.exec(text)) && match.index < to; tokens.lastIndex = match.index + 1) {
    if (match.index + match[0].length > from) return true;
  }
  return false;
}

function tokensIn({ place, form, example }: Region): RegExp {
  if (place === "prose" || (example && place === "code" && form)) return IN_DOCUMENT;
  if (place === "code" || place === "unsure") return IN_CODE;
  return place === "pattern" ? IN_PATTERN : form === "plain" || form === "block" ? IN_PLAIN_VALUE : IN_TEXT;
}

/** True if the characters on either side of a span would form a token once it is gone, or may. */
export function joinsToken(text: string, { start, end }: Span, region: Region): boolean {
  const before = seenBefore(text, start);
  const after = seenAfter(text, end);
  if (before === undefined || after === undefined) return true;
  if (region.language.name === "markdown" && (EMPHASIS_END.test(before) || EMPHASIS_START.test(after))) return true;
  return matchesAcross(tokensIn(region), before + after, before.length, before.length);
}

/** True if putting other letters in the place of a span would spell a word that a tool acts on. */
export function spellsActiveWord(text: string, { start, end }: Span, letters: string): boolean {
  const before = seenBefore(text, start) ?? "";
  const whole = before + letters + (seenAfter(text, end) ?? "");
  return matchesAcross(ACTIVE_WORD, whole, before.length, before.length + letters.length);
}

const CLOSING_TAG = /(?<=<\/([a-z]{1,7}))[^ -~]{1,3}([a-z]{1,7})/iy;

/** The guards that stand between two word characters: in `$name` and in `</script`. */
export function guardsWord(text: string, start: number): boolean {
  if (text[start - 1] === "$") return true;
  CLOSING_TAG.lastIndex = start;
  const match = CLOSING_TAG.exec(text);
  return match !== null && /^(?:script|style|textarea)$/i.test(`${match[1]}${match[2]}`);
}
