import path from "node:path";
import * as vscode from "vscode";
import { addLookups, noLookups, type Lookups } from "../scan/caching/lookups";
import type { FolderReport, ServiceStatus } from "../service/protocol";
import { ServiceThread, type ServiceCall } from "../service/threads/service-thread";
import { plain, type Log } from "./log";
import { workspaceSettings } from "./settings";
import { originalOf } from "./scanning/git-copies";
import { withEnding } from "./scanning/untitled";
import { readShippedFiles } from "./scanning/virtual-folder";

export const CELL_SCHEME = "vscode-notebook-cell";

/** A scan service as the editor sees it. */
export interface ServiceClient {
  /** Absent for the one place that holds all files outside any folder. */
  readonly uri: vscode.Uri | undefined;
  readonly name: string;
  readonly call: ServiceCall;
  status: ServiceStatus;
}

export interface Folder extends ServiceClient {
  readonly uri: vscode.Uri;
}

/** The window's workspace folders, each with its own service, configuration and cache. */
export class Folders {
  readonly #log: Log;
  readonly #thread = new ServiceThread();
  readonly #folders = new Map<string, Folder>();
  readonly #outside: ServiceClient;
  /** The lookups of folders that have been removed. */
  readonly #past = noLookups();
  readonly #statusChanged = new vscode.EventEmitter<ServiceClient>();
  readonly #configured = new vscode.EventEmitter<ServiceClient>();
  readonly #removed = new vscode.EventEmitter<Folder>();
  readonly #progress = new vscode.EventEmitter<{ job: number; done: number; total: number }>();
  readonly #interim = new vscode.EventEmitter<{ job: number; report: FolderReport }>();
  readonly #filesChanged = new vscode.EventEmitter<{ place: ServiceClient; relPaths: string[] }>();
  readonly #reclassed = new vscode.EventEmitter<{ place: ServiceClient; relPaths: string[] }>();
  #listeners: vscode.Disposable[] = [];

  readonly onDidChangeStatus = this.#statusChanged.event;
  /** A place is new, or its settings, configuration or ignore files have changed. */
  readonly onDidConfigure = this.#configured.event;
  readonly onDidRemove = this.#removed.event;
  readonly onProgress = this.#progress.event;
  readonly onInterim = this.#interim.event;
  /** A service has learnt of changes by itself. */
  readonly onDidChangeFiles = this.#filesChanged.event;
  /** Files have become agent files, or have ceased to be. */
  readonly onDidReclass = this.#reclassed.event;

  constructor(log: Log) {
    this.#log = log;
    this.#outside = this.#connect(undefined, "files outside any folder");
  }

