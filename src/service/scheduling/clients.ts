import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { addLookups, noLookups, type Lookups } from "../../scan/caching/lookups";
import { relativePath } from "../../system/paths";
import type { FolderReport, ServiceOptions, ServiceStatus } from "../protocol";
import { ServiceThread, type ServiceCall } from "../threads/service-thread";
import type { Editor, Uri } from "./editor";
import { Emitter } from "./emitter";
import { isWithin, pathFrom, uriIn } from "./uris";

/** A scan service as the editor sees it. */
export interface ServiceClient {
  /** Absent for the user's own agent files, and for the other files outside any folder. */
  readonly uri: Uri | undefined;
  readonly name: string;
  readonly call: ServiceCall;
  status: ServiceStatus;
}

export interface Folder extends ServiceClient {
  readonly uri: Uri;
}

/** The window's services. Exactly one of them judges each file: see `locate`. */
export class Clients {
  readonly #editor: Editor;
  readonly #thread: ServiceThread;
  readonly #folders = new Map<string, Folder>();
  readonly #outside: ServiceClient;
  #home: { client: ServiceClient; root: string } | undefined;
  #ownFiles = new Set<string>();
  readonly #alsoAgentFiles = new WeakMap<ServiceClient, string[]>();
  /** The lookups of folders that have been removed. */
  readonly #past = noLookups();
  readonly #statusChanged = new Emitter<ServiceClient>();
  readonly #configured = new Emitter<ServiceClient>();
  readonly #removed = new Emitter<Folder>();
  readonly #replaced = new Emitter<Folder>();
  readonly #progress = new Emitter<{ job: number; done: number; total: number }>();
  readonly #interim = new Emitter<{ job: number; report: FolderReport }>();
  readonly #filesChanged = new Emitter<Uri[]>();
  readonly #reclassed = new Emitter<Uri[]>();

  readonly onDidChangeStatus = this.#statusChanged.event;
  /** A service is new, or its settings, configuration or ignore files have changed. */
  readonly onDidConfigure = this.#configured.event;
  readonly onDidRemove = this.#removed.event;
  /** A folder's directory has gone, or has been made anew. */
  readonly onDidReplace = this.#replaced.event;
  readonly onProgress = this.#progress.event;
  readonly onInterim = this.#interim.event;
  /** A service has learnt of changes by itself. */
  readonly onDidChangeFiles = this.#filesChanged.event;
  /** Files have become agent files or have ceased to be, or another service judges them now. */
  readonly onDidReclass = this.#reclassed.event;

  constructor(editor: Editor, thread = new ServiceThread()) {
    this.#editor = editor;
    this.#thread = thread;
    this.#outside = this.#connect(undefined, "files outside any folder");
  }

