import * as vscode from "vscode";
import { MISS_REASONS } from "../../cache/types";
import { hitRate, missCount, type Lookups } from "../../scan/caching/lookups";
import { count, number } from "../../scan/messages";
import type { ServiceClient } from "../folders";
import { masked } from "../log";
import type { Parts } from "../parts";
import { isEnabled } from "../settings";
import { soon } from "../soon";
import { showMenu } from "./menu";
import { describeTally, tally } from "./tally";

const MENU = "plainsight.showMenu";
/** A scan changes the problems of many files in a row, and each count goes through all of them. */
const RECOUNT_MS = 50;

function aboutCache(name: string, { uri, status }: ServiceClient, lookups: Lookups): (string | false | undefined)[] {
  const reasons = MISS_REASONS.filter((reason) => lookups.misses[reason] > 0).map(
    (reason) => `${number(lookups.misses[reason])} ${reason}`,
  );
  const files = status.fileCount === undefined ? "" : `, ${count(status.fileCount, "file")}`;
  const memoryOnly = `Memory only, ${status.noCache ? `because ${status.noCache}` : "until the files have been counted"}.`;
  return [
    `Cache: ${count(lookups.hits, "hit")}, ${count(missCount(lookups), "miss", "misses")} in this window.`,
    reasons.length > 0 && `Misses: ${reasons.join(", ")}.`,
    status.mode === "memory" ? `${uri ? `${name}: ` : ""}${memoryOnly}` : `${name}: ${status.mode} mode${files}.`,
    status.fault && `The cache cannot be written. Findings are not affected. ${status.fault}`,
  ];
}

/** Says so if scanning is off for what the user is looking at. */
function whyOff({ uri }: ServiceClient, documents: Parts["documents"]): string | undefined {
  const document = vscode.window.activeTextEditor?.document;
  if (isEnabled(document ?? uri) || (document && documents.isOn(document.uri))) return undefined;
  return `Scanning is off${document && isEnabled(uri) ? " for this language" : ""}, by the setting plainsight.enable.`;
}

/** The one status-bar item: this window's hit rate, the mode of the active editor's folder, and the verdict. */
export function registerStatusBar({
  folders,
  problems,
  documents,
  scheduler,
  tooltipLines,
  log,
}: Parts): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("plainsight.status", vscode.StatusBarAlignment.Right, 100);
  item.name = "Plainsight";
  item.command = MENU;
  let sum = tally([]);

  const update = (): void => {
    const { active, lookups } = folders;
    const off = whyOff(active, documents);
    item.text = [
      `$(shield) ${hitRate(lookups)}`,
      active.status.mode,
      sum.findings > 0 && `$(warning) ${number(sum.findings)}`,
      sum.unchecked > 0 && `$(question) ${number(sum.unchecked)} not checked`,
      off && "$(circle-slash) off",
    ]
      .filter(Boolean)
      .join(" \u00b7 ");
    const alarm = sum.critical > 0 ? "error" : sum.unchecked + sum.hiddenWords > 0 ? "warning" : undefined;
    item.backgroundColor = alarm && new vscode.ThemeColor(`statusBarItem.${alarm}Background`);
    // "No findings" would be empty comfort where nothing is scanned.
    const verdict = off && sum.findings + sum.low + sum.unchecked === 0 ? "" : describeTally(sum);
    const lines = [
      `Plainsight: ${verdict} ${off ?? ""}`.replace(/ +/g, " ").trim(),
      ...tooltipLines.all(),
      ...aboutCache(folders.labelOf(active), active, lookups),
    ];
    item.tooltip = [...lines, "Click for findings and commands."].flatMap((it) => (it ? [masked(it)] : [])).join("\n");
  };
  const recount = soon(RECOUNT_MS, () => {
    sum = tally(problems.all());
    update();
  });

  update();
  item.show();
  return vscode.Disposable.from(
    item,
    recount,
    problems.onDidChange(recount),
    scheduler.verdicts.onDidChange(recount),
    folders.onDidChangeStatus(update),
    folders.onDidConfigure(update),
    folders.onDidRemove(update),
    tooltipLines.onDidChange(update),
    vscode.window.onDidChangeActiveTextEditor(update),
    // A change of language closes and opens the document.
    vscode.workspace.onDidOpenTextDocument(recount),
    log.command(MENU, () => showMenu(folders, problems.all(), whyOff(folders.active, documents))),
  );
}
