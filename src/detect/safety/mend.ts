// Gives a finding its fix, says whether that is safe, and offers an escape in its place.
import { isInvisible } from "../../unicode/properties";
import { isNoPartOfNames, isStrict, namesOf, type Name } from "../characters/names";
import type { Details, Finding, Renaming, Rule, Scan } from "../rule";
import { syntaxOf, type Region } from "../syntax";
import { spell } from "../syntax/escapes";
import { codePointAt, codePointsOf, hasCodePoint, lineBefore } from "../text";
import type { Edit, Severity, Span } from "../types";
import { joinsToken, spellsActiveWord } from "./guards";
import { riskOfRenaming } from "./renaming";
import { RISKS } from "./risks";

/** Takes the place of a payload or a direction control that also serves as a guard. */
const GUARD = "\u200b";

/** More than this, written as escapes, would help no reader. */
const LONGEST_ESCAPED = 1000;

export interface Mendable extends Span {
  rule: Rule;
  severity: Severity | undefined;
  details: () => Details;
  edits: () => Edit[];
}

/** Reports what is left alone wherever a program may depend on it. */
export function reportWithCare(scan: Scan, found: Mendable): void {
  scan.report(findingOf(scan, found, found.edits, () => riskOf(scan, found.edits())));
}

/** Reports a payload, or controls that reorder code. These are taken out of strings too. */
export function reportForRemoval(scan: Scan, found: Mendable): void {
  const fix = (): Edit[] => found.edits().map((edit) => (isGuard(scan, edit) ? { ...edit, text: GUARD } : edit));
  const finding = findingOf(scan, found, fix, () => {
    const name = nameChangedAt(scan, found.start)?.name;
    // Selectors and joiners are legal in names, so a payload may be all that tells two apart.
    const legal = name && !hasCodePoint(name.spelling, isNoPartOfNames);
    return legal && name.alike.length > 1 ? RISKS.twin : undefined;
  });
  finding.escape = finding.renames = undefined;
  scan.report(finding);
}

function findingOf(scan: Scan, found: Mendable, fix: () => Edit[], risk: () => string | undefined): Finding {
  const { rule, severity, start, end, details } = found;
  const escape = escaping(scan, found, found.edits);
  const renames = (): Renaming | undefined => {
    const use = nameChangedAt(scan, start);
    return use && { name: use.name.spelling, start: use.start, uses: use.name.uses.length };
  };
  return { rule, severity, start, end, details, fix, risk, escape, renames };
}

function isGuard(scan: Scan, span: Span): boolean {
  return joinsToken(scan.text, span, scan.ask(syntaxOf).at(span.start));
}

function nameChangedAt(scan: Scan, index: number): (Span & { name: Name }) | undefined {
  const { place, example } = scan.ask(syntaxOf).at(index);
  return place === "code" && !example ? scan.ask(namesOf).at(index) : undefined;
}

function riskOf(scan: Scan, edits: Edit[]): string | undefined {
  for (const edit of edits) {
    const risk = riskOfEdit(scan, edit, scan.ask(syntaxOf).at(edit.start));
    if (risk) return risk;
  }
  return undefined;
}

function riskOfEdit(scan: Scan, edit: Edit, region: Region): string | undefined {
  const { text } = scan;
  const { place } = region;
  if (place === "string" || place === "pattern") return RISKS.string;
  if (edit.text === "" && joinsToken(text, edit, region)) return RISKS.guard;
  if (edit.text !== "" && spellsActiveWord(text, edit, edit.text)) return RISKS.activeWord;
  if (place === "unsure") return RISKS.unsure;
  if (place === "comment" && region.start <= 2 && text.startsWith("#!")) return RISKS.argument;
  return place === "code" ? riskInCode(scan, edit, region) : undefined;
}

function riskInCode(scan: Scan, edit: Edit, region: Region): string | undefined {
  const { text } = scan;
  const { name: language, family } = region.language;
  if (region.form === "span" && edit.start === region.start && edit.end === region.end && !edit.text)
    return RISKS.string;
  if (!region.example) {
    if (family === "command" && !(language === "shell" && isCommandName(text, edit.start))) return RISKS.argument;
    if ((family === "data" && language !== "json") || family === "document") return RISKS.key;
  }
  const use = scan.ask(namesOf).at(edit.start);
  if (!use) return undefined;
  // JavaScript reads U+FEFF as a space.
  if (language.endsWith("script") && isStrict(region) && use.name.spelling.includes("\ufeff")) return RISKS.guard;
  const risks = scan.ask(renamingRisks);
  if (!risks.has(use.name)) risks.set(use.name, riskOfRenaming(text, use.name, region));
  return risks.get(use.name);
}

const renamingRisks = (): Map<Name, string | undefined> => new Map();

/** True in the first word of a line of shell. No command or variable has an invisible character in its name. */
function isCommandName(text: string, index: number): boolean {
  const before = lineBefore(text, index, 80);
  const lineStart = index - before.length;
  const continued = /\\\r?\n$/.test(text.slice(Math.max(0, lineStart - 3), lineStart));
  return isInvisible(codePointAt(text, index)) && /^\s*[\w-]*$/.test(before) && before.length < 80 && !continued;
}

/** For `Finding.escape`: writes as escapes the characters that the edits would change. */
export function escaping(scan: Scan, { start, end }: Span, edits: () => Edit[]): () => Edit[] | undefined {
  return () => (end - start > LONGEST_ESCAPED ? undefined : escapesFor(scan, edits()));
}

/** Spells what the edits would change, if it all stands where escapes are read. */
function escapesFor(scan: Scan, edits: Edit[]): Edit[] | undefined {
  const { text } = scan;
  const escaped: Edit[] = [];
  for (const { start, end } of edits) {
    const { escapes, end: regionEnd } = scan.ask(syntaxOf).at(start);
    if (!escapes || end > regionEnd || followsEscapeMark(text, start, escapes === "powershell" ? "`" : "\\"))
      return undefined;
    const pieces = codePointsOf(text.slice(start, end)).map((cp) =>
      cp >= 0x20 && cp < 0x7f ? String.fromCharCode(cp) : spell(cp, escapes, text),
    );
    if (pieces.includes(undefined)) return undefined;
    escaped.push({ start, end, text: pieces.join("") });
  }
  return escaped.some((edit) => edit.text !== text.slice(edit.start, edit.end)) ? escaped : undefined;
}

/** After an odd number of marks, an escape would be read as something else. */
function followsEscapeMark(text: string, index: number, mark: string): boolean {
  let count = 0;
  while (text[index - 1 - count] === mark) count++;
  return count % 2 === 1;
}
