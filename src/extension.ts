import type * as vscode from "vscode";
import { registerCacheCommands } from "./editor/cache/commands";
import { registerCacheReport } from "./editor/cache/report";
import { registerDiagnostics } from "./editor/findings/diagnostics";
import { DocumentScans } from "./editor/scanning/document-scans";
import { registerFixCommands } from "./editor/fixes/commands";
import { FolderScans } from "./editor/scanning/folder-scans";
import { Folders } from "./editor/folders";
import { registerHover } from "./editor/findings/hover";
import { Log } from "./editor/log";
import { registerMigration } from "./editor/cache/migration";
import { Problems } from "./editor/findings/problems";
import { registerQuickFixes } from "./editor/fixes/quick-fixes";
import { registerReveal } from "./editor/findings/reveal";
import { registerRulePages } from "./editor/findings/rule-pages";
import { registerSample } from "./editor/findings/sample";
import { registerScanCommands } from "./editor/scanning/commands";
import { registerStatusBar } from "./editor/status-bar";
import { registerWatcher } from "./editor/scanning/watcher";

let shutDown: (() => Promise<void>) | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = new Log();
  const folders = new Folders(log);
  const problems = new Problems();
  const documents = new DocumentScans(folders, problems, log);
  const scans = new FolderScans(folders, problems, log);
  context.subscriptions.push(
    log,
    problems,
    documents,
    scans,
    registerDiagnostics(problems, folders),
    registerWatcher(folders, documents, scans, problems, log),
    registerStatusBar(folders),
    registerMigration(folders, context.globalState, log),
    registerScanCommands(folders, documents, scans, log),
    registerCacheCommands(folders, log),
    registerCacheReport(folders, log),
    registerReveal(problems, context.globalState),
    registerHover(problems),
    registerQuickFixes(problems, folders),
    registerFixCommands(problems, folders, documents, log),
    registerRulePages(),
    registerSample(log),
  );
  folders.start();
  shutDown = () => folders.close();
}

/** Flushes every cache. */
export async function deactivate(): Promise<void> {
  await shutDown?.();
}
