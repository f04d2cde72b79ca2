// PSN001: full-width and mathematical letters in an ASCII word.
import type { Details, Rule, RuleFile, Scan } from "../rule";
import { codePointAt, codePointBefore, matchesIn, truncate, widthOf } from "../text";
import type { Edit, Span } from "../types";
import { nameOf } from "../../unicode/character-names";
import { isAsciiLetter, isCjk, isUppercase, styledLetters } from "../../unicode/properties";
import { isMathematical } from "../characters/lookalikes/formulas";
import { afterEscape } from "../characters/lookalikes/mixed-words";
import { claimsTwin } from "../characters/lookalikes/twins";
import { respelled } from "../characters/words";
import { syntaxOf } from "../syntax";
import { reportWithCare } from "../fix-safety/mend";

const PSN001: Rule = {
  id: "PSN001",
  fixTitle: "Replace the look-alike letters",
  title: "Styled letter in a word",
  category: "NORMALIZATION",
  severity: "MEDIUM",
  finds: "Full-width or mathematical letters mixed into an ASCII word.",
  why: "Some programs read it as the plain word and others do not, so it slips past filters.",
  quietOn:
    "CJK punctuation, full-width text among CJK, superscripts, ligatures and symbols. A symbol that begins a word in a comment, a string or a mathematical file is LOW. A name with a twin is HIGH.",
  suggestion: "Replace them with plain letters.",
  safeFix: "Swaps each for its plain letter, in prose, comments and local names.",
};

const ALONE = /(?<![\w\u2100-\u214f\udc00-\udfff])(?:[\u2100-\u214f]|\ud835.)(?![\w\u2100-\u214f\ud835])/g;

/** The mathematical letters that a text uses by themselves. */
function symbolsOf({ text }: Scan): Set<number> {
  const symbols = new Set<number>();
  for (const { index } of matchesIn(text, ALONE)) symbols.add(codePointAt(text, index));
  return symbols;
}

/**
 * In mathematics a name may begin with a symbol. Elsewhere a word outside code may, if the file uses that symbol or it
 * is the last entry of a packed table.
 */
function isSymbolBeforeWord(scan: Scan, start: number, cp: number): boolean {
  const { place, language } = scan.ask(syntaxOf).at(start);
  if (language.name === "julia" || (isUppercase(cp) && scan.ask(isMathematical))) return true;
  if (place === "string" && scan.text.charCodeAt(start - 1) >= 0x3000) return true;
  return (place === "string" || place === "comment") && scan.ask(symbolsOf).has(cp);
}

function checkStyled(scan: Scan, whole: Span): void {
  const span = { start: afterEscape(scan.text, whole.start), end: whole.end };
  const word = scan.text.slice(span.start, span.end);
  let first = 0;
  let styled = 0;
  let plain = 0;
  let length = 0;
  for (let i = 0, cp; i < word.length; i += widthOf(cp), length++) {
    if (isAsciiLetter((cp = codePointAt(word, i)))) plain++;
    else if (cp > 0x7f && styledLetters().has(cp) && styled++ === 0) first = cp;
  }
  if (styled === 0 || plain === 0) return;

  if (first < 0xff00) {
    // Letter-like symbols and Roman numerals are units, sets and suffixes, unless they sit within a word.
    if (plain < 3 || (isUppercase(first) && !/[a-z]{3}/.test(word.slice(word.indexOf(String.fromCharCode(first))))))
      return;
    if (first === 0x2139 || word.includes("_")) return;
  } else if (first > 0xffff) {
    if (length <= 2) return;
  } else if (isCjk(codePointBefore(scan.text, span.start)) || isCjk(codePointAt(scan.text, span.end))) {
    // Two neighbours, one in each width, are not one word.
    if (styled > 1 || plain < 3) return;
  }
  const { start, end } = span;
  const opensWord = styled === 1 && (first < 0xff00 || first > 0xffff) && word.codePointAt(0) === first;
  const swap = (cp: number): number => styledLetters().get(cp)?.charCodeAt(0) ?? cp;
  const details = (): Details => ({
    what: `A word has ${nameOf(first)}, and passes for a plain one`,
    quoted: respelled(truncate(word, 200), swap),
  });
  const edits = (): Edit[] => [{ start, end, text: respelled(word, swap) }];
  reportWithCare(scan, {
    rule: PSN001,
    severity: claimsTwin(scan, start)
      ? "HIGH"
      : opensWord && isSymbolBeforeWord(scan, start, first)
        ? "LOW"
        : undefined,
    start,
    end,
    details,
    edits,
  });
}

export default { rules: [PSN001], word: checkStyled } satisfies RuleFile;
