// A message that nobody asked for. VS Code puts notifications where its chat has its input, so there the message
// waits in the status bar, and becomes a notification when it is clicked.
import * as vscode from "vscode";
import { plain } from "../log";
import { runsHooks } from "../guard/this-editor";

export interface Alert {
  /** A later alert of the same kind takes this one's place. */
  kind: "agentFile" | "guard";
  /** An error also brings the view of agent files into sight. */
  level: "error" | "warning";
  /** A few words, for the status bar. */
  brief: string;
  message: string;
}

const waiting = new Map<Alert["kind"], (clicked: boolean) => void>();

function notificationCoversChat(): boolean {
  const config = vscode.workspace.getConfiguration();
  if (!runsHooks() || config.get("chat.disableAIFeatures") === true) return false;
  if (config.get("workbench.statusBar.visible") === false) return false;
  // The chat is on the side that the side bar is not on.
  const chatSide = config.get("workbench.sideBar.location") === "right" ? "left" : "right";
  return config.get("workbench.notifications.position", "bottom-right") === `bottom-${chatSide}`;
}

/** False if another alert took its place first. */
function clickInStatusBar({ kind, level, brief, message }: Alert): Promise<boolean> {
  waiting.get(kind)?.(false);
  const id = `plainsight.${kind}Alert`;
  const item = vscode.window.createStatusBarItem(id, vscode.StatusBarAlignment.Right, 101);
  item.name = "Plainsight Alert";
  item.text = `$(${level}) Plainsight: ${plain(brief)}`;
  item.tooltip = plain(message);
  item.backgroundColor = new vscode.ThemeColor(`statusBarItem.${level}Background`);
  item.command = id;
  item.show();
  if (level === "error") void vscode.commands.executeCommand("plainsight.agentFiles.focus", { preserveFocus: true });
  return new Promise((resolve) => {
    const end = (clicked: boolean): void => {
      waiting.delete(kind);
      item.dispose();
      command.dispose();
      resolve(clicked);
    };
    const command = vscode.commands.registerCommand(id, () => end(true));
    waiting.set(kind, end);
  });
}

/** Gives the button that was pressed, if one was. */
export async function showAlert(alert: Alert, ...buttons: string[]): Promise<string | undefined> {
  if (notificationCoversChat() && !(await clickInStatusBar(alert))) return undefined;
  const show = alert.level === "error" ? vscode.window.showErrorMessage : vscode.window.showWarningMessage;
  return show(plain(alert.message), ...buttons);
}

export function dismissAlert(kind: Alert["kind"]): void {
  waiting.get(kind)?.(false);
}
