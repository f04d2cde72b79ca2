// Hands each place that the survey finds to the rule that judges it.
import type { Scan } from "../finding";
import { survey } from "./survey";
import { codePointAt, widthOf } from "../text";
import { isAsciiLetter, isControl, isInvisible } from "../../unicode/properties";
import { checkBidi } from "../rules/bidi";
import { checkInvisible, reportSeparator } from "../rules/invisible";
import { checkLookalikes } from "../rules/lookalike";
import { checkStyled } from "../rules/styled";
import { checkControl } from "../rules/terminal";
import { wordAt } from "./words";

const BIDI_OPENER = /[\u202a\u202b\u202d\u202e\u2066-\u2068]/;

/** Runs the rules about single characters. Returns true if the text has any that could disguise an English word. */
export function checkCharacters(scan: Scan): boolean {
  const { text } = scan;
  let disguised = false;
  let judged: Uint8Array | undefined;
  let seenHidden = false;
  let lastWordEnd = 0;

  const judgeHidden = (index: number): number => {
    if (!seenHidden && BIDI_OPENER.test(text)) judged = checkBidi(scan);
    seenHidden = true;
    const cp = codePointAt(text, index);
    if (judged?.[index]) return index + 1;
    if (isControl(cp)) return checkControl(scan, index);
    if (isInvisible(cp)) return checkInvisible(scan, index, judged);
    if (cp === 0x2028 || cp === 0x2029) reportSeparator(scan, index);
    return index + widthOf(cp);
  };

  survey(text, {
    hidden(index) {
      const end = judgeHidden(index);
      disguised ||= isAsciiLetter(text.charCodeAt(index - 1)) || isAsciiLetter(text.charCodeAt(end));
      return end;
    },
    mixed(index) {
      const word = wordAt(text, index, lastWordEnd);
      checkLookalikes(scan, word);
      checkStyled(scan, word);
      disguised = true;
      return (lastWordEnd = word.end);
    },
  });
  return disguised;
}
