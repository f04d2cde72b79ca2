// Bytes to text. This folder decides verdicts, so it is part of the rules' fingerprint.
import { isAscii, isUtf8, transcode } from "node:buffer";
import { decodeBroken, junkIn } from "./broken-utf8";
import { textHeadedFormatOf } from "./formats";
import { isTextDespiteNuls } from "./stray-nuls";
import { bomOrder, decodeUtf16, holdsUtf8Text, SNIFF_BYTES, utf16OrderOf, utf16Tail, type ByteOrder } from "./utf16";

export interface Decoded {
  /** Without the byte-order mark. */
  text: string;
  encoding: "utf8" | ByteOrder | "legacy";
  bom: boolean;
}

export type Undecodable = "binary" | "unsupported encoding";

export { SNIFF_BYTES };

/** True if the first `SNIFF_BYTES` of an ordinary file settle that `decode` will call it binary. */
export function isBinaryHead(head: Buffer): boolean {
  return head.includes(0) && !isUtf32(head) && !isTextDespiteNuls(head) && !utf16OrderOf(head) && !utf16Tail(head);
}

function isUtf32(bytes: Buffer): boolean {
  return bytes.length >= 4 && [0xfffe0000, 0xfeff].includes(bytes.readUInt32BE(0));
}

/** True if the bytes behind a byte-order mark of UTF-16 or UTF-32 are lines or words of UTF-8, but for a few. */
function isUtf8BehindMark(bytes: Buffer): boolean {
  const body = bytes.subarray(isUtf32(bytes) ? 4 : 2);
  const tolerated = Math.ceil(body.length / 32);
  // The UTF-16 of kana alone is valid UTF-8 too.
  const hasBlanks = body.includes(0x0a) || body.includes(0x20);
  return (isUtf32(bytes) || (!!bomOrder(bytes) && hasBlanks)) && junkIn(body, tolerated) < tolerated;
}

/** @param always Read the file as text even if it looks binary, as an agent would. */
export function decode(bytes: Buffer, always: boolean): Decoded | Undecodable {
  const head = bytes.subarray(0, SNIFF_BYTES);
  if (!always && textHeadedFormatOf(head) && bytes.includes(0)) return "binary";
  const ascii = isAscii(bytes);
  const utf8 = ascii || isUtf8(bytes);
  const order = utf16OrderOf(bytes, utf8);
  if ((order || head.includes(0)) && utf16Tail(bytes) === undefined) {
    // Most agents read UTF-8 whatever the first bytes say, so UTF-8 that is there must not be lost in another reading.
    const alsoUtf8 = (!!order || isUtf32(bytes)) && (holdsUtf8Text(bytes) || isUtf8BehindMark(bytes));
    if (isUtf32(bytes) && !alsoUtf8) return "unsupported encoding";
    const bom = bomOrder(bytes) !== undefined;
    if (order && !alsoUtf8) return { text: decodeUtf16(bytes.subarray(bom ? 2 : 0), order), encoding: order, bom };
    if (!always && !alsoUtf8 && !isTextDespiteNuls(head)) return "binary";
  }
  if (ascii) return { text: bytes.toString("latin1"), encoding: "utf8", bom: false };
  const bom = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const body = bom ? bytes.subarray(3) : bytes;
  if (utf8) return { text: decodeUtf8(body), encoding: "utf8", bom };
  const { text, binary } = decodeBroken(body);
  return binary && !always && !order ? "binary" : { text, encoding: "legacy", bom };
}

/** By way of UTF-16 it takes half the time. But in Electron, `transcode` is safe only by a patch of Electron's own. */
function decodeUtf8(bytes: Buffer): string {
  return process.versions.electron ? bytes.toString() : transcode(bytes, "utf8", "utf16le").toString("utf16le");
}

/** The inverse of `decode`, where there is one. Callers that rewrite a file must check the round trip. */
export function encode({ text, encoding, bom }: Decoded): Buffer {
  const bytes = Buffer.from(bom ? `\ufeff${text}` : text, encoding.startsWith("utf16") ? "utf16le" : "utf8");
  return encoding === "utf16be" ? bytes.swap16() : bytes;
}
