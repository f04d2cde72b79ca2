// Which file Show What an Agent Reads is about, and the addresses of its two sides.
import path from "node:path";
import * as vscode from "vscode";
import { masked } from "../log";
import { activeFile, notebookOf } from "../scanning/whole-file";

export const SCHEME = "plainsight-view";
/** package.json gives files of these names a language of their own, whose defaults wrap the lines. */
const NAMES = { seen: "What you see", read: "What an agent reads" };

export type Side = keyof typeof NAMES;

export function nameOf(source: vscode.Uri): string {
  return masked(path.posix.basename(source.path));
}

export function sideOf(source: vscode.Uri, side: Side): vscode.Uri {
  return vscode.Uri.from({ scheme: SCHEME, path: `/${nameOf(source)}/${NAMES[side]}`, query: source.toString() });
}

export function isSide(uri: vscode.Uri, side: Side): boolean {
  return uri.scheme === SCHEME && uri.path.endsWith(NAMES[side]);
}

/** The tab of a preview has the name of its file, and not its address. */
async function previewedFile(tab: vscode.Tab, rendered: vscode.Uri[]): Promise<vscode.Uri | undefined> {
  const named = rendered.filter((uri) => tab.label.includes(path.posix.basename(uri.path)));
  if (named.length === 1) return named[0];
  await vscode.commands.executeCommand("markdown.showSource");
  return undefined;
}

async function fileInFront(rendered: vscode.Uri[]): Promise<vscode.Uri | undefined> {
  const tab = vscode.window.tabGroups.activeTabGroup.activeTab;
  const input = tab?.input;
  if (input instanceof vscode.TabInputCustom || input instanceof vscode.TabInputNotebook) return input.uri;
  const isPreview = input instanceof vscode.TabInputWebview && input.viewType.endsWith("markdown.preview");
  const previewed = tab && isPreview ? await previewedFile(tab, rendered) : undefined;
  // A button in the walkthrough takes the focus from the file beside it.
  return previewed ?? activeFile() ?? vscode.window.visibleTextEditors.find((it) => it.viewColumn)?.document.uri;
}

/**
 * The given file, or the one in front.
 * @param rendered The files that have a Markdown preview.
 */
export async function sourceOf(given: unknown, rendered: vscode.Uri[]): Promise<vscode.Uri> {
  const uri = given instanceof vscode.Uri && given.scheme !== "webview-panel" ? given : await fileInFront(rendered);
  if (!uri) throw new Error("Open a file first.");
  return uri.scheme === SCHEME ? vscode.Uri.parse(uri.query) : (notebookOf(uri)?.uri ?? uri);
}
