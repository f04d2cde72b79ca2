// Show What an Agent Reads: the file as a person sees it, beside the file with everything hidden spelled out.
import path from "node:path";
import * as vscode from "vscode";
import type { Sides } from "../../detect/reveal/sides";
import type { Folders } from "../folders";
import { masked, tell, type Log } from "../log";
import { textOf } from "../scanning/document-text";
import { soon } from "../soon";

export const SHOW_AGENT_VIEW = "plainsight.showAgentView";
const SCHEME = "plainsight-view";
/** package.json gives files of these names a language of their own, whose defaults wrap the lines. */
const NAMES = { seen: "What you see", read: "What an agent reads" };
const REDRAW_MS = 400;

function sideOf(source: vscode.Uri, side: keyof typeof NAMES): vscode.Uri {
  const name = masked(path.posix.basename(source.path));
  return vscode.Uri.from({ scheme: SCHEME, path: `/${name}/${NAMES[side]}`, query: source.toString() });
}

/** The file that a command is about: the given one, that of a row in the view, or the active one. */
function sourceOf(given: unknown): vscode.Uri {
  // A button in the walkthrough takes the focus from the file beside it.
  const editor = vscode.window.activeTextEditor ?? vscode.window.visibleTextEditors.find((it) => it.viewColumn);
  const named = given instanceof vscode.Uri ? given : (given as { uri?: unknown } | undefined)?.uri;
  const uri = named instanceof vscode.Uri ? named : editor?.document.uri;
  if (!uri) throw new Error("Open a file first.");
  return uri.scheme === SCHEME ? vscode.Uri.parse(uri.query) : uri;
}

export function registerAgentDiff(folders: Folders, log: Log): vscode.Disposable {
  const changed = new vscode.EventEmitter<vscode.Uri>();
  /** For each file, its two sides, from one reading. */
  const shown = new Map<string, Promise<Sides>>();
  const stale = new Set<string>();

  const read = async (source: vscode.Uri): Promise<Sides> => {
    const document = await vscode.workspace.openTextDocument(source);
    const { place, relPath } = folders.locateDocument(document);
    return place.call("sides", relPath, await textOf(document));
  };

  const renew = (source: vscode.Uri): Promise<Sides> => {
    const sides = read(source);
    shown.set(source.toString(), sides);
    for (const side of ["seen", "read"] as const) changed.fire(sideOf(source, side));
    return sides;
  };

  const renewStale = soon(REDRAW_MS, () => {
    for (const source of stale) log.background("Showing what an agent reads", renew(vscode.Uri.parse(source)));
    stale.clear();
  });

  const show = async (given: unknown): Promise<void> => {
    const source = sourceOf(given);
    const { seen, read } = await renew(source);
    const name = masked(path.posix.basename(source.path));
    const title = `${name}: what you see \u2194 what an agent reads`;
    await vscode.commands.executeCommand("vscode.diff", sideOf(source, "seen"), sideOf(source, "read"), title);
    if (seen === read) tell(`Found nothing hidden in ${name}, so both sides are the same.`);
  };

  return vscode.Disposable.from(
    changed,
    renewStale,
    log.command(SHOW_AGENT_VIEW, show),
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: changed.event,
      async provideTextDocumentContent(uri) {
        const sides = await (shown.get(uri.query) ?? renew(vscode.Uri.parse(uri.query)));
        return uri.path.endsWith(NAMES.seen) ? sides.seen : sides.read;
      },
    }),
    vscode.workspace.onDidChangeTextDocument(({ document: { uri } }) => {
      if (!shown.has(uri.toString())) return;
      stale.add(uri.toString());
      renewStale();
    }),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => uri.scheme === SCHEME && shown.delete(uri.query)),
  );
}
