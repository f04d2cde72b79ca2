import path from "node:path";
import * as vscode from "vscode";
import { omittedCount } from "../../detect/result";
import { describeSkip } from "../../sources/skipped";
import { count, number } from "../../scan/messages";
import { isScannable, type DocumentScans } from "./document-scans";
import type { FolderScans, FolderSummary } from "./folder-scans";
import type { Folders } from "../folders";
import { plain, tell, type Log } from "../log";
import { isEnabled } from "../settings";

/** The document that a command is about: the given one, or the active one. Throws if there is none to work on. */
export async function targetDocument(given: unknown): Promise<vscode.TextDocument> {
  const document =
    given instanceof vscode.Uri
      ? await vscode.workspace.openTextDocument(given)
      : vscode.window.activeTextEditor?.document;
  if (!document || !isScannable(document.uri)) throw new Error("Open a file first.");
  if (!isEnabled(document)) throw new Error("The setting plainsight.enable is off for this file.");
  return document;
}

export function registerScanCommands(
  folders: Folders,
  documents: DocumentScans,
  scans: FolderScans,
  log: Log,
): vscode.Disposable {
  const scanFile = async (given: unknown): Promise<void> => {
    const document = await targetDocument(given);
    const report = await documents.scan(document);
    const name = path.posix.basename(document.uri.path);
    if (!report) return;
    if ("reason" in report) {
      return tell(
        `${name} was not checked: ${report.reason === "ignored" ? "plainsight.json or an ignore file excludes it" : describeSkip(report)}.`,
      );
    }
    const findings = report.threats.length + omittedCount(report);
    const silenced = report.ignoredThreats.length > 0 ? `, ${number(report.ignoredThreats.length)} silenced` : "";
    tell(`${findings === 0 ? "No findings" : count(findings, "finding")} in ${name}${silenced}.`);
  };

  const scanAll = async (
    progress: vscode.Progress<{ message: string; increment: number }>,
    token: vscode.CancellationToken,
  ): Promise<FolderSummary[]> => {
    const enabled = folders.all.filter(({ uri }) => isEnabled(uri));
    if (enabled.length === 0)
      throw new Error(folders.all.length === 0 ? "Open a folder first." : "The setting plainsight.enable is off.");
    const summaries = [];
    for (const folder of enabled) {
      let reported = 0;
      const onProgress = (done: number, total: number): void => {
        const percent = Math.floor((100 * done) / Math.max(total, 1) / enabled.length);
        if (percent > reported)
          progress.report({
            message: plain(`${folder.name}, ${number(done)} of ${count(total, "file")}`),
            increment: percent - reported,
          });
        reported = Math.max(reported, percent);
      };
      if (!token.isCancellationRequested) summaries.push(await scans.scanWhole(folder, { token, onProgress }));
    }
    return summaries;
  };

  const scanWorkspace = async (): Promise<void> => {
    const options = {
      location: vscode.ProgressLocation.Notification,
      title: "Plainsight: scanning",
      cancellable: true,
    };
    const summaries = await vscode.window.withProgress(options, scanAll);
    const sum = (of: (summary: FolderSummary) => number): number =>
      summaries.reduce((total, summary) => total + of(summary), 0);
    const [checked, findings, skipped] = [
      sum((it) => it.checked),
      sum((it) => it.findings),
      sum((it) => it.skipped.length),
    ];
    const message = [
      summaries.some(({ cancelled }) => cancelled)
        ? `Cancelled after ${count(checked, "file")}; the next scan goes on from there.`
        : `Scanned ${count(checked, "file")}.`,
      findings === 0
        ? "No findings."
        : `${count(findings, "finding")} in ${count(
            sum((it) => it.filesWithFindings),
            "file",
          )}.`,
      skipped > 0 ? `Skipped ${number(skipped)}; the log says why.` : "",
    ].join(" ");
    log.info(message);
    const actions = new Map([
      ...(findings > 0 ? [["Show Problems", "workbench.actions.view.problems"] as const] : []),
      ...(skipped > 0 ? [["Show Log", "plainsight.showLog"] as const] : []),
    ]);
    const answered = vscode.window.showInformationMessage(`Plainsight: ${message.trim()}`, ...actions.keys());
    log.background(
      "Showing the results",
      answered.then((answer) => answer && vscode.commands.executeCommand(actions.get(answer) ?? "")),
    );
  };

  return vscode.Disposable.from(
    log.command("plainsight.scanFile", scanFile),
    log.command("plainsight.scanWorkspace", scanWorkspace),
  );
}