  /** Call this once everything is listening. */
  start(): void {
    // The folders go first, or their open documents would count as outside any.
    this.followFolders();
    this.configure(this.#outside);
  }

  get all(): Folder[] {
    return [...this.#folders.values()];
  }

  get outside(): ServiceClient {
    return this.#outside;
  }

  /** Judges the user's own agent files. No project has a say in them, and no directive. */
  get home(): ServiceClient {
    return this.#homeService.client;
  }

  get #homeService(): { client: ServiceClient; root: string } {
    if (this.#home) return this.#home;
    const root = fs.realpathSync.native(os.homedir());
    this.#home = { root, client: this.#connect(undefined, "your agent files") };
    this.#send(this.#home.client);
    return this.#home;
  }

  get #clients(): ServiceClient[] {
    return [this.#outside, ...(this.#home ? [this.#home.client] : []), ...this.all];
  }

  /** All the lookups of this window. */
  get lookups(): Lookups {
    const total = noLookups();
    for (const lookups of [this.#past, ...[this.#outside, ...this.all].map(({ status }) => status.lookups)])
      addLookups(total, lookups);
    return total;
  }

  /** The service that judges a file, and the path that it knows the file by. */
  locate(uri: Uri): { place: ServiceClient; relPath: string } {
    if (this.isOwn(uri)) return { place: this.home, relPath: relativePath(this.#homeService.root, uri.fsPath) };
    const folder = this.folderOf(uri);
    return folder ? { place: folder, relPath: pathFrom(folder.uri, uri) } : { place: this.#outside, relPath: uri.path };
  }

  /** The way back from `locate`, for a folder or for `home`. */
  uriOf({ uri }: ServiceClient, relPath: string): Uri {
    return uri ? uriIn(uri, relPath) : this.#editor.fileUri(path.resolve(this.#homeService.root, relPath));
  }

  /** The innermost folder that holds a file. */
  folderOf(uri: Uri): Folder | undefined {
    return this.#folders.get(this.#editor.folderOf(uri)?.toString() ?? "");
  }

  /** The innermost folder that holds a file, and the folders around that one. */
  foldersAround(uri: Uri): Folder[] {
    const innermost = this.folderOf(uri);
    return innermost ? this.all.filter((it) => isWithin(innermost.uri, it.uri)) : [];
  }

  isOwn(uri: Uri): boolean {
    return this.#ownFiles.size > 0 && this.#ownFiles.has(uri.toString());
  }

  /** Hands these files to `home`, and takes back those of the call before. */
  setOwnFiles(uris: Uri[], before: Uri[]): void {
    const was = this.#ownFiles;
    this.#ownFiles = new Set(uris.map(String));
    this.#reclassed.fire([...uris, ...before].filter((uri) => was.has(uri.toString()) !== this.isOwn(uri)));
  }

  /** The files of a service that are agent files because of a folder around it, or of the home folder. */
  alsoAgentFiles(folder: ServiceClient): string[] {
    return this.#alsoAgentFiles.get(folder) ?? [];
  }

  setAlsoAgentFiles(folder: ServiceClient, relPaths: string[]): void {
    if (relPaths.join("\0") === this.alsoAgentFiles(folder).join("\0")) return;
    this.#alsoAgentFiles.set(folder, relPaths);
    this.configure(folder);
  }

  /** Hands the current settings to a service, which reads the configuration again. */
  configure(place: ServiceClient): void {
    this.#send(place);
    this.#configured.fire(place);
  }

  configureAll(): void {
    for (const place of this.#clients) this.configure(place);
  }

  #send(place: ServiceClient): void {
    const { uri } = place;
    const where: Partial<ServiceOptions> =
      uri?.scheme === "file" ? { root: uri.fsPath } : { virtual: uri !== undefined };
    const options: ServiceOptions =
      place === this.#home?.client
        ? { ...this.#editor.userSettings(), home: true }
        : { ...this.#editor.settings(uri), ...where, alsoAgentFiles: this.alsoAgentFiles(place) };
    this.#editor.log.background(`Opening ${place.name}`, place.call("configure", options));
  }

  #connect<U extends Uri | undefined>(uri: U, name: string): ServiceClient & { uri: U } {
    const editor = this.#editor;
    const uriOf = (relPath: string): Uri => this.uriOf(place, relPath);
    const place: ServiceClient & { uri: U } = {
      uri,
      name,
      status: { mode: "memory", lookups: noLookups(), advice: false, configProblems: [] },
      call: this.#thread.connect({
        log: (message) => editor.log.warn(`${name}: ${message}`),
        progress: (job, done, total) => this.#progress.fire({ job, done, total }),
        interim: (job, report) => this.#interim.fire({ job, report }),
        changed: (relPaths) => this.#filesChanged.fire(relPaths.map(uriOf)),
        reclassed: (relPaths) => this.#reclassed.fire(relPaths.map(uriOf)),
        replaced: () => this.all.filter((it) => it === place).forEach((folder) => this.#replaced.fire(folder)),
        status: (status) => {
          if (status.mode !== place.status.mode) editor.log.info(`${name}: the cache is in ${status.mode} mode.`);
          place.status = status;
          this.#statusChanged.fire(place);
        },
        listFiles: (relPath) => editor.listFiles(uriOf(""), relPath),
        readFile: (relPath) => editor.readFile(uriOf(relPath)),
      }),
    };
    return place;
  }

  /** Brings the services into line with the editor's workspace folders. */
  followFolders(): void {
    const current = new Map(this.#editor.folders().map((folder) => [folder.uri.toString(), folder]));
    const removed = this.all.filter(({ uri }) => !current.has(uri.toString()));
    const added = [...current.values()]
      .filter(({ uri }) => !this.#folders.has(uri.toString()))
      .map(({ uri, name }) => this.#connect(uri, name));
    for (const folder of removed) this.#folders.delete(folder.uri.toString());
    for (const folder of added) this.#folders.set(folder.uri.toString(), folder);
    // A folder takes over the files of one that was within it.
    for (const folder of new Set([...added, ...removed.flatMap(({ uri }) => this.folderOf(uri) ?? [])]))
      this.configure(folder);
    for (const folder of removed) {
      addLookups(this.#past, folder.status.lookups);
      this.#editor.log.background(`Closing ${folder.name}`, folder.call("close"));
      this.#removed.fire(folder);
    }
  }

  async close(): Promise<void> {
    await Promise.allSettled(this.#clients.map((place) => place.call("close")));
    await this.#thread.stop();
  }
}
