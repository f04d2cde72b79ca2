import { holdsAgentFiles, isAgentFile } from "../../detect/file-class";
import { within } from "../../sources/source";
import type { AgentFile } from "../protocol";
import type { Clients, Folder, ServiceClient } from "./clients";
import type { Editor, Uri } from "./editor";
import { Emitter } from "./emitter";
import { isWithin, pathFrom } from "./uris";

export interface ListedFile {
  uri: Uri;
  importedBy: Uri[];
  /** An ignore file or `plainsight.json` keeps it from being scanned. */
  excluded?: boolean;
}

export function listed(clients: Clients, place: ServiceClient, { path, importedBy, excluded }: AgentFile): ListedFile {
  return { uri: clients.uriOf(place, path), importedBy: importedBy.map((it) => clients.uriOf(place, it)), excluded };
}

interface List {
  files?: ListedFile[];
  /** Counts the refreshes, so that a slow one cannot undo a later one. */
  asked: number;
}

/** The agent files of each folder. Where folders lie within each other, a file is one if any of them says so. */
export class AgentLists {
  readonly #lists = new WeakMap<Folder, List>();
  readonly #changed = new Emitter<void>();

  readonly onDidChange = this.#changed.event;

  constructor(
    private readonly editor: Editor,
    private readonly clients: Clients,
  ) {
    clients.onDidRemove(() => this.#shareInwards());
    clients.onDidConfigure(() => queueMicrotask(() => this.#shareInwards()));
  }

  /** The agent files of which this is the innermost folder, or nothing before it has been listed. */
  of(folder: Folder): ListedFile[] | undefined {
    const own = this.#listOf(folder).files?.filter(({ uri }) => this.clients.folderOf(uri) === folder);
    if (!own) return undefined;
    const files = new Map(own.map((file) => [file.uri.toString(), file]));
    for (const file of this.#fromAround(folder)) {
      const same = files.get(file.uri.toString());
      const importers = new Map([...(same?.importedBy ?? []), ...file.importedBy].map((it) => [it.toString(), it]));
      files.set(file.uri.toString(), { ...file, excluded: same?.excluded, importedBy: [...importers.values()] });
    }
    return [...files.values()];
  }

  /** Takes note of a scan of some paths, or of the whole folder. @param met It has met an agent file. */
  async scanned(folder: Folder, paths: string[] | undefined, met: boolean): Promise<void> {
    const covered = within(paths);
    const concerned =
      !paths ||
      met ||
      paths.some((it) => it === "" || isAgentFile(it) || holdsAgentFiles(it)) ||
      this.#listOf(folder).files?.some(({ uri }) => covered(pathFrom(folder.uri, uri)));
    if (concerned) await this.refresh(folder);
  }

  /** Walks the folder, which counts its files too. */
  async refresh(folder: Folder): Promise<void> {
    const list = this.#listOf(folder);
    const turn = ++list.asked;
    const files = await folder.call("agentFiles");
    if (turn !== list.asked) return;
    list.files = files.map((file) => listed(this.clients, folder, file));
    this.#shareInwards();
    this.#changed.fire();
  }

  #fromAround(folder: Folder): ListedFile[] {
    return this.clients.all
      .filter((outer) => outer !== folder && isWithin(folder.uri, outer.uri) && this.editor.isEnabled(outer.uri))
      .flatMap((outer) => this.#listOf(outer).files ?? [])
      .filter(({ uri }) => this.clients.folderOf(uri) === folder);
  }

  #shareInwards(): void {
    for (const folder of this.clients.all) {
      const relPaths = new Set(this.#fromAround(folder).map(({ uri }) => pathFrom(folder.uri, uri)));
      this.clients.setAlsoAgentFiles(folder, [...relPaths].sort());
    }
  }

  #listOf(folder: Folder): List {
    const list = this.#lists.get(folder) ?? { asked: 0 };
    this.#lists.set(folder, list);
    return list;
  }
}
