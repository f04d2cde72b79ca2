import * as vscode from "vscode";
import { refreshProgram } from "../../guard/setup/program";
import type { Parts } from "../parts";
import { registerGuardLog } from "./guard-log";
import { Guards } from "./guards";
import { guardRows, guardTooltip } from "./view";

export function registerGuard(parts: Parts): vscode.Disposable {
  const { context, log, viewRows, tooltipLines } = parts;
  const dist = context.asAbsolutePath("dist");
  // Hooks run a copy of the command line, since this folder goes when the extension updates. The copy follows it.
  const updated = refreshProgram(dist);
  log.background("Updating the hooks' program", updated);
  const guards = new Guards(dist, log, updated);
  return vscode.Disposable.from(
    guards,
    registerGuardLog(parts),
    viewRows.add(() => guardRows(guards.folders), guards.onDidChange),
    tooltipLines.add(() => guardTooltip(guards.folders), guards.onDidChange),
    log.command("plainsight.installHooks", async () => (await import("./picker")).guardAgents(parts, guards)),
  );
}
