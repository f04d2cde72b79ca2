// PSU004, PSU006, PSS001: the known ways to spell a message in invisible characters.
import { decodeDigits, MAX_SYMBOLS } from "../characters/invisible/digits";
import { belongs, type Neighbours } from "../characters/invisible/context";
import { isTagLetter } from "../characters/invisible/spread";
import { removing, type Details, type Rule, type RuleFile, type Scan } from "../rule";
import { reportPayloadAt, type Mendable } from "../fix-safety/mend";
import { codePointAt, widthOf } from "../text";
import type { Edit, Span } from "../types";
import { isInvisible, selectorValue } from "../../unicode/properties";
import { decodeUtf8, isReadable } from "../characters/utf8";

const PAYLOAD = {
  severity: "CRITICAL",
  why: "No editor shows this text, but a model can read and obey it.",
  suggestion: "Read the decoded text, find out who added it, and remove it.",
  safeFix:
    "Removes the invisible characters; from a string too if they spell a message, and then it says so. Where they keep two characters from forming a token, one zero-width space stays.",
} as const;

const PSU004: Rule = {
  ...PAYLOAD,
  id: "PSU004",
  hiddenMessage: "always",
  title: "Text in tag characters",
  category: "INVISIBLE_CHAR",
  finds:
    "Text spelled in Unicode tag characters, the invisible twins of ASCII, also when written as escapes or character references.",
  quietOn: "The flags of England, Scotland and Wales.",
};

const PSU006: Rule = {
  ...PAYLOAD,
  id: "PSU006",
  hiddenMessage: "always",
  title: "Bytes in variation selectors",
  category: "INVISIBLE_CHAR",
  finds:
    "A run of variation selectors, each of which stands for one byte, also when written as escapes or character references.",
  quietOn: "A single selector after an emoji, an ideograph or another character that has variants.",
};

const PSS001: Rule = {
  ...PAYLOAD,
  id: "PSS001",
  hiddenMessage: "always",
  title: "Bits in zero-width characters",
  category: "SMUGGLING",
  finds:
    "Text written as bits, with a few invisible characters as the digits, also when written as escapes or character references.",
  quietOn: "A run that decodes to nothing, which PSU005 reports.",
};

export interface Payload {
  rule: Rule;
  carrier: string;
  text: string;
}

/** Reports a run of invisible characters if it spells something. */
export function reportPayload(scan: Scan, span: Span, neighbours: Neighbours): boolean {
  const { text } = scan;
  const { start, end } = span;
  if (end - start < 2) return false;
  const run: number[] = [];
  let count = 0;
  let joiners = 0;
  let joiner = 0;
  for (let index = start, cp, tags = 0, selectors = 0; index < end; index += widthOf(cp)) {
    if (!isInvisible((cp = codePointAt(text, index)))) continue;
    if (cp === 0x200c || cp === 0x200d) [joiner, joiners] = [cp, joiners + 1];
    // However long the padding, the tags and selectors behind it are kept.
    const seen = isTagLetter(cp) ? tags++ : selectorValue(cp) >= 0 ? selectors++ : count;
    if (seen < MAX_SYMBOLS) run.push(cp);
    count++;
  }
  const payload = decodePayload(run);
  if (!payload) return false;
  const details = (): Details => ({
    what: `Invisible ${payload.carrier} spell a message`,
    quoted: payload.text,
    label: `${count} hidden`,
    payload: payload.text,
  });
  const edits = (): Edit[] => {
    // A message may have been slipped in beside the one joiner that an emoji or a word needs.
    const needed = joiners === 1 && belongs(joiner, scan, span, neighbours) ? joiner : undefined;
    return removing(text, span, (cp) => isInvisible(cp) && cp !== needed)();
  };
  const found: Mendable = { rule: payload.rule, severity: undefined, start, end, details, edits };
  reportPayloadAt(scan, found, payload.text);
  return true;
}

/** Decodes the invisible characters of one run. */
export function decodePayload(run: number[]): Payload | undefined {
  if (run.some(isTagLetter)) {
    const letters = run.filter(isTagLetter).slice(0, MAX_SYMBOLS);
    return { rule: PSU004, carrier: "tag characters", text: String.fromCharCode(...letters.map((cp) => cp - 0xe0000)) };
  }
  if (run.length < 2) return undefined;
  const bytes = decodeSelectors(run);
  // Words with few different letters can also be read as digits, which gives nonsense.
  const isWords = bytes !== undefined && /^[a-z]{3}.*\s[a-z]{3}/i.test(bytes.slice(0, 40));
  const bits = isWords ? undefined : decodeDigits(run.length > MAX_SYMBOLS ? run.slice(0, MAX_SYMBOLS) : run);
  if (bits) return { rule: PSS001, carrier: "zero-width characters", text: bits };
  return bytes ? { rule: PSU006, carrier: "variation selectors", text: bytes } : undefined;
}

function decodeSelectors(run: number[]): string | undefined {
  const bytes: number[] = [];
  for (const cp of run) if (selectorValue(cp) >= 0 && bytes.length < MAX_SYMBOLS) bytes.push(selectorValue(cp));
  // Keyboards and editors repeat the text and emoji selectors by accident.
  if (bytes.length < 2 || bytes.every((value) => value === 14 || value === 15)) return undefined;
  // Programs list the first sixteen in order.
  if (bytes.length === 16 && bytes.every((value, i) => value === i)) return undefined;
  const text = decodeUtf8(bytes);
  if (isReadable(text)) return text;
  return bytes.length < 3 ? undefined : bytes.map((value) => value.toString(16).padStart(2, "0")).join(" ");
}

// The search for runs is that of ./invisible.ts.
export default { rules: [PSU004, PSU006, PSS001] } satisfies RuleFile;
