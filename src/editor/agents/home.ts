// Scan My Agent Files: the instructions, skills, plugins and MCP settings in the home folder.
import * as vscode from "vscode";
import { count } from "../../scan/messages";
import { tell } from "../log";
import type { Parts } from "../parts";
import { describeTally, tally } from "../status-bar/tally";

export function registerHomeScan({ scheduler, problems, log }: Parts): vscode.Disposable {
  return log.command("plainsight.scanHome", async () => {
    const options = { location: vscode.ProgressLocation.Window, title: "Plainsight: scanning your agent files" };
    const { files } = await vscode.window.withProgress(options, () => scheduler.own.scanHome());
    if (files.length === 0) return tell("Found no agent files in your home folder.");
    await vscode.commands.executeCommand("plainsight.agentFiles.focus");
    const sum = tally(files.flatMap(({ uri }) => problems.ofFile(uri) ?? []));
    const verdict = sum.findings + sum.low + sum.unchecked === 0 ? "No findings." : describeTally(sum);
    tell(`Scanned ${count(files.length, "agent file")} in your home folder. ${verdict}`);
  });
}
