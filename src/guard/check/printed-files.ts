// A command that prints a document is a read of it, and the only kind that Codex has. Its output alone does not tell
// all: `tail` or `grep` can print the inside of a comment without its ends.
import { classifyFile } from "../../detect/file-class";
import { expand } from "../tools/paths";
import type { ToolUse } from "../tools/tool-use";
import type { FileChecker } from "./files";

/** A shorter line may stand elsewhere in plain view. */
const SHORTEST_LINE = 16;
const MOST_FILES = 50;
const MOST_LINES = 200;

/**
 * Reports what the documents that a tool prints or searches hold.
 * @param isPrinted Tells whether some words are in the output, after its cuts.
 * @returns The lines of hidden messages that are still there.
 */
export function checkPrintedFiles(files: FileChecker, use: ToolUse, isPrinted: (words: string) => boolean): string[] {
  const { line } = use;
  const printed = line ? expand(line.folder, line.printed) : [];
  const searched = line ? expand(line.folder, line.searched) : use.role === "search" ? use.named() : [];
  const documents = [...new Set([...printed, ...searched])].filter((it) => classifyFile(files.pathOf(it)) !== "code");
  const loose: string[] = [];
  for (const file of documents.slice(0, MOST_FILES)) {
    const checked = files.examineQuietly(files.pathOf(file));
    if (checked && printed.includes(file)) files.report({ messages: [], remarks: checked.remarks });
    for (const finding of checked?.messages.slice(0, MOST_LINES) ?? []) {
      const { loc, end } = finding.found;
      const hidden = checked?.text().slice(loc?.index ?? 0, end?.index ?? 0) ?? "";
      const lines = hidden.split(/[\r\n]+/, MOST_LINES).map((it) => it.trim());
      const isWords = files.isOnlyStrict(finding.found);
      const shown = lines.filter((it) => it.length >= SHORTEST_LINE && loose.length < MOST_LINES && isPrinted(it));
      if (shown.length === 0 && !(isWords && printed.includes(file) && lines.some((it) => it && isPrinted(it))))
        continue;
      files.outcome.addMessage(finding);
      loose.push(...shown);
      // With `strict`, hidden words stop a read.
      files.outcome.isRead ||= isWords && printed.includes(file);
    }
  }
  return loose;
}
