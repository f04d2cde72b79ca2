import fs from "node:fs";
import { fileInfo } from "../../detect/file-class";
import { examineContent } from "../../scan/content";
import type { Checked } from "../../scan/report";
import type { Workspace } from "../../scan/workspace";
import { tooLarge } from "../../sources/skipped";
import { warn } from "../output";
import type { Report } from "../reports/report";
import { resolvePath } from "./paths";

const UNNAMED = "<stdin>";
/** Input beyond the size limit is let through, so that its writer does not fail. An endless one is cut off here. */
const MOST_DISCARDED = 2 ** 30;

/** Nothing if there are more bytes than the limit. */
async function readInput(limit: number): Promise<Buffer | undefined> {
  // Node would give a folder as an empty stream.
  if (fs.fstatSync(0).isDirectory()) throw new Error("Standard input is a folder. Give its path instead of -");
  if (process.stdin.isTTY)
    warn(`Reading standard input. End it with Ctrl+${process.platform === "win32" ? "Z" : "D"}.`);
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size <= limit) chunks.push(chunk);
    else if (size > limit + MOST_DISCARDED) break;
  }
  return size <= limit ? Buffer.concat(chunks) : undefined;
}

/** Scans standard input as the file of that name would be scanned or, without a name, as plain text. */
export async function scanStdin(workspace: Workspace, name: string | undefined): Promise<Report> {
  const { root, config, selection } = workspace;
  const path = name === undefined ? UNNAMED : resolvePath(root, name);
  if (path === "" || /[\\/]$/.test(name ?? "")) throw new Error("--stdin-filename needs the name of a file");
  const bytes = (await readInput(config.maxFileSize)) ?? tooLarge(config.maxFileSize);
  let checked: Checked;
  if (name !== undefined && !selection.includes(path, true)) checked = { reason: "ignored" };
  else if (name !== undefined) checked = await workspace.examineBytes(path, bytes);
  else checked = "reason" in bytes ? bytes : examineContent(bytes, fileInfo("", "prose"), config.maxFileSize);
  const report = workspace.newReport();
  // Text without a name may be on its way to an agent, so it must not pass unread.
  report.add(path, name === undefined && "reason" in checked ? { ...checked, hidesAgentFiles: true } : checked);
  return { ...report.build(), root, cacheMode: "none" };
}
