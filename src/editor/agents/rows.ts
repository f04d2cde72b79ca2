import * as vscode from "vscode";
import { plain } from "../log";

const { None, Expanded } = vscode.TreeItemCollapsibleState;

/** A row in the view of agent files. */
export interface Row extends vscode.TreeItem {
  children?: () => Row[];
  /** The file that the row's buttons are about. */
  uri?: vscode.Uri;
}

/** @param spoken The tooltip. It tells a screen reader in words what the icon shows. */
export function row(id: string, label: string, description: string, spoken: string, more: Row): Row {
  return {
    id,
    label: plain(label),
    description: plain(description),
    tooltip: plain(spoken),
    accessibilityInformation: { label: plain(spoken) },
    collapsibleState: more.children ? Expanded : None,
    ...more,
  };
}

/** Differs whenever these rows, or any below them, would look or act otherwise. */
export function outlineOf(rows: Row[]): string {
  return JSON.stringify(rows, (key, value: unknown) => (key === "children" ? (value as Row["children"])?.() : value));
}
