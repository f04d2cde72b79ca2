// Recognises UTF-16: with a byte-order mark, without one, and at the end of a UTF-8 file.
import { isUtf8 } from "node:buffer";
import { isControl, isUnused } from "../unicode/properties";

export type ByteOrder = "utf16le" | "utf16be";

/** Backspace, tab, line feed, form feed, carriage return and escape. */
const TEXT_CONTROLS = [0x08, 0x09, 0x0a, 0x0c, 0x0d, 0x1b];

export function isOddControl(unit: number): boolean {
  return isControl(unit) && !TEXT_CONTROLS.includes(unit);
}

/** As for git, only a NUL among these first bytes can make a file binary. */
export const SNIFF_BYTES = 8000;

function isControlByte(byte = 0x20): boolean {
  return byte < 0x20 && byte !== 0x09 && byte !== 0x0a && byte !== 0x0d;
}

export function bomOrder(bytes: Buffer): ByteOrder | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf16le";
  return bytes[0] === 0xfe && bytes[1] === 0xff ? "utf16be" : undefined;
}

/** The byte order in which a file claims or seems to be UTF-16. */
export function utf16OrderOf(bytes: Buffer, utf8 = isUtf8(bytes)): ByteOrder | undefined {
  const head = bytes.subarray(0, SNIFF_BYTES);
  const mayBe = head.includes(0) || isControlByte(bytes[0]) || isControlByte(bytes[1]) || !utf8;
  return bomOrder(bytes) ?? (mayBe ? guessUtf16(head) : undefined);
}

export function decodeUtf16(bytes: Buffer, order: ByteOrder): string {
  const even = bytes.subarray(0, bytes.length & ~1);
  return (
    (order === "utf16le" ? even : Buffer.from(even).swap16()).toString("utf16le") + (bytes.length % 2 ? "\ufffd" : "")
  );
}

/** Where UTF-16 begins behind UTF-8, as Windows PowerShell's `>>` leaves it. */
export function utf16Tail(bytes: Buffer): number | undefined {
  const nul = bytes.indexOf(0);
  if (nul < 3) return undefined;
  // Its first line may have other scripts before the first NUL.
  const line = bytes.lastIndexOf(0x0a, nul - 2) + 1;
  const plain =
    isUtf8(bytes.subarray(line, nul)) && !bytes.subarray(line, nul).some((it) => it < 0x20 && isOddControl(it));
  const start = plain ? nul - 1 : line;
  const head = bytes.subarray(0, start);
  const isText = (nul - start) % 2 === 1 && isUtf8(head) && /[a-z]{3}|\n$/i.test(head.toString("latin1"));
  const tail = bytes.subarray(start, Math.min(bytes.lastIndexOf(0) + 1, start + SNIFF_BYTES));
  return isText && tail.length >= 6 && (bomOrder(tail) ?? guessUtf16(tail)) === "utf16le" ? start : undefined;
}

/** The byte order in which a sample reads as text, if it does not read as 8-bit text. */
function guessUtf16(sample: Buffer): ByteOrder | undefined {
  if (sample.length < 2 || !failsAsBytes(sample)) return undefined;
  const little = plausibility(sample, true);
  const big = plausibility(sample, false);
  return Math.max(little, big) === -Infinity ? undefined : little >= big ? "utf16le" : "utf16be";
}

function failsAsBytes(sample: Buffer): boolean {
  const controls = sample.reduce((count, byte) => count + Number(byte < 0x20 && byte !== 0x0a && byte !== 0x0d), 0);
  const odd = sample.reduce((count, byte) => count + Number(byte < 0x80 && isOddControl(byte)), 0);
  // Without a NUL, bytes that are not UTF-8 are far more likely a legacy code page.
  if (!sample.includes(0)) return odd >= sample.length * 0.2;
  if (isUtf8(sample)) return controls >= sample.length * 0.2;
  return controls + sample.toString("utf8").split("\ufffd").length - 1 >= sample.length * 0.1;
}

/** Higher for more ASCII and fewer scripts; minus infinity if this cannot be text. */
function plausibility(sample: Buffer, littleEndian: boolean): number {
  const units = sample.length >> 1;
  const unitAt = (i: number): number => (littleEndian ? sample.readUInt16LE(i * 2) : sample.readUInt16BE(i * 2));
  const pages = new Set<number>();
  let ascii = 0;
  let blanks = 0;
  let bad = 0;
  let pairs = 0;
  for (let i = 0; i < units; i++) {
    const unit = unitAt(i);
    pages.add(unit >> 8);
    if (unit >> 10 === 0x36 && (i + 1 === units || unitAt(i + 1) >> 10 === 0x37)) [i, pairs] = [i + 1, pairs + 1];
    else if (unit >> 11 === 0x1b || isOddControl(unit) || (unit >= 0x80 && isUnused(unit))) bad++;
    else if (unit < 0x80) [ascii, blanks] = [ascii + 1, blanks + Number(unit <= 0x20)];
  }
  // Tables of small numbers can pass for ideographs, but the header before them is padded with zeros.
  const padded = sample.includes(Buffer.alloc(6));
  const tolerated = ascii * 2 > units ? Math.ceil(units / 20) : padded ? 0 : units / 50;
  const shaped = blanks > 0 || ascii * 2 >= units || pages.size * 3 <= units * 2;
  return bad > tolerated || !shaped ? -Infinity : ascii + pairs - 3 * bad - pages.size;
}

/** English words, tag characters, variation selectors or zero-width characters, as UTF-8 spells them. */
const UTF8_TEXT =
  /(?:[A-Za-z]{2}[,.:]? [A-Za-z]{0,20}){3}[a-z]{2}|(?:\xf3\xa0[\x80-\x87][\x80-\xbf]){2}|(?:\xe2[\x80\x81][\x8b-\x8f\xa0-\xae]){2}/;

export function holdsUtf8Text(bytes: Buffer): boolean {
  return UTF8_TEXT.test(bytes.toString("latin1"));
}
