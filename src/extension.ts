import type { MarkdownIt } from "markdown-it";
import type * as vscode from "vscode";
import { AgentFiles } from "./editor/agents/agent-files";
import { registerHomeScan } from "./editor/agents/home";
import { registerAgentView } from "./editor/agents/view";
import { registerCacheCommands } from "./editor/cache/commands";
import { registerMigration } from "./editor/cache/migration";
import { registerCacheReport } from "./editor/cache/report";
import { Contributions } from "./editor/contributions";
import { registerDiagnostics } from "./editor/findings/diagnostics";
import { registerHover } from "./editor/findings/hover";
import { Problems } from "./editor/findings/problems";
import { registerReveal } from "./editor/findings/reveal";
import { RevealSwitch } from "./editor/findings/reveal-switch";
import { registerRulePages } from "./editor/findings/rule-pages";
import { registerSample } from "./editor/findings/sample";
import { registerVet } from "./editor/vet";
import { registerFixes } from "./editor/fixes";
import { Folders } from "./editor/folders";
import { registerGuard } from "./editor/guard";
import { Log } from "./editor/log";
import type { Parts } from "./editor/parts";
import { registerReading } from "./editor/reading";
import { registerScanCommands } from "./editor/scanning/commands";
import { DocumentScans } from "./editor/scanning/document-scans";
import { vscodeEditor } from "./editor/scanning/vscode-editor";
import { registerWatcher } from "./editor/scanning/watcher";
import { registerNotification } from "./editor/status-bar/notification";
import { registerStatusBar } from "./editor/status-bar/status-bar";
import { Scheduler } from "./service/scheduling/scheduler";

let shutDown: (() => Promise<void>) | undefined;

/** Returns what VS Code's Markdown preview asks of an extension. */
export function activate(context: vscode.ExtensionContext): { extendMarkdownIt: (md: MarkdownIt) => MarkdownIt } {
  const log = new Log();
  const editor = vscodeEditor(log);
  const folders = new Folders(editor);
  const scheduler = new Scheduler(editor, folders);
  const problems = new Problems(scheduler.verdicts);
  const documents = new DocumentScans(scheduler.open);
  const agentFiles = new AgentFiles(folders, scheduler);
  const reveal = new RevealSwitch(context.globalState);
  const parts: Parts = {
    context,
    log,
    folders,
    scheduler,
    problems,
    documents,
    agentFiles,
    reveal,
    viewRows: new Contributions(),
    tooltipLines: new Contributions(),
  };
  context.subscriptions.push(
    log,
    problems,
    agentFiles,
    reveal,
    parts.viewRows,
    parts.tooltipLines,
    registerWatcher(folders, scheduler, log),
    registerScanCommands(parts),

    registerStatusBar(parts),
    registerNotification(parts),
    registerAgentView(parts),
    registerHomeScan(parts),
    registerGuard(parts),

    registerDiagnostics(problems, folders),
    registerHover(problems, folders),
    registerReveal(problems, reveal),
    registerRulePages(),
    registerSample(log),

    registerFixes(parts),
    registerVet(parts),

    registerMigration(folders, context.globalState, log),
    registerCacheCommands(folders, log),
    registerCacheReport(folders, log),
  );
  const extendMarkdownIt = registerReading(parts);
  context.subscriptions.push(folders.listen(), documents.listen());
  shutDown = () => folders.close();
  return { extendMarkdownIt };
}

/** Flushes every cache. */
export async function deactivate(): Promise<void> {
  await shutDown?.();
}
