// A compiler reads past a NUL in a comment or a string, so a few must not get a file skipped as binary.
import { isUtf8 } from "node:buffer";
import { isOddControl } from "./utf16";

/** Compressed data has one other control character in ten bytes, and the numbers in a binary header have more. */
const BYTES_PER_CONTROL = 100;
/** Valid UTF-8 is good evidence of text. A legacy code page is none, so it is allowed fewer NULs. */
const BYTES_PER_NUL = { utf8: 4, other: 32 };

/** An archive of text files is text and NULs too, but a fix would break its offsets. */
function isTar(head: Buffer): boolean {
  return head.toString("latin1", 257, 262) === "ustar" && head.length >= 1024;
}

/** The head may end within a character. */
function startsAsUtf8(head: Buffer): boolean {
  return isUtf8(head) || (head.length > 1024 && [1, 2, 3].some((cut) => isUtf8(head.subarray(0, -cut))));
}

/** True if the head of a file is text, apart from its NULs. Binary data is given up on within a few hundred bytes. */
export function isTextDespiteNuls(head: Buffer): boolean {
  let nuls = head.length / BYTES_PER_NUL[startsAsUtf8(head) ? "utf8" : "other"];
  let controls = head.length / BYTES_PER_CONTROL;
  for (let i = 0; i < head.length; i++) {
    const byte = head[i] ?? 0;
    if (byte < 0x20 && (byte === 0 ? --nuls < 0 : isOddControl(byte) && --controls < 0)) return false;
  }
  return !isTar(head);
}
