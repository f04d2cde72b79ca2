// Finds the strings of JSON: one value, several, JSON lines, or JSON that was cut off or stands behind other output.
import type { Span } from "../types";
import { removal, type Removal } from "./cuts";

export interface JsonString {
  /** Just past its opening quote. */
  start: number;
  value: string;
  /** It was cut off before its closing quote. */
  isOpen: boolean;
  /** The key of the member that it is the value of, or that its array is. Nothing for a key itself. */
  key: string | undefined;
}

/** All between two strings. It is loose, since a fault in the syntax changes nothing about where the strings are. */
const BETWEEN_STRINGS = /[\s{}[\],:\d.eE+-]*/y;
const LITERAL = /true|false|null/y;
const STRING_STOP = /["\\\n]/g;
const KEY_END = /[ \t]{0,8}:/y;
/** An object with its first key, or at the start of a line a member or a list of strings. */
const OPENING = /^\[\s{0,80}"(?=[^\n]{0,2000}\\n)|\{\s{0,80}"[^"\n]{0,200}" ?:|^[ \t]{0,80}"[^"\n]{0,200}" ?:/gm;
const ESCAPE = /\\(?:u[\da-fA-F]{4}|[^])/g;
const ESCAPED: Record<string, string | undefined> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

function skip(pattern: RegExp, text: string, index: number): number {
  pattern.lastIndex = index;
  return pattern.test(text) ? pattern.lastIndex : index;
}

/** Where the closing quote is, or else the end of the line. @param index Just past the opening quote. */
export function endOfString(text: string, index: number): number {
  for (STRING_STOP.lastIndex = index; STRING_STOP.test(text); STRING_STOP.lastIndex++)
    if (text[STRING_STOP.lastIndex - 1] !== "\\") return STRING_STOP.lastIndex - 1;
  return text.length;
}

/** Reads for as long as the text is JSON, and returns where that ends. */
function readJson(text: string, index: number, visit?: (start: number, end: number) => void): number {
  for (;;) {
    const between = text.slice(index, skip(BETWEEN_STRINGS, text, index));
    // Markdown's link definitions are made of the same characters.
    if (between.includes("]:")) return index;
    index += between.length;
    if (text[index] === '"') {
      const end = endOfString(text, index + 1);
      visit?.(index + 1, end);
      if (text[end] !== '"') return end;
      index = end + 1;
    } else if (index === (index = skip(LITERAL, text, index))) return index;
  }
}

export function isJson(text: string): boolean {
  const trimmed = text.trim();
  // A quote that is never closed opens a sentence, unless an array or object was cut off in it.
  const opens = /^[[{]/.test(trimmed) || (trimmed.startsWith('"') && trimmed.endsWith('"'));
  return opens && readJson(trimmed, 0) === trimmed.length;
}

/** The stretches of JSON among other output, such as the headers that `curl -i` prints. */
export function jsonStretches(text: string): Span[] {
  const stretches: Span[] = [];
  OPENING.lastIndex = 0;
  for (let match; (match = OPENING.exec(text));) {
    const end = Math.max(readJson(text, match.index), OPENING.lastIndex);
    stretches.push({ start: match.index, end });
    OPENING.lastIndex = end;
  }
  return stretches;
}

function unescaped(raw: string): string {
  if (!raw.includes("\\")) return raw;
  try {
    return JSON.parse(`"${raw}"`) as string;
  } catch {
    return raw.replace(ESCAPE, (escape) =>
      escape.length > 2
        ? String.fromCharCode(parseInt(escape.slice(2), 16))
        : (ESCAPED[escape.charAt(1)] ?? escape.charAt(1)),
    );
  }
}

export function forEachString(text: string, from: number, visit: (string: JsonString) => void): void {
  let key = "";
  readJson(text, from, (start, end) => {
    const value = unescaped(text.slice(start, end));
    const isKey = skip(KEY_END, text, end + 1) > end + 1;
    if (isKey) key = value;
    visit({ start, value, isOpen: text[end] !== '"', key: isKey ? undefined : key });
  });
}

/** Takes cuts in a string's value, in order and apart, to its spelling in the text. */
export function inSpelling(text: string, { start }: JsonString, removals: readonly Removal[]): Removal[] {
  let [index, read] = [start, 0];
  const spelledAt = (offset: number): number => {
    for (; read < offset; read++)
      index += text[index] !== "\\" ? 1 : /^u[\da-f]{4}/i.test(text.slice(index + 1, index + 6)) ? 6 : 2;
    // The text may end within an escape.
    return Math.min(index, text.length);
  };
  return removals.map((it) => removal(spelledAt(it.start), spelledAt(it.end), it.text, it.ruleId));
}
