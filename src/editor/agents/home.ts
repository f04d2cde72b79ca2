// Scan My Agent Files: the instructions, skills, plugins and MCP settings in the home folder, and what
// extensions contribute.
import * as vscode from "vscode";
import { count } from "../../scan/messages";
import { tell } from "../log";
import type { Parts } from "../parts";
import { describeTally, tally } from "../status-bar/tally";
import { extensionAgentFiles } from "../vet/extension-files";

const EXTENSIONS = "extensions";

export function registerHomeScan({ scheduler, agentFiles, problems, log }: Parts): vscode.Disposable {
  return log.command("plainsight.scanHome", async () => {
    const options = { location: vscode.ProgressLocation.Window, title: "Plainsight: scanning your agent files" };
    const [own, contributed] = await vscode.window.withProgress(options, async () => {
      const [home, files] = [await scheduler.own.scanHome(), await extensionAgentFiles()];
      if (files.length > 0 || agentFiles.groups.some(({ id }) => id === EXTENSIONS))
        await agentFiles.showList({ id: EXTENSIONS, name: "Extensions", files });
      return [home.files, files];
    });
    const files = [...own, ...contributed];
    if (files.length === 0) return tell("Found no agent files in your home folder.");
    await vscode.commands.executeCommand("plainsight.agentFiles.focus");
    const sum = tally(files.flatMap(({ uri }) => problems.ofFile(uri) ?? []));
    const verdict = sum.findings + sum.low + sum.unchecked === 0 ? "No findings." : describeTally(sum);
    const more = contributed.length > 0 ? ` and ${count(contributed.length, "file")} of extensions` : "";
    tell(`Scanned ${count(own.length, "agent file")} in your home folder${more}. ${verdict}`);
  });
}
