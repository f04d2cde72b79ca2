// Bytes that are not valid UTF-8: a legacy code page, damaged UTF-8 or binary data.
// Legacy text forms valid sequences by chance, which must raise no alarm. And yet a stray byte must not hide real ones.
import { isInvisible } from "../unicode/properties";
import { isOddControl } from "./utf16";

const SEQUENCE = String.raw`[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}`;
/** A valid sequence, or one byte that starts none. */
const HIGH_BYTES = new RegExp(String.raw`(${SEQUENCE})|[\x80-\xff]`, "g");
/** Binary data hardly ever has this many characters of text in a row. */
const SHORTEST_STRING = 24;

function unknown(length: number): string {
  return "\ufffd".repeat(length);
}

function fromUtf8(bytes: string): string {
  return Buffer.from(bytes, "latin1").toString("utf8");
}

/** Keeps ASCII and whatever is credibly UTF-8. Each other byte becomes one U+FFFD. */
export function decodeBroken(buffer: Buffer): { text: string; binary: boolean } {
  const bytes = buffer.toString("latin1");
  let valid = 0;
  let invalid = 0;
  for (const { 1: sequence } of bytes.slice(0, 1 << 16).matchAll(HIGH_BYTES)) {
    if (sequence) valid++;
    else invalid++;
  }
  const head = buffer.subarray(0, 1 << 16);
  const controls = head.reduce((count, byte) => count + Number(byte < 0x80 && isOddControl(byte)), 0);
  if (controls > head.length * 0.03 && invalid > head.length * 0.05 && head.length >= 64)
    return { text: stringsIn(buffer), binary: true };
  if (valid >= invalid * 4) return { text: buffer.toString("utf8"), binary: false };

  const text = bytes.replace(/[^\r\n]+/g, (line) =>
    line.replace(HIGH_BYTES, (match: string, sequence: string | undefined, at: number) => {
      if (!sequence) return unknown(1);
      const character = fromUtf8(sequence);
      // Chance does not make a long invisible sequence, and rarely a short one in the middle of an ASCII word.
      const hidden = sequence.length > 2 && isInvisible(character.codePointAt(0) ?? 0);
      const inWord = /^[a-z]$/i.test(line.charAt(at - 1)) && /^[a-z]$/i.test(line.charAt(at + match.length));
      return hidden || inWord ? character : unknown(match.length);
    }),
  );
  return { text, binary: false };
}

/** The stretches of text in binary data, with U+FFFD for the rest and the line breaks kept. */
export function stringsIn(buffer: Buffer): string {
  // eslint-disable-next-line no-control-regex -- control characters end a stretch
  const stretches = /[^\x00-\x07\x0b\x0e-\x1a\x1c-\x1f\x7f-\x9f\ufffd]{4,}/g;
  const text = buffer.toString("utf8");
  const masked = (start: number, end?: number): string => text.slice(start, end).replace(/[^\r\n]/g, "\ufffd");
  let kept = "";
  for (const { 0: stretch, index } of text.matchAll(stretches)) {
    if (stretch.length >= SHORTEST_STRING || /(?:\udb40.){2}/.test(stretch))
      kept += masked(kept.length, index) + stretch;
  }
  return kept + masked(kept.length);
}

/** How many characters of the bytes, read as UTF-8, are no part of any text. It counts no further than the limit. */
export function junkIn(bytes: Buffer, limit: number): number {
  // eslint-disable-next-line no-control-regex -- control characters are what it counts
  const junk = /[\x00-\x07\x0b\x0e-\x1a\x1c-\x1f\x7f\ufffd]/g;
  // The start of a binary file has enough, and decoding it is slow. A cut may add one.
  if (bytes.length > 1 << 16 && junkIn(bytes.subarray(0, 1 << 16), limit + 1) > limit) return limit;
  const text = bytes.toString();
  let count = 0;
  while (count < limit && junk.test(text)) count++;
  return count;
}
