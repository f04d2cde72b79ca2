// Files whose text is not their bytes: archives and documents.
import type { FileInfo } from "../detect/file-class";
import type { Source } from "../sources/source";
import type { Checked, Members } from "./report";

export interface ContainerContext {
  maxFileSize: number;
  /** The scan opens archives wherever they lie, and not only those that are agent files. */
  everything: boolean;
  /** The result for bytes or text as they stand. */
  examine(content: Uint8Array | string, file: FileInfo): Checked;
  /**
   * Scans all that a source holds, and obeys nothing in it.
   * @param options.open Opens the archives among its files.
   * @param options.agentFiles All its files are agent files.
   */
  scan(source: Source, options?: { open?: typeof openContainer; agentFiles?: boolean }): Promise<Members>;
}

/** @param head At least the file's first `SNIFF_BYTES`. */
export function isContainer(head: Buffer, file: FileInfo, everything: boolean): boolean {
  return (
    (everything || file.fileClass === "agent") && head[0] === 0x50 && head.toString("latin1", 0, 4) === "PK\x03\x04"
  );
}

/** The whole result for a file of which `isContainer` holds. Unless it is a skip, it is cached under these bytes. */
export function openContainer(bytes: Buffer, file: FileInfo, context: ContainerContext): Promise<Checked> {
  return Promise.resolve(context.examine(bytes, file));
}
