// Hands each place that the survey finds to the rules that judge characters and words.
import { isAsciiLetter } from "../../unicode/properties";
import type { RuleFile, Scan } from "../rule";
import { codePointAt, widthOf } from "../text";
import { survey } from "./survey";
import { wordAt } from "./words";

/** Makes the pass over a text's characters. It also sets `scan.disguised`. */
export function characterPass(files: readonly RuleFile[]): (scan: Scan) => void {
  const characterChecks = files.filter((file) => "character" in file);
  const wordChecks = files.filter((file) => "word" in file);

  const judgeHidden = (scan: Scan, index: number): number => {
    for (const file of characterChecks) {
      const end = file.character?.(scan, index);
      if (end !== undefined) return end;
    }
    return index + widthOf(codePointAt(scan.text, index));
  };

  return (scan) => {
    const { text } = scan;
    let lastWordEnd = 0;
    survey(text, {
      hidden(index) {
        const end = judgeHidden(scan, index);
        scan.disguised ||= isAsciiLetter(text.charCodeAt(index - 1)) || isAsciiLetter(text.charCodeAt(end));
        return end;
      },
      mixed(index) {
        const word = wordAt(text, index, lastWordEnd);
        for (const file of wordChecks) file.word?.(scan, word);
        scan.disguised = true;
        return (lastWordEnd = word.end);
      },
    });
  };
}
