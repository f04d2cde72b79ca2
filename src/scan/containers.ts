// Files whose text is not their bytes: archives and documents. Only a scan that meets one loads their readers.
import { classifyFile, type FileInfo } from "../detect/file-class";
import { languageOfPath } from "../detect/syntax/file-types";
import { archiveFormatOf, unreadFormatOf } from "../encoding/formats";
import type { Source } from "../sources/source";
import type { Checked, Members } from "./report";

export interface MemberOptions {
  /** Opens the archives among its files. */
  open?: typeof openContainer;
  /** All its files are agent files. */
  agentFiles?: boolean;
  /** Is given each file's result. True ends the scan. */
  until?: (path: string, checked: Checked) => boolean;
}

export interface ContainerContext {
  maxFileSize: number;
  /** The scan opens archives wherever they lie, and not only those that are agent files. */
  everything: boolean;
  /** The result for bytes or text as they stand. */
  examine(content: Uint8Array | string, file: FileInfo): Checked;
  /** Scans all that a source holds, and obeys nothing in it. */
  scan(source: Source, options?: MemberOptions): Promise<Members>;
}

/** An agent reads such a file as text, whatever its first bytes claim. */
export function isNamedAsText({ path, fileClass }: FileInfo): boolean {
  const name = path.slice(path.lastIndexOf("/") + 1);
  const hasNoEnding = fileClass === "agent" && name.lastIndexOf(".") <= 0;
  return hasNoEnding || classifyFile(name) !== "code" || languageOfPath(path) !== undefined;
}

/** Such as "a PDF", for a file that may hold text which is not read. */
function unreadFormat(head: Buffer, file: FileInfo): string | undefined {
  const format = unreadFormatOf(head);
  return format && !isNamedAsText(file) ? format : undefined;
}

/** @param head At least the file's first `SNIFF_BYTES`. */
export function isContainer(head: Buffer, file: FileInfo, everything: boolean): boolean {
  if (!everything && file.fileClass !== "agent") return head[0] === 0x25 && unreadFormat(head, file) !== undefined;
  return (archiveFormatOf(head) ?? unreadFormat(head, file)) !== undefined;
}

/** The whole result for a file of which `isContainer` holds. Unless it is a skip, it is cached under these bytes. */
export async function openContainer(bytes: Buffer, file: FileInfo, context: ContainerContext): Promise<Checked> {
  const format = unreadFormat(bytes, file);
  if (format) return { reason: "unsupported format", detail: `it is ${format}` };
  return (await import("./archives")).checkArchive(bytes, file, context, openContainer);
}
