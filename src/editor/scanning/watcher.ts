// Keeps up with what other programs do to the workspace.
import path from "node:path";
import * as vscode from "vscode";
import { DEFAULT_ARTIFACTS_DIR, NAMES } from "../../cache/folder";
import { count } from "../../scan/messages";
import { isShippedFile } from "../../workspace/config/config-files";
import { batching, BURST } from "./batching";
import type { DocumentScans } from "./document-scans";
import type { FolderScans } from "./folder-scans";
import type { Folders, ServiceClient } from "../folders";
import type { Log } from "../log";
import { isWithin, type Problems } from "../findings/problems";

/** The pause that ends a lot of changes, and the longest that one of them waits. */
const CHANGES = { pauseMs: 300, longestMs: 1500 };
/** A count walks the whole folder, so it waits longer. */
const RECOUNTS = { pauseMs: 1500, longestMs: 10_000 };
/**
 * From this many changes on, others may have been lost without a word, anywhere in the folder.
 * Linux drops events once 16,384 are waiting, a file makes several, and VS Code has a limit of its own.
 */
const MAY_LOSE = 1000;
/** How long a change may take to be told. */
const LATE_MS = 60_000;
const NEVER_SCANNED = [".git", DEFAULT_ARTIFACTS_DIR];

export function registerWatcher(
  folders: Folders,
  documents: DocumentScans,
  scans: FolderScans,
  problems: Problems,
  log: Log,
): vscode.Disposable {
  const recount = batching(RECOUNTS, log, (folder) => folder.call("count"));
  const check = batching({ pauseMs: 0, longestMs: 0 }, log, (folder) => scans.checkAgentFiles(folder));
  const rescan = batching(CHANGES, log, async (folder, paths, since) => {
    if (paths.length >= BURST) log.info(`${folder.name}: scanning ${count(paths.length, "changed path")} in one go.`);
    const lossy = paths.length >= MAY_LOSE;
    // This reads the settings again, and looks at the agent files and all that have problems, which may be gone.
    if (lossy || paths.some((it) => isShippedFile(it) && !it.includes("node_modules/"))) folders.configure(folder);
    documents.followFiles();
    const written = lossy ? await folder.call("writtenSince", since - LATE_MS) : [];
    await scans.scanChanged(folder, [...new Set([...paths, ...written])]);
  });

  const changedIn = (place: ServiceClient, relPath: string, comesOrGoes: boolean): void => {
    const folder = folders.all.find((it) => it === place);
    if (!folder || relPath === "" || relPath.split("/").some((name) => NEVER_SCANNED.includes(name))) return;
    rescan(folder, relPath);
    if (comesOrGoes) recount(folder, "");
  };

  const changed = (uri: vscode.Uri, comesOrGoes: boolean): void => {
    const { place, relPath } = folders.locate(uri);
    const { artifactsDir } = place.status;
    if (artifactsDir === undefined || !isWithin(uri, vscode.Uri.file(artifactsDir)))
      changedIn(place, relPath, comesOrGoes);
  };

  let { focused } = vscode.window.state;
  const followFocus = (state: vscode.WindowState): void => {
    if (state.focused && !focused) {
      documents.followFiles();
      for (const folder of folders.all) check(folder, "");
    }
    ({ focused } = state);
  };

  const deleted = (uri: vscode.Uri): void => {
    changed(uri, true);
    // A document can outlive its file. Some programs save by deleting and creating, so look before clearing.
    for (const document of [...vscode.workspace.textDocuments, ...vscode.workspace.notebookDocuments]) {
      if (document.isDirty || !isWithin(document.uri, uri)) continue;
      const ticket = problems.ticket();
      vscode.workspace.fs.stat(document.uri).then(undefined, () => {
        problems.clear(document.uri, ticket);
        // It may come back unchanged, with its folder.
        documents.followFiles();
      });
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
      // It may hold settings or imports, and be excluded from the watcher.
      changed(document.uri, false);
    }),
    vscode.workspace.onDidCloseTextDocument(
      (document) => edited.has(document) && document.uri.scheme === "file" && changed(document.uri, false),
    ),
    vscode.workspace.onDidCloseNotebookDocument(({ uri }) => changed(uri, false)),
    vscode.window.onDidChangeWindowState(followFocus),
    folders.onDidReclass(({ place, relPaths }) => relPaths.forEach((relPath) => changedIn(place, relPath, false))),
    folders.onDidChangeFiles(({ place, relPaths }) => relPaths.forEach((relPath) => changedIn(place, relPath, true))),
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
