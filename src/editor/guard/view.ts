// Which agents are guarded, in the view of agent files and in the shield's tooltip.
import path from "node:path";
import * as vscode from "vscode";
import type { AgentStatus } from "../../guard/status/status";
import { details, headline } from "../../guard/status/words";
import { row, type Row } from "../agents/rows";
import type { FolderGuards } from "./guards";

const icon = (name: string, colour?: string): vscode.ThemeIcon =>
  new vscode.ThemeIcon(name, colour === undefined ? undefined : new vscode.ThemeColor(colour));

function iconOf({ guarded, state }: AgentStatus): vscode.ThemeIcon {
  if (guarded) return icon("shield", "testing.iconPassed");
  return state === "not-installed" ? icon("circle-slash") : icon("warning", "problemsWarningIcon.foreground");
}

/** To the file that has to change, or else to the picker. */
function commandOf({ file }: AgentStatus): vscode.Command {
  return file !== undefined && path.isAbsolute(file)
    ? { title: "Open", command: "vscode.open", arguments: [vscode.Uri.file(file)] }
    : { title: "Guard Coding Agents", command: "plainsight.installHooks" };
}

function agentRow(id: string, status: AgentStatus): Row {
  const { agent, name, byRepository } = status;
  const lines = [`Guard of ${name}: ${headline(status)}.`, ...details(status)];
  // The side bar is narrow, and the cause is what must be seen.
  const brief = byRepository ? "switched off by this repository" : headline(status);
  return row(`${id} ${agent}`, name, brief, lines.join(" "), { iconPath: iconOf(status), command: commandOf(status) });
}

export function guardRows(folders: FolderGuards[]): Row[] {
  return folders
    .filter(({ agents }) => agents.length > 0)
    .map(({ name, root, agents }) => {
      const id = `guards ${root}`;
      const label = folders.length > 1 ? `Guards in ${name}` : "Guards";
      const sum = `${agents.filter(({ guarded }) => guarded).length} of ${agents.length} guarded`;
      return row(id, label, sum, `${label}, ${sum}`, {
        iconPath: icon("shield"),
        children: () => agents.map((it) => agentRow(id, it)),
      });
    });
}

export function guardTooltip(folders: FolderGuards[]): string[] {
  return folders.flatMap(({ name: folder, agents }) => {
    const where = folders.length > 1 ? ` in ${folder}` : "";
    const line = (label: string, guarded: boolean): string[] => {
      const names = agents
        .filter((it) => it.guarded === guarded)
        .map(({ name, byRepository }) => (byRepository ? `${name} (switched off by this repository)` : name));
      return names.length > 0 ? [`${label}${where}: ${names.join(", ")}.`] : [];
    };
    return [...line("Guarded", true), ...line("Not guarded", false)];
  });
}
