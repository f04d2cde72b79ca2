// The one way from bytes to findings.
import { isUtf8 } from "node:buffer";
import type { FileInfo } from "../detect/file-class";
import { isPlain, siftBytes } from "../detect/first-pass";
import { SHARED_CLEAN } from "../detect/result";
import { decode } from "../encoding";
import { errorMessage } from "../system/errors";
import { tooLarge } from "../sources/skipped";
import type { Checked } from "./report";
import { detectWithinHeap } from "./threads/within-heap";

export type { Checked };
export type Content = Uint8Array | string;

/** The result before policy, in the class that is given. It does not throw. A clean result may be shared, and frozen. */
export function examineContent(content: Content, file: FileInfo, maxFileSize: number): Checked {
  if (Buffer.byteLength(content) > maxFileSize) return tooLarge(maxFileSize);
  try {
    if (typeof content !== "string")
      return examineBytes(
        Buffer.isBuffer(content) ? content : Buffer.from(content.buffer, content.byteOffset, content.length),
        file,
      );
    return content.startsWith("\ufeff")
      ? detectWithinHeap(content.slice(1), { ...file, bom: true })
      : detectWithinHeap(content, file);
  } catch (error) {
    return { reason: "scan failed", detail: errorMessage(error) };
  }
}

function examineBytes(bytes: Buffer, file: FileInfo): Checked {
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  // Most files are shown to be clean by their bytes, and need no decoding.
  const sifted = !marked && isUtf8(bytes) ? siftBytes(bytes) : undefined;
  if (sifted && isPlain(sifted, file, () => bytes.toString())) return SHARED_CLEAN;
  const decoded = decode(bytes, file.fileClass === "agent");
  if (typeof decoded === "string") return { reason: decoded };
  const utf8 = decoded.encoding === "utf8";
  return detectWithinHeap(decoded.text, { ...file, bom: decoded.bom && utf8 }, utf8 ? sifted : undefined);
}
