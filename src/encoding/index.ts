// Bytes to text. This folder decides verdicts, so it is part of the rules' fingerprint.
import { isAscii, isUtf8, transcode } from "node:buffer";
import { decodeBroken } from "./broken-utf8";
import { isTextDespiteNuls } from "./stray-nuls";
import { guessUtf16, holdsUtf8Text, type ByteOrder } from "./utf16";

export interface Decoded {
  /** Without the byte-order mark. */
  text: string;
  encoding: "utf8" | ByteOrder | "legacy";
  bom: boolean;
}

export type Undecodable = "binary" | "unsupported encoding";

/** As for git, only a NUL among these first bytes can make a file binary. */
export const SNIFF_BYTES = 8000;

function bomOrder(bytes: Buffer): ByteOrder | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf16le";
  return bytes[0] === 0xfe && bytes[1] === 0xff ? "utf16be" : undefined;
}

/** True if the first `SNIFF_BYTES` of an ordinary file settle that `decode` will call it binary. */
export function isBinaryHead(head: Buffer): boolean {
  return head.includes(0) && !bomOrder(head) && !isUtf32(head) && !isTextDespiteNuls(head) && !guessUtf16(head);
}

function isUtf32(bytes: Buffer): boolean {
  return bytes.length >= 4 && [0xfffe0000, 0xfeff].includes(bytes.readUInt32BE(0));
}

function isControlByte(byte: number | undefined): boolean {
  return byte !== undefined && byte < 0x20 && byte !== 0x09 && byte !== 0x0a && byte !== 0x0d;
}

/** @param always Read the file as text even if it looks binary, as an agent would. */
export function decode(bytes: Buffer, always: boolean): Decoded | Undecodable {
  const nul = bytes.indexOf(0);
  const hasNul = nul >= 0 && nul < SNIFF_BYTES;
  const ascii = isAscii(bytes);
  const utf8 = ascii || isUtf8(bytes);

  if (hasNul || !utf8 || isControlByte(bytes[0]) || isControlByte(bytes[1])) {
    if (isUtf32(bytes) && !holdsUtf8Text(bytes)) return "unsupported encoding";
    const marked = bomOrder(bytes);
    const order = marked ?? guessUtf16(bytes.subarray(0, SNIFF_BYTES));
    // Most agents read UTF-8 whatever the first bytes say, so UTF-8 that is there must not be lost in another reading.
    if (order && !holdsUtf8Text(bytes))
      return { text: decodeUtf16(bytes.subarray(marked ? 2 : 0), order), encoding: order, bom: !!marked };
    if (hasNul && !always && !isTextDespiteNuls(bytes.subarray(0, SNIFF_BYTES))) return "binary";
  }
  if (ascii) return { text: bytes.toString("latin1"), encoding: "utf8", bom: false };
  const bom = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const body = bom ? bytes.subarray(3) : bytes;
  if (utf8) return { text: decodeUtf8(body), encoding: "utf8", bom };
  const { text, binary } = decodeBroken(body);
  return binary && !always ? "binary" : { text, encoding: "legacy", bom };
}

/** By way of UTF-16 it takes half the time. But in Electron, `transcode` is safe only by a patch of Electron's own. */
function decodeUtf8(bytes: Buffer): string {
  return process.versions.electron ? bytes.toString() : transcode(bytes, "utf8", "utf16le").toString("utf16le");
}

function decodeUtf16(bytes: Buffer, order: ByteOrder): string {
  const even = bytes.subarray(0, bytes.length & ~1);
  return (
    (order === "utf16le" ? even : Buffer.from(even).swap16()).toString("utf16le") + (bytes.length % 2 ? "\ufffd" : "")
  );
}

/** The inverse of `decode`, where there is one. Callers that rewrite a file must check the round trip. */
export function encode({ text, encoding, bom }: Decoded): Buffer {
  const bytes = Buffer.from(bom ? `\ufeff${text}` : text, encoding.startsWith("utf16") ? "utf16le" : "utf8");
  return encoding === "utf16be" ? bytes.swap16() : bytes;
}
