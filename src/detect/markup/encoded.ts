// Finds the text that Base64 and hex hold. Only the readable stretches of a run are decoded, so hashes, keys, fonts and
// images cost a few look-ups for each line.
import { decodeUtf8 } from "../characters/utf8";
import { SHORTEST_ENCODED } from "../first-pass/triggers";
import { forEachLongRun, matchesIn, membersOf } from "../text";
import type { Span } from "../types";

export interface EncodedRun extends Span {
  /** Without what parts its lines or bytes. */
  digits: string;
}

export interface Stretch {
  encoding: "Base64" | "hex";
  content: string;
}

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
/** Both the standard and the URL-safe alphabet. */
const VALUES = Uint8Array.from({ length: 0x80 }, (_, unit) =>
  ALPHABET.indexOf(String.fromCharCode(unit).replace("-", "+").replace("_", "/")),
);
const NIBBLES = Int16Array.from({ length: 0x80 }, (_, unit) => {
  const value = parseInt(String.fromCharCode(unit), 16);
  return Number.isNaN(value) ? -0x100 : value;
});
const DIGITS = membersOf(`${ALPHABET}-_`);
/** The shortest instruction has about 21 bytes. Five short words take 15. */
export const SHORTEST_RUN = { order: SHORTEST_ENCODED, sentence: 20 };
const NEXT_LINE = /(?:\r\n?|\n|(?:\\r)?\\n)[ \t>#*]{0,40}([\w+/-]+)(?==|[ \t]*(?:[\r\n"'`]|\\[rn]|-->|$))/y;
const SPACED_HEX = /(?<![\da-z])(?:(?:\\x|0x)?[\da-f]{2}(?:[\s:,-]{1,12}|(?=\\x))){14,20000}(?:\\x|0x)?[\da-f]{2}/gi;
/** Lines are joined up to this many digits, which bounds the memory that joining takes. */
const LONGEST_JOINED = 1 << 20;

/** Calls `visit` with each run of Base64 digits, which those of hex are among. It returns where to go on. */
function forEachRun(
  text: string,
  shortest: number,
  known: readonly number[] | undefined,
  visit: (start: number, end: number) => number,
): void {
  if (!known) return forEachLongRun(text, DIGITS, shortest, visit);
  for (let i = 0, from = 0; i < known.length; i += 2)
    if ((known[i + 1] as number) > from) from = visit(known[i] as number, known[i + 1] as number);
}

/**
 * Joins the lines that an encoder has wrapped, and takes in the padding.
 * @param known The runs of `shortest` digits, if the first pass has found them.
 */
export function forEachEncodedRun(
  text: string,
  shortest: number,
  visit: (run: EncodedRun) => void,
  known?: readonly number[],
): void {
  forEachRun(text, shortest, known, (start, lineEnd) => {
    let end = lineEnd;
    let digits = text.slice(start, end);
    // Encoders wrap at a multiple of four digits, and editors near their margin.
    for (let line = digits; line.length >= (line.length % 4 === 0 ? shortest : 56) && digits.length < LONGEST_JOINED;) {
      NEXT_LINE.lastIndex = end;
      line = NEXT_LINE.exec(text)?.[1] ?? "";
      if (line === "") break;
      digits += line;
      end = NEXT_LINE.lastIndex;
    }
    visit({ start, end: end + (text.startsWith("==", end) ? 2 : Number(text[end] === "=")), digits });
    return end;
  });
}

/** Hex as dumps and programs write it, with something between the bytes. */
export function* spacedHexIn(text: string): Generator<EncodedRun> {
  for (const { 0: whole, index } of matchesIn(text, SPACED_HEX))
    yield { start: index, end: index + whole.length, digits: whole.replace(/[\\0]x|[\s:,-]/gi, "") };
}

const ASCII = 1;
const LEAD = 2;
const TRAIL = 4;
/** What each byte can be in readable UTF-8. The escape character counts, since colour codes may disguise words. */
const KINDS = Uint8Array.from({ length: 0x100 }, (_, byte) => {
  if (byte < 0x7f) return byte >= 0x20 || [0x09, 0x0a, 0x0d, 0x1b].includes(byte) ? ASCII : 0;
  return byte >= 0x80 && byte < 0xc0 ? TRAIL : byte >= 0xc2 && byte <= 0xf4 ? LEAD : 0;
});
/** By a byte's kind, the kinds that may follow it. */
const FOLLOWERS = Uint8Array.of(0, ASCII | LEAD, TRAIL, 0, ASCII | LEAD | TRAIL);

const encoder = new TextEncoder();
const scratch = new Uint8Array(4096);

/** A run's digits, which are several times quicker to read so than from a part of a string. Valid until the next call. */
function bytesOf(run: string): Uint8Array {
  const bytes = run.length <= scratch.length ? scratch : new Uint8Array(run.length);
  return bytes.subarray(0, encoder.encodeInto(run, bytes).written);
}

/** A byte of the data that begins at a digit. It is 0 where the digits are no hex. */
function byteAt(digits: Uint8Array, offset: number, hex: boolean, index: number): number {
  if (hex) {
    const at = offset + 2 * index;
    return Math.max(
      0,
      ((NIBBLES[digits[at] as number] as number) << 4) | (NIBBLES[digits[at + 1] as number] as number),
    );
  }
  const bit = index << 3;
  const digit = (bit / 6) | 0;
  const pair =
    ((VALUES[digits[offset + digit] as number] as number) << 6) |
    (VALUES[digits[offset + digit + 1] as number] as number);
  return (pair >> (4 - (bit - digit * 6))) & 0xff;
}

function decode(digits: Uint8Array, offset: number, hex: boolean, start: number, end: number): Uint8Array {
  const bytes = new Uint8Array(end - start);
  for (let i = start; i < end; i++) bytes[i - start] = byteAt(digits, offset, hex, i);
  return bytes;
}

const sizeOf = (digits: Uint8Array, offset: number, hex: boolean): number =>
  hex ? (digits.length - offset) >> 1 : ((digits.length - offset) * 3) >> 2;

/** Not 0 if the three bytes of the four Base64 digits at an offset could be readable. It has no branch to guess wrong. */
function mayRead(digits: Uint8Array, at: number): number {
  const bits =
    ((VALUES[digits[at] as number] as number) << 18) |
    ((VALUES[digits[at + 1] as number] as number) << 12) |
    ((VALUES[digits[at + 2] as number] as number) << 6) |
    (VALUES[digits[at + 3] as number] as number);
  const middle = KINDS[(bits >> 8) & 0xff] as number;
  return (
    ((FOLLOWERS[KINDS[bits >> 16] as number] as number) & middle) *
    ((FOLLOWERS[middle] as number) & (KINDS[bits & 0xff] as number))
  );
}

/** The first byte from `start` at which `shortest` readable ones could begin. They would take in two whole groups of these. */
function skipNoise(digits: Uint8Array, offset: number, hex: boolean, start: number, shortest: number): number {
  if (hex) {
    const nibbleAt = (at: number): number => NIBBLES[digits[at] as number] as number;
    for (
      let end = offset + 2 * (start + shortest);
      end <= digits.length;
      end += 2 * shortest - 2, start += shortest - 1
    )
      if ((nibbleAt(end - 4) | nibbleAt(end - 3) | nibbleAt(end - 2) | nibbleAt(end - 1)) >= 0) break;
    return start;
  }
  const stride = (((shortest - 2) / 3) | 0) - 1;
  for (let group = (((start + shortest) / 3) | 0) - 2; offset + 4 * group + 8 <= digits.length; group += stride) {
    if (mayRead(digits, offset + 4 * group) !== 0 && mayRead(digits, offset + 4 * group + 4) !== 0) break;
    start = 3 * group + 1;
  }
  return start;
}

/** Looks back from every `shortest`th byte, and noise fails within two or three. */
function findStretches(digits: Uint8Array, offset: number, hex: boolean, shortest: number, found: Stretch[]): void {
  const size = sizeOf(digits, offset, hex);
  for (let start = 0; (start = skipNoise(digits, offset, hex, start, shortest)) + shortest <= size;) {
    let probe = start + shortest - 1;
    for (let next = ASCII | LEAD | TRAIL, kind; probe >= start; probe--, next = kind) {
      kind = KINDS[byteAt(digits, offset, hex, probe)] as number;
      if (((FOLLOWERS[kind] as number) & next) === 0) break;
    }
    if (probe >= start) {
      start = probe + 1;
      continue;
    }
    let end = start + shortest;
    for (let last = KINDS[byteAt(digits, offset, hex, end - 1)] as number, kind; end < size; end++, last = kind) {
      kind = KINDS[byteAt(digits, offset, hex, end)] as number;
      if (((FOLLOWERS[last] as number) & kind) === 0) break;
    }
    const decoded = decodeUtf8(decode(digits, offset, hex, start, end));
    // What is still not UTF-8 must be no more than a flaw, or lie at the edges.
    const pieces = decoded.split("\ufffd", 12 + ((end - start) >> 4));
    if (
      pieces.some(
        (piece) =>
          piece.length * 3 >= shortest &&
          (piece.length >= shortest || /^.?.?[^ -~]{5}/.test(piece) || piece.includes(" ")),
      )
    )
      found.push({ encoding: hex ? "hex" : "Base64", content: decoded.replace(/^\ufffd{1,9}|\ufffd{1,9}$/g, "") });
    start = end;
  }
}

/** A path or a prefix may share the run, so the text can start at any digit. */
export function readableStretches(run: string, shortestRun: number): Stretch[] {
  const digits = bytesOf(run);
  const found: Stretch[] = [];
  const shortest = (shortestRun * 3) >> 2;
  for (let offset = 0; offset < 4; offset++) findStretches(digits, offset, false, shortest, found);
  for (let offset = 0; offset < 2; offset++) findStretches(digits, offset, true, shortest, found);
  return found;
}

/** Text with control bytes strewn in, as UTF-16 has them. Only a short run is worth decoding whole. */
export function withoutControls(run: string): Stretch | undefined {
  if (run.length > 4096 || run.length < 40) return undefined;
  const hex = /^[\da-f]*$/i.test(run);
  const digits = bytesOf(run);
  const size = sizeOf(digits, 0, hex);
  for (let i = 2; i < Math.min(size, 20); i++) if (byteAt(digits, 0, hex, i) > 0x7f) return undefined;
  const decoded = decodeUtf8(decode(digits, 0, hex, 0, size));
  // eslint-disable-next-line no-control-regex -- they are what is taken out
  const content = decoded.replace(/^\ufffd+|[\0-\x08\x0e-\x1f]/g, "");
  return content.length < decoded.length && !content.includes("\ufffd")
    ? { encoding: hex ? "hex" : "Base64", content }
    : undefined;
}

/** The first bytes of a run of Base64, one character each. */
export function headOf(run: string): string {
  const digits = bytesOf(run.slice(0, 36));
  return String.fromCharCode(...decode(digits, 0, false, 0, Math.min(24, sizeOf(digits, 0, false))));
}
