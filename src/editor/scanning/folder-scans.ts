import * as vscode from "vscode";
import type { FolderReport, FolderScan } from "../../service/protocol";
import type { Folder, Folders } from "../folders";
import type { Log } from "../log";
import type { Problems } from "../findings/problems";
import { isEnabled, startupScope, type ScanScope } from "../settings";
import { AgentFileLists, atOrBelow, type ListedAgentFile } from "./agent-files";
import { openFiles, Publisher } from "./publisher";
import { scanVirtualFolder } from "./virtual-folder";

export interface FolderSummary extends Omit<FolderReport, "results"> {
  findings: number;
  filesWithFindings: number;
}

interface ScanOptions {
  /** Only these files and folders. */
  paths?: string[];
  /** These files too, whatever the scope. */
  also?: string[];
  /** Nothing is known to have changed, so neither hits nor skipped files are noted. */
  quiet?: boolean;
  /** All but the large files have been scanned and shown. */
  onInterim?: () => void;
  token?: vscode.CancellationToken;
  onProgress?: (done: number, total: number) => void;
}

/** Scans the files that are not open: quietly after start and after changes, or all of them on request. */
export class FolderScans implements vscode.Disposable {
  /** The folders that have been scanned whole on request. A change of settings scans them whole again. */
  readonly #scannedWhole = new WeakSet<Folder>();
  /** The files that had problems under any earlier settings. Those that one change takes away, the next may bring back. */
  readonly #onceShown = new WeakMap<Folder, Set<string>>();
  readonly #warmUps = new WeakMap<Folder, vscode.CancellationTokenSource>();
  readonly #listener: vscode.Disposable;
  readonly #agentFiles = new AgentFileLists();

  readonly onDidChangeAgentFiles = this.#agentFiles.onDidChange;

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

  /** A folder's agent files as of its last scan, or nothing before the first. */
  agentFiles(folder: Folder): ListedAgentFile[] | undefined {
    return this.#agentFiles.of(folder);
  }

  scanWhole(folder: Folder, options: ScanOptions): Promise<FolderSummary> {
    this.#scannedWhole.add(folder);
    return this.#scan(folder, "all", options, true);
  }

  /** Looks again at files and folders that have changed on disk. It does not wait for the large files among them. */
  scanChanged(folder: Folder, paths: string[]): Promise<void> {
    return this.#scanSoon(folder, "all", { paths });
  }

  /** Looks at all agent files, in case a change went unseen. It does not wait for the large files among them. */
  checkAgentFiles(folder: Folder): Promise<void> {
    return this.#scanSoon(folder, "agentFiles", { quiet: true });
  }

  async #scanSoon(folder: Folder, scope: ScanScope, options: ScanOptions): Promise<void> {
    if (!isEnabled(folder.uri)) return;
    await new Promise<void>((onInterim) =>
      this.log.background(
        `Scanning ${folder.name}`,
        this.#scan(folder, scope, { ...options, onInterim }).finally(onInterim),
      ),
    );
  }

  #scope(folder: Folder): ScanScope {
    return this.#scannedWhole.has(folder) ? "all" : startupScope(folder.uri);
  }

  async #warmUp(folder: Folder): Promise<void> {
    const source = new vscode.CancellationTokenSource();
    this.#warmUps.get(folder)?.cancel();
    this.#warmUps.set(folder, source);
    const shown = this.#shownAndClosed(folder, [""]);
    const also = [...(this.#onceShown.get(folder) ?? []), ...shown.map((uri) => this.folders.locate(uri).relPath)];
    this.#onceShown.set(folder, new Set(also));
    if (!isEnabled(folder.uri)) return shown.forEach((uri) => this.problems.clear(uri));
    const scope = this.#scope(folder);
    if (scope !== "off") return void (await this.#scan(folder, scope, { also, token: source.token }));
    if (also.length > 0) await this.scanChanged(folder, also);
    await folder.call("count");
    await this.#agentFiles.refresh(folder);
  }

  #shownAndClosed(folder: Folder, paths: string[]): vscode.Uri[] {
    const open = new Set(openFiles().map(String));
    const changed = atOrBelow(paths);
    return this.problems.within(folder.uri).filter((uri) => {
      const { place, relPath } = this.folders.locate(uri);
      return place === folder && !open.has(uri.toString()) && changed(relPath);
    });
  }

  /** @param countOpen Scan the files of open documents too, so that the summary is about the whole folder. */
  async #scan(
    folder: Folder,
    scope: ScanScope,
    { paths, also = [], quiet, token, onProgress, onInterim }: ScanOptions,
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
      quiet,
      agentFilesOnly: scope !== "all",
      also: [...new Set([...also, ...relPaths(shown)])],
      except: countOpen ? [] : relPaths(openFiles()),
    };
    const publisher = new Publisher(folder, ticket, this.folders, this.problems, quiet ? undefined : this.log);
    const listeners = [
      this.folders.onProgress(({ job, done, total }) => job === ticket && onProgress?.(done, total)),
      this.folders.onInterim(({ job, report }) => {
        if (job !== ticket || token?.isCancellationRequested) return;
        this.log.background("Showing results", publisher.add(report).then(onInterim));
      }),
      token?.onCancellationRequested(() => this.log.background("Cancelling", folder.call("cancel", ticket))),
    ];
    try {
      const onDisk = folder.uri.scheme === "file";
      const { results, ...report } = await (onDisk
        ? folder.call("scanFolder", request)
        : scanVirtualFolder(folder.uri, folder.call, request, token));
      // A cancelled warm-up has been replaced by one under newer settings.
      if (!report.cancelled || countOpen) await publisher.add({ results, ...report });
      if (!report.cancelled) {
        await publisher.clearOthers(shown);
        this.log.background("Listing agent files", this.#agentFiles.scanned(folder, paths, report.agentFiles));
      }
      return { ...report, findings: publisher.findings, filesWithFindings: publisher.filesWithFindings };
    } finally {
      for (const listener of listeners) listener?.dispose();
    }
  }

  dispose(): void {
    this.#listener.dispose();
    this.#agentFiles.dispose();
  }
}
