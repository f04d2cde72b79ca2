// Labels on invisible characters, and decoded payloads beside their lines.
import { traitsOf } from "../../detect/catalog";
import * as vscode from "vscode";
import { quote } from "../../detect/text";
import { isInSource } from "../../detect/reveal/in-source";
import type { Problem, Problems } from "./problems";
import type { RevealSwitch } from "./reveal-switch";

const EXCERPT = 120;
/** So many blanks in a row may push what follows out of view. */
const FAR = /\s{20}$/;

/** Where a payload's one copy goes. Nowhere if it can be read in the source as it is. */
function placeOfCopy(document: vscode.TextDocument, { range, threat }: Problem): vscode.Position | undefined {
  const { decodedPayload, offendingText, ruleId } = threat;
  if (!decodedPayload || traitsOf(ruleId).subject === "terminal control") return undefined;
  const line = document.lineAt(Math.min(range.start.line, document.lineCount - 1));
  const blanks = offendingText.length - offendingText.trimStart().length;
  const lead = line.text.slice(0, range.start.character + blanks);
  if (FAR.test(lead.slice(-20))) return line.range.start.translate(0, lead.trimEnd().length);
  return isInSource(ruleId, offendingText, decodedPayload) ? undefined : line.range.end;
}

export function registerReveal(
  problems: Pick<Problems, "get" | "onDidChange">,
  reveal: RevealSwitch,
): vscode.Disposable {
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

  const shownIn = (uri: vscode.Uri): Problem[] => {
    const file = problems.get(uri);
    return [...(file?.problems ?? []), ...(file?.repeats ?? [])];
  };
  const draw = (editor: vscode.TextEditor): void => {
    const { document } = editor;
    const found = reveal.isOn ? shownIn(document.uri) : [];
    const labelled = found.flatMap(({ range, threat: { readableLabel } }) =>
      readableLabel ? [{ range, renderOptions: { before: { contentText: readableLabel.slice(1, -1) } } }] : [],
    );
    const decoded = found.flatMap((problem) => {
      const at = placeOfCopy(document, problem);
      const contentText = `hidden: ${quote(problem.threat.decodedPayload ?? "", EXCERPT)}`;
      return at ? [{ range: new vscode.Range(at, at), renderOptions: { after: { contentText } } }] : [];
    });
    editor.setDecorations(labels, labelled);
    editor.setDecorations(payloads, decoded);
  };
  const drawAll = (): void => vscode.window.visibleTextEditors.forEach(draw);
  const drawFile = (uri: vscode.Uri): void =>
    vscode.window.visibleTextEditors.filter(({ document }) => document.uri.toString() === uri.toString()).forEach(draw);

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
    reveal.onDidChange(drawAll),
  );
}
