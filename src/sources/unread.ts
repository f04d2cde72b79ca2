// Files whose text is not read, going by their first bytes.
import { classifyFile, type FileInfo } from "../detect/file-class";
import { languageOfPath } from "../detect/syntax/file-types";
import { textlessFormatOf, unreadFormatOf } from "../encoding/formats";
import type { Skip } from "./skipped";
import { splitPath } from "./source";

/** Formats that can begin with so much text that their first bytes do not give them away. */
export const COMPILED =
  /\.(?:py[cod]|class|wasm|node|so|dll|exe|[ao]|rlib|beam|mo|[ot]tf|ttc|pfb|woff2?|eot|png|jpe?g|gif|webp|ico|bmp|tiff?)$/i;

/** An agent reads such a file as text, whatever its first bytes claim. */
export function isNamedAsText({ path, fileClass }: FileInfo): boolean {
  const [, name] = splitPath(path);
  if (COMPILED.test(name)) return false;
  const hasNoEnding = fileClass === "agent" && name.lastIndexOf(".") <= 0;
  return hasNoEnding || classifyFile(name) !== "code" || languageOfPath(path) !== undefined;
}

/** For a file that may hold text which is not read, such as a PDF. */
export function skipIfUnread(head: Buffer, file: FileInfo): Skip | undefined {
  // Readers of PDF allow anything before its header.
  const format = /\.pdf$/i.test(file.path) && head.includes("%PDF-") ? "a PDF" : unreadFormatOf(head);
  return format && !isNamedAsText(file) ? { reason: "unsupported format", detail: `it is ${format}` } : undefined;
}

/** For a picture, a font or the like. */
export function skipIfTextless(head: Buffer, file: FileInfo): Skip | undefined {
  const format = textlessFormatOf(head);
  return format && !isNamedAsText(file) ? { reason: "binary", detail: format } : undefined;
}
