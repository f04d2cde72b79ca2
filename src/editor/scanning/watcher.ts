// Passes on what the editor learns of changes to files.
import path from "node:path";
import * as vscode from "vscode";
import { NAMES } from "../../cache/folder";
import type { Scheduler } from "../../service/scheduling/scheduler";
import { isWithin } from "../../service/scheduling/uris";
import type { Folders } from "../folders";
import type { Log } from "../log";

export function registerWatcher(folders: Folders, { changes, open, verdicts }: Scheduler, log: Log): vscode.Disposable {
  let { focused } = vscode.window.state;
  const followFocus = (state: vscode.WindowState): void => {
    if (state.focused && !focused) changes.check();
    ({ focused } = state);
  };

  const deleted = (uri: vscode.Uri): void => {
    changes.changed(uri, true);
    // A document can outlive its file. Some programs save by deleting and creating, so look before clearing.
    for (const document of [...vscode.workspace.textDocuments, ...vscode.workspace.notebookDocuments]) {
      if (document.isDirty || !isWithin(document.uri, uri)) continue;
      const ticket = verdicts.ticket();
      if (uri.scheme === "file") open.followFile(document.uri);
      else vscode.workspace.fs.stat(document.uri).then(undefined, () => verdicts.clear(document.uri, ticket));
    }
  };

  const files = vscode.workspace.createFileSystemWatcher("**/*");
  return vscode.Disposable.from(
    files,
    files.onDidCreate((uri) => changes.changed(uri, true)),
    files.onDidChange((uri) => changes.changed(uri, false)),
    files.onDidDelete(deleted),
    vscode.workspace.onDidDeleteFiles((event) => event.files.forEach(deleted)),
    vscode.workspace.onDidRenameFiles((event) => event.files.forEach(({ oldUri }) => deleted(oldUri))),
    // It may hold settings or imports, and be excluded from the watcher.
    vscode.workspace.onDidSaveTextDocument(({ uri }) => changes.changed(uri, false)),
    vscode.window.onDidChangeWindowState(followFocus),
    watchStates(folders, log),
  );
}

/** Follows a migration by another process. The cache may be outside the folder, so each state file has its own watcher. */
function watchStates(folders: Folders, log: Log): vscode.Disposable {
  const watchers = new Map<unknown, vscode.Disposable>();
  return vscode.Disposable.from(
    folders.onDidChangeStatus((place) => {
      const { artifactsDir } = place.status;
      if (artifactsDir === undefined || watchers.has(place)) return;
      const folder = vscode.Uri.file(path.resolve(artifactsDir));
      // Each new file in the cache would make the Explorer rebuild its tree, so package.json excludes all but the state
      // file from the workspace's watcher. A watcher of that folder would bring the others back.
      const pattern = vscode.workspace.getWorkspaceFolder(folder)
        ? `**/${NAMES.state}`
        : new vscode.RelativePattern(folder, NAMES.state);
      const watcher = vscode.workspace.createFileSystemWatcher(pattern);
      const refresh = (): void => log.background("Reading the cache's state", place.call("refresh"));
      watchers.set(place, vscode.Disposable.from(watcher, watcher.onDidChange(refresh), watcher.onDidCreate(refresh)));
    }),
    folders.onDidRemove((folder) => {
      watchers.get(folder)?.dispose();
      watchers.delete(folder);
    }),
    { dispose: () => watchers.forEach((watcher) => void watcher.dispose()) },
  );
}
