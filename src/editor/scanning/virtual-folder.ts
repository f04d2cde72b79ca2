// Folders that only the editor can read, such as a repository opened without a clone.
import * as vscode from "vscode";
import { errorMessage } from "../../system/errors";
import { isAgentFile } from "../../detect/file-class";
import { isClean } from "../../detect/result";
import type { DocumentReport, FolderReport, FolderScan } from "../../service/protocol";
import type { ServiceCall } from "../../service/threads/service-thread";
import { BASELINE_FILE } from "../../workspace/baseline/baseline";
import { CONFIG_FILE, GIT_IGNORE, SCANNER_IGNORES } from "../../workspace/config/config-files";

/** The configuration, baseline and ignore files at the root. */
export async function readShippedFiles(root: vscode.Uri): Promise<Map<string, Uint8Array>> {
  const shipped = new Map<string, Uint8Array>();
  const read = async (name: string): Promise<unknown> =>
    shipped.set(name, await vscode.workspace.fs.readFile(vscode.Uri.joinPath(root, name)));
  await Promise.allSettled([CONFIG_FILE, BASELINE_FILE, GIT_IGNORE, ...SCANNER_IGNORES].map(read));
  return shipped;
}

/** Does through the editor's file system what the service's `scanFolder` does on disk. */
export async function scanVirtualFolder(
  root: vscode.Uri,
  call: ServiceCall,
  request: FolderScan,
  token?: vscode.CancellationToken,
): Promise<FolderReport> {
  const report: FolderReport = { results: [], skipped: [], checked: 0, cancelled: false, agentFiles: [] };
  const record = (relPath: string, outcome: DocumentReport): void => {
    if ("reason" in outcome) {
      const { byName, agentFile, ...skip } = outcome;
      if (skip.reason !== "ignored") report.skipped.push({ path: relPath, ...skip, hidesAgentFiles: agentFile });
      if (byName && !isClean(byName)) report.results.push([relPath, JSON.stringify(byName)]);
      return;
    }
    report.checked++;
    const { unchecked: detail } = outcome;
    if (detail !== undefined) report.skipped.push({ path: relPath, reason: "too complex", detail });
    if (!isClean(outcome)) report.results.push([relPath, JSON.stringify(outcome)]);
  };
  const visit = async (relPath: string, known?: vscode.FileType): Promise<void> => {
    if (token?.isCancellationRequested || /(?:^|\/)(?:\.git|node_modules)$/.test(relPath)) return;
    const uri = vscode.Uri.joinPath(root, relPath);
    try {
      const type = known ?? (await vscode.workspace.fs.stat(uri)).type;
      if (type === vscode.FileType.File && isAgentFile(relPath)) report.agentFiles.push(relPath);
      if (type === vscode.FileType.Directory) {
        for (const [name, kind] of await vscode.workspace.fs.readDirectory(uri))
          await visit(relPath ? `${relPath}/${name}` : name, kind);
      } else if (
        !request.except.includes(relPath) &&
        (!request.agentFilesOnly || isAgentFile(relPath) || request.also.includes(relPath))
      ) {
        record(
          relPath,
          type === vscode.FileType.File
            ? await call("scanBytes", relPath, await vscode.workspace.fs.readFile(uri))
            : { reason: "not a regular file" },
        );
      }
    } catch (error) {
      const gone = error instanceof vscode.FileSystemError && error.code === "FileNotFound";
      if (!gone) record(relPath, { reason: "unreadable", detail: errorMessage(error) });
    }
  };
  for (const relPath of request.paths ?? [""]) await visit(relPath);
  return { ...report, cancelled: token?.isCancellationRequested === true };
}
