import * as vscode from "vscode";
import type { Content } from "../../service/protocol";
import { Pace } from "../../system/pace";
import { languageEnding } from "./endings";
import { CELL_SCHEME } from "./notebooks";

/** Joining and copying this many units takes a few milliseconds. */
const AT_ONCE = 500_000;

export function lengthOf(document: vscode.TextDocument): number {
  return document.offsetAt(new vscode.Position(document.lineCount, 0));
}

/** A document's text. A large one is gathered in slices, as UTF-16 that the scanner's thread takes without a copy. */
export async function textOf(document: vscode.TextDocument): Promise<Content> {
  if (document.uri.scheme === CELL_SCHEME)
    return { cell: document.getText(), ending: languageEnding(document.languageId) };
  for (;;) {
    const text = await textUnlessEdited(document);
    if (text !== undefined) return text;
  }
}

/** As `textOf`, but gives up if the document changes meanwhile. */
export async function textUnlessEdited(document: vscode.TextDocument): Promise<Content | undefined> {
  const { version } = document;
  const length = lengthOf(document);
  if (length <= AT_ONCE) return document.getText();
  const units = new ArrayBuffer(2 * length);
  const pace = new Pace(1);
  for (let written = 0, offset = AT_ONCE; written < units.byteLength; offset += AT_ONCE) {
    if (pace.due()) await pace.rest();
    if (document.version !== version) return undefined;
    const slice = document.getText(new vscode.Range(document.positionAt(written / 2), document.positionAt(offset)));
    written += Buffer.from(units).write(slice, written, "utf16le");
  }
  return units;
}
