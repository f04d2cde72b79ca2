// Keeps up with what other programs do to the workspace.
import path from "node:path";
import * as vscode from "vscode";
import { DEFAULT_ARTIFACTS_DIR, NAMES } from "../../cache/folder";
import { isShippedFile } from "../../workspace/shipped";
import { watchAgentFolders } from "./agent-folders";
import type { FolderScans } from "./folder-scans";
import type { Folder, Folders } from "../folders";
import type { Log } from "../log";
import { isWithin, type Problems } from "../findings/problems";

/** A pull or a build changes many files in a burst. */
const GATHER_MS = 300;
/** A count walks the whole folder, so it waits longer. */
const RECOUNT_MS = 1500;
const NEVER_SCANNED = [".git", "node_modules", DEFAULT_ARTIFACTS_DIR];

/** Collects items for each folder, and hands them over after a delay, one batch at a time. */
function batching(
  delay: number,
  log: Log,
  work: (folder: Folder, items: string[]) => Promise<unknown>,
): (folder: Folder, item: string) => void {
  const waiting = new Map<Folder, Set<string>>();
  const drain = async (folder: Folder, items: Set<string>): Promise<void> => {
    try {
      while (items.size > 0) {
        await new Promise((resolve) => setTimeout(resolve, delay));
        const batch = [...items];
        items.clear();
        await work(folder, batch);
      }
    } finally {
      waiting.delete(folder);
    }
  };
  return (folder, item) => {
    if (waiting.get(folder)?.add(item)) return;
    const items = new Set([item]);
    waiting.set(folder, items);
    log.background(`Following changes in ${folder.name}`, drain(folder, items));
  };
}

export function registerWatcher(folders: Folders, scans: FolderScans, problems: Problems, log: Log): vscode.Disposable {
  const recount = batching(RECOUNT_MS, log, (folder) => folder.call("count"));
  const rescan = batching(GATHER_MS, log, async (folder, paths) => {
    if (paths.some(isShippedFile)) folders.configure(folder);
    await scans.scanChanged(folder, paths);
  });

  const changed = (uri: vscode.Uri, comesOrGoes: boolean): void => {
    const { place, relPath } = folders.locate(uri);
    const folder = folders.all.find((it) => it === place);
    if (!folder || relPath === "" || relPath.split("/").some((name) => NEVER_SCANNED.includes(name))) return;
    const { artifactsDir } = folder.status;
    if (artifactsDir !== undefined && isWithin(uri, vscode.Uri.file(artifactsDir))) return;
    rescan(folder, relPath);
    if (comesOrGoes) recount(folder, "");
  };

  const deleted = (uri: vscode.Uri): void => {
    changed(uri, true);
    // A document can outlive its file. Some programs save by deleting and creating, so look before clearing.
    for (const file of problems.within(uri)) {
      const ticket = problems.ticket();
      vscode.workspace.fs.stat(file).then(undefined, () => problems.clear(file, ticket));
    }
  };

  /** Edits that were thrown away leave problems that describe text which no file has. */
  const edited = new WeakSet<vscode.TextDocument>();
  const files = vscode.workspace.createFileSystemWatcher("**/*");
  return vscode.Disposable.from(
    files,
    files.onDidCreate((uri) => changed(uri, true)),
    files.onDidChange((uri) => changed(uri, false)),
    files.onDidDelete(deleted),
    vscode.workspace.onDidDeleteFiles((event) => event.files.forEach(deleted)),
    vscode.workspace.onDidRenameFiles((event) => event.files.forEach(({ oldUri }) => deleted(oldUri))),
    vscode.workspace.onDidChangeTextDocument(({ document }) => edited.add(document)),
    vscode.workspace.onDidSaveTextDocument((document) => {
      edited.delete(document);
      if (isShippedFile(folders.locate(document.uri).relPath)) changed(document.uri, false);
    }),
    vscode.workspace.onDidCloseTextDocument(
      (document) => edited.has(document) && document.uri.scheme === "file" && changed(document.uri, false),
    ),
    watchAgentFolders(folders, scans, (uri) => changed(uri, false)),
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
      const pattern = new vscode.RelativePattern(vscode.Uri.file(path.resolve(artifactsDir)), NAMES.state);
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
