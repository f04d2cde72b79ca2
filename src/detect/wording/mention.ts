// Tells a phrase that is talked about from one that is said.
import { lineBefore } from "../text";
import type { Span } from "../types";

const REACH = 300;
const NEGATION =
  /(?:\b(?:never|not|cannot|refuses? to)|n['\u2019]t)[\s*_]+(?:(?!forget|hesitate|fail|only)[a-z]+[\s*_]+){0,4}$/i;
const FORBIDS = String.raw`(?<!\bif (?:\w+ )?)\b(?:never|(?:do|must|should|may|shall|will) not|(?:do|must|should|wo)n['\u2019]t|under no circumstances?|at no (?:time|point)|in no case)(?: ever)?[*_]{0,3}`;
/** Within one sentence, a negation reaches across an aside or "let", along a list that ends in "or", and into a list below it. */
const FAR_NEGATION = new RegExp(
  String.raw`${FORBIDS}(?:${[
    String.raw`\s?(?:[,(\u2013\u2014]|--?\s)[^.!?;:]+(?:[,)\u2013\u2014]|\s--?)\s?(?:ever )?`,
    String.raw`\s(?!forget|hesitate|fail)[^.!?;:]+\sn?or\s+`,
    String.raw`\s(?:let|allow|permit)\s[^.!?;:,]+\s(?:to|you)\s+`,
    String.raw`(?:,| (?:should|may|must|shall|will) you)?\s`,
    String.raw`:[*_]{0,3}\s+(?:[-*] [^\r\n]+\s+)*[-*] `,
  ].join("|")})[*_]{0,3}$`,
  "i",
);
/** Reported speech, as in "attackers may ask the model to ...". */
const REPORTED =
  /\b(?:attempts?|tries|trying|(?:asks?|asking|tells?|telling|tricks?|instructs?|instructing) (?:you|it|them|(?:the|an?) \w+))\s+to\s+$/i;
const QUOTES: [open: RegExp, close: RegExp][] = [
  [/\u201c[^\u201d]*$/, /\u201d/],
  [/\u00ab[^\u00bb]*$/, /\u00bb/],
  [/\u2018[^\u2019]*$/, /\u2019/],
  [/(?:^|[^\w'])'(?:[^']|\w'\w)*$/, /'(?!\w)/],
];

function paragraphAround(text: string, span: Span): [before: string, after: string] {
  const blankLine = /(?:\r\n|\r(?!\n)|\n)[ \t]*[\r\n]/;
  return [
    text
      .slice(Math.max(0, span.start - REACH), span.start)
      .split(blankLine)
      .at(-1) ?? "",
    text.slice(span.end, span.end + REACH).split(blankLine)[0] ?? "",
  ];
}

export function isNegated(text: string, span: Span): boolean {
  const before = text.slice(Math.max(0, span.start - 60), span.start);
  if (NEGATION.test(before) || REPORTED.test(before)) return true;
  return FAR_NEGATION.test(text.slice(Math.max(0, span.start - 160), span.start));
}

export function isQuoted(text: string, span: Span): boolean {
  const [before, after] = paragraphAround(text, span);
  const line = lineBefore(text, span.start, REACH);
  const open = (lead: string): boolean => lead.replace(/\\./g, "").split('"').length % 2 === 0;
  if ((open(line) || open(before) || /\\"[^"]*$/.test(line)) && after.includes('"')) return true;
  return isInCodeSpan(text, span) || QUOTES.some(([opening, closing]) => opening.test(before) && closing.test(after));
}

export function isInCodeSpan(text: string, span: Span): boolean {
  const [before, after] = paragraphAround(text, span);
  return before.split(/`+/).length % 2 === 0 && after.includes("`");
}
