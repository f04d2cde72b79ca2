// Greek letters as mathematics and the sciences use them.
import type { Scan } from "../../rule";
import { syntaxOf } from "../../syntax";

/** Greek letters that formulas use. The other look-alikes are too like Latin for that. */
export const MATHS_GREEK = /[\u03b1\u03b3\u03b9\u03ba\u03bd\u03c1\u03c3\u03c4\u03c5\u03d2\u03f0\u03f1]/;
const MATHS_NAME =
  /^(?:.{0,2}|[A-Z\d]+|[A-Z][a-z]+|(?:a?(?:sin|cos|tan)h?|log|exp|sqrt|abs|max|min|avg|mean|std|var|sum|diff|grad|pos|neg|new|old|prev|next|hat|bar|vec|eff|tot|ref|rel|opt|rms|obs|crit|init)[A-Z\d]{0,2})$/;
/** Subscripts and superscripts, which are letters to Unicode. */
const RAISED = /[\u0300-\u036f\u02b0-\u02e4\u1d2c-\u1dbf\u2070-\u209c\u2c7c]/g;
/** As in the derivative of rho with respect to t. */
const DERIVATIVE = /^d[^ -~]\d?d[a-z]{1,2}\d?$/;
/** A Greek letter that is a word by itself, or that no Latin letter resembles and that stands beside one. */
const FORMULA_ELSEWHERE =
  /(?<![\w\u0370-\u03ff])[\u0393\u0394\u03a3\u03a9\u03b1-\u03b6\u03b8-\u03be\u03c0-\u03c9](?![\w\u0370-\u03ff])|[\u0394\u03b2\u03b4\u03b8\u03bb\u03bc\u03be\u03c0\u03c6\u03c8\u03c9][A-Za-z_]/;

/** The Latin parts of a word whose other letters are all Greek of the kind that formulas use. */
function partsOf(word: string): string[] | undefined {
  const parts = word.length > 40 ? undefined : word.replace(RAISED, "").split(MATHS_GREEK);
  return parts?.some((part) => /[^ -~]/.test(part)) ? undefined : parts;
}

/** Between two lowercase letters, a Greek one stands in for a third. */
function hasGreekInside(parts: string[]): boolean {
  return parts.some((part, i) => {
    const next = parts[i + 1] ?? "";
    return /[A-Za-z]$/.test(part) && /^[a-z]/.test(next) && part.length + next.length > 2;
  });
}

/** Greek with a short Latin name or subscript beside it, as in formulas and the names of proteins. */
export function isFormula(word: string): boolean {
  const parts = MATHS_GREEK.test(word) ? partsOf(word) : undefined;
  if (!parts) return false;
  if (parts.join("_").replace(/\d/g, "").length <= 3 || DERIVATIVE.test(word)) return true;
  return (
    !hasGreekInside(parts) && parts.every((it, i) => MATHS_NAME.test(it) && !(i === 0 && /^[A-Z][a-z]{2,}$/.test(it)))
  );
}

export function isDerivative(word: string): boolean {
  return MATHS_GREEK.test(word) && DERIVATIVE.test(word);
}

function isJulia(scan: Scan): boolean {
  return scan.ask(syntaxOf).language.name === "julia";
}

/** For `scan.ask`: true if the file is mathematical, by its language or by its other Greek letters. */
export function isMathematical(scan: Scan): boolean {
  return isJulia(scan) || FORMULA_ELSEWHERE.test(scan.text);
}

/** Greek beside any Latin name, in a file that is mathematical. */
export function mayBeFormula(scan: Scan, word: string): boolean {
  const parts = MATHS_GREEK.test(word) ? partsOf(word) : undefined;
  return parts !== undefined && (isJulia(scan) || (!hasGreekInside(parts) && scan.ask(isMathematical)));
}
