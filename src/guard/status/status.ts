// "Am I guarded?" The command line and the editor both come through here. It changes nothing.
import fs from "node:fs";
import path from "node:path";
import { errorMessage } from "../../system/errors";
import { AGENTS } from "../agents";
import { lastRun } from "../log/read";
import type { Agent, AgentId } from "../protocol";
import { findAgents, hookFileOf, wantedHooks, type HookFile } from "../setup/places";
import { compare, installedHooks, type Comparison } from "../setup/settings";
import { SettingsFile } from "../setup/settings-file";
import { isStrict } from "../setup/strict";
import type { EditorState, HookState, Installation, Obstacle } from "./obstacle";
import { ProgramCheck } from "./program-check";
import { conditionsOf, obstacleOf } from "./switches";

export interface StatusOptions {
  /** Nothing where no workspace is open. */
  root?: string;
  /** Count only the person's own hook, which is what guards their other workspaces. */
  user?: boolean;
  /** By default those that `findAgents` finds, and those that have a hook. */
  agents?: readonly AgentId[];
  /** The folder that holds cli.js. */
  dist: string;
  editor?: EditorState;
  /** For a caller that asks often, and should not start the hook each time. */
  program?: ProgramCheck;
}

/** The hook of one scope. */
export interface HookStatus {
  scope: "workspace" | "user";
  settingsFile: string;
  installed: boolean;
  state: HookState;
  /** Whole sentences: why it is guarded, or why not. */
  reason: string;
  remedy?: string;
  /** The file that the remedy is about. */
  file?: string;
  /** True if a file that the workspace ships switches the hook off. */
  byRepository: boolean;
  /** What a working hook still depends on. */
  conditions: string[];
  strict: boolean;
  /** In ISO 8601. */
  lastRun: string | null;
}

/** Its members are those of the hook that guards, or else of the one that is nearest to it. */
export interface AgentStatus extends Omit<HookStatus, "scope"> {
  agent: AgentId;
  name: string;
  guarded: boolean;
  /** Null if neither scope has a hook. */
  scope: HookStatus["scope"] | null;
  cannotStop: string[];
  hooks: HookStatus[];
}

const installCommand = ({ id }: Agent, user: boolean): string =>
  `Run \`plainsight hook install ${id}${user ? " --user" : ""}\`.`;

function differenceOf(comparisons: Comparison[], { agent, file, user }: Installation): Obstacle | undefined {
  const old = comparisons.filter(({ state }) => state === "missing" || state === "outdated");
  if (old.length > 0) {
    const events = old.map(({ wanted }) => wanted.event).join(", ");
    const reason = `Only a part of the guard is in ${file}. Missing or out of date: ${events}.`;
    return { state: "outdated", reason, remedy: installCommand(agent, user) };
  }
  const changed = comparisons.find((it) => it.state === "changed");
  if (!changed) return undefined;
  // The name is the file's, which may be a stranger's, and an agent may read this.
  const member = /^\w{1,30}$/.test(changed.member) ? `The "${changed.member}"` : "A member";
  const reason = `${member} of its ${changed.wanted.event} hook in ${file} was changed, so it may not run for everything.`;
  return { state: "changed", reason, remedy: "Undo that, or uninstall the hook and install it again.", file };
}

class Survey {
  constructor(readonly options: StatusOptions & { program: ProgramCheck }) {}

  async hook(agent: Agent, { file, user }: HookFile): Promise<HookStatus> {
    const { root, editor } = this.options;
    const base = {
      scope: user ? "user" : "workspace",
      settingsFile: file,
      byRepository: false,
      conditions: [] as string[],
      strict: await isStrict({ root, user }),
      lastRun: lastRun(agent.id, user ? undefined : root) ?? null,
    } as const;
    const remedy = installCommand(agent, user);
    let it: Installation;
    try {
      const { text } = new SettingsFile(file);
      it = { agent, root, file, user, text, hooks: installedHooks(text), editor };
    } catch (error) {
      const reason = `${file} cannot be read: ${errorMessage(error)}.`;
      return {
        ...base,
        installed: false,
        state: "unreadable",
        reason,
        remedy: `Mend it. Then ${remedy.replace("R", "r")}`,
        file,
      };
    }
    if (it.hooks.length === 0) {
      const reason = user ? "You have no hook of your own." : "No hook is installed.";
      return { ...base, installed: false, state: "not-installed", reason, remedy };
    }
    const [program, agents] = [await this.options.program.obstacle({ root, user }), obstacleOf(it)];
    const difference = differenceOf(compare(it.text, wantedHooks(agent, user)), it);
    // A switch comes first, since no install mends it. Trust comes last, since it is given to the hooks as they end up.
    const obstacle = (agents?.state === "untrusted" ? undefined : agents) ?? program ?? difference ?? agents;
    if (obstacle)
      return { ...base, installed: true, remedy, ...obstacle, byRepository: obstacle.byRepository === true };
    const reason = `Its hook is in ${file}, and stops a sample.`;
    return { ...base, installed: true, state: "guarded", reason, conditions: conditionsOf(it) };
  }

  async agent(agent: Agent): Promise<AgentStatus> {
    const { root, user } = this.options;
    const here = root === undefined ? undefined : hookFileOf(agent, { root });
    const files = [...(here && !here.user ? [here] : []), hookFileOf(agent, { user: true })];
    const hooks = await Promise.all(files.map((file) => this.hook(agent, file)));
    const counted = hooks.filter(({ scope }) => !user || scope === "user");
    const best = (counted.findLast(({ state }) => state === "guarded") ??
      counted.find(({ installed }) => installed) ??
      counted.find(({ state }) => state === "unreadable") ??
      counted[0]) as HookStatus;
    const guarded = best.state === "guarded";
    const onlyHere = !guarded && hooks.some(({ state }) => state === "guarded");
    const working = counted.filter(({ state }) => state === "guarded");
    return {
      agent: agent.id,
      name: agent.name,
      guarded,
      ...best,
      scope: best.installed ? best.scope : null,
      reason: onlyHere ? `${best.reason} This workspace's hook guards it, but only here.` : best.reason,
      strict: working.some(({ strict }) => strict),
      lastRun:
        counted
          .map((it) => it.lastRun)
          .filter(Boolean)
          .sort()
          .at(-1) ?? null,
      cannotStop: agent.cannotStop,
      hooks,
    };
  }
}

export async function guardStatus(options: StatusOptions): Promise<AgentStatus[]> {
  const root = options.root === undefined ? undefined : fs.realpathSync.native(path.resolve(options.root));
  const survey = new Survey({ program: new ProgramCheck(options.dist), ...options, root });
  const wanted = options.agents ?? findAgents(options.user ? {} : { root });
  const asked = AGENTS.filter(({ id }) => options.agents?.includes(id) ?? true);
  const all = await Promise.all(asked.map((agent) => survey.agent(agent)));
  return all.filter(({ agent, installed }) => installed || wanted.includes(agent));
}
