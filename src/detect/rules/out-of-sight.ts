// PSS007: code that a reviewer does not see, behind a screen of blanks or inside what looks like a comment.
import { asRanges } from "../../unicode/lookup";
import { labelOf, nameOf } from "../../unicode/character-names";
import { GAPS } from "../characters/layout/blanks";
import { forEachHidingGap } from "../characters/layout/gaps";
import { firstCodeIn, hidesCode, returnInComment } from "../characters/layout/line-ends";
import type { Trigger } from "../first-pass/triggers";
import type { Rule, RuleFile, Scan } from "../rule";
import { syntaxOf } from "../syntax";
import { lineBefore, lineEnd } from "../text";
import type { Edit } from "../types";

const PSS007: Rule = {
  id: "PSS007",
  hiddenMessage: "never",
  fixTitle: "Bring the code into view",
  deletionTitle: "Delete the code that is out of sight",
  title: "Code out of sight",
  category: "SMUGGLING",
  severity: "HIGH",
  finds:
    "Code after 150 columns of blanks (a tab counts as four), or after a lone CR, U+0085, U+2028, U+2029 or Java's `\\u000a` that ends a comment in the file's language. Also a lone CR that only seems to end one.",
  why: "What runs is not what a reviewer sees.",
  quietOn:
    "Aligned comments, padded tables, continued macros, indentation that grows line by line, and a file whose lines all end in CR.",
  suggestion: "Read the code, find out who added it, and remove it or bring it into sight.",
  safeFix: "None, since the code would still run. The unsafe fix brings it into sight.",
};

const LONE_CR = /\r(?!\n)/g;
const SEPARATOR = /[\x85\u2028\u2029]/g;
const ESCAPED_END = /(?<!\\)\\u+000[aAdD](?=[ \t]*[\w{}])/g;
const ESCAPED_ENDS: Trigger = { marks: ["\\u00", "\\uu"] };
const RETURNS: Trigger = { signs: ["lone CR"] };
const SEPARATORS: Trigger = { characters: () => asRanges([0x85, 0x2028, 0x2029]) };

const risk = (): string => "the code would still run, so a person should read it first";

/** @param sight The edit that brings the code into sight. The code runs from its end to `end`. */
function report(scan: Scan, sight: Edit, end: number, what: () => string, label: string): void {
  scan.report({
    rule: PSS007,
    start: sight.start,
    end,
    details() {
      const code = scan.text.slice(sight.end, end);
      return { what: what(), label, quoted: code, payload: code };
    },
    fix: () => [sight],
    risk,
  });
}

function checkGaps(scan: Scan): void {
  const { text } = scan;
  forEachHidingGap(scan, (gap, columns, end) => {
    const indents = gap.start === 0 || /[\r\n]/.test(text.charAt(gap.start - 1));
    const what = (): string => `Code stands behind ${columns} columns of blanks`;
    report(scan, { ...gap, text: indents ? "" : " " }, end, what, "code off screen");
  });
}

function newlineOf({ text }: Scan): string {
  return text.includes("\r\n") ? "\r\n" : "\n";
}

function reportLineEnd(scan: Scan, start: number, end: number): void {
  const cp = scan.text.charCodeAt(start);
  const what = (): string => `${nameOf(cp)} ends the comment, and what follows it is code`;
  report(scan, { start, end: start + 1, text: scan.ask(newlineOf) }, end, what, labelOf(cp));
}

function checkReturns(scan: Scan): void {
  const { text } = scan;
  if (!text.includes("\n")) return;
  for (LONE_CR.lastIndex = 0; LONE_CR.test(text);) {
    const start = LONE_CR.lastIndex - 1;
    const effect = returnInComment(scan, start);
    if (!effect) continue;
    const feed = text.indexOf("\n", start);
    const end = feed < 0 ? text.length : text[feed - 1] === "\r" ? feed - 1 : feed;
    if (effect === "seems to end it") {
      const what = (): string => `${nameOf(0x0d)} shows the rest of a comment as a line of code, which never runs`;
      report(scan, { start, end: start + 1, text: " " }, end, what, labelOf(0x0d));
    } else if (firstCodeIn(text, scan.ask(syntaxOf), { start, end }) !== undefined) reportLineEnd(scan, start, end);
    LONE_CR.lastIndex = Math.max(end, start + 1);
  }
}

function checkSeparators(scan: Scan): void {
  for (SEPARATOR.lastIndex = 0; SEPARATOR.test(scan.text);) {
    const start = SEPARATOR.lastIndex - 1;
    if (hidesCode(scan, start)) reportLineEnd(scan, start, (SEPARATOR.lastIndex = lineEnd(scan.text, start)));
  }
}

/** Java decodes its escapes before it looks for the end of a comment. */
function checkEscapedEnds(scan: Scan): void {
  const { text } = scan;
  const syntax = scan.ask(syntaxOf);
  if (syntax.language.name !== "java") return;
  for (ESCAPED_END.lastIndex = 0; ;) {
    const match = ESCAPED_END.exec(text);
    if (!match) return;
    // The lexer is unsure from the first such escape on.
    const { place, form } = syntax.at(Math.max(0, match.index - 1));
    const marked = (place === "unsure" || place === "code") && lineBefore(text, match.index, 200).includes("//");
    if (form !== "line" && !marked) continue;
    const sight = { start: match.index, end: ESCAPED_END.lastIndex, text: scan.ask(newlineOf) };
    const what = (): string => "An escaped line break ends the comment, and what follows it is code";
    report(scan, sight, (ESCAPED_END.lastIndex = lineEnd(text, sight.end)), what, "line break");
  }
}

function checkSight(scan: Scan): void {
  if (scan.saw(GAPS)) checkGaps(scan);
  if (scan.saw(RETURNS)) checkReturns(scan);
  if (scan.saw(SEPARATORS)) checkSeparators(scan);
  if (scan.saw(ESCAPED_ENDS)) checkEscapedEnds(scan);
}

export default {
  rules: [PSS007],
  text: checkSight,
  triggers: [GAPS, RETURNS, SEPARATORS, ESCAPED_ENDS],
} satisfies RuleFile;
