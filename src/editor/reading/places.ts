// Makes the places of Show What an Agent Reads stand out, counts them, and steps from one to the next.
import * as vscode from "vscode";
import type { Place, Sides } from "../../detect/reveal/sides";
import { count } from "../../scan/messages";
import { isSide, SCHEME } from "./source";

export const NEXT_PLACE = "plainsight.nextHidden";
export const PREVIOUS_PLACE = "plainsight.previousHidden";

/** 0 for LOW or no finding, 1 for MEDIUM, and 2 for worse. */
const levelOf = ({ weight }: Place): number => Math.min(2, Math.max(0, weight - 1));

function decoration(colour: string): vscode.TextEditorDecorationType {
  const color = new vscode.ThemeColor(colour);
  return vscode.window.createTextEditorDecorationType({
    fontWeight: "bold",
    borderStyle: "solid",
    borderWidth: "0 0 2px 0",
    borderColor: color,
    overviewRulerColor: color,
    overviewRulerLane: vscode.OverviewRulerLane.Full,
  });
}

function rangeOf({ start, end }: Place): vscode.Range {
  return new vscode.Range(start.line - 1, start.column - 1, end.line - 1, end.column - 1);
}

function goTo(editor: vscode.TextEditor, start: vscode.Position): void {
  editor.selection = new vscode.Selection(start, start);
  editor.revealRange(editor.selection, vscode.TextEditorRevealType.InCenter);
}

/** Where the first of the worst places begins. */
export function worstOf({ places }: Sides): vscode.Position | undefined {
  const worst = places.reduce<Place | undefined>(
    (best, it) => (it.weight > (best?.weight ?? -1) ? it : best),
    undefined,
  );
  return worst && rangeOf(worst).start;
}

export class Places implements vscode.Disposable {
  readonly #types = ["editorInfo.foreground", "editorWarning.foreground", "editorError.foreground"].map(decoration);
  readonly #item = vscode.window.createStatusBarItem("plainsight.hiddenPlaces", vscode.StatusBarAlignment.Left);
  readonly #listeners = [
    vscode.window.onDidChangeVisibleTextEditors(() => this.draw()),
    vscode.window.onDidChangeActiveTextEditor(() => this.draw()),
    vscode.workspace.onDidChangeTextDocument(({ document }) => document.uri.scheme === SCHEME && this.draw()),
    vscode.window.onDidChangeTextEditorSelection(
      ({ textEditor }) => textEditor.document.uri.scheme === SCHEME && this.#count(),
    ),
    vscode.commands.registerCommand(NEXT_PLACE, () => this.#step(1)),
    vscode.commands.registerCommand(PREVIOUS_PLACE, () => this.#step(-1)),
  ];

  /** @param sidesOf Gives what is shown of a file, by its address. */
  constructor(private readonly sidesOf: (source: string) => Sides | undefined) {
    this.#item.name = "Plainsight: Hidden Places";
    this.#item.command = NEXT_PLACE;
    this.#item.tooltip = "Go to the next hidden place (F8)";
  }

  draw(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const { uri } = editor.document;
      const places = isSide(uri, "read") ? this.sidesOf(uri.query)?.places : undefined;
      if (!places) continue;
      for (const [level, type] of this.#types.entries())
        editor.setDecorations(type, places.filter((place) => levelOf(place) === level).map(rangeOf));
    }
    this.#count();
  }

  showWorst(): void {
    const { editor, sides } = this.#inFront() ?? {};
    const worst = sides && worstOf(sides);
    if (editor && worst) goTo(editor, worst);
  }

  dispose(): void {
    for (const each of [...this.#types, this.#item, ...this.#listeners]) each.dispose();
  }

  /** The agent's side of the view in front, whichever side has the focus. */
  #inFront(): { editor: vscode.TextEditor; sides: Sides } | undefined {
    const active = vscode.window.activeTextEditor?.document.uri;
    if (active?.scheme !== SCHEME) return undefined;
    const editor = vscode.window.visibleTextEditors.find(
      ({ document: { uri } }) => isSide(uri, "read") && uri.query === active.query,
    );
    const sides = this.sidesOf(active.query);
    return editor && sides && { editor, sides };
  }

  #count(): void {
    const { editor, sides } = this.#inFront() ?? {};
    if (!editor || !sides) return this.#item.hide();
    const { places, unchecked } = sides;
    const here = places.findLastIndex((place) => rangeOf(place).contains(editor.selection.active));
    const found = `${here >= 0 && places.length > 1 ? `${here + 1} of ` : ""}${count(places.length, "hidden place")}`;
    const said = [...(places.length > 0 ? [found] : []), ...(unchecked ? ["not checked in full"] : [])];
    this.#item.text = `$(eye) ${said.join(", ") || "Nothing hidden"}`;
    this.#item.backgroundColor = places.some(levelOf)
      ? new vscode.ThemeColor("statusBarItem.warningBackground")
      : undefined;
    this.#item.show();
  }

  #step(direction: 1 | -1): void {
    const { editor, sides } = this.#inFront() ?? {};
    if (!editor || !sides) return;
    const starts = (direction > 0 ? sides.places : sides.places.toReversed()).map((place) => rangeOf(place).start);
    const next = starts.find((start) => direction * start.compareTo(editor.selection.active) > 0) ?? starts[0];
    if (next) goTo(editor, next);
  }
}
