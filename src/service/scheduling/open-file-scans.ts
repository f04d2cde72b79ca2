import type { DocumentReport } from "../protocol";
import type { Clients } from "./clients";
import { DocumentScan } from "./document-scan";
import type { Editor, OpenFile, TextEdit, Uri } from "./editor";
import { Emitter } from "./emitter";
import { isWithin } from "./uris";
import type { Verdicts } from "./verdicts";

/** The pause in typing that starts a scan. It also lets the editor say whether a change has made the document dirty. */
const PAUSE_MS = 200;
/** Handing over a large document takes time, so it gets a longer pause: a second more at 10 MB. */
const UNITS_PER_MS = 10_000;

/** Scans files when they are opened, edited, saved, or changed on disk while open. An open file's verdict comes from here alone. */
export class OpenFileScans {
  readonly #scans = new Map<string, DocumentScan>();
  readonly #pauses = new Map<string, NodeJS.Timeout>();
  readonly #opened = new Emitter<Uri>();
  readonly #left = new Emitter<Uri>();

  readonly onDidOpen = this.#opened.event;
  /** A file has been closed with a verdict that may not be about its bytes. */
  readonly onDidLeave = this.#left.event;

  constructor(
    private readonly editor: Editor,
    private readonly clients: Clients,
    private readonly verdicts: Verdicts,
  ) {
    clients.onDidConfigure((place) => this.#rescan((uri) => clients.locate(uri).place === place));
    clients.onDidRemove((folder) => this.#rescan((uri) => isWithin(uri, folder.uri)));
    clients.onDidReclass((uris) => {
      const keys = new Set(uris.map(String));
      this.#rescan((uri) => keys.has(uri.toString()));
    });
  }

  get uris(): Uri[] {
    return [...this.#scans.values()].map(({ document }) => document.uri);
  }

  isOpen(uri: Uri): boolean {
    return this.#scans.has(uri.toString());
  }

  /** False if the settings turn scanning off for this open file. */
  isOn(uri: Uri): boolean {
    const scope = this.#scans.get(uri.toString())?.scope;
    return scope === "all" || (scope === "agentFiles" && this.verdicts.get(uri)?.agentFile === true);
  }

  /** It takes the place of any other document of the same file. */
  open(document: OpenFile): void {
    void this.#forget(document.uri);
    const scan = new DocumentScan(document, this.editor, this.clients, this.verdicts);
    this.#scans.set(document.uri.toString(), scan);
    void scan.start("request");
    this.#opened.fire(document.uri);
  }

  /** Scans an open file, as after a save. Gives nothing for one that Plainsight does not look at. */
  async scan(uri: Uri): Promise<DocumentReport | undefined> {
    return this.#scans.get(uri.toString())?.result();
  }

  /** A document that has changed and is not dirty was reloaded, reverted or undone to its saved text. */
  edited(uri: Uri, edit?: TextEdit): void {
    const key = uri.toString();
    const scan = this.#scans.get(key);
    if (!scan) return;
    if (edit) scan.edited(edit);
    const { document } = scan;
    const paused = (): void => {
      if (scan.isCurrent) return;
      const typing = document.isDirty || document.isUntitled;
      if (!typing || document.scansOnType()) void scan.start(typing ? "typing" : "request");
    };
    clearTimeout(this.#pauses.get(key));
    this.#pauses.set(key, setTimeout(paused, PAUSE_MS + document.length / UNITS_PER_MS).unref());
  }

  /** The verdict on a file outlives its document, if a scan of closed files can keep it up. */
  close(uri: Uri): void {
    const scan = this.#scans.get(uri.toString());
    if (!scan) return;
    const { place } = this.clients.locate(uri);
    const keptUp = place.uri ? this.editor.isEnabled(place.uri) : place !== this.clients.outside;
    const holds = this.#forget(uri);
    if (!keptUp || scan.document.copyOf) return this.verdicts.clear(uri);
    void holds.then((it) => it || this.#left.fire(uri));
  }

  async #forget(uri: Uri): Promise<boolean> {
    const key = uri.toString();
    const scan = this.#scans.get(key);
    clearTimeout(this.#pauses.get(key));
    this.#pauses.delete(key);
    this.#scans.delete(key);
    return scan?.close() ?? true;
  }

  /** Scans the documents whose files have changed since their bytes were scanned. */
  async followFiles(): Promise<void> {
    await Promise.all([...this.#scans.values()].map((scan) => scan.followFile().then(() => scan.settled())));
  }

  followFile(uri: Uri): void {
    void this.#scans.get(uri.toString())?.followFile();
  }

  /** True if the editor has read the file in an encoding that does not fit its bytes. */
  async isMisread(uri: Uri): Promise<boolean> {
    return (await this.#scans.get(uri.toString())?.isMisread()) === true;
  }

  /** Scans documents because what applies to them has changed. */
  #rescan(concerns: (uri: Uri) => boolean): void {
    for (const scan of this.#scans.values()) {
      if (!concerns(scan.document.copyOf ?? scan.document.uri)) continue;
      scan.forgetFile();
      void scan.start("request");
    }
  }
}
