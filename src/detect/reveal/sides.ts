// A text as a person sees it, and as an agent reads it.
import { labelOf, nameOf, replaceHidden } from "../../unicode/character-names";
import type { FileInfo } from "../file-class";
import { applyEdits } from "../fix";
import type { Finding } from "../rule";
import { codePointsOf, locate } from "../text";
import type { Edit, Location, Span } from "../types";
import { isUnseen, LONG_GAP, printable, survey, withoutUnseen, type Hidden } from "./survey";

export interface Sides {
  seen: string;
  read: string;
  /** Where `read` spells something out, in order. */
  places: Place[];
  /** Why more may be hidden. */
  unchecked?: string;
}

export interface Place {
  start: Location;
  end: Location;
  /** 0 if it is no finding, and else from 1 for LOW to 4 for CRITICAL. */
  weight: number;
}

/** An edit that spells out a part of something hidden. */
interface Spelling extends Edit {
  of?: Hidden;
}

const [OPEN, CLOSE] = ["\u27e6", "\u27e7"];
/** Of a longer text, only the surroundings of what is hidden are shown. */
const SHOWN_WHOLE = 500_000;
const CONTEXT = 300;

const note = (words: string): string => OPEN + words + CLOSE;

export function spellCharacters(source: string, finding: Finding): string {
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
function apart<T extends Edit>(edits: T[]): T[] {
  const kept: T[] = [];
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

/** Where each hidden thing stands once the edits are made. One that lies within another is part of it. */
function placesIn(read: string, edits: Spelling[], offset: number): Place[] {
  const places = new Map<Hidden, Span & { weight: number }>();
  for (const { start, end, text, of } of edits) {
    const from = start + offset;
    offset += text.length - (end - start);
    if (of) places.set(of, { start: places.get(of)?.start ?? from, end: from + text.length, weight: of.weight });
  }
  const kept: (Span & { weight: number })[] = [];
  for (const place of places.values()) {
    const last = kept.at(-1);
    if (last && place.start < last.end) last.weight = Math.max(last.weight, place.weight);
    else kept.push(place);
  }
  const at = locate(
    read,
    kept.flatMap(({ start, end }) => [start, end]),
  );
  return kept.map(({ start, end, weight }) => ({ start: at(start), end: at(end), weight }));
}

export function sidesOf(text: string, file: FileInfo): Sides {
  const { passages, payloads, characters, unchecked } = survey(text, file);
  const shared = text.length > SHOWN_WHOLE ? elisions(text, [...passages, ...payloads, ...characters]) : [];
  const [seen, read]: [Edit[], Spelling[]] = [[...shared], [...shared]];
  for (const of of passages) {
    for (const { start, end } of of.pieces) {
      seen.push({ start, end, text: "" });
      read.push({ start, end: start, text: `${OPEN}${of.label}: `, of }, { start: end, end, text: CLOSE, of });
      for (const { 0: gap, index } of text.slice(start, end).matchAll(LONG_GAP)) {
        const size = gap.endsWith("\n") ? `${gap.split("\n").length - 1} line breaks` : `${gap.length} blanks`;
        read.push({ start: start + index, end: start + index + gap.length, text: `${note(size)} ` });
      }
    }
  }
  for (const of of payloads) {
    const { start, end, label, words } = of;
    const visible = withoutUnseen(text.slice(start, end));
    seen.push({ start, end, text: visible });
    read.push({ start, end, text: visible + note(`${label}: ${printable(words)}`), of });
  }
  for (const of of characters) {
    const { start, end, words } = of;
    const finding = of.findings[0] as Finding;
    // Direction controls stay, so that the editor reorders the text as it does in the file.
    if (finding.rule.category !== "TROJAN_SOURCE") seen.push({ start, end, text: withoutUnseen(words) });
    read.push({ start, end, text: spellCharacters(words, finding), of });
  }
  const warning = unchecked === undefined ? "" : `${note(`More may be hidden than is shown here: ${unchecked}`)}\n`;
  const spellings = apart(read);
  const spelled = warning + applyEdits(text, spellings);
  return {
    seen: applyEdits(text, apart(seen)),
    read: spelled,
    places: placesIn(spelled, spellings, warning.length),
    unchecked,
  };
}
