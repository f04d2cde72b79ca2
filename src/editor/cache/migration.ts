// The offer to migrate, and the two commands that do it.
import * as vscode from "vscode";
import type { CacheMode } from "../../cache/mode";
import { count, migrationReason } from "../../scan/messages";
import type { Folders, ServiceClient } from "../folders";
import { plain, tell, type Log } from "../log";
import { isEnabled, suggestsMigration } from "../settings";
import { isSnoozed, type Snooze } from "./snooze";

const COMMANDS: Record<CacheMode, string> = {
  single: "plainsight.migrateToSingle",
  split: "plainsight.migrateToSplit",
};

export function registerMigration(folders: Folders, memory: vscode.Memento, log: Log): vscode.Disposable {
  /** The advice that each folder has had in this window. It is not repeated while it stays the same. */
  const offered = new WeakMap<ServiceClient, CacheMode>();

  const migrate = async (mode: CacheMode, given: unknown): Promise<void> => {
    const folder = await folders.choose(given, "migrate");
    if (!folder) return;
    // Whoever picks a mode against the advice does not want the advice back at once.
    offered.set(folder, mode === "single" ? "split" : "single");
    const title = plain(`Plainsight: migrating the cache of "${folders.labelOf(folder)}" to ${mode} mode`);
    const entries = await vscode.window.withProgress({ location: vscode.ProgressLocation.Notification, title }, () =>
      folder.call("migrate", mode),
    );
    if (!folder.status.advice) offered.delete(folder);
    tell(
      entries === undefined
        ? `The cache of "${folders.labelOf(folder)}" is in ${mode} mode already.`
        : `Migrated the cache of "${folders.labelOf(folder)}" to ${mode} mode, with ${count(entries, "entry", "entries")}.`,
    );
  };

  const offer = async (place: ServiceClient): Promise<void> => {
    const { uri, status } = place;
    const { advice, fileCount = 0 } = status;
    if (!uri || !advice || status.fault || offered.get(place) === advice || !suggestsMigration(uri) || !isEnabled(uri))
      return;
    const key = `migrationOffer:${uri.toString()}`;
    if (isSnoozed(memory.get<Snooze>(key), Date.now())) return;
    offered.set(place, advice);
    const message = plain(
      `Plainsight: "${folders.labelOf(place)}" has ${count(fileCount, "file")}. ${migrationReason(advice)} Migrate its cache to ${advice} mode?`,
    );
    const answer = await vscode.window.showInformationMessage(message, "Migrate", "Not now", "Don't ask again");
    if (answer === "Migrate") await vscode.commands.executeCommand(COMMANDS[advice], uri);
    else if (answer) {
      await memory.update(key, (answer === "Not now" ? Date.now() : "never") satisfies Snooze);
      offered.delete(place);
    }
  };

  return vscode.Disposable.from(
    folders.onDidChangeStatus((place) => log.background("Offering to migrate", offer(place))),
    log.command(COMMANDS.single, (given) => migrate("single", given)),
    log.command(COMMANDS.split, (given) => migrate("split", given)),
  );
}
