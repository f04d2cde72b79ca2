// What scheduling needs of an editor. This folder runs in the editor's own thread, and decides what is scanned when.
import type { WorkspaceSettings } from "../../scan/workspace";
import type { Content, FileEntry } from "../protocol";

/** The same shape as VS Code's. */
export interface Uri {
  readonly scheme: string;
  readonly authority: string;
  readonly path: string;
  readonly query: string;
  readonly fragment: string;
  readonly fsPath: string;
  with(change: { scheme?: string; authority?: string; path?: string; query?: string; fragment?: string }): Uri;
  toString(skipEncoding?: boolean): string;
  toJSON(): unknown;
}

export type ScanScope = "off" | "agentFiles" | "all";

export interface Logger {
  info(message: string): void;
  warn(message: string): void;
  /** Lets work go on that nobody waits for, and logs its failure. */
  background(what: string, work: PromiseLike<unknown>): void;
}

export interface Editor {
  readonly log: Logger;
  folders(): readonly { uri: Uri; name: string }[];
  /** The innermost workspace folder that holds a file. */
  folderOf(file: Uri): Uri | undefined;
  fileUri(fsPath: string): Uri;
  /** Without a folder, the window's. */
  settings(folder: Uri | undefined): WorkspaceSettings;
  /** The user's own, in which no project has a say. */
  userSettings(): WorkspaceSettings;
  isEnabled(folder: Uri | undefined): boolean;
  startupScope(folder: Uri): ScanScope;
  readFile(file: Uri): Promise<Uint8Array>;
  /** All that is at or below a path in a folder that is not on disk. */
  listFiles(folder: Uri, relPath: string): Promise<FileEntry[]>;
}

/** An open text document, or an open notebook with all its cells. */
export interface OpenFile {
  readonly uri: Uri;
  /** It grows with each edit. */
  readonly version: number;
  /** The editor's name for the encoding that it read the file in. */
  readonly encoding: string;
  readonly isDirty: boolean;
  readonly isUntitled: boolean;
  /** Of its text, roughly. */
  readonly length: number;
  /** For an untitled one: the ending that its language's files have, with the dot. */
  readonly ending: string;
  /** For the staged side of a diff: the file in the work tree. */
  readonly copyOf?: Uri;
  /** By the settings for its folder and its language. */
  isEnabled(): boolean;
  scansOnType(): boolean;
  /** Gives nothing if it is edited meanwhile. */
  read(): Promise<{ content: Content; cells?: Uri[] } | undefined>;
}

/** What one edit did to a document, or to one cell. Only the editor looks into the changes. */
export interface TextEdit {
  uri: Uri;
  changes: readonly unknown[];
}
