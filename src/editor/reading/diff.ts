// Show What an Agent Reads: the file as a person sees it, beside the file with everything hidden spelled out.
import path from "node:path";
import * as vscode from "vscode";
import type { Sides } from "../../detect/reveal/sides";
import { errorMessage } from "../../system/errors";
import type { Folders } from "../folders";
import { masked, tell, type Log } from "../log";
import { notebookOf, wholeFile } from "../scanning/whole-file";
import { soon } from "../soon";
import { Places, worstOf } from "./places";
import { isSide, nameOf, SCHEME, sideOf, sourceOf } from "./source";

export const SHOW_AGENT_VIEW = "plainsight.showAgentView";
const REDRAW_MS = 400;

/** The two sides of one file, from one reading. */
interface View {
  reading: Promise<Sides>;
  sides?: Sides;
  watcher: vscode.Disposable;
}

/** What was shown is out of date, and must not pass for the file. */
function unreadable(error: unknown): Sides {
  const unchecked = masked(errorMessage(error));
  return { seen: "", read: `Not checked: ${unchecked}\n`, places: [], unchecked };
}

/** @param previewed Gives the files that have a Markdown preview. */
export function registerAgentDiff(folders: Folders, log: Log, previewed: () => vscode.Uri[]): vscode.Disposable {
  const changed = new vscode.EventEmitter<vscode.Uri>();
  const views = new Map<string, View>();
  const stale = new Set<string>();
  const places = new Places((source) => views.get(source)?.sides);

  const read = async (source: vscode.Uri): Promise<Sides> => {
    const { place, relPath, content } = await wholeFile(folders, source);
    return place.call("sides", relPath, content);
  };

  const renewStale = soon(REDRAW_MS, () => {
    for (const source of stale) if (views.has(source)) void renew(vscode.Uri.parse(source));
    stale.clear();
  });

  const outdate = (source: vscode.Uri): void => {
    if (!views.has(source.toString())) return;
    stale.add(source.toString());
    renewStale();
  };

  /** The editor tells of a change only while it has the file open. */
  const watch = (source: vscode.Uri): vscode.Disposable => {
    const folder = source.with({ path: path.posix.dirname(source.path) });
    const watcher = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(folder, "*"));
    for (const event of [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete]) event(outdate);
    return watcher;
  };

  const renew = (source: vscode.Uri, reading = read(source).catch(unreadable)): Promise<Sides> => {
    const key = source.toString();
    const view: View = { ...(views.get(key) ?? { watcher: watch(source) }), reading };
    views.set(key, view);
    for (const side of ["seen", "read"] as const) changed.fire(sideOf(source, side));
    return reading.then((sides) => {
      view.sides = sides;
      places.draw();
      return sides;
    });
  };

  const close = (source: string): void => {
    views.get(source)?.watcher.dispose();
    views.delete(source);
  };

  const open = async (source: vscode.Uri): Promise<Sides> => {
    const sides = await renew(source, Promise.resolve(await read(source)));
    const title = `${nameOf(source)}: what you see \u2194 what an agent reads`;
    // Without a selection, the editor would scroll to the first difference once it has compared the sides.
    const worst = worstOf(sides);
    const options = { selection: worst && new vscode.Range(worst, worst) };
    await vscode.commands.executeCommand("vscode.diff", sideOf(source, "seen"), sideOf(source, "read"), title, options);
    places.draw();
    places.showWorst();
    return sides;
  };

  const show = async (given: unknown): Promise<void> => {
    const source = await sourceOf(given, previewed());
    const { seen, read } = await open(source);
    if (seen === read) tell(`Found nothing hidden in ${nameOf(source)}, so both sides are the same.`);
  };

  const followRenames = async ({ files }: vscode.FileRenameEvent): Promise<void> => {
    for (const tab of vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs)) {
      const shown = tab.input instanceof vscode.TabInputTextDiff ? tab.input.modified : undefined;
      const moved = shown?.scheme === SCHEME && files.find(({ oldUri }) => oldUri.toString() === shown.query);
      if (!moved) continue;
      await vscode.window.tabGroups.close(tab);
      await open(moved.newUri);
    }
  };

  return vscode.Disposable.from(
    changed,
    renewStale,
    places,
    { dispose: () => [...views.keys()].forEach(close) },
    log.command(SHOW_AGENT_VIEW, show),
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: changed.event,
      async provideTextDocumentContent(uri) {
        const sides = await (views.get(uri.query)?.reading ?? renew(vscode.Uri.parse(uri.query)));
        return isSide(uri, "seen") ? sides.seen : sides.read;
      },
    }),
    vscode.workspace.onDidChangeTextDocument(
      ({ document: { uri } }) => views.size > 0 && outdate(notebookOf(uri)?.uri ?? uri),
    ),
    vscode.workspace.onDidChangeNotebookDocument(({ notebook }) => outdate(notebook.uri)),
    vscode.workspace.onDidRenameFiles((event) => log.background("Following a file", followRenames(event))),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => isSide(uri, "read") && close(uri.query)),
  );
}
