import { listed, type ListedFile } from "./agent-lists";
import { batching } from "./batching";
import type { Clients } from "./clients";
import type { Editor } from "./editor";
import { Emitter } from "./emitter";
import type { FolderScans } from "./folder-scans";
import type { OpenFileScans } from "./open-file-scans";
import type { Verdicts } from "./verdicts";

export const HOME_LIST = "home";

export interface OwnList {
  id: string;
  name: string;
  files: (ListedFile & { name?: string })[];
}

/** The user's own agent files, which are scanned on request: those of the home folder, and other lists of files on disk. */
export class OwnFiles {
  readonly #lists = new Map<string, OwnList>();
  readonly #changed = new Emitter<void>();
  /** When the last scan began. Nothing watches these files. */
  scannedAt = new Date();

  readonly onDidChange = this.#changed.event;

  constructor(
    editor: Editor,
    private readonly clients: Clients,
    private readonly verdicts: Verdicts,
    private readonly open: OpenFileScans,
    private readonly scans: FolderScans,
  ) {
    clients.onDidConfigure((place) => {
      if (this.#lists.size > 0 && place === clients.home)
        editor.log.background("Scanning your agent files", this.rescan());
    });
    const classify = batching({ pauseMs: 0, longestMs: 0 }, editor.log, () => this.#classifyOutside());
    open.onDidOpen(
      (uri) => uri.scheme === "file" && clients.locate(uri).place === clients.outside && classify(clients.outside, ""),
    );
  }

  /** A file outside any folder may be one that agents load from the home folder, though nobody has asked for that list. */
  async #classifyOutside(): Promise<void> {
    const { clients } = this;
    const uris = (await clients.home.call("agentFiles")).map(({ path }) => clients.uriOf(clients.home, path));
    const open = uris.filter((uri) => this.open.isOpen(uri) && clients.locate(uri).place === clients.outside);
    clients.setAlsoAgentFiles(
      clients.outside,
      open.map(({ path }) => path),
    );
  }

  get lists(): OwnList[] {
    return [...this.#lists.values()];
  }

  async scanHome(): Promise<OwnList> {
    const { home } = this.clients;
    const files = (await home.call("agentFiles")).map((file) => listed(this.clients, home, file));
    const list = { id: HOME_LIST, name: "Home folder", files };
    await this.add(list);
    return list;
  }

  /** Scans a list's files. It takes the place of an earlier one with the same id. */
  async add(list: OwnList): Promise<void> {
    const before = this.#lists.get(list.id)?.files.map(({ uri }) => uri) ?? [];
    this.#lists.set(list.id, list);
    this.clients.setOwnFiles(
      this.lists.flatMap(({ files }) => files.map(({ uri }) => uri)),
      before,
    );
    for (const uri of before) if (!this.clients.isOwn(uri) && !this.open.isOpen(uri)) this.verdicts.clear(uri);
    await this.#scan();
  }

  /** Does nothing before the user has asked for a list. */
  async rescan(): Promise<void> {
    if (this.#lists.has(HOME_LIST)) await this.scanHome();
    else if (this.#lists.size > 0) await this.#scan();
  }

  async #scan(): Promise<void> {
    const { clients } = this;
    const also = this.lists.flatMap(({ id, files }) =>
      id === HOME_LIST ? [] : files.map(({ uri }) => clients.locate(uri).relPath),
    );
    this.scannedAt = new Date();
    this.#changed.fire();
    await Promise.all([this.scans.scan(clients.home, "all", { also, quiet: true }), this.open.followFiles()]);
  }
}
