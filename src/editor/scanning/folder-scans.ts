import * as vscode from "vscode";
import { Pace } from "../../system/pace";
import type { FilteredThreatsResult } from "../../detect/types";
import type { FolderReport, FolderScan } from "../../scan/service/service";
import { describeSkip, failsRun } from "../../workspace/skipped";
import type { Folder, Folders } from "../folders";
import type { Log } from "../log";
import type { Problems } from "../findings/problems";
import { isEnabled, startupScope, type ScanScope } from "../settings";
import { scanVirtualFolder } from "./virtual-folder";

export interface FolderSummary extends Omit<FolderReport, "results"> {
  findings: number;
  filesWithFindings: number;
}

interface ScanOptions {
  /** Only these files and folders. */
  paths?: string[];
  token?: vscode.CancellationToken;
  onProgress?: (done: number, total: number) => void;
}

/** Scans the files that are not open: quietly after start and after changes, or all of them on request. */
export class FolderScans implements vscode.Disposable {
  /** The folders that have been scanned whole on request. Their problems are kept up to date from then on. */
  readonly #scannedWhole = new WeakSet<Folder>();
  readonly #warmUps = new WeakMap<Folder, vscode.CancellationTokenSource>();
  readonly #listener: vscode.Disposable;
  readonly #foundAgentFolders = new vscode.EventEmitter<{ folder: Folder; relPaths: string[] }>();

  readonly onDidFindAgentFolders = this.#foundAgentFolders.event;

  constructor(
    private readonly folders: Folders,
    private readonly problems: Problems,
    private readonly log: Log,
  ) {
    this.#listener = folders.onDidConfigure((place) => {
      const folder = folders.all.find((it) => it === place);
      // Open documents are asked for in this same turn, and go first.
      if (folder) setImmediate(() => log.background(`Scanning ${folder.name}`, this.#warmUp(folder)));
    });
  }

  scanWhole(folder: Folder, options: ScanOptions): Promise<FolderSummary> {
    this.#scannedWhole.add(folder);
    return this.#scan(folder, "all", options, true);
  }

  /** Looks again at files and folders that have changed on disk. Agent files are always among them. */
  async scanChanged(folder: Folder, paths: string[]): Promise<void> {
    if (isEnabled(folder.uri))
      await this.#scan(folder, this.#scope(folder) === "all" ? "all" : "agentFiles", { paths });
  }

  #scope(folder: Folder): ScanScope {
    return this.#scannedWhole.has(folder) ? "all" : startupScope(folder.uri);
  }

  async #warmUp(folder: Folder): Promise<void> {
    const source = new vscode.CancellationTokenSource();
    this.#warmUps.get(folder)?.cancel();
    this.#warmUps.set(folder, source);
    const shown = this.#shownAndClosed(folder, [""]);
    if (!isEnabled(folder.uri)) return shown.forEach((uri) => this.problems.clear(uri));
    const scope = this.#scope(folder);
    if (scope !== "off") return void (await this.#scan(folder, scope, { token: source.token }));
    if (shown.length > 0)
      await this.scanChanged(
        folder,
        shown.map((uri) => this.folders.locate(uri).relPath),
      );
    await folder.call("count");
  }

  /** An open document speaks for its file. */
  #openFiles(): vscode.Uri[] {
    return [...vscode.workspace.textDocuments, ...vscode.workspace.notebookDocuments].map(({ uri }) => uri);
  }

  #shownAndClosed(folder: Folder, paths: string[]): vscode.Uri[] {
    const open = new Set(this.#openFiles().map(String));
    const changed = new Set(paths);
    return this.problems.within(folder.uri).filter((uri) => {
      const { place, relPath } = this.folders.locate(uri);
      const ancestors = relPath.split("/").map((_, i, parts) => parts.slice(0, i + 1).join("/"));
      return place === folder && !open.has(uri.toString()) && ["", ...ancestors].some((it) => changed.has(it));
    });
  }

  /** @param countOpen Scan the files of open documents too, so that the summary is about the whole folder. */
  async #scan(
    folder: Folder,
    scope: ScanScope,
    { paths, token, onProgress }: ScanOptions,
    countOpen = false,
  ): Promise<FolderSummary> {
    const ticket = this.problems.ticket();
    const shown = this.#shownAndClosed(folder, paths ?? [""]);
    const relPaths = (uris: vscode.Uri[]): string[] =>
      uris.flatMap((uri) =>
        uri.scheme === folder.uri.scheme && this.folders.locate(uri).place === folder
          ? [this.folders.locate(uri).relPath]
          : [],
      );
    const request: FolderScan = {
      job: ticket,
      paths,
      agentFilesOnly: scope !== "all",
      also: relPaths(shown),
      except: countOpen ? [] : relPaths(this.#openFiles()),
    };
    const listeners = [
      this.folders.onProgress(({ job, done, total }) => job === ticket && onProgress?.(done, total)),
      token?.onCancellationRequested(() => this.log.background("Cancelling", folder.call("cancel", ticket))),
    ];
    try {
      const onDisk = folder.uri.scheme === "file";
      const report = await (onDisk
        ? folder.call("scanFolder", request)
        : scanVirtualFolder(folder.uri, folder.call, request, token));
      if (report.agentFolders && this.folders.all.includes(folder))
        this.#foundAgentFolders.fire({ folder, relPaths: report.agentFolders });
      // A cancelled warm-up has been replaced by one under newer settings.
      return await this.#publish(
        folder,
        ticket,
        report.cancelled && !countOpen ? { ...report, results: [], skipped: [] } : report,
        shown,
      );
    } finally {
      for (const listener of listeners) listener?.dispose();
    }
  }

  async #publish(
    folder: Folder,
    ticket: number,
    { results, ...report }: FolderReport,
    shown: vscode.Uri[],
  ): Promise<FolderSummary> {
    const summary = { ...report, findings: 0, filesWithFindings: 0 };
    const open = new Set(this.#openFiles().map(String));
    const stale = new Map(shown.map((uri) => [uri.toString(), uri]));
    /** Nothing for a file that is open, or that belongs to a folder within this one or to none any more. */
    const claim = (relPath: string): vscode.Uri | undefined => {
      const uri = vscode.Uri.joinPath(folder.uri, relPath);
      stale.delete(uri.toString());
      return !open.has(uri.toString()) && this.folders.locate(uri).place === folder ? uri : undefined;
    };
    const pace = new Pace(1);
    for (const [relPath, json] of results) {
      const result = JSON.parse(json) as FilteredThreatsResult;
      summary.findings += result.threats.length;
      summary.filesWithFindings += Number(result.threats.length > 0);
      const uri = claim(relPath);
      if (uri) this.problems.show(uri, ticket, result);
      if (pace.due()) await pace.rest();
    }
    for (const skipped of report.skipped.filter(({ reason }) => reason !== "missing")) {
      this.log.info(`${folder.name}: skipped ${skipped.path}: ${describeSkip(skipped)}`);
      const uri = failsRun(skipped) ? claim(skipped.path) : undefined;
      if (uri) this.problems.showSkipped(uri, ticket, skipped, true);
      if (pace.due()) await pace.rest();
    }
    if (!report.cancelled) for (const uri of stale.values()) this.problems.clear(uri, ticket);
    return summary;
  }

  dispose(): void {
    this.#listener.dispose();
    this.#foundAgentFolders.dispose();
  }
}
