// Guard Coding Agents: adds or removes the hooks, as `plainsight hook install` does.
import * as vscode from "vscode";
import type { HookChange } from "../../guard/install";
import type { Folders } from "../folders";
import { plain, type Log } from "../log";

/** Few sessions need the installer, so it is loaded when one does. */
const installer = (): Promise<typeof import("../../guard/install")> => import("../../guard/install");

interface Choice extends vscode.QuickPickItem {
  where: { root: string } | { user: true };
  remove?: boolean;
}

function choices(folders: Folders): (Choice | vscode.QuickPickItem)[] {
  // In Restricted Mode nothing is written in the workspace.
  const roots = folders.all.filter(({ uri }) => uri.scheme === "file" && vscode.workspace.isTrusted);
  const places = [
    ...roots.map(({ uri, name }) => ({
      icon: "root-folder",
      name: roots.length === 1 ? "this workspace" : `the folder "${plain(name)}"`,
      detail: "Adds hooks to the agents' settings in the folder, which you can commit.",
      where: { root: uri.fsPath },
    })),
    {
      icon: "account",
      name: "all my projects",
      detail: "Adds hooks to your own settings. These obey nothing that a project ships.",
      where: { user: true },
    } as const,
  ];
  return [
    ...places.map(({ icon, name, detail, where }) => ({ label: `$(${icon}) Guard ${name}`, detail, where })),
    { label: "", kind: vscode.QuickPickItemKind.Separator },
    ...places.map(({ name, where }) => ({ label: `$(trash) Stop guarding ${name}`, where, remove: true })),
  ];
}

export function registerGuard(folders: Folders, dist: string, log: Log): vscode.Disposable {
  const report = async (changes: HookChange[], remove: boolean): Promise<void> => {
    const { AGENTS } = await installer();
    for (const { message } of changes) log.info(message);
    const names = (...outcomes: HookChange["outcome"][]): string =>
      AGENTS.filter(({ id }) => changes.some((it) => it.agent === id && outcomes.includes(it.outcome)))
        .map(({ name }) => name)
        .join(", ");
    const [done, already] = [names("added", "updated", "removed"), names("unchanged")];
    const failures = changes.filter(({ outcome }) => outcome === "failed").map(({ message }) => message);
    const sentences = [
      done && (remove ? `Removed the hooks of ${done}.` : `Now guarding ${done}. Restart an agent that is running.`),
      remove
        ? !done && failures.length === 0 && "There were no hooks to remove."
        : already && `Guarded already: ${already}.`,
      ...failures,
    ];
    const message = plain(`Plainsight: ${sentences.filter(Boolean).join(" ")}`);
    const show = failures.length > 0 ? vscode.window.showWarningMessage : vscode.window.showInformationMessage;
    const answered = show(message, "Show Details");
    log.background(
      "Showing the log",
      answered.then((answer) => answer && vscode.commands.executeCommand("plainsight.showLog")),
    );
  };

  const guard = async (): Promise<void> => {
    const title = "Guard Coding Agents";
    const placeHolder = "A hook stops hidden text before the agent reads it. Where should it run?";
    const choice = await vscode.window.showQuickPick(choices(folders), { title, placeHolder });
    if (!choice || !("where" in choice)) return;
    const { AGENTS, findAgents, installHooks, uninstallHooks } = await installer();
    if (choice.remove) return report(await uninstallHooks({ ...choice.where, dist }), true);

    const found = findAgents("root" in choice.where ? choice.where : {});
    const picked = await vscode.window.showQuickPick(
      AGENTS.map(({ id, name }) => ({
        id,
        label: name,
        picked: found.includes(id),
        description: found.includes(id) ? "found" : "",
      })),
      { title, placeHolder: "Which agents?", canPickMany: true },
    );
    if (!picked) return;
    if (picked.length === 0) throw new Error("No agent was picked, so nothing was changed.");
    await report(await installHooks({ ...choice.where, agents: picked.map(({ id }) => id), dist }), false);
  };

  // Hooks run a copy of the command line, since this folder goes when the extension updates. The copy follows it.
  log.background(
    "Updating the hooks' program",
    installer().then(({ refreshProgram }) => refreshProgram(dist)),
  );
  return log.command("plainsight.installHooks", guard);
}
