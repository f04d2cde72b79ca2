// What a scan gives to the readers of archives and documents.
import type { FileInfo } from "../detect/file-class";
import type { Source } from "../sources/source";
import type { Checked, Members } from "./report";

export type OpenContainer = (bytes: Buffer, file: FileInfo, context: ContainerContext) => Promise<Checked>;

export interface MemberOptions {
  /** Opens the archives among its files. */
  open?: OpenContainer;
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
