// PSU008, PSH002: what a web page, a word processor or an input method leaves in code.
import { labelOf, nameOf } from "../../unicode/character-names";
import { inFalseAddress } from "../characters/lookalikes/addresses";
import { inHidingGap } from "../characters/layout/gaps";
import { isJudged } from "../fix-safety/judged";
import { RISKS } from "../fix-safety/risks";
import { forEachSpot, PASTED } from "../pasted/search";
import { judgeSign } from "../pasted/signs";
import { judgeSpaces } from "../pasted/spaces";
import { MAY_BE_NAME } from "../pasted/spot";
import type { Rule, RuleFile, Scan } from "../rule";
import { syntaxOf, type Region } from "../syntax";
import { codePointAt } from "../text";

const PSU008: Rule = {
  id: "PSU008",
  fixTitle: "Use an ordinary space",
  deletionTitle: false,
  title: "Space that is not a space",
  category: "INVISIBLE_CHAR",
  severity: "MEDIUM",
  finds:
    "A space that is not ASCII where syntax needs one, or a byte-order mark before `#!`, the first key of `.env` or a skill's front matter. LOW in a Markdown code block, and in a language that accepts any space, such as JavaScript.",
  why: "The line looks right, but the program reads it differently or not at all.",
  quietOn: "Strings, comments, prose, JSX text, and what a script prints.",
  suggestion: "Replace it with an ordinary space, or save the file without a byte-order mark.",
  safeFix:
    "Drops the byte-order mark, and writes ordinary spaces where the program cannot have worked or does not change. In an argument, a name or a value, the fix is unsafe.",
};

const PSH002: Rule = {
  id: "PSH002",
  fixTitle: "Use ASCII punctuation",
  title: "Look-alike punctuation",
  category: "HOMOGLYPH",
  severity: "MEDIUM",
  finds:
    "Punctuation that passes for syntax: curly quotes, dashes, full-width signs, the Greek question mark, the click letter. LOW in a Markdown code block, and in PowerShell, which accepts curly quotes and dashes.",
  why: "The line looks right, but the program reads it differently or not at all.",
  quietOn: "Strings, comments, prose, JSX text, what a script prints, and the operators of languages that have such.",
  suggestion: "Replace it with the ASCII sign.",
  safeFix:
    "Writes the ASCII sign where the program cannot have worked. In a shell's quotes, a name or a value, the fix is unsafe.",
};

/** Rust's `#![...]` is an attribute, and no interpreter's line. */
const SHEBANG = /^#![ \t]*[\w/]/;

/** What a byte-order mark keeps from being read, if anything. */
function brokenByBom({ text, path }: Scan): string | undefined {
  if (SHEBANG.test(text)) return '"#!", so the system does not find the interpreter';
  if (/(?:^|\/)\.env(?:\.[^/]{1,64})?$|\.env$/i.test(path) && /^(?:export )?[A-Za-z_][\w.]{0,200} ?=/.test(text))
    return "the first key, so programs do not find that key";
  if (/(?:^|\/)skill\.md$/i.test(path) && /^---\r?\n/.test(text))
    return "the front matter, so agents do not find the skill's name and description";
  return undefined;
}

function checkBom(scan: Scan): void {
  const broken = brokenByBom(scan);
  if (broken === undefined) return;
  scan.report({
    rule: PSU008,
    start: 0,
    end: 2,
    details: () => ({ what: `A byte-order mark stands before ${broken}`, label: "BOM" }),
    fix: () => [],
    dropsBom: true,
    risk: () =>
      scan.ask(syntaxOf).language.name === "powershell" && /[^\0-\x7f]/.test(scan.text)
        ? "Windows PowerShell needs the mark to read the file as UTF-8"
        : undefined,
  });
}

/** For `scan.ask`. A shell's function may have any character in its name. */
const hasOddFunction = ({ text }: Scan): boolean =>
  /[^\0-\x7f][\w-]{0,80} ?\(\)|function [\w-]{0,80}[^\0-\x7f]/.test(text);

function riskIn(scan: Scan, region: Region): string | undefined {
  if (!isJudged(region)) return RISKS.unjudged;
  return region.language.name === "shell" && scan.ask(hasOddFunction) ? MAY_BE_NAME : undefined;
}

function checkPasted(scan: Scan): void {
  forEachSpot(scan, (spot, isSpace, base) => {
    // A screen of blanks is PSS007's, and an address PSH003's.
    if (isSpace && inHidingGap(scan, base + spot.start)) return undefined;
    const mistake = isSpace ? judgeSpaces(spot) : judgeSign(spot);
    if (!mistake || inFalseAddress(scan, base + spot.start)) return undefined;
    const { edits, risk, slip } = mistake;
    const end = edits.at(-1)?.end ?? spot.end;
    const cp = codePointAt(spot.text, spot.start);
    const meant = edits[0]?.text.trim() ?? "";
    scan.report({
      rule: isSpace ? PSU008 : PSH002,
      severity: slip || spot.region.example ? "LOW" : undefined,
      start: base + spot.start,
      end: base + end,
      details: () =>
        isSpace
          ? { what: `${nameOf(cp)} stands where syntax needs an ordinary space`, label: labelOf(cp) }
          : { what: `${nameOf(cp)} passes for ${meant === '"' ? "'\"'" : `"${meant}"`}` },
      fix: () => edits.map((edit) => ({ start: base + edit.start, end: base + edit.end, text: edit.text })),
      risk: () => risk ?? (base > 0 ? "the script stands in a string or a comment" : riskIn(scan, spot.region)),
    });
    return end;
  });
}

export default { rules: [PSU008, PSH002], bom: checkBom, text: checkPasted, triggers: [PASTED] } satisfies RuleFile;
