import * as vscode from "vscode";
import { MISS_REASONS } from "../cache/types";
import { spellOut } from "../unicode/names";
import { hitRate, missCount, type Lookups } from "../scan/caching/lookups";
import { count, number } from "../scan/wording";
import type { Folders, Place } from "./folders";

const MENU = "plainsight.showMenu";

function tooltip({ name, uri, status }: Place, lookups: Lookups): string {
  const reasons = MISS_REASONS.filter((reason) => lookups.misses[reason] > 0).map(
    (reason) => `${number(lookups.misses[reason])} ${reason}`,
  );
  const files = status.fileCount === undefined ? "" : `, ${count(status.fileCount, "file")}`;
  const memoryOnly = `Memory only, ${status.noCache ? `because ${status.noCache}` : "until the files have been counted"}.`;
  const lines = [
    `Plainsight: ${count(lookups.hits, "hit")}, ${count(missCount(lookups), "miss", "misses")} in this window.`,
    reasons.length > 0 && `Misses: ${reasons.join(", ")}.`,
    status.mode === "memory" ? `${uri ? `${name}: ` : ""}${memoryOnly}` : `${name}: ${status.mode} mode${files}.`,
    status.fault && `The cache cannot be written. Findings are not affected. ${status.fault}`,
    "Click for commands.",
  ];
  return lines.flatMap((line) => (line ? [spellOut(line)] : [])).join("\n");
}

async function showMenu({ uri, status }: Place): Promise<void> {
  const other = status.mode === "split" ? "Single" : "Split";
  const items = [
    { label: "$(search) Scan File", command: "scanFile" },
    { label: "$(search) Scan Workspace", command: "scanWorkspace" },
    { label: "$(wand) Fix All in File", command: "fixFile" },
    { label: "$(eye) Toggle Reveal Hidden Text", command: "toggleReveal" },
    { label: "$(graph) Show Cache Report", command: "showCacheReport", folder: uri },
    {
      label: `$(arrow-swap) Migrate Cache to ${other} Mode`,
      command: `migrateTo${other}`,
      folder: uri,
      description: status.advice ? "recommended" : "",
    },
    { label: "$(check) Verify Cache", command: "verifyCache", folder: uri },
    { label: "$(trash) Clear Cache", command: "clearCache", folder: uri },
    { label: "$(output) Show Log", command: "showLog" },
  ];
  const picked = await vscode.window.showQuickPick(items, { placeHolder: "Plainsight" });
  if (picked) await vscode.commands.executeCommand(`plainsight.${picked.command}`, picked.folder);
}

/** The one status-bar item: this window's hit rate, and the mode of the active editor's folder. */
export function registerStatusBar(folders: Folders): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("plainsight.status", vscode.StatusBarAlignment.Right, 100);
  item.name = "Plainsight";
  item.command = MENU;
  const update = (): void => {
    const { active, lookups } = folders;
    item.text = `$(shield) ${hitRate(lookups)} \u00b7 ${active.status.mode}`;
    item.tooltip = tooltip(active, lookups);
  };
  update();
  item.show();
  return vscode.Disposable.from(
    item,
    folders.onDidChangeStatus(update),
    folders.onDidRemove(update),
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.commands.registerCommand(MENU, () => showMenu(folders.active)),
  );
}
