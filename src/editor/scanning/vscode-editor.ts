import * as vscode from "vscode";
import type { FileEntry } from "../../service/protocol";
import type { Editor } from "../../service/scheduling/editor";
import { errorMessage } from "../../system/errors";
import type { Log } from "../log";
import { isEnabled, startupScope, userSettings, workspaceSettings } from "../settings";

const NOT_ENTERED = /(?:^|\/)(?:\.git|node_modules)$/;

async function listFiles(root: vscode.Uri, start: string): Promise<FileEntry[]> {
  const entries: FileEntry[] = [];
  const visit = async (relPath: string, known?: vscode.FileType): Promise<void> => {
    if (NOT_ENTERED.test(relPath)) return;
    const uri = vscode.Uri.joinPath(root, relPath);
    try {
      const type = known ?? (await vscode.workspace.fs.stat(uri)).type;
      if (type === vscode.FileType.File) entries.push([relPath]);
      else if (type !== vscode.FileType.Directory) entries.push([relPath, { reason: "not a regular file" }]);
      else {
        for (const [name, kind] of await vscode.workspace.fs.readDirectory(uri))
          await visit(relPath ? `${relPath}/${name}` : name, kind);
      }
    } catch (error) {
      const gone = error instanceof vscode.FileSystemError && error.code === "FileNotFound";
      if (relPath === "") throw new Error(errorMessage(error), { cause: error });
      if (!gone) entries.push([relPath, { reason: "unreadable", detail: errorMessage(error) }]);
    }
  };
  await visit(start);
  return entries;
}

/** VS Code, as the scheduling of scans needs it. */
export function vscodeEditor(log: Log): Editor {
  return {
    log,
    folders: () => vscode.workspace.workspaceFolders ?? [],
    folderOf: (file) => vscode.workspace.getWorkspaceFolder(file)?.uri,
    fileUri: (fsPath) => vscode.Uri.file(fsPath),
    settings: workspaceSettings,
    userSettings,
    isEnabled,
    startupScope,
    readFile: async (file) => vscode.workspace.fs.readFile(file),
    listFiles,
  };
}
