// What a click on the shield offers: the findings first, then the commands.
import * as vscode from "vscode";
import type { FileProblems } from "../findings/problems";
import type { Folders } from "../folders";
import { plain } from "../log";
import { shortPath } from "../short-path";
import { describeFile, describeTally, iconOf, showWorst, tally, titleOf, urgency, worstOf } from "./tally";

const MOST_FILES = 5;

interface Item extends vscode.QuickPickItem {
  run?: () => PromiseLike<unknown>;
}

function entry(label: string, command: string, ...args: unknown[]): Item {
  return { label, run: () => vscode.commands.executeCommand(command, ...args) };
}

function heading(label: string): Item {
  return { label, kind: vscode.QuickPickItemKind.Separator };
}

function fileEntry(folders: Folders, file: FileProblems): Item {
  const threat = worstOf(file)?.threat;
  const worst = threat ? ` \u00b7 ${threat.severity}: ${titleOf(threat)}` : "";
  return {
    label: `$(${iconOf(threat?.severity ?? "unchecked").id}) ${plain(shortPath(folders.nameOf(file.uri), 48))}`,
    description: plain(describeFile(file) + worst),
    run: () => showWorst(file),
  };
}

function findings(folders: Folders, all: readonly FileProblems[], off: string | undefined): Item[] {
  const files = all
    .map((file) => ({ file, urgency: urgency(file) }))
    .filter((it) => it.urgency > 0)
    .sort((a, b) => b.urgency - a.urgency);
  const verdict = describeTally(tally(all));
  const items = files.slice(0, MOST_FILES).map(({ file }) => fileEntry(folders, file));
  if (files.length > 0)
    items.push({
      ...entry("$(list-unordered) Show Problems", "workbench.actions.view.problems"),
      description: verdict,
    });
  if (off) items.push(entry(`$(circle-slash) ${off}`, "workbench.action.openSettings", "plainsight.enable"));
  return items.length > 0 ? items : [entry(`$(pass) ${verdict}`, "plainsight.agentFiles.focus")];
}

/** @param off Why scanning is off, if it is. */
export async function showMenu(folders: Folders, all: readonly FileProblems[], off: string | undefined): Promise<void> {
  const { uri, status } = folders.active;
  const other = status.mode === "split" ? "Single" : "Split";
  const migrate = {
    ...entry(`$(arrow-swap) Migrate Cache to ${other} Mode`, `plainsight.migrateTo${other}`, uri),
    description: status.advice ? "recommended" : "",
  };
  const items = [
    heading("findings"),
    ...findings(folders, all, off),
    heading("agents"),
    entry("$(files) Show Agent Files", "plainsight.agentFiles.focus"),
    entry("$(diff) Show What an Agent Reads", "plainsight.showAgentView"),
    entry("$(home) Scan My Agent Files", "plainsight.scanHome"),
    entry("$(shield) Guard Coding Agents", "plainsight.installHooks"),
    entry("$(history) Show What the Guard Stopped", "plainsight.showGuardLog"),
    heading("files"),
    entry("$(search) Scan File", "plainsight.scanFile"),
    entry("$(search) Scan Workspace", "plainsight.scanWorkspace"),
    entry("$(wand) Fix All in File", "plainsight.fixFile"),
    entry("$(eye) Toggle Reveal Hidden Text", "plainsight.toggleReveal"),
    heading("cache"),
    entry("$(graph) Show Cache Report", "plainsight.showCacheReport", uri),
    ...(status.pinned || status.noCache ? [] : [migrate]),
    entry("$(check) Verify Cache", "plainsight.verifyCache", uri),
    entry("$(trash) Clear Cache", "plainsight.clearCache", uri),
    entry("$(output) Show Log", "plainsight.showLog"),
  ];
  await (await vscode.window.showQuickPick(items, { placeHolder: "Plainsight" }))?.run?.();
}
