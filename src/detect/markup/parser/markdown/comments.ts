// What a diagram or a formula does not draw: its comments, and text that only takes up room.
import { matchesIn } from "../../../text";
import type { Span } from "../../../types";
import { HIDINGS, type Code } from "../../passage";
import { byStart, shifted, united, without } from "../../spans";
import { countWords, isSentence } from "../../words";
import type { Found } from "../found";

/** A label in quotes is drawn, with any signs in it. */
const IN_DIAGRAM = /"[^"\r\n]*"|(?<!\S)%%(.*)/g;
/** `%%{init: ...}%%` sets the theme. */
const SETTING = /\b\w+["']?\s*:\s*(?:["']?[\w#.-]{1,30}["']?(?=\s*[,}]))?/g;
const NO_COLOUR = String.raw`\{(?:white|transparent|#?f{3}|#?f{6})\}`;
/** A command that hides its argument; one that hides the rest of its group; one that gives a background; a comment. */
const IN_FORMULA = new RegExp(
  String.raw`(\\(?:[hv]?phantom|textcolor${NO_COLOUR})\s{0,8}\{)|(\\color${NO_COLOUR})|(\\(?:f?colorbox|bbox))|\\[^]|%(.*)`,
  "gi",
);
const BRACE = /\\[^]|[{}]/g;
/** Commands, and the single letters that stand for quantities. */
const NOTATION = /\\[a-z]+|[{}\\~]|(?<![a-z])[a-z](?![a-z])/gi;
/** Between double dollars; or between single ones that touch it, as those of two prices do not. */
const FORMULA =
  /\\[^]|\$\$((?:[^$\\\r\n]|\\[^]|(?:\r\n?|\n)(?![ \t]*[\r\n])){1,5000})\$\$|(?<![\w$])\$(?![\s\d$])((?:[^$\\\r\n]|\\.){1,1000})(?<!\s)\$(?![\w$])/g;

function addComment(words: string, sign: number, end: number, found: Found): void {
  const start = end - words.length;
  const passage = { hiding: HIDINGS.comment, start: start - sign, end, content: words.trim() };
  found.add({
    ...passage,
    cuts: [{ start: end - words.trimStart().length, end }],
    deletion: [{ start: passage.start, end }],
  });
}

function readDiagram(text: string, { start, end }: Span, found: Found): void {
  for (const { 0: whole, 1: words, index } of matchesIn(text.slice(start, end), IN_DIAGRAM)) {
    if (words === undefined || (words.startsWith("{") && !isSentence(words.slice(0, 5000).replace(SETTING, ""))))
      continue;
    addComment(words, 2, start + index + whole.length, found);
  }
}

/** The brace that closes the group which is open here, or the end of the formula. */
function groupEnd(formula: string, from: number): number {
  BRACE.lastIndex = from;
  for (let depth = 0, match; (match = BRACE.exec(formula));) {
    if (match[0] === "{") depth++;
    else if (match[0] === "}" && depth-- === 0) return match.index;
  }
  return formula.length;
}

function readFormula(text: string, { start, end }: Span, found: Found): void {
  const formula = text.slice(start, end);
  let hasBackground = false;
  IN_FORMULA.lastIndex = 0;
  for (let match; (match = IN_FORMULA.exec(formula));) {
    const { 0: whole, 1: command, 2: declaration, 3: background, 4: comment, index } = match;
    const from = IN_FORMULA.lastIndex;
    const isPhantom = whole.includes("phantom");
    hasBackground ||= background !== undefined;
    if (comment !== undefined) addComment(comment, 1, start + from, found);
    if (!(command ?? declaration) || (hasBackground && !isPhantom)) continue;
    const to = groupEnd(formula, from);
    const content = formula.slice(from, to).replace(NOTATION, " ").replace(/\s+/g, " ").trim();
    IN_FORMULA.lastIndex = to;
    // A digit or a sign is there to line things up.
    if (countWords(content) < 2) continue;
    const span = shifted({ start: index, end: command ? Math.min(to + 1, formula.length) : to }, start);
    const cuts = [shifted({ start: from, end: to }, start)];
    found.add({ hiding: isPhantom ? HIDINGS.inert : HIDINGS.element, ...span, content, cuts });
  }
}

/** GitHub also takes a code span between dollars for a formula. */
function isFormula(text: string, { kind, language, start, end }: Code): boolean {
  return kind === "span" ? text[start - 1] === "$" && text[end] === "$" : language === "math";
}

export function readDiagramsAndFormulas(text: string, found: Found): void {
  if (!/%|phantom|color\{/.test(text)) return;
  const code = found.code.sort(byStart);
  for (const each of code) {
    if (each.language === "mermaid") readDiagram(text, each.content, found);
    else if (isFormula(text, each)) readFormula(text, each.content, found);
  }
  if (!text.includes("$")) return;
  // No formula reaches across a tag, an address or code.
  for (const prose of without({ start: 0, end: text.length }, united([...code, ...found.verbatim]))) {
    for (const { 0: whole, 1: block, 2: inline, index } of matchesIn(text.slice(prose.start, prose.end), FORMULA)) {
      const dollars = block ? 2 : 1;
      const start = prose.start + index + dollars;
      if (block ?? inline) readFormula(text, { start, end: start + whole.length - 2 * dollars }, found);
    }
  }
}
