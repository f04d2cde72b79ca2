// The versions of a file that VS Code's git extension shows.
import * as vscode from "vscode";

function queryOf({ scheme, query }: vscode.Uri): { path?: unknown; ref?: unknown } {
  try {
    return scheme === "git" ? { ...(JSON.parse(query) as object) } : {};
  } catch {
    return {};
  }
}

/** The file in the work tree that this is a version of. */
export function originalOf(uri: vscode.Uri): vscode.Uri | undefined {
  const { path } = queryOf(uri);
  return typeof path === "string" ? vscode.Uri.file(path) : undefined;
}

/**
 * True for what the next commit will hold, while a tab shows it by itself or as the new side of a diff.
 * The git extension also opens versions that nobody looks at, to mark changed lines.
 */
export function isStagedAndShown(uri: vscode.Uri): boolean {
  if (queryOf(uri).ref !== "") return false;
  return vscode.window.tabGroups.all.some(({ tabs }) =>
    tabs.some(({ input }) => {
      const shown =
        input instanceof vscode.TabInputTextDiff ? input.modified : input instanceof vscode.TabInputText && input.uri;
      return shown && shown.toString() === uri.toString();
    }),
  );
}
