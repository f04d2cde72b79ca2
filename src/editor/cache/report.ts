import * as vscode from "vscode";
import { REPORT_COMMANDS, reportPage } from "./report-page";
import type { Folder, Folders } from "../folders";
import type { Log } from "../log";

/** A scan sends many status updates, and each redraw reads the whole cache. */
const REDRAW_MS = 500;

/** The cache report: one panel, kept up to date while it is visible. */
export function registerCacheReport(folders: Folders, log: Log): vscode.Disposable {
  let open: { panel: vscode.WebviewPanel; folder: Folder } | undefined;
  let timer: NodeJS.Timeout | undefined;

  const draw = async (): Promise<void> => {
    const { panel, folder } = open ?? {};
    if (!panel?.visible || !folder) return;
    const stats = await folder.call("stats");
    if (open?.panel === panel && open.folder === folder) {
      panel.webview.html = reportPage({
        name: folders.labelOf(folder),
        uri: folder.uri.toString(),
        status: folder.status,
        stats,
      });
    }
  };
  const drawSoon = (): void => {
    timer ??= setTimeout(() => {
      timer = undefined;
      log.background("Drawing the cache report", draw());
    }, REDRAW_MS);
  };

  const createPanel = (): vscode.WebviewPanel => {
    const options = { enableScripts: false, enableCommandUris: REPORT_COMMANDS, localResourceRoots: [] };
    const panel = vscode.window.createWebviewPanel(
      "plainsight.cacheReport",
      "Plainsight Cache",
      vscode.ViewColumn.Active,
      options,
    );
    panel.onDidDispose(() => (open = undefined));
    panel.onDidChangeViewState(drawSoon);
    return panel;
  };

  const show = async (given: unknown): Promise<void> => {
    const folder = await folders.choose(given, "report on");
    if (!folder) return;
    // The walk counts the files.
    await folder.call("agentFiles");
    open = { panel: open?.panel ?? createPanel(), folder };
    open.panel.reveal();
    await draw();
  };

  return vscode.Disposable.from(
    log.command("plainsight.showCacheReport", show),
    folders.onDidChangeStatus((place) => place === open?.folder && drawSoon()),
    folders.onDidRemove((folder) => folder === open?.folder && void open.panel.dispose()),
    { dispose: () => void open?.panel.dispose() },
  );
}
