// What a diagram or a formula does not draw: its comments, and text that only takes up room.
import { matchesIn } from "../../../text";
import type { Span } from "../../../types";
import { HIDINGS, type Code } from "../../passage";
import { byStart, shifted, united, without } from "../../spans";
import { isSentence } from "../../words";
import type { Found } from "../found";

/** A label in quotes is drawn, with any signs in it. */
const IN_DIAGRAM = /"[^"\r\n]*"|(?<!\S)%%(.*)/g;
/** `%%{init: ...}%%` sets the theme. */
const SETTING = /\w+["']?\s*:\s*(?:["']?[\w#.-]{1,30}["']?(?=\s*[,}]))?/g;
const IN_FORMULA = /\\[hv]?phantom\s{0,8}\{\s{0,8}\\(?:text[a-z]{0,8}|mbox)\s{0,8}\{([^{}]*)\}\s{0,8}\}|\\[^]|%(.*)/g;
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

function readFormula(text: string, { start, end }: Span, found: Found): void {
  for (const { 0: whole, 1: phantom, 2: comment, index } of matchesIn(text.slice(start, end), IN_FORMULA)) {
    const span = shifted({ start: index, end: index + whole.length }, start);
    if (comment !== undefined) addComment(comment, 1, span.end, found);
    if (phantom === undefined) continue;
    const from = span.start + whole.lastIndexOf("{") + 1;
    const cuts = [{ start: from, end: from + phantom.length }];
    found.add({ hiding: HIDINGS.inert, ...span, content: phantom.trim(), cuts });
  }
}

/** GitHub also takes a code span between dollars for a formula. */
function isFormula(text: string, { kind, language, start, end }: Code): boolean {
  return kind === "span" ? text[start - 1] === "$" && text[end] === "$" : language === "math";
}

export function readDiagramsAndFormulas(text: string, found: Found): void {
  if (!text.includes("%") && !text.includes("phantom")) return;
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
