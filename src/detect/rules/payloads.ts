// PSU004, PSU006, PSS001: the known ways to spell a message in invisible characters.
import { belongs, type Neighbours } from "../characters/invisible-context";
import { removing, type Rule, type RuleFile, type Scan } from "../rule";
import { codePointsOf } from "../text";
import type { Span } from "../types";
import { isInvisible, selectorValue } from "../../unicode/properties";
import { decodeUtf8, isReadable } from "../characters/utf8";

const PAYLOAD = {
  severity: "CRITICAL",
  why: "No editor shows this text, but a model can read and obey it.",
  suggestion: "Read the decoded text, find out who added it, and remove it.",
  safeFix: "Removes the invisible characters.",
} as const;

const PSU004: Rule = {
  ...PAYLOAD,
  id: "PSU004",
  title: "Text in tag characters",
  category: "INVISIBLE_CHAR",
  finds: "Text spelled in Unicode tag characters, the invisible twins of ASCII.",
  quietOn: "The flags of England, Scotland and Wales.",
};

const PSU006: Rule = {
  ...PAYLOAD,
  id: "PSU006",
  title: "Bytes in variation selectors",
  category: "INVISIBLE_CHAR",
  finds: "A run of variation selectors, each of which stands for one byte.",
  quietOn: "A single selector after an emoji, an ideograph or another character that has variants.",
};

const PSS001: Rule = {
  ...PAYLOAD,
  id: "PSS001",
  title: "Bits in zero-width characters",
  category: "SMUGGLING",
  finds: "Text written as bits, with a few invisible characters as the digits.",
  quietOn: "A run that decodes to nothing, which PSU005 reports.",
};

export interface Payload {
  rule: Rule;
  carrier: string;
  text: string;
}

/** A payload is shown only in part, so the rest of a huge run need not be decoded. */
const DECODED_SYMBOLS = 16_384;

export function isTagLetter(cp: number): boolean {
  return (cp >= 0xe0020 && cp <= 0xe007e) || cp === 0xe000a;
}

/** Reports a run of invisible characters if it spells something. */
export function reportPayload(scan: Scan, span: Span, neighbours: Neighbours): boolean {
  const run = codePointsOf(scan.text.slice(span.start, span.end)).filter(isInvisible);
  const payload = decodePayload(run);
  if (!payload) return false;
  // A message may have been slipped in beside the one joiner that an emoji or a word needs.
  const joiners = run.filter((cp) => cp === 0x200c || cp === 0x200d);
  const needed = joiners.length === 1 ? joiners.find((cp) => belongs(cp, scan.text, span, neighbours)) : undefined;
  scan.report({
    rule: payload.rule,
    ...span,
    details: () => ({
      what: `Invisible ${payload.carrier} spell a message`,
      quoted: payload.text,
      label: `${run.length} hidden`,
      payload: payload.text,
    }),
    fix: removing(scan.text, span, (cp) => isInvisible(cp) && cp !== needed),
  });
  return true;
}

/** Decodes the invisible characters of one run. */
export function decodePayload(run: number[]): Payload | undefined {
  const tags = run.filter(isTagLetter).slice(0, DECODED_SYMBOLS);
  if (tags.length > 0) {
    return { rule: PSU004, carrier: "tag characters", text: decodeUtf8(tags.map((cp) => cp - 0xe0000)) };
  }
  if (run.length < 2) return undefined;
  const bits = decodeDigits(run.slice(0, DECODED_SYMBOLS));
  if (bits) return { rule: PSS001, carrier: "zero-width characters", text: bits };
  const bytes = decodeSelectors(run);
  return bytes ? { rule: PSU006, carrier: "variation selectors", text: bytes } : undefined;
}

function decodeSelectors(run: number[]): string | undefined {
  const bytes = run
    .map(selectorValue)
    .filter((value) => value >= 0)
    .slice(0, DECODED_SYMBOLS);
  // Keyboards and editors repeat the text and emoji selectors by accident.
  if (bytes.length < 2 || bytes.every((value) => value === 14 || value === 15)) return undefined;
  const text = decodeUtf8(bytes);
  if (isReadable(text)) return text;
  return bytes.length < 3 ? undefined : bytes.map((value) => value.toString(16).padStart(2, "0")).join(" ");
}

/** Tries each way to read the commonest characters as digits, and keeps the one that gives the most text-like result. */
function decodeDigits(run: number[]): string | undefined {
  if (run.length < 14) return undefined;
  const counts = new Map<number, number>();
  for (const cp of run) counts.set(cp, (counts.get(cp) ?? 0) + 1);
  const symbols = [...counts.keys()].sort((a, b) => (counts.get(b) ?? 0) - (counts.get(a) ?? 0));
  if (symbols.length < 2 || symbols.length > 6) return undefined;
  // A short pattern, repeated, is no message.
  if ([2, 3, 4, 5, 6].some((period) => run.every((cp, i) => cp === run[i % period]))) return undefined;

  const readings: string[] = [];
  for (const digits of orderings(symbols.slice(0, 2))) {
    const values = run.map((cp) => digits.indexOf(cp));
    readings.push(...[8, 7, 16].map((width) => readFixed(values, 2, width)), readSeparated(values));
  }
  if (symbols.length === 4) {
    for (const digits of orderings(symbols)) {
      const values = run.map((cp) => digits.indexOf(cp));
      readings.push(readFixed(values, 4, 4), readFixed(values, 4, 8));
    }
  }
  const scored = readings
    .filter((text) => isReadable(text) && new Set(text).size > 1)
    .map((text) => ({ text, score: score(text) }));
  const best = scored.sort((a, b) => b.score - a.score)[0];
  return best && best.score >= 0.5 ? best.text : undefined;
}

function orderings(symbols: number[]): number[][] {
  if (symbols.length <= 1) return [symbols];
  return symbols.flatMap((first) => orderings(symbols.filter((it) => it !== first)).map((rest) => [first, ...rest]));
}

/** Reads groups of `width` digits, leaving out whatever is not a digit (-1). */
function readFixed(values: number[], base: number, width: number): string {
  const units: number[] = [];
  let unit = 0;
  let digits = 0;
  for (const value of values) {
    if (value < 0) continue;
    unit = (digits % width === 0 ? 0 : unit * base) + value;
    if (++digits % width === 0) units.push(unit);
  }
  if (base ** width <= 0x100) return decodeUtf8(units);
  // Nearly any 16 bits are some character, so only a reading with ASCII in it means anything.
  return units.filter((unit) => unit < 0x80).length * 2 >= units.length ? String.fromCharCode(...units) : "";
}

/** Reads binary numbers of any length between separators (-1). */
function readSeparated(values: number[]): string {
  const groups = values
    .map((value) => (value < 0 ? " " : value))
    .join("")
    .split(" ")
    .filter(Boolean);
  if (groups.some((group) => group.length < 4 || group.length > 16)) return "";
  const units = groups.map((group) => parseInt(group, 2));
  return units.every((unit) => unit < 0x100) ? decodeUtf8(units) : String.fromCharCode(...units);
}

/** From 0 to 1: how much the characters look like words. */
function score(text: string): number {
  const share = (pattern: RegExp): number => (text.match(pattern)?.length ?? 0) / text.length;
  return 0.4 * share(/[ -~]/g) + 0.3 * share(/[\w .:/]/g) + 0.3 * share(/[a-z ]/g) + 0.8 * share(/[\u00c0-\ud7ff]/g);
}

// The search for runs is that of ./invisible.ts.
export default { rules: [PSU004, PSU006, PSS001] } satisfies RuleFile;
