// Labels on invisible characters, and decoded payloads beside their lines.
import * as vscode from "vscode";
import { quote } from "../../detect/text";
import type { Problems } from "./problems";

const REMEMBERED_AS = "reveal";
/** Their payload is in plain view in the source already. */
const READABLE_IN_SOURCE = ["PSS003", "PSS004", "PSU007"];

export function registerReveal(problems: Problems, memory: vscode.Memento): vscode.Disposable {
  const rangeBehavior = vscode.DecorationRangeBehavior.ClosedClosed;
  const labels = vscode.window.createTextEditorDecorationType({
    rangeBehavior,
    before: {
      color: new vscode.ThemeColor("editor.foreground"),
      backgroundColor: new vscode.ThemeColor("inputValidation.errorBackground"),
      margin: "0 1px",
      // The API has no other way to set the size and shape.
      textDecoration: "none; font-size: 0.75em; padding: 0 3px; border-radius: 3px",
      border: "1px solid",
      borderColor: new vscode.ThemeColor("editorError.foreground"),
    },
  });
  const payloads = vscode.window.createTextEditorDecorationType({
    rangeBehavior,
    after: { color: new vscode.ThemeColor("editorError.foreground"), fontStyle: "italic", margin: "0 0 0 2ch" },
  });
  let revealing = memory.get(REMEMBERED_AS, true);

  const draw = (editor: vscode.TextEditor): void => {
    const { document } = editor;
    const found = (revealing && problems.get(document.uri)?.problems) || [];
    const labelled = found.flatMap(({ range, threat: { readableLabel } }) =>
      readableLabel ? [{ range, renderOptions: { before: { contentText: readableLabel.slice(1, -1) } } }] : [],
    );
    const decoded = found.flatMap(({ range, threat: { ruleId, decodedPayload } }) => {
      if (!decodedPayload || READABLE_IN_SOURCE.includes(ruleId)) return [];
      // Text that is pushed out of view gets its copy where the blanks begin.
      const line = document.lineAt(Math.min(range.start.line, document.lineCount - 1));
      const lead = ruleId === "PSS005" ? line.text.slice(0, range.start.character) : "";
      const at = /\s{20}$/.test(lead.slice(-20))
        ? line.range.start.translate(0, lead.trimEnd().length)
        : line.range.end;
      return [
        {
          range: new vscode.Range(at, at),
          renderOptions: { after: { contentText: `hidden: ${quote(decodedPayload, 120)}` } },
        },
      ];
    });
    editor.setDecorations(labels, labelled);
    editor.setDecorations(payloads, decoded);
  };
  const drawAll = (): void => vscode.window.visibleTextEditors.forEach(draw);
  const drawFile = (uri: vscode.Uri): void =>
    vscode.window.visibleTextEditors.filter(({ document }) => document.uri.toString() === uri.toString()).forEach(draw);

  const toggle = async (): Promise<void> => {
    revealing = !revealing;
    drawAll();
    vscode.window.setStatusBarMessage(
      `Plainsight: hidden text is ${revealing ? "revealed" : "no longer revealed"}`,
      3000,
    );
    await memory.update(REMEMBERED_AS, revealing);
  };

  return vscode.Disposable.from(
    labels,
    payloads,
    problems.onDidChange(drawFile),
    // Typing at the end of a line moves no problem, but it moves the place for the payload.
    vscode.workspace.onDidChangeTextDocument(
      ({ document: { uri } }) =>
        problems.get(uri)?.problems.some(({ threat }) => threat.decodedPayload) && drawFile(uri),
    ),
    vscode.window.onDidChangeVisibleTextEditors(drawAll),
    vscode.commands.registerCommand("plainsight.toggleReveal", toggle),
  );
}
