// The window's agent files: those of each folder, and the user's own once they have been asked for.
import * as vscode from "vscode";
import { isAgentFile } from "../../detect/file-class";
import type { ListedFile } from "../../service/scheduling/agent-lists";
import type { OwnList } from "../../service/scheduling/own-files";
import type { Scheduler } from "../../service/scheduling/scheduler";
import { pathFrom } from "../../service/scheduling/uris";
import { leavesRoot } from "../../system/paths";
import type { Folder, Folders } from "../folders";
import { isEnabled } from "../settings";

export interface NamedFile {
  uri: vscode.Uri;
  name: string;
}

export interface AgentFile extends NamedFile {
  excluded?: boolean;
  importedBy: NamedFile[];
}

export interface Group {
  id: string;
  name: string;
  /** Of a workspace folder. */
  uri?: vscode.Uri;
  /** What to say beside the number of its files. */
  note?: string;
  files: AgentFile[];
}

export class AgentFiles implements vscode.Disposable {
  readonly #changed = new vscode.EventEmitter<void>();
  readonly #listeners: vscode.Disposable;
  #uris = new Set<string>();

  readonly onDidChange = this.#changed.event;
  /** "looking" until every folder's list is known. */
  state: "looking" | "off" | "known" = "looking";
  groups: Group[] = [];

  constructor(
    private readonly folders: Folders,
    private readonly scheduler: Scheduler,
  ) {
    const update = (): void => this.#update();
    this.#listeners = vscode.Disposable.from(
      scheduler.lists.onDidChange(update),
      scheduler.own.onDidChange(update),
      folders.onDidConfigure(update),
      folders.onDidRemove(update),
    );
  }

  /** True for a file in the view, and for a workspace folder. */
  lists(uri: vscode.Uri): boolean {
    return this.#uris.has(uri.toString());
  }

  /** As `lists`, and true as well for an open file that is an agent file without being listed. */
  includes(uri: vscode.Uri): boolean {
    return (
      this.lists(uri) ||
      this.scheduler.verdicts.get(uri)?.agentFile === true ||
      isAgentFile(this.folders.locate(uri).relPath)
    );
  }

  /** Scans files on disk as the user's own agent files, and shows them as a group. */
  showList({ id, name, files }: { id: string; name: string; files: NamedFile[] }): Promise<void> {
    return this.scheduler.own.add({ id, name, files: files.map((file) => ({ ...file, importedBy: [] })) });
  }

  #groupOf(folder: Folder): Group {
    const { folders } = this;
    const nameOf = (uri: vscode.Uri): string =>
      folders.folderOf(uri) === folder ? pathFrom(folder.uri, uri) : folders.nameOf(uri);
    const files = (this.scheduler.lists.of(folder) ?? []).map((file) => named(file, nameOf));
    const note = isEnabled(folder.uri) ? undefined : "scanning is off";
    return { id: folder.uri.toString(), name: folders.labelOf(folder), uri: folder.uri, note, files };
  }

  #ownGroup({ id, name, files }: OwnList): Group {
    const nameOf = (uri: vscode.Uri): string => {
      const relPath = this.folders.locate(uri).relPath;
      return leavesRoot(relPath) ? uri.fsPath : `~/${relPath}`;
    };
    const note = `as of ${this.scheduler.own.scannedAt.toTimeString().slice(0, 5)}`;
    return { id, name, note, files: files.map((file) => named(file, nameOf)) };
  }

  #update(): void {
    const { all } = this.folders;
    const enabled = all.filter(({ uri }) => isEnabled(uri));
    const known = enabled.every((folder) => this.scheduler.lists.of(folder));
    this.state = !known ? "looking" : enabled.length < all.length ? "off" : "known";
    this.groups = [...all.map((it) => this.#groupOf(it)), ...this.scheduler.own.lists.map((it) => this.#ownGroup(it))];
    this.#uris = new Set(
      this.groups.flatMap(({ uri, files }) => [...(uri ? [uri] : []), ...files.map((it) => it.uri)]).map(String),
    );
    this.#changed.fire();
  }

  dispose(): void {
    this.#listeners.dispose();
    this.#changed.dispose();
  }
}

function named(file: ListedFile & { name?: string }, nameOf: (uri: vscode.Uri) => string): AgentFile {
  const importedBy = file.importedBy.map((uri) => ({ uri, name: nameOf(uri) }));
  return { ...file, name: file.name ?? nameOf(file.uri), importedBy };
}
