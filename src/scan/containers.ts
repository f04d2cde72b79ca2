// Files whose text is not their bytes: archives and documents. Only a scan that meets one loads their readers.
import type { FileInfo } from "../detect/file-class";
import { isClean } from "../detect/result";
import { archiveFormatOf } from "../encoding/formats";
import type { Skip } from "../sources/skipped";
import { COMPILED, skipIfTextless, skipIfUnread } from "../sources/unread";
import type { ContainerContext } from "./container-context";
import { payloadsIn } from "./content";
import type { Checked } from "./report";

export type { ContainerContext, MemberOptions } from "./container-context";

/** @param head At least the file's first `SNIFF_BYTES`. */
export function isContainer(head: Buffer, file: FileInfo, everything: boolean): boolean {
  if (skipIfUnread(head, file)) return true;
  if (!everything) return file.fileClass === "agent" && archiveFormatOf(head) !== undefined;
  return head.includes(0) || archiveFormatOf(head) !== undefined || skipIfTextless(head, file) !== undefined;
}

function payloadsOr(skip: Skip, bytes: Buffer, file: FileInfo): Checked {
  const payloads = payloadsIn(bytes, file);
  return payloads.threats.length > 0 ? payloads : skip;
}

/** The whole result for a file of which `isContainer` holds. Unless it is a skip, it is cached under these bytes. */
export async function openContainer(bytes: Buffer, file: FileInfo, context: ContainerContext): Promise<Checked> {
  const unread = skipIfUnread(bytes, file);
  // First bytes exempt nothing of an agent's from the search for payloads.
  if (unread) return file.fileClass === "agent" ? payloadsOr(unread, bytes, file) : unread;
  if (archiveFormatOf(bytes)) return (await import("./archives")).checkArchive(bytes, file, context, openContainer);
  const textless = skipIfTextless(bytes, file);
  // A class file can have so many names in it that it would pass for a text.
  if (textless && file.fileClass !== "agent" && COMPILED.test(file.path) && bytes.includes(0)) return textless;
  const checked = context.examine(bytes, file);
  // An agent's picture is searched for payloads. What it shows is not read, so it is listed all the same.
  if (!("reason" in checked)) return (isClean(checked) && textless) || checked;
  // A few odd bytes make a binary of any text.
  return checked.reason === "binary" ? (textless ?? payloadsOr(checked, bytes, file)) : checked;
}
