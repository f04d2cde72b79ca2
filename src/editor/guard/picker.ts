// Guard Coding Agents: adds or removes the hooks, as `plainsight hook install` does.
import * as vscode from "vscode";
import {
  findAgents,
  installedAgents,
  installHooks,
  linkWarnings,
  uninstallHooks,
  type AgentId,
  type HookChange,
  type Scope,
} from "../../guard/install";
import { isStrict, setStrict } from "../../guard/setup/strict";
import type { AgentStatus } from "../../guard/status/status";
import { headline } from "../../guard/status/words";
import { errorMessage } from "../../system/errors";
import { plain } from "../log";
import type { Parts } from "../parts";
import { foldersOnDisk, type Guards } from "./guards";
import { isVsCode } from "./this-editor";

const TITLE = "Guard Coding Agents";
/** Set once the person has taken the tick from VS Code's agent, which is otherwise chosen for them. */
const DECLINED = "declinedOwnAgent";
const SEPARATOR = { label: "", kind: vscode.QuickPickItemKind.Separator };

interface Wish {
  install: AgentId[];
  uninstall: AgentId[];
  /** Nothing if it stays as it is. */
  strict?: boolean;
}

async function chooseScope(): Promise<{ scope?: Scope; stop?: boolean } | undefined> {
  // In Restricted Mode nothing is written in the workspace.
  const roots = vscode.workspace.isTrusted ? foldersOnDisk() : [];
  const places = [
    ...roots.map(({ uri, name }) => ({
      icon: "root-folder",
      name: roots.length === 1 ? "this workspace" : `the folder "${plain(name)}"`,
      detail: "Adds hooks to the agents' settings in the folder, which you can commit.",
      scope: { root: uri.fsPath },
    })),
    {
      icon: "account",
      name: "all my projects",
      detail: "Adds hooks to your own settings. These obey nothing that a project ships.",
      scope: { user: true },
    },
  ];
  const items: (vscode.QuickPickItem & { scope?: Scope; stop?: boolean })[] = [
    ...places.map(({ icon, name, detail, scope }) => ({ label: `$(${icon}) Guard ${name}`, detail, scope })),
    SEPARATOR,
    ...places
      .filter(({ scope }) => installedAgents(scope).length > 0)
      .map(({ name, scope }) => ({ label: `$(trash) Stop guarding ${name}`, scope, stop: true })),
  ];
  const placeHolder = "A hook stops hidden text before the agent reads it. Where should it run?";
  return vscode.window.showQuickPick(items, { title: TITLE, placeHolder });
}

async function chooseAgents(scope: Scope, today: AgentStatus[], memory: vscode.Memento): Promise<Wish | undefined> {
  const [installed, found, strict] = [installedAgents(scope), findAgents(scope), await isStrict(scope)];
  const isOwn = (id: AgentId): boolean => id === "vscode" && isVsCode();
  const suggested = (id: AgentId): boolean =>
    isOwn(id) ? !memory.get(DECLINED) : installed.length === 0 && found.includes(id);
  const agents = today
    .toSorted((a, b) => Number(isOwn(b.agent)) - Number(isOwn(a.agent)))
    .map((status) => {
      const { agent: id, name } = status;
      const presence = isOwn(id) ? "this editor's agent, " : found.includes(id) ? "found, " : "";
      return {
        id,
        label: name,
        description: presence || status.installed ? presence + headline(status) : "",
        picked: installed.includes(id) || suggested(id),
      };
    });
  const strictItem = {
    label: "Strict mode",
    detail: "Also stops at hidden words in any Markdown, and at what cannot be checked.",
    picked: strict,
  };
  const picked = await vscode.window.showQuickPick<vscode.QuickPickItem>([...agents, SEPARATOR, strictItem], {
    title: TITLE,
    placeHolder: "Which agents? Untick one to remove its hook.",
    canPickMany: true,
  });
  if (!picked) return undefined;
  const install = agents.filter((it) => picked.includes(it)).map(({ id }) => id);
  await memory.update(DECLINED, !install.includes("vscode"));
  return {
    install,
    uninstall: installed.filter((id) => !install.includes(id)),
    strict: picked.includes(strictItem) === strict ? undefined : !strict,
  };
}

