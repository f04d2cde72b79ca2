import * as vscode from "vscode";
import { Clients, type Folder, type ServiceClient } from "../service/scheduling/clients";
import { plain } from "./log";
import { endingOf } from "./scanning/endings";
import { originalOf } from "./scanning/git-copies";
import { CELL_SCHEME, notebookOf } from "./scanning/notebooks";

export { CELL_SCHEME, type Folder, type ServiceClient };

/** The window's workspace folders, each with its own service, configuration and cache. */
export class Folders extends Clients {
  /** Follows the editor's folders, settings and trust. Call this once everything is listening. */
  listen(): vscode.Disposable {
    this.start();
    return vscode.Disposable.from(
      vscode.workspace.onDidChangeWorkspaceFolders(() => this.followFolders()),
      vscode.workspace.onDidGrantWorkspaceTrust(() => this.configureAll()),
      vscode.workspace.onDidChangeConfiguration((it) => it.affectsConfiguration("plainsight") && this.configureAll()),
    );
  }

  /** The service of the active editor's folder or, without one, of the first folder. */
  get active(): ServiceClient {
    const uri = vscode.window.activeTextEditor?.document.uri ?? vscode.window.activeNotebookEditor?.notebook.uri;
    const folder = uri && this.folderOf(fileOf(uri));
    return folder ?? (uri?.scheme === "file" ? this.outside : (this.all[0] ?? this.outside));
  }

  /** It takes a notebook's cell and git's copy of a file too. */
  override locate(uri: vscode.Uri): { place: ServiceClient; relPath: string } {
    return super.locate(fileOf(uri));
  }

  /** As `locate`, with the path that the rules are to take the document for. */
  locateDocument(document: vscode.TextDocument): { place: ServiceClient; relPath: string } {
    const { place, relPath } = this.locate(document.uri);
    return { place, relPath: relPath + endingOf(document) };
  }

  /** A folder's name, with as much of the way to it as tells it from the others of that name. */
  labelOf(place: ServiceClient): string {
    const folder = this.all.find((it) => it === place);
    if (!folder) return place.name;
    const twins = this.all.filter((it) => it !== folder && it.name === folder.name);
    if (twins.length === 0) return folder.name;
    const above = ({ uri }: Folder, depth: number): string =>
      uri.path
        .split("/")
        .slice(-1 - depth, -1)
        .join("/");
    for (let depth = 1; depth < folder.uri.path.split("/").length; depth++)
      if (twins.every((it) => above(it, depth) !== above(folder, depth)))
        return `${folder.name} (${above(folder, depth)})`;
    return `${folder.name} (${folder.uri.toString(true)})`;
  }

  /** A file's path from its folder, after the folder's label if there are several. */
  nameOf(uri: vscode.Uri): string {
    const file = fileOf(uri);
    const folder = this.folderOf(file);
    const relPath = vscode.workspace.asRelativePath(file, false);
    if (folder?.uri.toString() === file.toString()) return this.labelOf(folder);
    return folder && this.all.length > 1 ? `${this.labelOf(folder)}/${relPath}` : relPath;
  }

  /** The folder that a command is about: the given one, the only one, or the one that the user picks. */
  async choose(given: unknown, purpose: string): Promise<Folder | undefined> {
    const key = typeof given === "string" || given instanceof vscode.Uri ? given.toString() : undefined;
    const named = this.all.find(({ uri }) => uri.toString() === key);
    if (this.all.length === 0) throw new Error(`There is no cache to ${purpose}: no folder is open.`);
    if (named ?? this.all.length === 1) return named ?? this.all[0];
    const items = this.all
      .toSorted((a, b) => Number(b === this.active) - Number(a === this.active))
      .map((folder) => ({ label: plain(this.labelOf(folder)), description: folder.status.mode, folder }));
    return (await vscode.window.showQuickPick(items, { placeHolder: `Pick the folder whose cache to ${purpose}` }))
      ?.folder;
  }
}

function fileOf(uri: vscode.Uri): vscode.Uri {
  return (uri.scheme === CELL_SCHEME ? notebookOf(uri)?.uri : originalOf(uri)) ?? uri;
}
