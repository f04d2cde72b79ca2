// The commands that change a document's text.
import path from "node:path";
import * as vscode from "vscode";
import type { FixTarget } from "../../detect/fix";
import { isBomThreat } from "../../detect/result";
import type { SafeFixes } from "../../service/safe-fixes";
import { payloadNotice } from "../../scan/fix-messages";
import { count } from "../../scan/messages";
import type { Problems } from "../findings/problems";
import type { Folders } from "../folders";
import { plain, tell, type Log } from "../log";
import { targetDocument } from "../scanning/commands";
import type { DocumentScans } from "../scanning/document-scans";
import { textOf } from "../scanning/document-text";
import { activeFile, documentsOf, notebookOf } from "../scanning/whole-file";
import { BomRemover } from "./bom";
import { applyPlanned, GONE, problemOf } from "./edits";

export const FIX = {
  one: "plainsight.fixOne",
  all: "plainsight.fixAllQuietly",
  ignoreLine: "plainsight.ignoreLine",
};

const NOTE_MS = 8000;

export function registerFixCommands(
  problems: Problems,
  folders: Folders,
  documents: DocumentScans,
  log: Log,
): vscode.Disposable {
  const boms = new BomRemover(log);

  const editable = async (given: unknown): Promise<vscode.TextDocument> => {
    const document = await targetDocument(given);
    const why = await documents.whyNoEdits(document);
    if (why) throw new Error(why);
    return document;
  };

  const fixOne = async (uri: vscode.Uri, id: number, chosen?: FixTarget["how"]): Promise<void> => {
    const document = await editable(uri);
    const { threat, range } = problemOf(problems, uri, id);
    if (isBomThreat(threat)) {
      if (document.isDirty && !(await document.save())) throw new Error("The file could not be saved.");
      return boms.remove(document);
    }
    const { place, relPath } = folders.locateDocument(document);
    const how = chosen ?? (threat.fixable ? "fix" : "remove");
    const target = { ruleId: threat.ruleId, start: document.offsetAt(range.start), how };
    const fixed = await applyPlanned(document, async () =>
      place.call("fixOne", relPath, await textOf(document), target),
    );
    await documents.scan(document);
    if (!fixed) throw new Error(GONE);
  };

  /**
   * Applies the safe fixes, and gives their number.
   * @param saving The editor is about to write the file.
   */
  const fixAll = async (document: vscode.TextDocument, saving = false): Promise<number> => {
    const { place, relPath } = folders.locateDocument(document);
    let planned: SafeFixes | undefined;
    const changed = await applyPlanned(document, async () => {
      planned = await place.call("fixAll", relPath, await textOf(document), document.encoding === "utf8bom");
      return planned.edits;
    });
    if (planned?.dropsBom) await (saving ? boms.afterSave(document) : boms.remove(document));
    if (planned?.payloadsInCode) {
      const notice = payloadNotice(path.posix.basename(document.uri.path), planned.payloadsInCode, { done: true });
      void vscode.window.showWarningMessage(`Plainsight: ${plain(notice)}`);
    }
    // What was held back is read from the problems, so they must be those of this text.
    if (changed || document.isDirty) await documents.scan(document);
    return planned?.count ?? 0;
  };

  /** Fixes a document, or each cell of a notebook. */
  const fixEach = async (parts: vscode.TextDocument[], saving = false): Promise<number> => {
    let fixes = 0;
    for (const document of parts) fixes += await fixAll(document, saving);
    return fixes;
  };

  const heldBack = (uri: vscode.Uri): { reasons: string[]; others: number } => {
    // A byte-order mark that is being removed is still among them. No edit reaches a notebook's outputs.
    const left = (problems.ofFile(notebookOf(uri)?.uri ?? uri)?.problems ?? []).filter(
      ({ threat, part }) => !threat.fixable || part,
    );
    const reasons = left.flatMap(({ threat }) => threat.unsafeFix ?? []);
    return { reasons, others: left.length - reasons.length };
  };

  const fixFile = async (given: unknown): Promise<void> => {
    const uri = given instanceof vscode.Uri ? given : activeFile();
    const notebook = uri && notebookOf(uri);
    const file = (notebook ?? (await targetDocument(given))).uri;
    const parts = await documentsOf(file);
    for (const part of parts) await editable(part.uri);
    const fixes = await fixEach(parts);
    const name = path.posix.basename(file.path);
    const { reasons, others } = heldBack(file);
    const why = new Set(reasons).size === 1 ? `, because ${reasons[0]}` : "";
    const sentences = [
      fixes > 0
        ? `Fixed ${count(fixes, "finding")} in ${name}.`
        : `Nothing to fix${reasons.length > 0 ? " safely" : ""} in ${name}.`,
      reasons.length > 0 &&
        `Held back ${count(reasons.length, "unsafe fix", "unsafe fixes")}${why}. The light bulb offers each.`,
      others > 0 && `Left for you to judge: ${count(others, "finding")} without a safe fix.`,
    ];
    tell(sentences.filter(Boolean).join(" "));
  };

  /** This runs on every save, so it has only the status bar to speak in. */
  const fixQuietly = async (uri: vscode.Uri, saving?: boolean): Promise<void> => {
    const document = await targetDocument(uri);
    const why = await documents.whyNoEdits(document);
    if (why) return log.info(`Fixed nothing in ${vscode.workspace.asRelativePath(uri)}. ${why}`);
    // On save, the editor asks for each cell in turn.
    const parts = saving ? [document] : await documentsOf(uri);
    const fixes = await fixEach(parts, saving);
    const { length } = heldBack(uri).reasons;
    const news = [
      fixes > 0 && `fixed ${count(fixes, "finding")}`,
      length > 0 && `held back ${count(length, "unsafe fix", "unsafe fixes")}`,
    ].filter(Boolean);
    if (news.length > 0) vscode.window.setStatusBarMessage(plain(`Plainsight: ${news.join(", ")}`), NOTE_MS);
  };

  return vscode.Disposable.from(
    boms,
    log.command("plainsight.fixFile", fixFile),
    log.command(FIX.one, fixOne),
    log.command(FIX.all, fixQuietly),
    log.command(FIX.ignoreLine, (uri: vscode.Uri, id: number) => fixOne(uri, id, "ignore")),
  );
}
