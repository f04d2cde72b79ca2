// How each kind of string spells a character in ASCII.
import type { Escapes } from "./types";

const hex = (value: number, digits = 1): string => value.toString(16).toUpperCase().padStart(digits, "0");
const units = (cp: number): number[] =>
  String.fromCodePoint(cp)
    .split("")
    .map((unit) => unit.charCodeAt(0));
const bytes = (cp: number, spell: (byte: number) => string): string =>
  Array.from(new TextEncoder().encode(String.fromCodePoint(cp)), spell).join("");
const long = (cp: number): string => (cp > 0xffff ? `\\U${hex(cp, 8)}` : `\\u${hex(cp, 4)}`);
const octal = (cp: number): string => bytes(cp, (byte) => `\\${byte.toString(8).padStart(3, "0")}`);

const OTHER_ENCODING = /^#.*coding[:=][ \t]*(?![ \t]|utf-?8)/im;

const SPELLINGS: Record<Escapes, (cp: number, text: string) => string | undefined> = {
  utf16: (cp) => units(cp).map(long).join(""),
  // Python may be told to read its source in another encoding.
  long: (cp, text) => (OTHER_ENCODING.test(text.slice(0, 200)) ? undefined : long(cp)),
  // C has no universal names for control characters.
  c: (cp) => (cp < 0x80 ? octal(cp) : cp < 0xa0 ? undefined : long(cp)),
  braces: (cp) => `\\u{${hex(cp)}}`,
  decimal: (cp) => bytes(cp, (byte) => `\\${String(byte).padStart(3, "0")}`),
  hex: (cp) => bytes(cp, (byte) => `\\x${hex(byte, 2)}`),
  octal,
  // Without this pragma, Perl reads its source as bytes.
  perl: (cp, text) => (cp < 0x80 || /^use utf8\b/m.test(text.slice(0, 4096)) ? `\\x{${hex(cp)}}` : undefined),
  // The space ends the escape, and is no part of the value.
  css: (cp) => (cp === 0 ? undefined : `\\${hex(cp)} `),
  // XML forbids references to control characters, and HTML reads some as Windows-1252.
  entity: (cp) => (cp < 0xa0 ? undefined : `&#x${hex(cp)};`),
};

/** @param text The file that it is for. */
export function spell(cp: number, escapes: Escapes, text: string): string | undefined {
  return SPELLINGS[escapes](cp, text);
}
