// Files whose text is not their bytes: archives and documents. Only a scan that meets one loads their readers.
import type { FileInfo } from "../detect/file-class";
import { isClean } from "../detect/result";
import { archiveFormatOf, textlessFormatOf, unreadFormatOf } from "../encoding/formats";
import type { Skip } from "../sources/skipped";
import { isNamedAsText, type ContainerContext } from "./container-context";
import { payloadsIn } from "./content";
import type { Checked } from "./report";

export type { ContainerContext, MemberOptions } from "./container-context";

/** For a file that may hold text which is not read, such as a PDF. */
export function skipIfUnread(head: Buffer, file: FileInfo): Skip | undefined {
  const format = unreadFormatOf(head);
  return format && !isNamedAsText(file) ? { reason: "unsupported format", detail: `it is ${format}` } : undefined;
}

/** For a picture, a font or the like. */
export function skipIfTextless(head: Buffer, file: FileInfo): Skip | undefined {
  const format = textlessFormatOf(head);
  return format && !isNamedAsText(file) ? { reason: "binary", detail: format } : undefined;
}

/** @param head At least the file's first `SNIFF_BYTES`. */
export function isContainer(head: Buffer, file: FileInfo, everything: boolean): boolean {
  if (skipIfUnread(head, file)) return true;
  if (!everything && file.fileClass !== "agent") return false;
  return archiveFormatOf(head) !== undefined || (everything && skipIfTextless(head, file) !== undefined);
}

/** The whole result for a file of which `isContainer` holds. Unless it is a skip, it is cached under these bytes. */
export async function openContainer(bytes: Buffer, file: FileInfo, context: ContainerContext): Promise<Checked> {
  const unread = skipIfUnread(bytes, file);
  if (unread) {
    // First bytes exempt nothing of an agent's from the search for payloads.
    const payloads = file.fileClass === "agent" ? payloadsIn(bytes, file) : undefined;
    return payloads?.threats.length ? payloads : unread;
  }
  if (archiveFormatOf(bytes)) return (await import("./archives")).checkArchive(bytes, file, context, openContainer);
  // An agent's picture is searched for payloads. What it shows is not read, so it is listed all the same.
  const checked = context.examine(bytes, file);
  const isQuiet = "reason" in checked ? checked.reason === "binary" : isClean(checked);
  return (isQuiet && skipIfTextless(bytes, file)) || checked;
}
