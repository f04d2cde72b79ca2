// A text as a person sees it, and as an agent reads it.
import { labelOf, nameOf, replaceHidden } from "../../unicode/character-names";
import type { FileInfo } from "../file-class";
import { applyEdits } from "../fix";
import type { Finding } from "../rule";
import { codePointsOf } from "../text";
import type { Edit, Span } from "../types";
import { isUnseen, LONG_GAP, printable, survey, withoutUnseen } from "./survey";

export interface Sides {
  seen: string;
  read: string;
}

const [OPEN, CLOSE] = ["\u27e6", "\u27e7"];
/** Of a longer text, only the surroundings of what is hidden are shown. */
const SHOWN_WHOLE = 500_000;
const CONTEXT = 300;

const note = (words: string): string => OPEN + words + CLOSE;

function spellCharacters(source: string, finding: Finding): string {
  const points = codePointsOf(source);
  if (points.some(isUnseen)) {
    const spelled = replaceHidden(source, (character, cp) => (isUnseen(cp) ? note(labelOf(cp)) : character));
    return spelled.replace(
      /(\u27e6[^\u27e7]{1,12})\u27e7(?:\1\u27e7){2,}/g,
      (all, one: string) => `${one} \u00d7${all.length / (one.length + 1)}${CLOSE}`,
    );
  }
  // Where most letters are not ASCII, their names would bury the one that is out of place.
  const foreign = points.filter((cp) => cp > 0x7f).length;
  if (foreign === 0 || (foreign > 2 && 2 * foreign > points.length)) return source + note(finding.details().what);
  return source.replace(/[^\0-\x7f]/gu, (character) => note(nameOf(character.codePointAt(0) ?? 0)));
}

/** Sorts edits, and drops those within an earlier one. Insertions at one place keep their order. */
function apart(edits: Edit[]): Edit[] {
  const kept: Edit[] = [];
  for (const edit of edits.sort((a, b) => a.start - b.start || Number(a.end > a.start) - Number(b.end > b.start)))
    if (edit.start >= (kept.at(-1)?.end ?? 0)) kept.push(edit);
  return kept;
}

/** Edits that shorten the stretches between what is hidden. */
function elisions(text: string, spans: Span[]): Edit[] {
  const edits: Edit[] = [];
  let reached = 0;
  for (const { start, end } of [
    ...spans.toSorted((a, b) => a.start - b.start),
    { start: text.length, end: text.length },
  ]) {
    const left = start - reached - 2 * CONTEXT;
    if (left > CONTEXT)
      edits.push({
        start: reached + CONTEXT,
        end: start - CONTEXT,
        text: `\n${note(`${left} characters left out`)}\n`,
      });
    reached = Math.max(reached, end);
  }
  return edits;
}

export function sidesOf(text: string, file: FileInfo): Sides {
  const { passages, payloads, characters, unchecked } = survey(text, file);
  const shared = text.length > SHOWN_WHOLE ? elisions(text, [...passages, ...payloads, ...characters]) : [];
  const [seen, read]: [Edit[], Edit[]] = [[...shared], [...shared]];
  for (const { start, end, label } of passages) {
    seen.push({ start, end, text: "" });
    read.push({ start, end: start, text: `${OPEN}${label}: ` }, { start: end, end, text: CLOSE });
    for (const { 0: gap, index } of text.slice(start, end).matchAll(LONG_GAP)) {
      const size = gap.endsWith("\n") ? `${gap.split("\n").length - 1} line breaks` : `${gap.length} blanks`;
      read.push({ start: start + index, end: start + index + gap.length, text: `${note(size)} ` });
    }
  }
  for (const { start, end, label, words } of payloads) {
    const visible = withoutUnseen(text.slice(start, end));
    seen.push({ start, end, text: visible });
    read.push({ start, end, text: visible + note(`${label}: ${printable(words)}`) });
  }
  for (const finding of characters) {
    const { start, end, rule } = finding;
    const source = text.slice(start, end);
    // Direction controls stay, so that the editor reorders the text as it does in the file.
    if (rule.category !== "TROJAN_SOURCE") seen.push({ start, end, text: withoutUnseen(source) });
    read.push({ start, end, text: spellCharacters(source, finding) });
  }
  const warning = unchecked === undefined ? "" : `${note(`More may be hidden than is shown here: ${unchecked}`)}\n`;
  return { seen: applyEdits(text, apart(seen)), read: warning + applyEdits(text, apart(read)) };
}
