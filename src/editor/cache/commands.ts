import * as vscode from "vscode";
import { count, verificationSummary } from "../../scan/messages";
import type { Folders } from "../folders";
import { plain, tell, type Log } from "../log";

export function registerCacheCommands(folders: Folders, log: Log): vscode.Disposable {
  const clear = async (given: unknown): Promise<void> => {
    const place = folders.all.length === 0 ? folders.active : await folders.choose(given, "clear");
    if (!place) return;
    const entries = await place.call("clear");
    await place.call("refresh");
    if (place.status.noCache)
      return tell(`Cleared the results in memory. There is no cache on disk, because ${place.status.noCache}.`);
    tell(
      entries > 0
        ? `Cleared ${count(entries, "entry", "entries")} from the cache of "${folders.labelOf(place)}".`
        : `The cache of "${folders.labelOf(place)}" was empty already.`,
    );
  };

  const verify = async (given: unknown): Promise<void> => {
    const folder = await folders.choose(given, "verify");
    if (!folder) return;
    const title = plain(`Plainsight: verifying the cache of "${folders.labelOf(folder)}"`);
    const verification = await vscode.window.withProgress(
      { location: vscode.ProgressLocation.Notification, title },
      () => folder.call("verify"),
    );
    for (const relPath of verification.mismatches)
      log.warn(`${folder.name}: the cache entry of ${relPath} was wrong, and has been repaired.`);
    if (verification.mismatches.length > 0) folders.configure(folder);
    tell(`"${folders.labelOf(folder)}": ${verificationSummary(verification)}`);
  };

  return vscode.Disposable.from(
    log.command("plainsight.clearCache", clear),
    log.command("plainsight.verifyCache", verify),
  );
}
