// Adds and removes the hooks. The command line and the editor both come through here.
import { lstatOrNothing } from "../system/file-io";
import { sha256 } from "../system/hash";
import { DamagedFile, writeFailure } from "../system/user-files";
import { errorMessage } from "../system/errors";
import { AGENTS } from "./agents";
import { type Agent, type AgentId, type Json } from "./protocol";
import { findAgents, hookFileOf, linkWarning, wantedHooks, type HookFile, type Scope } from "./setup/places";
import {
  exclusively,
  placeProgram,
  programFolder,
  readNotes,
  RECEIPTS,
  removeProgram,
  writeNotes,
} from "./setup/program";
import {
  hookedEvents,
  isBlank,
  needsRenewal,
  withHooks,
  withHooksRenewed,
  withoutHooks,
  withoutInserted,
  type Inserted,
} from "./setup/settings";
import { SettingsFile } from "./setup/settings-file";
import { configFileOf } from "./setup/strict";
import { trySample } from "./status/sample";
import { isObject } from "../system/objects";

export { AGENTS, findAgents, type AgentId, type Scope };
export { refreshProgram } from "./setup/program";

export interface HookOptions extends Scope {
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
  /** Who it was installed for, since agents may share a file. If absent, the first agent that has this file. */
  agents?: AgentId[];
}

/** One file's part of an install or uninstall. */
interface Job extends HookFile {
  agent: Agent;
  receipt: Receipt | undefined;
  /** The agents that the file was installed for, and that this call is not about. */
  others: Agent[];
}

interface Done {
  outcome: HookChange["outcome"];
  words: string;
  receipt: Receipt | undefined;
}

/** The text from before the install, if nobody has changed the file since. */
function originalText(text: string, receipt: Receipt | undefined): string | undefined {
  return receipt?.inserted && receipt.sha256 === sha256(text) ? withoutInserted(text, receipt.inserted) : undefined;
}

async function add({ agent, file, user, receipt }: Job, setUp: () => Promise<boolean>): Promise<Done> {
  const settings = new SettingsFile(file);
  const wanted = wantedHooks(agent, user);
  if (!needsRenewal(settings.text, wanted)) {
    const done = { words: `${file} has the hooks already.`, receipt: receipt ?? {} };
    if (!(await setUp())) return { ...done, outcome: "unchanged" };
    return { ...done, outcome: "updated", words: `${done.words} Set up the program that they run.` };
  }
  const hadSome = hookedEvents(settings.text).length > 0;
  const base = hadSome ? originalText(settings.text, receipt) : settings.text;
  const merged = base === undefined ? undefined : withHooks(base, wanted, agent.required);
  const text = merged?.text ?? withHooksRenewed(settings.text, wanted, agent.required);
  await setUp();
  const made = await settings.write(text);
  const foldersMade = settings.exists ? (hadSome ? receipt?.foldersMade : undefined) : made;
  const events = wanted.map(({ event }) => event).join(", ");
  const words = hadSome ? `updated the hooks (${events}) in ${file}.` : `added hooks (${events}) to ${file}.`;
  return {
    outcome: hadSome ? "updated" : "added",
    words: agent.afterInstall ? `${words} ${agent.afterInstall}` : words,
    receipt: merged ? { sha256: sha256(text), inserted: merged.inserted, foldersMade } : (receipt ?? {}),
  };
}

async function remove({ agent, file, receipt, others: [other] }: Job): Promise<Done> {
  const settings = new SettingsFile(file);
  const events = hookedEvents(settings.text).join(", ");
  if (!events) return { outcome: "unchanged", words: `${file} has no hook of Plainsight's.`, receipt: undefined };
  if (other) {
    const words = `${file} stays, since it was installed for ${other.name} too. Both run it until that is uninstalled.`;
    return { outcome: "unchanged", words, receipt };
  }
  const text = originalText(settings.text, receipt) ?? withoutHooks(settings.text);
  const wasThere = receipt?.inserted !== undefined && receipt.foldersMade === undefined;
  if (!wasThere && isBlank(text, agent.required) && lstatOrNothing(file)?.isFile()) {
    settings.remove(receipt?.foldersMade ?? 0);
    return { outcome: "removed", words: `removed ${file}, which held only Plainsight's hooks.`, receipt: undefined };
  }
  await settings.write(text);
  return { outcome: "removed", words: `removed the hooks (${events}) from ${file}.`, receipt: undefined };
}

function failure(file: string, error: unknown): string {
  return error instanceof DamagedFile
    ? `${writeFailure(file, error)}.`
    : `${file} was left alone: ${errorMessage(error)}.`;
}

/** The agents that load this file, and those of them that it was installed for. */
function ownersOf(
  file: string,
  scope: Scope,
  receipts: Json,
): { receipt?: Receipt; sharing: Agent[]; owners: Agent[] } {
  const receipt = isObject(receipts[file]) ? (receipts[file] as Receipt) : undefined;
  const sharing = AGENTS.filter((it) => hookFileOf(it, scope).file === file);
  const owners = receipt ? sharing.filter(({ id }, i) => receipt.agents?.includes(id) ?? i === 0) : [];
  return { receipt, sharing, owners };
}