  /** Call this once everything is listening. */
  start(): void {
    const configureAll = (): void => [this.#outside, ...this.all].forEach((place) => this.configure(place));
    // The folders go first, or their open documents would count as outside any.
    this.#sync();
    this.configure(this.#outside);
    this.#listeners = [
      vscode.workspace.onDidChangeWorkspaceFolders(() => this.#sync()),
      vscode.workspace.onDidGrantWorkspaceTrust(configureAll),
      vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("plainsight") && configureAll()),
    ];
  }

  get all(): Folder[] {
    return [...this.#folders.values()];
  }

  /** All the lookups of this window. */
  get lookups(): Lookups {
    const total = noLookups();
    for (const lookups of [this.#past, ...[this.#outside, ...this.all].map(({ status }) => status.lookups)])
      addLookups(total, lookups);
    return total;
  }

  /** The place of the active editor or, without one, the first folder. */
  get active(): ServiceClient {
    const uri = vscode.window.activeTextEditor?.document.uri;
    const place = uri && this.locate(uri).place;
    return place && (place.uri || uri.scheme === "file") ? place : (this.all[0] ?? this.#outside);
  }

  /** The innermost folder that holds a file, a notebook's cell or git's copy of a file, and the path from there. */
  locate(uri: vscode.Uri): { place: ServiceClient; relPath: string } {
    const files =
      uri.scheme === CELL_SCHEME ? this.all.map((it) => it.uri.with({ path: uri.path })) : [originalOf(uri) ?? uri];
    for (const file of files) {
      const place = this.#folders.get(vscode.workspace.getWorkspaceFolder(file)?.uri.toString() ?? "");
      if (place) return { place, relPath: file.path.slice(path.posix.join(place.uri.path, "/").length) };
    }
    return { place: this.#outside, relPath: uri.path };
  }

  /** As `locate`, with the path that the rules are to take the document for. */
  locateDocument(document: vscode.TextDocument): { place: ServiceClient; relPath: string } {
    const { place, relPath } = this.locate(document.uri);
    return { place, relPath: withEnding(relPath, document) };
  }

  /** The folder that a command is about: the given one, the only one, or the one that the user picks. */
  async choose(given: unknown, purpose: string): Promise<Folder | undefined> {
    const named =
      typeof given === "string" || given instanceof vscode.Uri ? this.#folders.get(given.toString()) : undefined;
    if (this.all.length === 0) throw new Error(`There is no cache to ${purpose}: no folder is open.`);
    if (named ?? this.all.length === 1) return named ?? this.all[0];
    const items = this.all
      .toSorted((a, b) => Number(b === this.active) - Number(a === this.active))
      .map((folder) => ({ label: plain(folder.name), description: folder.status.mode, folder }));
    return (await vscode.window.showQuickPick(items, { placeHolder: `Pick the folder whose cache to ${purpose}` }))
      ?.folder;
  }

  /** Hands the current settings to a place's service, which reads the configuration again. */
  configure(place: ServiceClient): void {
    const { uri } = place;
    const send = (shipped?: Map<string, Uint8Array>): void => {
      const options = { ...workspaceSettings(uri), root: uri?.scheme === "file" ? uri.fsPath : undefined, shipped };
      this.#log.background(`Opening ${place.name}`, place.call("configure", options));
      this.#configured.fire(place);
    };
    send();
    if (uri && uri.scheme !== "file" && vscode.workspace.isTrusted) {
      this.#log.background(
        `Opening ${place.name}`,
        readShippedFiles(uri).then((shipped) => shipped.size > 0 && send(shipped)),
      );
    }
  }

  #connect<U extends vscode.Uri | undefined>(uri: U, name: string): ServiceClient & { uri: U } {
    const place: ServiceClient & { uri: U } = {
      uri,
      name,
      status: { mode: "memory", lookups: noLookups(), advice: false, configProblems: [] },
      call: this.#thread.connect({
        log: (message) => this.#log.warn(`${name}: ${message}`),
        progress: (job, done, total) => this.#progress.fire({ job, done, total }),
        interim: (job, report) => this.#interim.fire({ job, report }),
        changed: (relPaths) => this.#filesChanged.fire({ place, relPaths }),
        reclassed: (relPaths) => this.#reclassed.fire({ place, relPaths }),
        status: (status) => {
          if (status.mode !== place.status.mode) this.#log.info(`${name}: the cache is in ${status.mode} mode.`);
          place.status = status;
          this.#statusChanged.fire(place);
        },
      }),
    };
    return place;
  }

  #sync(): void {
    const current = new Map((vscode.workspace.workspaceFolders ?? []).map((folder) => [folder.uri.toString(), folder]));
    for (const [key, folder] of this.#folders) {
      if (current.has(key)) continue;
      this.#folders.delete(key);
      addLookups(this.#past, folder.status.lookups);
      this.#log.background(`Closing ${folder.name}`, folder.call("close"));
      this.#removed.fire(folder);
    }
    const added = [...current.values()]
      .filter(({ uri }) => !this.#folders.has(uri.toString()))
      .map(({ uri, name }) => this.#connect(uri, name));
    for (const folder of added) this.#folders.set(folder.uri.toString(), folder);
    for (const folder of added) this.configure(folder);
  }

  async close(): Promise<void> {
    for (const listener of this.#listeners) listener.dispose();
    await Promise.allSettled(this.all.map((folder) => folder.call("close")));
    await this.#thread.stop();
  }
}
