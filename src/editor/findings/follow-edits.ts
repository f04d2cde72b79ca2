import * as vscode from "vscode";

/**
 * Updates ranges for a document's changes, in the order given, and leaves out the items whose text was replaced whole.
 * An item that is about the file on disk stays, since no edit reaches that.
 */
export function followEdits<T extends { range: vscode.Range; onDisk?: boolean }>(
  items: T[],
  changes: readonly vscode.TextDocumentContentChangeEvent[],
): T[] {
  for (const { range: replaced, text } of changes) {
    if (items.length === 0) break;
    const lines = text.split(/\r\n?|\n/);
    const lastLine = replaced.start.line + lines.length - 1;
    const newEnd = new vscode.Position(
      lastLine,
      (lines.length === 1 ? replaced.start.character : 0) + (lines.at(-1)?.length ?? 0),
    );
    const moved = ({ line, character }: vscode.Position): vscode.Position =>
      line === replaced.end.line
        ? newEnd.translate(0, character - replaced.end.character)
        : new vscode.Position(line + lastLine - replaced.end.line, character);

    items = items.filter((item) => {
      const { start, end } = item.range;
      if (end.isBeforeOrEqual(replaced.start) || (start.line > replaced.end.line && lastLine === replaced.end.line))
        return true;
      if (replaced.contains(item.range)) {
        item.range = new vscode.Range(replaced.start, replaced.start);
        return item.onDisk;
      }
      const newStart = start.isBefore(replaced.start) ? start : start.isBefore(replaced.end) ? newEnd : moved(start);
      item.range = new vscode.Range(newStart, end.isBefore(replaced.end) ? replaced.start : moved(end));
      return true;
    });
  }
  return items;
}
