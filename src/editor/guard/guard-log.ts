// The guard's log as a page, and its new entries about VS Code's own agent, which folds the hook's notices away.
import os from "node:os";
import * as vscode from "vscode";
import type { LogEntry } from "../../guard/log/entry";
import { logVersion, readLog } from "../../guard/log/read";
import { resolved } from "../../guard/setup/places";
import { logLines, OUTCOME_WORDS } from "../../guard/status/words";
import { leavesRoot, relativePath } from "../../system/paths";
import { row, type Row } from "../agents/rows";
import { masked } from "../log";
import type { Parts } from "../parts";
import { dismissAlert, showAlert } from "../status-bar/alert";
import { foldersOnDisk } from "./guards";

const COMMAND = "plainsight.showGuardLog";
const TITLE = "Show What the Guard Stopped";
const PAGE = vscode.Uri.from({ scheme: "plainsight-guard", path: "/What the Guard Stopped.log" });
const LOOK_AGAIN_MS = 1000;
const ROWS_KEPT = 5;

const BRIEFS: Record<LogEntry["outcome"], string> = {
  reached: "hidden text reached the model",
  unchecked: "text passed unchecked",
  refused: "stopped hidden text",
  asked: "a tool call waits for you",
  cut: "cut a hidden message",
  noticed: "have a look at what passed",
};

/** The chat sends a stopped prompt along with the next one, and folds away the hook's advice about that. */
function briefOf({ outcome, request }: LogEntry): string {
  return outcome === "refused" && request === "prompt" ? "stopped a prompt; start a new chat" : BRIEFS[outcome];
}

function page(): string {
  const entries = readLog().reverse();
  return entries.length > 0
    ? `${logLines(entries, masked).join("\n")}\n`
    : "The guard has cut and refused nothing so far.\n";
}

/** A hook's workspace may be a checkout above the folder that is open, or a project within it. */
function isAboutThisWindow({ workspace }: LogEntry): boolean {
  const roots = foldersOnDisk().map(({ uri }) => resolved(uri.fsPath));
  const holds = (outer: string, inner: string): boolean => !leavesRoot(relativePath(outer, inner));
  if (roots.length === 0) return holds(workspace, resolved(os.homedir()));
  return roots.some((root) => holds(root, workspace) || holds(workspace, root));
}

/** A routine cut is only logged, and the chat itself shows a question. */
function matters({ agent, outcome, notice }: LogEntry): boolean {
  return agent === "vscode" && outcome !== "asked" && (outcome !== "cut" || notice !== undefined);
}

function sentence({ notice, source, outcome, rule, why }: LogEntry): string {
  return (
    notice ??
    `Plainsight, in the chat: ${source}: ${OUTCOME_WORDS[outcome]}${(why ?? rule) ? ` (${why ?? rule})` : ""}.`
  );
}

function entryRow(entry: LogEntry, index: number): Row {
  const brief = briefOf(entry);
  const [icon, colour] = entry.outcome === "reached" ? ["error", "Error"] : ["warning", "Warning"];
  return row(
    `guard log ${index}`,
    brief.replace(/^./, (it) => it.toUpperCase()),
    entry.source,
    `Guard: ${sentence(entry)}`,
    {
      iconPath: new vscode.ThemeIcon(icon, new vscode.ThemeColor(`problems${colour}Icon.foreground`)),
      command: { title: TITLE, command: COMMAND },
    },
  );
}

function unreadRows(entries: LogEntry[]): Row[] {
  const more = { iconPath: new vscode.ThemeIcon("comment-discussion"), children: () => entries.map(entryRow) };
  return entries.length > 0 ? [row("guard log", "In the chat", "", "Guard's notices from the chat", more)] : [];
}

export function registerGuardLog({ log, viewRows }: Parts): vscode.Disposable {
  const changed = new vscode.EventEmitter<vscode.Uri>();
  const since = new Date().toISOString();
  let version = logVersion();
  let seen = new Set<string>();
  /** Newest first, until the person has opened the log. */
  let unread: LogEntry[] = [];

  const look = async (): Promise<void> => {
    if (version === (version = logVersion())) return;
    const recent = readLog().filter((entry) => entry.time >= since && matters(entry) && isAboutThisWindow(entry));
    const fresh = recent.filter((entry) => !seen.has(JSON.stringify(entry))).reverse();
    seen = new Set(recent.map((entry) => JSON.stringify(entry)));
    // A workspace's hook and the person's own may both have run, and one source may break several rules.
    const key = ({ outcome, source }: LogEntry): string => `${outcome} ${source}`;
    const reachedFirst = (a: LogEntry, b: LogEntry): number =>
      Number(b.outcome === "reached") - Number(a.outcome === "reached");
    unread = [...fresh, ...unread]
      .filter((entry, i, all) => all.findIndex((it) => key(it) === key(entry)) === i)
      .sort(reachedFirst)
      .slice(0, ROWS_KEPT);
    changed.fire(PAGE);
    const [first] = fresh.sort(reachedFirst);
    if (!first) return;
    const level = first.outcome === "reached" ? "error" : "warning";
    if (await showAlert({ kind: "guard", level, brief: briefOf(first), message: sentence(first) }, TITLE))
      await vscode.commands.executeCommand(COMMAND);
  };
  const timer = setInterval(() => log.background("Reading the guard's log", look()), LOOK_AGAIN_MS);

  return vscode.Disposable.from(
    changed,
    { dispose: () => (clearInterval(timer), dismissAlert("guard")) },
    viewRows.add(() => unreadRows(unread), changed.event),
    vscode.workspace.registerTextDocumentContentProvider(PAGE.scheme, {
      onDidChange: changed.event,
      provideTextDocumentContent: page,
    }),
    log.command(COMMAND, async () => {
      unread = [];
      dismissAlert("guard");
      changed.fire(PAGE);
      await vscode.window.showTextDocument(PAGE, { preview: false });
    }),
  );
}
