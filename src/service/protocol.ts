// Every message between the editor and a scan service. There is a service for each workspace folder, and they live in a
// thread of their own, so all that they take and give is plain data. Paths are from the service's root, with `/`.
import type { CacheStats } from "../cache/manager";
import type { CacheMode } from "../cache/mode";
import type { FileInfo } from "../detect/file-class";
import type { FixTarget } from "../detect/fix";
import type { Mark } from "../detect/reveal/marks";
import type { Sides } from "../detect/reveal/sides";
import type { Edit, FilteredThreatsResult, Location, Threat } from "../detect/types";
import type { Lookups } from "../scan/caching/lookups";
import type { Verification } from "../scan/caching/verify";
import type { ToolText } from "../scan/mcp/tool-text";
import type { ScanOutcome } from "../scan/report";
import type { WorkspaceSettings } from "../scan/workspace";
import type { Skip, Skipped } from "../sources/skipped";
import type { Identity } from "../workspace/baseline/baseline";
import type { BaselineProblem } from "../workspace/baseline/files";
import type { ConfigProblem } from "../workspace/config/config";
import type { SafeFixes } from "./safe-fixes";

/** What the editor asks. */
export interface ScanService {
  /** Takes new settings and reads the configuration again. It is the first call, and later ones see its result. */
  configure(options: ServiceOptions): Promise<void>;
  /** Sends the status as it is now. */
  refresh(): Promise<void>;
  cancel(job: number): void;
  /** Ends the scans that are running, and resolves when their work is on disk. It is the last call. */
  close(): Promise<void>;

  /** @param saved There is a file, whose bytes count as well. */
  scanDocument(relPath: string, content: Content, saved: boolean, options?: DocumentOptions): Promise<DocumentReport>;
  /** Scans text that is being edited. It uses no cache, and counts as no lookup. */
  scanTyped(relPath: string, content: Content, options?: DocumentOptions): Promise<DocumentReport>;

  scanFolder(request: FolderScan): Promise<FolderReport>;
  /** Each file that an agent would load, those that cannot be scanned included. The walk counts the files too. */
  agentFiles(): Promise<AgentFile[]>;
  /** The files written since a date, and the folders made since, for when a watcher may have lost changes. */
  writtenSince(time: number): Promise<string[]>;

  /** Plans every safe fix for what is reported in a text. The editor applies the edits. */
  fixAll(relPath: string, content: Content, bom?: boolean): Promise<SafeFixes>;
  fixOne(relPath: string, content: Content, target: FixTarget): Promise<Edit[]>;
  /** A baseline's text, with these findings added. */
  withAccepted(baselineText: string, relPath: string, findings: Identity[]): Promise<string>;
  /** The text of `plainsight.json`, with a rule turned off for one file. */
  withRuleOff(configText: string, relPath: string, ruleId: string): Promise<string>;

  /** A text as a person sees it, and as an agent reads it. */
  sides(relPath: string, content: Content): Promise<Sides>;
  /** What the preview of a page is to mark. */
  marks(content: Content, file: FileInfo): Promise<Mark[]>;
  /** What the baselines accept in a file. */
  acceptedIn(relPath: string): Promise<Identity[]>;
  /** All the hidden words of one finding. Nothing if it is gone. */
  payloadAt(relPath: string, content: Content, target: { ruleId: string; start: number }): Promise<string | undefined>;

  /** Checks what comes from someone else, and obeys nothing in it. @param paths Absolute. */
  vet(paths: string[], job: number): Promise<ScanOutcome>;
  /** The text that a finding of `vet` points into. */
  vettedText(path: string, finding?: Pick<Threat, "loc" | "offendingText">): Promise<string>;
  /** @param jsons The name, description and schema of each tool that the editor's agent may call. */
  examineTools(jsons: string[]): Promise<ToolText[]>;

  /** Returns how many entries the cache has afterwards, or nothing if it was in that mode already. */
  migrate(mode: CacheMode): Promise<number | undefined>;
  /** Returns how many entries were on disk. */
  clear(): Promise<number>;
  verify(): Promise<Verification>;
  stats(): Promise<CacheStats | undefined>;
}

/** What a service tells the editor, and what it asks of it. */
export interface ServiceEvents {
  status(status: ServiceStatus): void;
  log(message: string): void;
  progress(job: number, done: number, total: number): void;
  /** What a scan of the folder has found, while it goes on with the large files. */
  interim(job: number, report: FolderReport): void;
  /** Changes of which the editor's watcher may know nothing. */
  changed(relPaths: string[]): void;
  /** These have become agent files, or have ceased to be. */
  reclassed(relPaths: string[]): void;
  /** The folder's directory has gone, or has been made anew. */
  replaced(): void;

