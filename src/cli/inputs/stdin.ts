import { fileInfo } from "../../detect/file-class";
import { examineContent } from "../../scan/content";
import type { Checked } from "../../scan/report";
import type { Workspace } from "../../scan/workspace";
import { tooLarge } from "../../sources/skipped";
import type { Report } from "../reports/report";
import { resolvePath } from "./paths";
import { readStream } from "./stream";

const UNNAMED = "<stdin>";

/** Scans standard input as the file of that name would be scanned or, without a name, as plain text. */
export async function scanStdin(workspace: Workspace, name: string | undefined): Promise<Report> {
  const { root, config, selection } = workspace;
  const path = name === undefined ? UNNAMED : resolvePath(root, name);
  if (path === "" || /[\\/]$/.test(name ?? "")) throw new Error("--stdin-filename needs the name of a file");
  const bytes = (await readStream(config.maxFileSize)) ?? tooLarge(config.maxFileSize);
  let checked: Checked;
  if (name !== undefined && !selection.includes(path, true)) checked = { reason: "ignored" };
  else if (name !== undefined) checked = await workspace.examineBytes(path, bytes);
  else checked = "reason" in bytes ? bytes : examineContent(bytes, fileInfo("", "prose"), config.maxFileSize);
  const report = workspace.newReport();
  // Text without a name may be on its way to an agent, so it must not pass unread.
  report.add(path, name === undefined && "reason" in checked ? { ...checked, hidesAgentFiles: true } : checked);
  return { ...report.build(), root, cacheMode: "none" };
}
