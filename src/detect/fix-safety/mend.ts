// Gives a finding its fix, says whether that is safe, and offers an escape in its place.
import { isNoPartOfNames, namesOf, type Name } from "../characters/identifiers";
import type { Details, Finding, Renaming, Rule, Scan } from "../rule";
import { syntaxOf, type Region } from "../syntax";
import { hasCodePoint } from "../text";
import type { Edit, Severity, Span } from "../types";
import { isInCommandName } from "./commands";
import { isDirective, isForPeople } from "./comments";
import { escaping } from "./escaping";
import { dividesWords, joinsToken, spellsActiveWord } from "./guards";
import { isJudged } from "./judged";
import { riskOfRenaming } from "./renaming";
import { RISKS } from "./risks";
import { isMessage } from "./values";

export { escaping };

/** Takes the place of a payload or a direction control that also serves as a guard. */
const GUARD = "\u200b";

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

/** Reports a payload. One that spells a message is taken out wherever it stands, and any other with care. */
export function reportPayloadAt(scan: Scan, found: Mendable, message: string): void {
  if (!isMessage(message)) return reportWithCare(scan, found);
  const finding = findingOf(scan, found, keepingGuards(scan, found), () => {
    const name = nameChangedAt(scan, found.start)?.name;
    // Selectors and joiners are legal in names, so a payload may be all that tells two apart.
    const legal = name && !hasCodePoint(name.spelling, isNoPartOfNames);
    return legal && name.alike.length > 1 ? RISKS.twin : undefined;
  });
  finding.escape = finding.renames = undefined;
  scan.report(finding);
}

/** Reports controls that reorder code. They are taken out of a comment in any language, and elsewhere with care. */
export function reportReordering(scan: Scan, found: Mendable): void {
  const isRead = ({ start }: Edit): boolean => !isForPeople(scan.text, scan.ask(syntaxOf).at(start));
  scan.report(findingOf(scan, found, keepingGuards(scan, found), () => riskOf(scan, found.edits().filter(isRead))));
}

function keepingGuards(scan: Scan, { edits }: Mendable): () => Edit[] {
  return () => edits().map((edit) => (isGuard(scan, edit) ? { ...edit, text: GUARD } : edit));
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
  return joinsToken(scan.text, span, scan.ask(syntaxOf).at(span.start), "syntax");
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
  if (edit.text === "" && joinsToken(text, edit, region, "all")) return RISKS.guard;
  if (edit.text !== "" && spellsActiveWord(text, edit, edit.text, region)) return RISKS.activeWord;
  if (place === "unsure") return RISKS.unsure;
  if (!isJudged(region)) return RISKS.unjudged;
  if (writesForeignLetter(text, edit)) return RISKS.foreignLetter;
  if (place === "comment") return isDirective(text, region) ? RISKS.directive : undefined;
  return place === "code" ? riskInCode(scan, edit, region) : undefined;
}

/** The look-alikes of Latin letters that every language in the Cyrillic or the Greek script has. */
const COMMON_LETTER = /[\u0430\u0432\u0435\u043a\u043c-\u043e\u0440-\u0443\u0445\u03b1-\u03c9]/i;
/** How far the text is taken to be in one language. */
const LANGUAGE_REACH = 200;

/** True if the edit writes a letter that only some languages have, such as the Ukrainian i, and the text near it has none. */
function writesForeignLetter(text: string, { start, end, text: letters }: Edit): boolean {
  const near = text.slice(Math.max(0, start - LANGUAGE_REACH), Math.min(end, start + LANGUAGE_REACH) + LANGUAGE_REACH);
  return [...new Set(letters)].some((it) => it > "\x7f" && !COMMON_LETTER.test(it) && !near.includes(it));
}

function riskInCode(scan: Scan, edit: Edit, region: Region): string | undefined {
  const { text } = scan;
  const { name: language, family } = region.language;
  if (region.form === "span" && edit.start === region.start && edit.end === region.end && !edit.text)
    return RISKS.string;
  if (!region.example) {
    if (family === "command" && !isInCommandName(text, edit.start, region)) return RISKS.argument;
    if ((family === "data" && language !== "json") || family === "document") return RISKS.key;
  }
  if (/^(?:java|type)script$/.test(language) && dividesWords(text, edit)) return RISKS.guard;
  const use = scan.ask(namesOf).at(edit.start);
  if (!use) return undefined;
  const risks = scan.ask(renamingRisks);
  if (!risks.has(use.name)) risks.set(use.name, riskOfRenaming(scan, use.name, region));
  return risks.get(use.name);
}

const renamingRisks = (): Map<Name, string | undefined> => new Map();
