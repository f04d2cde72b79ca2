// On Linux, VS Code's watcher never hears of a folder that was made in one go with its parent, as a pull makes
// `.cursor/rules/`. The folders that hold agent files therefore get watchers of their own.
import fs from "node:fs";
import path from "node:path";
import * as vscode from "vscode";
import type { FolderScans } from "./folder-scans";
import type { Folder, Folders } from "../folders";

/** Each watcher takes one of the user's inotify watches. */
const MOST_WATCHED = 500;

export function watchAgentFolders(
  folders: Folders,
  scans: FolderScans,
  changed: (uri: vscode.Uri) => void,
): vscode.Disposable {
  const watched = new Map<string, { owner: Folder; watcher: fs.FSWatcher }>();
  const unwatch = (directory: string): void => {
    watched.get(directory)?.watcher.close();
    watched.delete(directory);
  };
  const watch = (owner: Folder, directory: string): void => {
    if (watched.size >= MOST_WATCHED && !watched.has(directory)) return;
    try {
      const watcher = fs.watch(directory, (_, name) => {
        changed(vscode.Uri.file(path.join(directory, name ?? "")));
        if (!fs.existsSync(directory)) unwatch(directory);
      });
      // The name may have been another folder's. The old watcher goes last, so that no event falls between the two.
      unwatch(directory);
      watched.set(directory, { owner, watcher: watcher.on("error", () => unwatch(directory)) });
    } catch {
      // The folder has gone, or no watches are left. VS Code's own watcher still covers the usual case.
    }
  };

  return vscode.Disposable.from(
    scans.onDidFindAgentFolders(({ folder, relPaths }) => {
      if (process.platform !== "linux") return;
      for (const relPath of relPaths) watch(folder, path.join(folder.uri.fsPath, relPath));
    }),
    folders.onDidRemove((folder) => watched.forEach(({ owner }, directory) => owner === folder && unwatch(directory))),
    { dispose: () => watched.forEach((_, directory) => unwatch(directory)) },
  );
}
