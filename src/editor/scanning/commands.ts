import path from "node:path";
import * as vscode from "vscode";
import { omittedCount } from "../../detect/result";
import { count, number } from "../../scan/messages";
import { EXCLUDED, type WorkspaceScan } from "../../service/scheduling/scheduler";
import { describeSkip } from "../../sources/skipped";
import { plain, tell } from "../log";
import type { Parts } from "../parts";
import { isEnabled } from "../settings";
import { isScannable } from "./document-scans";
import { notebookOf } from "./notebooks";
import { activeFile } from "./whole-file";

const OFF = "The setting plainsight.enable is off for this file.";

/** The document that a command is about: the given one, or the active one. Throws if there is none to work on. */
export async function targetDocument(given: unknown): Promise<vscode.TextDocument> {
  const document =
    given instanceof vscode.Uri
      ? await vscode.workspace.openTextDocument(given)
      : vscode.window.activeTextEditor?.document;
  if (!document || !isScannable(document.uri)) throw new Error("Open a file first.");
  // An agent file has its findings even where its language is off, and what is reported can be fixed.
  const isReported = vscode.languages.getDiagnostics(document.uri).some(({ source }) => source === "Plainsight");
  if (!isEnabled(document) && !isReported) throw new Error(OFF);
  return document;
}

async function scanFile({ documents }: Parts, given: unknown): Promise<void> {
  const uri = given instanceof vscode.Uri ? given : activeFile();
  if (!uri || !isScannable(uri)) throw new Error("Open a file first.");
  const file = notebookOf(uri) ?? (await vscode.workspace.openTextDocument(uri));
  const report = await documents.scan(file);
  if (!documents.isOn(file.uri)) throw new Error(OFF);
  if (!report) return;
  const name = path.posix.basename(file.uri.path);
  if ("reason" in report)
    return tell(`${name} was not checked: ${report.reason === "ignored" ? EXCLUDED : describeSkip(report)}.`);
  const findings = report.threats.length + omittedCount(report);
  const silenced = report.ignoredThreats.length > 0 ? `, ${number(report.ignoredThreats.length)} silenced` : "";
  const found = `${findings === 0 ? "No findings" : count(findings, "finding")} in ${name}${silenced}.`;
  if (report.unchecked === undefined) return tell(found);
  tell(`${name} was not checked in full: ${report.unchecked}.${findings > 0 ? ` ${found}` : ""}`);
}

async function scanWithProgress({ folders, scheduler }: Parts): Promise<WorkspaceScan> {
  const enabled = folders.all.filter(({ uri }) => isEnabled(uri)).length;
  if (enabled === 0)
    throw new Error(folders.all.length === 0 ? "Open a folder first." : "The setting plainsight.enable is off.");
  const options = { location: vscode.ProgressLocation.Notification, title: "Plainsight: scanning", cancellable: true };
  return vscode.window.withProgress(options, (progress, token) => {
    const abort = new AbortController();
    token.onCancellationRequested(() => abort.abort());
    const reported = new Map<unknown, number>();
    return scheduler.scanWorkspace(abort.signal, (folder, done, total) => {
      const percent = Math.floor((100 * done) / Math.max(total, 1) / enabled);
      const increment = percent - (reported.get(folder) ?? 0);
      if (increment <= 0) return;
      reported.set(folder, percent);
      progress.report({ message: plain(`${folder.name}, ${number(done)} of ${count(total, "file")}`), increment });
    });
  });
}

async function scanWorkspace(parts: Parts): Promise<void> {
  const { folders, problems, log } = parts;
  const { checked, skipped, cancelled, failures } = await scanWithProgress(parts);
  const files = problems
    .all()
    .filter(({ uri, problems, copyOf }) => problems.length > 0 && !copyOf && folders.folderOf(uri));
  const findings = files.reduce((sum, file) => sum + file.problems.length, 0);
  const off = folders.all.filter(({ uri }) => !isEnabled(uri));
  const message = [
    cancelled
      ? `Cancelled after ${count(checked, "file")}; the next scan goes on from there.`
      : `Scanned ${count(checked, "file")}.`,
    findings === 0 ? "No findings." : `${count(findings, "finding")} in ${count(files.length, "file")}.`,
    ...(skipped > 0 ? [`Skipped ${number(skipped)}; the log says why.`] : []),
    ...failures,
    ...off.map((folder) => `"${folders.labelOf(folder)}" was not checked: plainsight.enable is off.`),
  ].join(" ");
  log.info(message);
  const actions = new Map([
    ...(findings > 0 ? [["Show Problems", "workbench.actions.view.problems"] as const] : []),
    ...(skipped > 0 ? [["Show Log", "plainsight.showLog"] as const] : []),
  ]);
  const answered = vscode.window.showInformationMessage(`Plainsight: ${plain(message)}`, ...actions.keys());
  log.background(
    "Showing the results",
    answered.then((answer) => answer && vscode.commands.executeCommand(actions.get(answer) ?? "")),
  );
}

export function registerScanCommands(parts: Parts): vscode.Disposable {
  return vscode.Disposable.from(
    parts.log.command("plainsight.scanFile", (given) => scanFile(parts, given)),
    parts.log.command("plainsight.scanWorkspace", () => scanWorkspace(parts)),
  );
}