/** @param installing Whether these agents join those that a file is there for, or leave them. */
async function forEach(
  ids: readonly AgentId[],
  scope: Scope,
  installing: boolean,
  change: (job: Job) => Promise<Done>,
): Promise<HookChange[]> {
  const receipts = readNotes(RECEIPTS);
  const changes: HookChange[] = [];
  for (const agent of AGENTS.filter(({ id }) => ids.includes(id))) {
    const { file, user } = hookFileOf(agent, scope);
    if (changes.some((it) => it.file === file)) continue;
    const { receipt, sharing, owners } = ownersOf(file, scope, receipts);
    const asked = sharing.filter(({ id }) => ids.includes(id));
    const others = owners.filter((it) => !asked.includes(it));
    const done = await change({ agent, file, user, receipt, others }).catch((error: unknown): Done => ({
      outcome: "failed",
      words: failure(file, error),
      receipt,
    }));
    // An uninstall of all agents speaks of those that the file was for.
    const leaving = installing ? [] : asked.filter((it) => owners.includes(it));
    for (const { id, name } of leaving.length > 0 ? leaving : asked)
      changes.push({ agent: id, file, outcome: done.outcome, message: `${name}: ${done.words}` });
    if (done.outcome === "failed") continue;
    const agents = [...others, ...(installing ? asked : [])].map(({ id }) => id).sort();
    if (done.receipt) receipts[file] = { ...done.receipt, agents };
    else delete receipts[file];
  }
  // A receipt only makes an uninstall exact, so the changes stand, and are reported, without one.
  await writeNotes(RECEIPTS, receipts).catch(() => undefined);
  return changes;
}

/** False also where the settings cannot be read, since they are then left alone. */
function holds(file: string, test: (text: string) => boolean): boolean {
  try {
    return test(new SettingsFile(file).text);
  } catch {
    return false;
  }
}

const hasHooks = (file: string): boolean => holds(file, (text) => hookedEvents(text).length > 0);

/** The agents that this scope has hooks for. One that only loads another's file is not among them. */
export function installedAgents(scope: Scope): AgentId[] {
  const receipts = readNotes(RECEIPTS);
  return AGENTS.filter((agent) => {
    const { file } = hookFileOf(agent, scope);
    const { owners } = ownersOf(file, scope, receipts);
    return hasHooks(file) && (owners.length === 0 || owners.includes(agent));
  }).map(({ id }) => id);
}

/** Says which of the files that these changes would write lie outside the workspace, behind a link. Tell it first. */
export function linkWarnings(
  scope: Scope,
  changes: { install?: readonly AgentId[]; uninstall?: readonly AgentId[]; strict?: boolean },
): string[] {
  const { root } = scope;
  if (scope.user || root === undefined) return [];
  const files = AGENTS.flatMap((agent) => {
    const { file, user } = hookFileOf(agent, scope);
    const adds = changes.install?.includes(agent.id) && holds(file, (it) => needsRenewal(it, wantedHooks(agent, user)));
    return adds || (changes.uninstall?.includes(agent.id) && hasHooks(file)) ? [file] : [];
  });
  if (changes.strict && lstatOrNothing(configFileOf(scope))?.isSymbolicLink()) files.push(configFileOf(scope));
  return [...new Set(files)].flatMap((file) => linkWarning(root, file) ?? []);
}

/** Places the program, and if the launcher then fails on a sample, once more without what was there. */
async function setUpProgram(dist: string): Promise<boolean> {
  const changed = await placeProgram(dist);
  return (await trySample({ user: true })) === undefined ? changed : (await placeProgram(dist, true)) || changed;
}

/** One change for each agent. Settings that cannot be changed do not stop the others. */
export async function installHooks(options: HookOptions): Promise<HookChange[]> {
  const ids = options.agents ?? findAgents(options.user ? {} : options);
  if (ids.length === 0) return [];
  let isSetUp = false;
  const setUp = async (): Promise<boolean> => {
    const changed = !isSetUp && (await setUpProgram(options.dist));
    isSetUp = true;
    return changed;
  };
  return exclusively(() => forEach(ids, options, true, (job) => add(job, setUp)));
}

/** The program stays: a clone or a worktree may run it, and nothing on this machine lists those. */
export function uninstallHooks(options: HookOptions): Promise<HookChange[]> {
  const ids = options.agents ?? AGENTS.map(({ id }) => id);
  return exclusively(() => forEach(ids, options, false, remove));
}

/** Removes the program that every hook of this user runs. `orphans` are the files known to hold such hooks still. */
export function purgeProgram(): Promise<{ folder: string; removed: boolean; orphans: string[] }> {
  return exclusively(async () => {
    const left = Object.entries(readNotes(RECEIPTS)).filter(([file]) => hasHooks(file));
    await writeNotes(RECEIPTS, Object.fromEntries(left));
    return { folder: programFolder(), removed: removeProgram(), orphans: left.map(([file]) => file) };
  });
}
