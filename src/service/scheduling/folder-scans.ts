import { within } from "../../sources/source";
import type { FolderReport, FolderScan } from "../protocol";
import type { AgentLists } from "./agent-lists";
import type { Clients, Folder, ServiceClient } from "./clients";
import type { Editor, ScanScope, Uri } from "./editor";
import type { OpenFileScans } from "./open-file-scans";
import { Publisher } from "./publisher";
import { isWithin, pathFrom } from "./uris";
import { hasNothingToShow, type FileVerdict, type Verdicts } from "./verdicts";

export interface ScanOptions {
  /** Only these files and folders. */
  paths?: string[];
  /** These files too, whatever the scope. */
  also?: string[];
  /** Nothing is known to have changed, so neither hits nor skipped files are noted. */
  quiet?: boolean;
  /** Scan the files of open documents too, so that the report is about the whole folder. */
  whole?: boolean;
  /** All but the large files have been scanned and shown. */
  onInterim?: () => void;
  signal?: AbortSignal;
  onProgress?: (done: number, total: number) => void;
}

/** Scans the files that are not open: quietly after start and after changes, or all of them on request. */
export class FolderScans {
  /** The folders that have been scanned whole on request. A change of settings scans them whole again. */
  readonly #scannedWhole = new WeakSet<Folder>();
  /** The files that had findings under any earlier settings. Those that one change takes away, the next may bring back. */
  readonly #onceShown = new WeakMap<Folder, Set<string>>();
  readonly #warmUps = new WeakMap<Folder, AbortController>();

  constructor(
    private readonly editor: Editor,
    private readonly clients: Clients,
    private readonly verdicts: Verdicts,
    private readonly open: OpenFileScans,
    private readonly lists: AgentLists,
  ) {
    clients.onDidConfigure((place) => {
      const folder = clients.all.find((it) => it === place);
      // Open documents are asked for in this same turn, and go first.
      if (folder) setImmediate(() => editor.log.background(`Scanning ${folder.name}`, this.#warmUp(folder)));
    });
    clients.onDidRemove((folder) => {
      for (const { uri } of verdicts.within(folder.uri))
        if (clients.locate(uri).place === clients.outside && !open.isOpen(uri)) verdicts.clear(uri);
    });
  }

  scanWhole(folder: Folder, options: Pick<ScanOptions, "signal" | "onProgress">): Promise<FolderReport> {
    this.#scannedWhole.add(folder);
    return this.scan(folder, "all", { ...options, whole: true });
  }

  /** Looks again at files and folders that have changed on disk. It does not wait for the large files among them. */
  scanChanged(folder: Folder, paths: string[]): Promise<void> {
    return this.#scanSoon(folder, "all", { paths });
  }

  /** Looks at all agent files, in case a change went unseen. It does not wait for the large files among them. */
  checkAgentFiles(folder: Folder): Promise<void> {
    return this.#scanSoon(folder, "agentFiles", { quiet: true });
  }

  /** Takes over a file whose document has been closed. */
  checkClosed(folder: Folder, relPath: string): Promise<void> {
    return this.#scanSoon(folder, "all", { paths: [relPath], quiet: true });
  }

  async #scanSoon(folder: Folder, scope: ScanScope, options: ScanOptions): Promise<void> {
    if (!this.editor.isEnabled(folder.uri)) return;
    await new Promise<void>((onInterim) =>
      this.editor.log.background(
        `Scanning ${folder.name}`,
        this.scan(folder, scope, { ...options, onInterim }).finally(onInterim),
      ),
    );
  }

  async #warmUp(folder: Folder): Promise<void> {
    if (!this.clients.all.includes(folder)) return;
    const abort = new AbortController();
    this.#warmUps.get(folder)?.abort();
    this.#warmUps.set(folder, abort);
    const held = this.#closed(folder);
    const also = [...(this.#onceShown.get(folder) ?? []), ...this.#withFindings(held)];
    this.#onceShown.set(folder, new Set(also));
    if (!this.editor.isEnabled(folder.uri)) return held.forEach(({ uri }) => this.verdicts.clear(uri));
    const scope = this.#scannedWhole.has(folder) ? "all" : this.editor.startupScope(folder.uri);
    if (scope !== "off") return void (await this.scan(folder, scope, { also, signal: abort.signal }));
    const known = [...also, ...held.map(({ uri }) => pathFrom(folder.uri, uri))].filter((it) => it !== "");
    if (known.length > 0) await this.scanChanged(folder, known);
    await this.lists.refresh(folder);
  }

  /** The verdicts on a service's closed files, at or below some paths. */
  #closed(place: ServiceClient, paths?: string[]): FileVerdict[] {
    const covered = within(paths);
    return (place.uri ? this.verdicts.within(place.uri) : this.verdicts.all()).filter(({ uri }) => {
      const located = this.clients.locate(uri);
      return located.place === place && !this.open.isOpen(uri) && covered(located.relPath);
    });
  }

  #withFindings(held: FileVerdict[]): string[] {
    const relPaths = held.filter((it) => !hasNothingToShow(it)).map(({ uri }) => this.clients.locate(uri).relPath);
    return relPaths.filter((it) => it !== "");
  }

