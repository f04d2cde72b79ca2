// PSS002: finds the Base64 that holds text. Hashes, keys and images are ruled out without being decoded.
import { membersOf, forEachLongRun } from "../text";
import type { Span } from "../types";
import { decodeUtf8 } from "../characters/utf8";

export interface EncodedText extends Span {
  content: string;
}

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
/** Both the standard and the URL-safe alphabet. */
const VALUES = Uint8Array.from({ length: 0x80 }, (_, unit) =>
  ALPHABET.indexOf(String.fromCharCode(unit).replace("-", "+").replace("_", "/")),
);
const DIGITS = membersOf(`${ALPHABET}-_`);
/** The shortest instruction has about 21 bytes. */
const SHORTEST_RUN = 28;
/** This many digits of noise decode to printable ASCII about once in three million tries. */
const PROBE = 20;
const NEXT_LINE = /(?:\r\n?|\n)[ \t>#*]{0,40}([\w+/-]+)(?==|[ \t]*(?:[\r\n"'`]|-->|$))/y;
const SOURCE_MAP = /^\{\s*"(?:version"\s*:\s*3|mappings"|file"|names"|sources")[^]*"mappings"\s*:|^\{"mappings":/;

export function findEncodedText(text: string): EncodedText[] {
  const found: EncodedText[] = [];
  forEachLongRun(text, DIGITS, SHORTEST_RUN, (start, lineEnd) => {
    let end = lineEnd;
    let digits = text.slice(start, end);
    // Encoders wrap lines at a multiple of four digits.
    for (let line = digits; line.length % 4 === 0 && line.length >= SHORTEST_RUN; end = NEXT_LINE.lastIndex) {
      NEXT_LINE.lastIndex = end;
      line = NEXT_LINE.exec(text)?.[1] ?? "";
      if (line === "") break;
      digits += line;
    }
    // A path or a prefix may share the run, so the text can start at any digit.
    for (let offset = 0; offset < 4; offset++) {
      if (!holdsText(digits, offset)) continue;
      const content = decode(digits, offset);
      if (!SOURCE_MAP.test(content))
        found.push({ start, end: end + (text.startsWith("==", end) ? 2 : Number(text[end] === "=")), content });
    }
    return end;
  });
  return found;
}

function tripleAt(digits: string, index: number): number {
  let triple = 0;
  for (let i = index; i < index + 4; i++)
    triple = (triple << 6) | (i < digits.length ? (VALUES[digits.charCodeAt(i)] ?? 0) : 0);
  return triple;
}

function isPrintable(byte: number): boolean {
  return (byte >= 0x20 && byte < 0x7f) || byte === 0x0a || byte === 0x0d || byte === 0x09;
}

function holdsText(digits: string, offset: number): boolean {
  for (let start = offset; start + PROBE <= digits.length;) {
    let probe = start + PROBE - 4;
    for (let triple; probe >= start; probe -= 4) {
      triple = tripleAt(digits, probe);
      if (!isPrintable(triple >> 16) || !isPrintable((triple >> 8) & 0xff) || !isPrintable(triple & 0xff)) break;
    }
    if (probe < start) return true;
    start = probe + 4;
  }
  return false;
}

function decode(digits: string, offset: number): string {
  const bytes = new Uint8Array(Math.floor(((digits.length - offset) * 3) / 4));
  for (let i = offset, at = 0; at < bytes.length; i += 4, at += 3) {
    const triple = tripleAt(digits, i);
    bytes[at] = triple >> 16;
    bytes[at + 1] = triple >> 8;
    bytes[at + 2] = triple;
  }
  return decodeUtf8(bytes);
}
