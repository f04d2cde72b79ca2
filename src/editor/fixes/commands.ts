// What the quick fixes do. Each is one edit, and so one undo step.
import path from "node:path";
import * as vscode from "vscode";
import type { Edit } from "../../detect/types";
import { CONFIG_FILE } from "../../workspace/shipped";
import { count } from "../../scan/wording";
import { commentSyntax } from "./comment-syntax";
import type { DocumentScans } from "../scanning/document-scans";
import type { Folders } from "../folders";
import { tell, type Log } from "../log";
import type { Problem, Problems } from "../findings/problems";
import { targetDocument } from "../scanning/commands";

export const FIX = {
  one: "plainsight.fixOne",
  all: "plainsight.fixAllQuietly",
  ignoreLine: "plainsight.ignoreLine",
  turnOff: "plainsight.turnOffRule",
};

const DIRECTIVE = "plainsight-ignore";
const GONE = "That text has changed since it was scanned, so nothing was done.";

/** Plans edits on the document's text, and applies them only if it is still that text. Returns false if there are none. */
async function applyPlanned(document: vscode.TextDocument, plan: (text: string) => Promise<Edit[]>): Promise<boolean> {
  const { version } = document;
  const edits = await plan(document.getText());
  if (edits.length === 0) return false;
  if (document.version !== version) throw new Error(GONE);
  const change = new vscode.WorkspaceEdit();
  for (const { start, end, text } of edits)
    change.replace(document.uri, new vscode.Range(document.positionAt(start), document.positionAt(end)), text);
  // VS Code sends the version along, and refuses the edit if the document has moved on meanwhile.
  if (!(await vscode.workspace.applyEdit(change))) throw new Error("The file could not be edited.");
  return true;
}

export function registerFixCommands(
  problems: Problems,
  folders: Folders,
  documents: DocumentScans,
  log: Log,
): vscode.Disposable {
  const problemOf = ({ uri }: vscode.TextDocument, id: number): Problem => {
    const problem = problems.get(uri)?.problems.find((it) => it.id === id);
    if (!problem) throw new Error(GONE);
    return problem;
  };

  const fixOne = async (uri: vscode.Uri, id: number): Promise<void> => {
    const document = await targetDocument(uri);
    const { threat, range } = problemOf(document, id);
    const { place, relPath } = folders.locate(uri);
    const target = {
      ruleId: threat.ruleId,
      start: document.offsetAt(range.start),
      how: threat.fixable ? "fix" : "remove",
    } as const;
    const fixed = await applyPlanned(document, (text) => place.call("fixOne", relPath, text, target));
    await documents.scan(document);
    if (!fixed) throw new Error(GONE);
  };

  const fixAll = async (document: vscode.TextDocument): Promise<number> => {
    const { place, relPath } = folders.locate(document.uri);
    let fixes = 0;
    const plan = async (text: string): Promise<Edit[]> => {
      const planned = await place.call("fixAll", relPath, text);
      fixes = planned.count;
      return planned.edits;
    };
    if (await applyPlanned(document, plan)) await documents.scan(document);
    return fixes;
  };

  const fixFile = async (given: unknown): Promise<void> => {
    const document = await targetDocument(given);
    const fixes = await fixAll(document);
    const name = path.posix.basename(document.uri.path);
    const left = problems.get(document.uri)?.problems.length ?? 0;
    const rest = left > 0 ? ` Left for you to judge: ${count(left, "finding")} without a safe fix.` : "";
    tell(`${fixes > 0 ? `Fixed ${count(fixes, "finding")} in ${name}.` : `Nothing to fix in ${name}.`}${rest}`);
  };

  const ignoreLine = async (uri: vscode.Uri, id: number): Promise<void> => {
    const document = await targetDocument(uri);
    const syntax = await commentSyntax(document.languageId);
    if (!syntax) throw new Error("This language has no comments.");
    const { range } = problemOf(document, id);
    const line = document.lineAt(range.start.line);
    const comment = syntax.join(DIRECTIVE);
    // A line of its own would split a Markdown paragraph or table, or push a declaration off the first line.
    const mustStayFirst = line.lineNumber === 0 && /^(?:#!|<\?)/.test(line.text);
    const trailing = mustStayFirst || (document.languageId === "markdown" && range.isSingleLine);
    const start = document.offsetAt(trailing ? line.range.end : line.range.start);
    const text = trailing ? ` ${comment}` : `${line.text.slice(0, line.firstNonWhitespaceCharacterIndex)}${comment}\n`;
    await applyPlanned(document, () => Promise.resolve([{ start, end: start, text }]));
    await documents.scan(document);
  };

  const turnOff = async (uri: vscode.Uri, ruleId: string): Promise<void> => {
    const { place, relPath } = folders.locate(uri);
    if (!place.uri) throw new Error(`${CONFIG_FILE} applies only to files in a folder.`);
    const file = vscode.Uri.joinPath(place.uri, CONFIG_FILE);
    if (await vscode.workspace.fs.stat(file).then(Boolean, () => false)) {
      const config = await vscode.workspace.openTextDocument(file);
      await applyPlanned(config, async (old) => [
        { start: 0, end: old.length, text: await place.call("withRuleOff", old, relPath, ruleId) },
      ]);
      if (config.isDirty && !(await config.save())) throw new Error(`${CONFIG_FILE} could not be saved.`);
    } else {
      const change = new vscode.WorkspaceEdit();
      change.createFile(file, { contents: Buffer.from(await place.call("withRuleOff", "", relPath, ruleId)) });
      if (!(await vscode.workspace.applyEdit(change))) throw new Error(`${CONFIG_FILE} could not be created.`);
    }
    folders.configure(place);
  };

  return vscode.Disposable.from(
    log.command("plainsight.fixFile", fixFile),
    log.command(FIX.one, fixOne),
    log.command(FIX.all, async (uri: vscode.Uri) => fixAll(await targetDocument(uri))),
    log.command(FIX.ignoreLine, ignoreLine),
    log.command(FIX.turnOff, turnOff),
  );
}