  /** Scans the closed files of a folder, or the user's own, and replaces the verdicts on them. */
  async scan(place: ServiceClient, scope: ScanScope, options: ScanOptions): Promise<FolderReport> {
    const { paths, also = [], quiet, whole, signal, onProgress, onInterim } = options;
    const { clients, verdicts, open } = this;
    const { log } = this.editor;
    const folder = clients.all.find((it) => it === place);
    const ticket = verdicts.ticket();
    const held = this.#closed(place, paths);
    const request: FolderScan = {
      job: ticket,
      paths,
      quiet,
      agentFilesOnly: scope !== "all",
      also: [
        ...new Set([...also, ...this.#withFindings(held), ...clients.alsoAgentFiles(place).filter(within(paths))]),
      ],
      except: [...(whole ? [] : this.#pathsIn(place, open.uris)), ...this.#foldersIn(folder)],
    };
    const publisher = new Publisher(place, ticket, { clients, verdicts, open }, quiet ? undefined : log);
    const cancel = (): void => log.background("Cancelling", place.call("cancel", ticket));
    const isOff = (): boolean => folder !== undefined && !this.editor.isEnabled(folder.uri);
    signal?.addEventListener("abort", cancel);
    const listeners = [
      clients.onDidConfigure((it) => it === place && isOff() && cancel()),
      clients.onProgress(({ job, done, total }) => job === ticket && onProgress?.(done, total)),
      clients.onInterim(({ job, report }) => {
        if (job === ticket && !signal?.aborted && !isOff())
          log.background("Showing results", publisher.add(report).then(onInterim));
      }),
    ];
    try {
      const report = await place.call("scanFolder", request);
      // A warm-up that is cancelled has been replaced by one under newer settings.
      const replaced = (signal?.aborted && !whole) || isOff();
      if (!replaced) await publisher.add(report);
      if (replaced || report.cancelled) return report;
      await publisher.clearOthers(held.map(({ uri }) => uri));
      if (folder)
        log.background("Listing agent files", this.lists.scanned(folder, paths, report.agentFiles.length > 0));
      return report;
    } finally {
      signal?.removeEventListener("abort", cancel);
      for (const listener of listeners) listener.dispose();
    }
  }

  #pathsIn(place: ServiceClient, uris: Uri[]): string[] {
    return uris.map((uri) => this.clients.locate(uri)).flatMap((it) => (it.place === place ? it.relPath : []));
  }

  /** The workspace folders within one, which judge their own files. */
  #foldersIn(folder: Folder | undefined): string[] {
    return this.clients.all.flatMap(({ uri }) =>
      folder && uri !== folder.uri && isWithin(uri, folder.uri) ? pathFrom(folder.uri, uri) : [],
    );
  }
}
