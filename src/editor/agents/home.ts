// Scan My Agent Files: the instructions, skills, plugins and MCP settings in the home folder.
import path from "node:path";
import * as vscode from "vscode";
import { cleanResult, parseSeverity } from "../../detect/result";
import type { FilteredThreatsResult, Severity } from "../../detect/types";
import { count } from "../../scan/messages";
import { Pace } from "../../system/pace";
import type { Problems } from "../findings/problems";
import type { Folders } from "../folders";
import { tell, type Log } from "../log";
import { describeTally, tally } from "../status-bar/tally";
import type { AgentFile, AgentFiles, NamedFile } from "./agent-files";

/** A project's settings have no say in what is reported of the user's own files. */
function ownMinSeverity(): Severity {
  const chosen = vscode.workspace.getConfiguration("plainsight").inspect("minSeverity")?.globalValue;
  return parseSeverity(String(chosen)) ?? "LOW";
}

export function registerHomeScan(
  folders: Folders,
  problems: Problems,
  agentFiles: AgentFiles,
  log: Log,
): vscode.Disposable {
  let listed: AgentFile[] = [];

  const scan = async (): Promise<void> => {
    const ticket = problems.ticket();
    const { root, files } = await folders.active.call("scanHome", ownMinSeverity());
    const named = (relPath: string): NamedFile => {
      const uri = vscode.Uri.file(path.resolve(root, relPath));
      return { uri, name: relPath.startsWith("../") ? uri.fsPath : `~/${relPath}` };
    };
    const before = listed;
    listed = files.map((file) => ({ ...named(file.path), importedBy: file.importedBy.map(named), checked: true }));
    const note = `as of ${new Date().toTimeString().slice(0, 5)}`;
    agentFiles.showHome({ id: "home", name: "Home folder", note, files: listed });

    // Edits that are not saved have findings of their own.
    const edited = new Set(vscode.workspace.textDocuments.filter((it) => it.isDirty).map(({ uri }) => uri.toString()));
    const pace = new Pace(1);
    for (const { path: relPath, result, skip } of files) {
      const { uri } = named(relPath);
      const found = result === undefined ? cleanResult() : (JSON.parse(result) as FilteredThreatsResult);
      if (!edited.has(uri.toString())) problems.show(uri, ticket, found, { skip: skip && { ...skip, serious: true } });
      if (pace.due()) await pace.rest();
    }
    for (const { uri } of before) if (!agentFiles.lists(uri)) problems.clear(uri, ticket);
  };

  const scanAndTell = async (): Promise<void> => {
    const title = "Plainsight: scanning your agent files";
    await vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title }, scan);
    if (listed.length === 0) return tell("Found no agent files in your home folder.");
    await vscode.commands.executeCommand("plainsight.agentFiles.focus");
    const sum = tally(listed.flatMap(({ uri }) => problems.get(uri) ?? []));
    const verdict = sum.findings + sum.low + sum.unchecked === 0 ? "No findings." : describeTally(sum);
    tell(`Scanned ${count(listed.length, "agent file")} in your home folder. ${verdict}`);
  };

  return vscode.Disposable.from(
    log.command("plainsight.scanHome", scanAndTell),
    // The problems of a file outside any folder go when it is closed, which would leave it looking clean.
    vscode.workspace.onDidCloseTextDocument(
      ({ uri }) => agentFiles.isOwn(uri) && queueMicrotask(() => log.background("Scanning your agent files", scan())),
    ),
  );
}
