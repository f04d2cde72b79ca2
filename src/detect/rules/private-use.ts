// PSU005 for private-use characters, which most fonts draw as nothing or as one and the same box.
import { isPrivateUse, judgePrivateUse, PRIVATE_USE, SHORTEST_MESSAGE } from "../characters/invisible/private-use";
import type { RuleFile, Scan } from "../rule";
import { holdsValues } from "../fix-safety/values";
import { syntaxOf } from "../syntax";
import { codePointAt, codePointsOf, skipForward, widthOf } from "../text";
import { PSU005 } from "./invisible-rules";

const FIRST_UNIT = /[\ue000-\uf8ff\udb80-\udbff]/g;
/** A run is judged in pieces, so that a table cannot cover for a message after it. */
const PIECE = 256;
/** No row of icons is as long, whatever its order. */
const LONG_RUN = 20;

function isLong(text: string, start: number, end: number): boolean {
  return end - start >= LONG_RUN * widthOf(codePointAt(text, start));
}

function checkPrivateUse(scan: Scan): void {
  const { text } = scan;
  for (FIRST_UNIT.lastIndex = 0; FIRST_UNIT.test(text);) {
    const start = FIRST_UNIT.lastIndex - 1;
    const end = skipForward(text, start, isPrivateUse);
    FIRST_UNIT.lastIndex = Math.max(end, start + 1);
    let reading;
    for (let from = start; !reading && end - from >= SHORTEST_MESSAGE; from += PIECE) {
      reading = judgePrivateUse(codePointsOf(text.slice(from, Math.min(end, from + PIECE))));
    }
    if (!reading && !isLong(text, start, end)) continue;
    const spelled = reading?.text;
    scan.report({
      rule: PSU005,
      // The table of an icon font, or a bar that a program draws.
      severity: !reading && scan.fileClass === "code" && holdsValues(scan.ask(syntaxOf).at(start)) ? "LOW" : undefined,
      start,
      end,
      details: () => ({
        what: `A long run of private-use characters${spelled ? " spells a message" : ""}`,
        label: "private use",
        quoted: spelled,
        payload: spelled,
      }),
      fix: () => [{ start, end, text: "" }],
      risk: () => "a special font may draw these characters",
    });
  }
}

export default { rules: [], text: checkPrivateUse, triggers: [{ characters: () => PRIVATE_USE }] } satisfies RuleFile;
