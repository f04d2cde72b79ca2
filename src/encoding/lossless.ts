// Text that is not all UTF-8, read so that it can be written back: each stray byte stands as a lone surrogate.
import { isUtf8 } from "node:buffer";

const STRAY = 0xdc00;

export function decodeLosslessly(bytes: Buffer): string {
  return bytes
    .toString("latin1")
    .replace(/[\xc0-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf7][\x80-\xbf]{3}|[\x80-\xff]/g, (match) => {
      const sequence = Buffer.from(match, "latin1");
      return isUtf8(sequence) ? sequence.toString() : String.fromCharCode(...[...sequence].map((byte) => STRAY + byte));
    });
}

export function encodeLosslessly(text: string): Buffer {
  // With the `u` flag, the second half of a pair does not match.
  const bytes = text.replace(/[^\0-\x7f]/gu, (character) =>
    /[\udc80-\udcff]/u.test(character)
      ? String.fromCharCode(character.charCodeAt(0) - STRAY)
      : Buffer.from(character).toString("latin1"),
  );
  return Buffer.from(bytes, "latin1");
}
