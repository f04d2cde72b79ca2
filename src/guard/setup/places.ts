// Which agents are here, and where each keeps its hooks.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { leavesRoot, realPath, relativePath } from "../../system/paths";
import { AGENTS } from "../agents";
import type { Agent, AgentId, HookEntry } from "../protocol";
import { HOOK_COMMAND } from "./program";

export interface Scope {
  /** The workspace. Not needed with `user`. */
  root?: string;
  /** For every workspace of this user. Such a hook obeys nothing that a workspace ships. */
  user?: boolean;
}

export interface HookFile {
  file: string;
  /** True if the agent loads it in every workspace. */
  user: boolean;
}

/** VS Code keeps its hooks in Copilot CLI's folder, which says nothing of VS Code. */
const VSCODE_FOLDERS = [".vscode", ".vscode-insiders", ".vscode-server", ".vscode-server-insiders"];

export function homeOf({ id, home }: Agent): string {
  const moved = home.variable && process.env[home.variable];
  return moved
    ? path.resolve(moved)
    : path.join((id === "gemini" && process.env.GEMINI_CLI_HOME) || os.homedir(), home.folder);
}

/** The agents that this user has run, and those that the workspace has files for. */
export function findAgents({ root }: { root?: string } = {}): AgentId[] {
  const places = (agent: Agent): string[] => [
    ...(agent.id === "vscode" ? VSCODE_FOLDERS.map((it) => path.join(os.homedir(), it)) : [homeOf(agent)]),
    ...(root ? agent.signs.map((it) => path.join(root, it)) : []),
  ];
  return AGENTS.filter((agent) => places(agent).some((place) => fs.existsSync(place))).map(({ id }) => id);
}

/** Through all links. The file need not exist. */
export function resolved(file: string): string {
  const folder = path.dirname(file);
  return realPath(file) ?? (folder === file ? file : path.join(resolved(folder), path.basename(file)));
}

export function hookFileOf(agent: Agent, { root, user }: Scope): HookFile {
  const own = path.join(homeOf(agent), agent.settings.user);
  if (user) return { file: own, user };
  if (root === undefined) throw new Error("There is no workspace to guard");
  const file = path.join(fs.realpathSync.native(root), agent.settings.workspace);
  // Where the workspace is the home folder, or links to it, the hook will run in every other workspace too.
  return { file, user: resolved(file) === resolved(own) };
}

export function commandFor(user: boolean): string {
  return user ? `${HOOK_COMMAND} --user` : HOOK_COMMAND;
}

export function wantedHooks(agent: Agent, user: boolean): HookEntry[] {
  return agent.hooks(commandFor(user), user);
}

/** A sentence that says so, if a link leads from this file of the workspace to somewhere outside it. */
export function linkWarning(root: string, file: string): string | undefined {
  const target = resolved(file);
  if (!leavesRoot(relativePath(resolved(root), target))) return undefined;
  return `${file} leads through a link to ${target}, outside the workspace. That is the file to be changed.`;
}
