// Keeps up with what other programs do to the workspace.
import { DEFAULT_ARTIFACTS_DIR } from "../../cache/folder";
import { count } from "../../scan/messages";
import { isShippedFile } from "../../workspace/config/config-files";
import type { AgentLists } from "./agent-lists";
import { batching, BURST } from "./batching";
import type { Clients, Folder } from "./clients";
import type { Editor, Uri } from "./editor";
import type { FolderScans } from "./folder-scans";
import type { OpenFileScans } from "./open-file-scans";
import type { OwnFiles } from "./own-files";
import { isWithin, pathFrom } from "./uris";
import type { Verdicts } from "./verdicts";

/** The pause that ends a lot of changes, and the longest that one of them waits. */
const CHANGES = { pauseMs: 300, longestMs: 1500 };
/** A count walks the whole folder, so it waits longer. */
const RECOUNTS = { pauseMs: 1500, longestMs: 10_000 };
const AT_ONCE = { pauseMs: 0, longestMs: 0 };
/**
 * From this many changes on, others may have been lost without a word, anywhere in the folder.
 * Linux drops events once 16,384 are waiting, a file makes several, and VS Code has a limit of its own.
 */
const MAY_LOSE = 1000;
/** How long a change may take to be told. */
const LATE_MS = 60_000;
const NEVER_SCANNED = [".git", DEFAULT_ARTIFACTS_DIR];

export interface Changes {
  /** @param comesOrGoes It was made or deleted. */
  changed(uri: Uri, comesOrGoes: boolean): void;
  /** Looks at the open files and the agent files, for changes that no watcher has told. */
  check(): void;
}

export function followChanges(
  editor: Editor,
  clients: Clients,
  verdicts: Verdicts,
  { open, scans, lists, own }: { open: OpenFileScans; scans: FolderScans; lists: AgentLists; own: OwnFiles },
): Changes {
  const { log } = editor;
  const followOpen = (): void => log.background("Checking the open files", open.followFiles());
  const recount = batching<Folder>(
    RECOUNTS,
    log,
    async (folder) => editor.isEnabled(folder.uri) && lists.refresh(folder),
  );
  const check = batching<Folder>(AT_ONCE, log, (folder) => scans.checkAgentFiles(folder));
  const rescanOwn = batching(CHANGES, log, () => own.rescan());
  const rescan = batching<Folder>(CHANGES, log, async (folder, paths, since) => {
    if (!clients.all.includes(folder)) return;
    if (paths.length >= BURST) log.info(`${folder.name}: scanning ${count(paths.length, "changed path")} in one go.`);
    const lossy = paths.length >= MAY_LOSE;
    // This reads the settings again, and looks at the agent files and all that have findings, which may be gone.
    if (lossy || paths.some((it) => it === "" || (isShippedFile(it) && !it.includes("node_modules/"))))
      clients.configure(folder);
    followOpen();
    const written = lossy ? await folder.call("writtenSince", since - LATE_MS) : [];
    await scans.scanChanged(folder, [...new Set([...paths, ...written])]);
  });

  const changed = (uri: Uri, comesOrGoes: boolean): void => {
    const isOwn = clients.isOwn(uri);
    // A folder around the file's own may import it, or what it imports.
    const around = clients.foldersAround(uri).filter((folder) => mayBeScanned(editor, folder, uri));
    if (!isOwn && around.length === 0) return;
    if (!open.isOpen(uri)) verdicts.outdate(uri);
    if (isOwn) rescanOwn(clients.home, "");
    for (const folder of around) {
      rescan(folder, pathFrom(folder.uri, uri));
      if (comesOrGoes) recount(folder, "");
    }
  };

  clients.onDidChangeFiles((uris) => uris.forEach((uri) => changed(uri, true)));
  // A file that has just become one of the user's own is being scanned already.
  clients.onDidReclass((uris) => uris.forEach((uri) => clients.isOwn(uri) || changed(uri, false)));
  clients.onDidReplace((folder) => {
    for (const { uri } of verdicts.within(folder.uri))
      if (!open.isOpen(uri) && !clients.isOwn(uri)) verdicts.outdate(uri);
    for (const it of clients.foldersAround(folder.uri)) rescan(it, pathFrom(it.uri, folder.uri));
  });
  open.onDidLeave((uri) => {
    if (open.isOpen(uri)) return;
    const folder = clients.folderOf(uri);
    verdicts.outdate(uri);
    if (clients.isOwn(uri)) rescanOwn(clients.home, "");
    else if (folder) void scans.checkClosed(folder, pathFrom(folder.uri, uri));
  });

  return {
    changed,
    check(): void {
      followOpen();
      for (const folder of clients.all) check(folder, "");
      if (own.lists.length > 0) rescanOwn(clients.home, "");
    },
  };
}

function mayBeScanned(editor: Editor, { uri: root, status: { artifactsDir } }: Folder, uri: Uri): boolean {
  const relPath = pathFrom(root, uri);
  if (relPath === "" || relPath.split("/").some((name) => NEVER_SCANNED.includes(name))) return false;
  return artifactsDir === undefined || !isWithin(uri, editor.fileUri(artifactsDir));
}
