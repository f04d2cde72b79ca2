import * as vscode from "vscode";
import { parseSeverity } from "../detect/result";
import { CACHE_SETTINGS } from "../scan/caching/setup";
import type { WorkspaceSettings } from "../scan/workspace";
import type { ScanScope } from "../service/scheduling/editor";

function get(key: string, scope: vscode.ConfigurationScope | undefined): unknown {
  return vscode.workspace.getConfiguration("plainsight", scope ?? null).get(key);
}

export function isEnabled(scope: vscode.ConfigurationScope | undefined): boolean {
  return get("enable", scope) !== false;
}

export function scansOnType(scope: vscode.ConfigurationScope): boolean {
  return get("run", scope) !== "onSave";
}

export function suggestsMigration(folder: vscode.Uri): boolean {
  return get("suggestMigration", folder) !== false;
}

export function startupScope(folder: vscode.Uri): ScanScope {
  const scope = get("scanOnStartup", folder);
  return scope === "off" || scope === "all" ? scope : "agentFiles";
}

export function workspaceSettings(folder: vscode.Uri | undefined): WorkspaceSettings {
  return {
    trusted: vscode.workspace.isTrusted,
    cacheMode: CACHE_SETTINGS.find((mode) => mode === get("cacheMode", folder)) ?? "auto",
    cacheModeSource: "the setting plainsight.cacheMode",
    minSeverity: parseSeverity(String(get("minSeverity", folder))) ?? "LOW",
    noInlineIgnore: get("noInlineIgnore", folder) === true,
  };
}

/** A project's settings have no say in what is reported of the user's own files. */
export function userSettings(): WorkspaceSettings {
  const chosen = vscode.workspace.getConfiguration("plainsight").inspect("minSeverity")?.globalValue;
  const minSeverity = parseSeverity(String(chosen)) ?? "LOW";
  return { trusted: false, cacheMode: "none", cacheModeSource: "", minSeverity, noInlineIgnore: true };
}