  /** All that is at or below a path of a virtual folder. */
  listFiles(relPath: string): Promise<FileEntry[]>;
  readFile(relPath: string): Promise<Uint8Array>;
}

/** A file, or something else with the reason why it cannot be read. */
export type FileEntry = [relPath: string, skip?: Skip];

export interface ServiceOptions extends WorkspaceSettings {
  /** Absent for a virtual folder, and for files outside any folder. */
  root?: string;
  /** Only the editor can read the folder. */
  virtual?: boolean;
  /** The service is for the user's own agent files, and its root is the home folder. */
  home?: boolean;
  /** Files that are agent files because of a workspace folder around this one, or of the home folder. */
  alsoAgentFiles?: string[];
}

export interface ServiceStatus {
  mode: CacheMode | "memory";
  /** Why there is no disk cache. Absent while one is being opened. */
  noCache?: string;
  /** Why the disk cache cannot be written. */
  fault?: string;
  artifactsDir?: string;
  lookups: Lookups;
  fileCount?: number;
  advice: CacheMode | false;
  /** A setting fixes the mode, so the cache cannot be migrated. */
  pinned?: boolean;
  configProblems: ConfigProblem[];
  baselineProblems?: BaselineProblem[];
}

/** A document's text, or its UTF-16, which is handed over and not copied. */
export type Content = string | ArrayBuffer | CellContent | NotebookContent;

export interface CellContent {
  cell: string;
  /** That of its language's files, with the dot. */
  ending: string;
}

/** Its metadata are JSON. */
export interface NotebookContent {
  metadata: string;
  cells: {
    isMarkdown: boolean;
    ending: string;
    text: string;
    metadata: string;
    outputs: { mime: string; data: Uint8Array }[];
  }[];
}

export interface DocumentOptions {
  /** Names the scan in `cancel`, which makes it fail. */
  job?: number;
  /** The editor's name for the encoding that it read the file in. */
  encoding?: string;
  /** From an earlier result, if the text has been edited since. */
  noise?: string[];
  /** The document's file, if it is on disk but in no folder. */
  file?: string;
  /** What its file holds, if only the editor can read that. */
  bytes?: Uint8Array;
  /** It has edits that are not saved. */
  dirty?: boolean;
  /** Any other file is reported as ignored. */
  agentFilesOnly?: boolean;
  /** Leave the hit rate alone. */
  quiet?: boolean;
}

export interface DocumentThreat extends Threat {
  /** It is in the file's bytes, and not in the text as shown. */
  onDisk?: boolean;
  /** Its place in a notebook's cell, which is counted from 0. */
  cell?: { index: number; loc: Location; end: Location };
  /** Where else it is: a member of an archive, or such as "an output of cell 2". */
  part?: string;
}

export interface DocumentResult extends FilteredThreatsResult {
  threats: DocumentThreat[];
  /** Present if the editor misreads the file, so that an edit would damage it: the findings that only the misreading makes. */
  noise?: string[];
  /** How many findings the bytes alone have, if they were scanned. */
  findingsOnDisk?: number;
}

export interface DocumentSkip extends Skip {
  /** What can be said without the text. */
  byName?: DocumentResult;
}

export type DocumentReport = (DocumentResult | DocumentSkip) & { agentFile?: boolean };

export interface FolderScan {
  /** Names the scan in `progress` and `cancel`. */
  job: number;
  /** Files and folders that have changed. Without them, the whole folder is scanned. */
  paths?: string[];
  agentFilesOnly: boolean;
  /** Files to scan even so, if they are still there. */
  also: string[];
  /** Files and folders to leave out: open documents, and workspace folders within this one. */
  except: string[];
  /** Nothing is known to have changed, so hits are not counted. */
  quiet?: boolean;
}

export interface FolderReport {
  /** Each result as JSON: strings cross threads cheaply, and the editor can then parse them at its own pace. */
  results: [relPath: string, json: string][];
  skipped: Skipped[];
  checked: number;
  cancelled: boolean;
  /** The agent files that it met, open ones included. */
  agentFiles: string[];
  /** Those of them that it has not scanned, or not yet. */
  unfinished: string[];
}

export interface AgentFile {
  path: string;
  importedBy: string[];
  /** An ignore file or `plainsight.json` keeps it from being scanned. */
  excluded?: boolean;
}
