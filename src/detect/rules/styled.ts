// PSN001: full-width and mathematical letters in an ASCII word.
import type { Details, Rule, RuleFile, Scan } from "../rule";
import { codePointAt, codePointBefore, codePointsOf, quote } from "../text";
import type { Span } from "../types";
import { nameOf } from "../../unicode/names";
import { isAsciiLetter, isCjk, isUppercase, styledLetters } from "../../unicode/properties";
import { swapping } from "../characters/words";

const PSN001: Rule = {
  id: "PSN001",
  title: "Styled letter in a word",
  category: "NORMALIZATION",
  severity: "MEDIUM",
  finds: "Full-width or mathematical letters mixed into an ASCII word.",
  why: "Some programs read it as the plain word and others do not, so it slips past filters.",
  quietOn: "CJK punctuation, full-width text among CJK, superscripts, ligatures and symbols.",
  suggestion: "Replace them with plain letters.",
  safeFix: "Swaps each for its plain letter.",
};

function checkStyled(scan: Scan, span: Span): void {
  const word = scan.text.slice(span.start, span.end);
  const points = codePointsOf(word);
  const styled = points.filter((cp) => styledLetters().has(cp));
  const plain = points.filter(isAsciiLetter).length;
  const [first] = styled;
  if (first === undefined || plain === 0) return;

  if (first < 0xff00) {
    // Letter-like symbols and Roman numerals are units, sets and suffixes, unless they sit within a word.
    if (plain < 3 || (isUppercase(first) && !/[a-z]{3}/.test(word.slice(word.indexOf(String.fromCharCode(first))))))
      return;
    if (first === 0x2139 || word.includes("_")) return;
  } else if (first > 0xffff) {
    if (points.length <= 2) return;
  } else if (isCjk(codePointBefore(scan.text, span.start)) || isCjk(codePointAt(scan.text, span.end))) {
    // Two neighbours, one in each width, are not one word.
    if (styled.length > 1 || plain < 3) return;
  }
  const { fixed, fix } = swapping(word, span, (cp) => styledLetters().get(cp)?.charCodeAt(0) ?? cp);
  const details = (): Details => ({
    what: `${quote(word, 40)} has ${nameOf(first)}, and passes for ${quote(fixed(), 40)}`,
  });
  scan.report({ rule: PSN001, ...span, details, fix });
}

export default { rules: [PSN001], word: checkStyled } satisfies RuleFile;
