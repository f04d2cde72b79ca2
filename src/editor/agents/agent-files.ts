// The window's agent files: those of each folder, and the user's own once they have been asked for.
import * as vscode from "vscode";
import { isAgentFile } from "../../detect/file-class";
import type { Folder, Folders } from "../folders";
import type { FolderScans } from "../scanning/folder-scans";
import { isEnabled } from "../settings";

export interface NamedFile {
  uri: vscode.Uri;
  name: string;
}

export interface AgentFile extends NamedFile {
  importedBy: NamedFile[];
  /** If not, having no problems does not make it clean. */
  checked: boolean;
}

export interface Group {
  id: string;
  name: string;
  /** What to say beside the number of its files. */
  note?: string;
  files: AgentFile[];
}

function urisOf(groups: Group[]): Set<string> {
  return new Set(groups.flatMap(({ files }) => files.map(({ uri }) => uri.toString())));
}

export class AgentFiles implements vscode.Disposable {
  readonly #changed = new vscode.EventEmitter<void>();
  readonly #listeners: vscode.Disposable;
  #inFolders: Group[] = [];
  #home: Group[] = [];
  #folderUris = new Set<string>();
  #homeUris = new Set<string>();

  readonly onDidChange = this.#changed.event;
  /** "looking" until every folder's list is known. */
  state: "looking" | "off" | "known" = "looking";

  constructor(
    private readonly folders: Folders,
    private readonly scans: FolderScans,
  ) {
    const update = (): void => this.#update();
    this.#listeners = vscode.Disposable.from(
      scans.onDidChangeAgentFiles(update),
      folders.onDidConfigure(update),
      folders.onDidRemove(update),
    );
  }

  get groups(): Group[] {
    return [...this.#inFolders, ...this.#home];
  }

  lists(uri: vscode.Uri): boolean {
    return this.#folderUris.has(uri.toString()) || this.isOwn(uri);
  }

  /** True for a file that the last scan of the home folder met. */
  isOwn(uri: vscode.Uri): boolean {
    return this.#homeUris.has(uri.toString());
  }

  /** As `lists`, and true as well for an open file that only its name makes an agent file. */
  includes(uri: vscode.Uri): boolean {
    return this.lists(uri) || isAgentFile(this.folders.locate(uri).relPath);
  }

  showHome(group: Group): void {
    this.#home = [group];
    this.#homeUris = urisOf(this.#home);
    this.#changed.fire();
  }

  #groupOf(folder: Folder): Group {
    const named = (name: string): NamedFile => ({ name, uri: vscode.Uri.joinPath(folder.uri, name) });
    const enabled = isEnabled(folder.uri);
    const files = (this.scans.agentFiles(folder) ?? []).map(({ path, importedBy, checked }) => ({
      ...named(path),
      importedBy: importedBy.map(named),
      checked: checked && enabled,
    }));
    return { id: folder.uri.toString(), name: folder.name, note: enabled ? undefined : "scanning is off", files };
  }

  #update(): void {
    const { all } = this.folders;
    const enabled = all.filter(({ uri }) => isEnabled(uri));
    const known = enabled.every((folder) => this.scans.agentFiles(folder));
    this.state = !known ? "looking" : enabled.length < all.length ? "off" : "known";
    this.#inFolders = all.map((folder) => this.#groupOf(folder));
    this.#folderUris = urisOf(this.#inFolders);
    this.#changed.fire();
  }

  dispose(): void {
    this.#listeners.dispose();
    this.#changed.dispose();
  }
}
