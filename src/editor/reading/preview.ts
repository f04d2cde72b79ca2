// Gives the Markdown preview its marks. It renders in this thread and cannot wait, so only a short page is read here.
import type { MarkdownIt } from "markdown-it";
import * as vscode from "vscode";
import type { FileInfo } from "../../detect/file-class";
import type * as Marks from "../../detect/reveal/marks";
import type { Mark } from "../../detect/reveal/marks";
import { errorMessage } from "../../system/errors";
import type { AgentFiles } from "../agents/agent-files";
import type { RevealSwitch } from "../findings/reveal-switch";
import type { Folders } from "../folders";
import type { Log } from "../log";
import { isEnabled } from "../settings";
import { markHiddenText } from "./preview-marks";

/** The rules take a few milliseconds for this many units, and about 20 for hostile ones. */
const SHORT = 20_000;
const PAGES_KEPT = 8;

interface LongPage {
  source: string;
  marks: Mark[];
}

export function refreshPreviews(): void {
  // The preview is an extension too, and has no need to start for this.
  if (vscode.extensions.getExtension("vscode.markdown-language-features")?.isActive)
    vscode.commands.executeCommand("markdown.preview.refresh").then(undefined, () => undefined);
}

function failed(error: unknown): Mark[] {
  return [{ line: 0, label: "Not checked for hidden text", text: errorMessage(error) }];
}

function now(source: string, file: FileInfo): Mark[] {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- nothing else runs the rules in this thread
    return (require("../../detect/reveal/marks") as typeof Marks).marksOf(source, file);
  } catch (error) {
    return failed(error);
  }
}

export function previewPlugin(
  folders: Folders,
  agentFiles: AgentFiles,
  reveal: RevealSwitch,
  log: Log,
): (md: MarkdownIt) => MarkdownIt {
  const longPages = new Map<string, LongPage>();

  /** Gives the marks of the page's last version, and renders it again if the scanner's thread finds others. */
  const later = (source: string, file: FileInfo, uri: vscode.Uri | undefined): Mark[] => {
    const last = longPages.get(String(uri));
    if (last?.source === source) return last.marks;
    const page = { source, marks: last?.marks ?? [] };
    longPages.delete(String(uri));
    longPages.set(String(uri), page);
    for (const key of [...longPages.keys()].slice(0, -PAGES_KEPT)) longPages.delete(key);
    const place = uri ? folders.locate(uri).place : folders.active;
    const found = place
      .call("marks", source, file)
      .catch(failed)
      .then((marks) => {
        if (JSON.stringify(marks) === JSON.stringify(page.marks)) return;
        page.marks = marks;
        refreshPreviews();
      });
    log.background("Marking the preview", found);
    return page.marks;
  };

  return (md) =>
    markHiddenText(md, (source, env) => {
      const uri = (env as { currentDocument?: vscode.Uri } | undefined)?.currentDocument;
      if (!reveal.isOn || !isEnabled({ uri, languageId: "markdown" })) return [];
      const agentFile = uri !== undefined && agentFiles.includes(uri);
      const file: FileInfo = { path: "page.md", fileClass: agentFile ? "agent" : "prose" };
      return source.length > SHORT ? later(source, file, uri) : now(source, file);
    });
}