async function agreesToLinks(scope: Scope, wish: Wish): Promise<boolean> {
  const detail = linkWarnings(scope, { ...wish, strict: wish.strict !== undefined })
    .map(plain)
    .join("\n\n");
  const question = "Change a file outside this workspace?";
  return (
    !detail || (await vscode.window.showWarningMessage(question, { modal: true, detail }, "Change It")) !== undefined
  );
}

/** Says "guarding" only of an agent that now is guarded. */
function sentences(added: HookChange[], removed: HookChange[], now: AgentStatus[]): { good: string[]; bad: string[] } {
  const among = (changes: HookChange[], ...outcomes: HookChange["outcome"][]): AgentStatus[] =>
    now.filter(({ agent }) => changes.some((it) => it.agent === agent && outcomes.includes(it.outcome)));
  const list = (before: string, agents: AgentStatus[], after = ""): string[] =>
    agents.length > 0 ? [`${before} ${agents.map(({ name }) => name).join(", ")}.${after}`] : [];
  const [fresh, same] = [among(added, "added", "updated"), among(added, "unchanged")];
  const working = (agents: AgentStatus[]): AgentStatus[] => agents.filter(({ guarded }) => guarded);
  return {
    good: [
      ...list("Now guarding", working(fresh), " Restart an agent that is running."),
      ...list("Guarded already:", working(same)),
      ...list("Removed the hooks of", among(removed, "removed")),
      ...removed.filter(({ outcome }) => outcome === "unchanged").map(({ message }) => message),
    ],
    bad: [
      ...[...fresh, ...same]
        .filter(({ guarded }) => !guarded)
        .map(({ name, reason, remedy }) => `${name} is not guarded yet. ${reason} ${remedy}`),
      ...[...added, ...removed].filter(({ outcome }) => outcome === "failed").map(({ message }) => message),
    ],
  };
}

export async function guardAgents({ context, log }: Parts, guards: Guards): Promise<void> {
  const { scope, stop } = (await chooseScope()) ?? {};
  if (!scope) return;
  const status = (): Promise<AgentStatus[]> =>
    guards.statusIn(scope.root ?? foldersOnDisk()[0]?.uri.fsPath, scope.user);
  const wish = stop
    ? { install: [], uninstall: installedAgents(scope) }
    : await chooseAgents(scope, await status(), context.globalState);
  if (!wish || !(await agreesToLinks(scope, wish))) return;

  const options = { ...scope, dist: guards.dist };
  const added = await installHooks({ ...options, agents: wish.install });
  const removed = await uninstallHooks({ ...options, agents: wish.uninstall });
  const strict = { good: [] as string[], bad: [] as string[] };
  try {
    if (wish.strict !== undefined) strict.good.push(await setStrict(scope, wish.strict));
  } catch (error) {
    strict.bad.push(errorMessage(error));
  }
  await guards.refresh(true);
  const now = await status();
  for (const { message } of [...added, ...removed]) log.info(message);
  for (const { name, conditions } of now) for (const condition of conditions) log.info(`${name}: ${condition}`);

  const { good, bad } = sentences(added, removed, now);
  const message =
    [...good, ...strict.good, ...bad, ...strict.bad].join(" ") || "No agent was picked, so nothing was changed.";
  const show =
    bad.length + strict.bad.length > 0 ? vscode.window.showWarningMessage : vscode.window.showInformationMessage;
  const answered = show(plain(`Plainsight: ${message}`), "Show Details");
  log.background(
    "Showing the log",
    answered.then((answer) => answer && vscode.commands.executeCommand("plainsight.showLog")),
  );
}
