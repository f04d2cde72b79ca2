// Adds and removes the hooks. The command line and the editor both come through here.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { errorMessage } from "../system/errors";
import { lstatOrNothing } from "../system/file-io";
import { sha256 } from "../system/hash";
import { AGENTS } from "./agents";
import type { Agent, AgentId } from "./protocol";
import { HOOK_COMMAND, placeProgram, readNotes, removeProgram, writeNotes } from "./setup/program";
import {
  hasHooks,
  hookedEvents,
  isBlank,
  withHooks,
  withoutHooks,
  withoutInserted,
  type Inserted,
} from "./setup/settings";
import { SettingsFile } from "./setup/settings-file";

export { AGENTS, type AgentId };
export { refreshProgram } from "./setup/program";

export interface HookOptions {
  /** The workspace. Not needed with `user`. */
  root?: string;
  /** For every workspace of this user. Such a hook obeys nothing that a workspace ships. */
  user?: boolean;
  /** By default those that `findAgents` finds, or for an uninstall all. */
  agents?: readonly AgentId[];
  /** The folder that holds cli.js. */
  dist: string;
}

export interface HookChange {
  agent: AgentId;
  file: string;
  outcome: "added" | "updated" | "removed" | "unchanged" | "failed";
  /** Whole sentences, for the person. */
  message: string;
}

/** What an install did to one file, so that an uninstall can undo just that. It holds none of the settings. */
interface Receipt {
  /** Of the text that the install left. */
  sha256?: string;
  inserted?: Inserted;
  /** Absent if the file was there before. */
  foldersMade?: number;
}

type Receipts = Record<string, Receipt | undefined>;
type Done = [outcome: HookChange["outcome"], words: string];

const RECEIPTS = "hooks.json";

function homeOf({ id, home }: Agent): string {
  const moved = home.variable && process.env[home.variable];
  return moved
    ? path.resolve(moved)
    : path.join((id === "gemini" && process.env.GEMINI_CLI_HOME) || os.homedir(), home.folder);
}

/** The agents that this user has run, and those that the workspace has files for. */
export function findAgents({ root }: { root?: string } = {}): AgentId[] {
  const places = (agent: Agent): string[] => [
    homeOf(agent),
    ...(root ? agent.signs.map((it) => path.join(root, it)) : []),
  ];
  return AGENTS.filter((agent) => places(agent).some((place) => fs.existsSync(place))).map(({ id }) => id);
}

function placeOf(agent: Agent, { root, user }: HookOptions): { file: string; user: boolean } {
  const own = path.join(homeOf(agent), agent.settings.user);
  if (user) return { file: own, user };
  if (root === undefined) throw new Error("There is no workspace to guard");
  const real = fs.realpathSync.native(root);
  const file = path.join(real, agent.settings.workspace);
  // Where the workspace is the home folder, or links to it, the hook will run in every other workspace too.
  const resolved = (it: string): string =>
    fs.existsSync(it) ? fs.realpathSync.native(it) : path.join(resolved(path.dirname(it)), path.basename(it));
  return { file, user: resolved(file) === resolved(own) };
}

async function add(agent: Agent, file: string, user: boolean, receipts: Receipts, dist: string): Promise<Done> {
  const settings = new SettingsFile(file);
  const wanted = agent.hooks(user ? `${HOOK_COMMAND} --user` : HOOK_COMMAND, user);
  const merged = hasHooks(settings.text, wanted)
    ? undefined
    : withHooks(withoutHooks(settings.text), wanted, agent.required);
  const renewed = await placeProgram(dist);
  if (!merged) {
    receipts[file] ??= {};
    return renewed
      ? ["updated", `${file} has the hooks already. Set up the program that they run.`]
      : ["unchanged", `${file} has the hooks already.`];
  }
  const made = await settings.write(merged.text);
  const hadSome = hookedEvents(settings.text).length > 0;
  const foldersMade = settings.exists ? (hadSome ? receipts[file]?.foldersMade : undefined) : made;
  receipts[file] = { sha256: sha256(merged.text), inserted: merged.inserted, foldersMade };
  const events = wanted.map(({ event }) => event).join(", ");
  const words = hadSome ? `updated the hooks (${events}) in ${file}.` : `added hooks (${events}) to ${file}.`;
  return [hadSome ? "updated" : "added", agent.afterInstall ? `${words} ${agent.afterInstall}` : words];
}

async function remove(agent: Agent, file: string, receipts: Receipts): Promise<Done> {
  const settings = new SettingsFile(file);
  const events = hookedEvents(settings.text).join(", ");
  const receipt = receipts[file];
  let done: Done = ["unchanged", `${file} has no hook of Plainsight's.`];
  if (events) {
    const untouched = receipt?.inserted && receipt.sha256 === sha256(settings.text);
    const text = untouched ? withoutInserted(settings.text, receipt.inserted ?? []) : withoutHooks(settings.text);
    const wasThere = receipt?.inserted !== undefined && receipt.foldersMade === undefined;
    if (!wasThere && isBlank(text, agent.required) && lstatOrNothing(file)?.isFile()) {
      settings.remove(receipt?.foldersMade ?? 0);
      done = ["removed", `removed ${file}, which held only Plainsight's hooks.`];
    } else {
      await settings.write(text);
      done = ["removed", `removed the hooks (${events}) from ${file}.`];
    }
  }
  delete receipts[file];
  return done;
}

async function forEach(
  ids: readonly AgentId[],
  options: HookOptions,
  change: (agent: Agent, place: { file: string; user: boolean }, receipts: Receipts) => Promise<Done>,
): Promise<HookChange[]> {
  const receipts = readNotes(RECEIPTS) as Receipts;
  const before = JSON.stringify(receipts);
  const changes: HookChange[] = [];
  for (const agent of AGENTS.filter(({ id }) => ids.includes(id))) {
    const place = placeOf(agent, options);
    const [outcome, words] = await change(agent, place, receipts).catch((error: unknown): Done => [
      "failed",
      `${place.file} was left alone: ${errorMessage(error)}.`,
    ]);
    changes.push({ agent: agent.id, file: place.file, outcome, message: `${agent.name}: ${words}` });
  }
  if (JSON.stringify(receipts) === before) return changes;
  if (Object.keys(receipts).length > 0) await writeNotes(RECEIPTS, receipts);
  else removeProgram(RECEIPTS);
  return changes;
}

/** One change for each agent. Settings that cannot be changed do not stop the others. */
export function installHooks(options: HookOptions): Promise<HookChange[]> {
  const ids = options.agents ?? findAgents(options.user ? {} : options);
  return forEach(ids, options, (agent, { file, user }, receipts) => add(agent, file, user, receipts, options.dist));
}

/** With the last hook that was installed on this machine, the copy of the program goes too. */
export function uninstallHooks(options: HookOptions): Promise<HookChange[]> {
  const ids = options.agents ?? AGENTS.map(({ id }) => id);
  return forEach(ids, options, (agent, { file }, receipts) => remove(agent, file, receipts));
}
