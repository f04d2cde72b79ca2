// Makes the places of Show What an Agent Reads stand out, counts them, and steps from one to the next.
import * as vscode from "vscode";
import type { Place, Sides } from "../../detect/reveal/sides";
import { count } from "../../scan/messages";
import { isSide, SCHEME } from "./source";

export const NEXT_PLACE = "plainsight.nextHidden";
export const PREVIOUS_PLACE = "plainsight.previousHidden";
/** From this weight on a place is HIGH or CRITICAL, and one below it MEDIUM. */
const GRAVE = 3;

function decoration(colour: string): vscode.TextEditorDecorationType {
  const color = new vscode.ThemeColor(colour);
  return vscode.window.createTextEditorDecorationType({
    fontWeight: "bold",
    outline: "1px solid",
    outlineColor: color,
    overviewRulerColor: color,
    overviewRulerLane: vscode.OverviewRulerLane.Full,
    before: {
      backgroundColor: color,
      color: new vscode.ThemeColor("editor.background"),
      fontWeight: "bold",
      margin: "0 0.3em 0 0",
    },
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
      if (places) this.#decorate(editor, places);
    }
    const sides = this.#inFront()?.sides;
    if (!sides) return this.#item.hide();
    const { length } = sides.places;
    const said = [
      ...(length > 0 ? [count(length, "hidden place")] : []),
      ...(sides.unchecked ? ["not checked in full"] : []),
    ];
    this.#item.text = `$(eye) ${said.join(", ") || "Nothing hidden"}`;
    this.#item.show();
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

  #decorate(editor: vscode.TextEditor, places: Place[]): void {
    const options = this.#types.map((): vscode.DecorationOptions[] => []);
    for (const [index, place] of places.entries()) {
      const before = { contentText: `\u00a0${index + 1} of ${places.length}\u00a0`.replaceAll(" ", "\u00a0") };
      const level = place.weight >= GRAVE ? 2 : Number(place.weight === GRAVE - 1);
      // Each text is a style of its own for the editor, which is slow with thousands.
      options[level]?.push({ range: rangeOf(place), renderOptions: index < 500 ? { before } : undefined });
    }
    this.#types.forEach((type, level) => editor.setDecorations(type, options[level] ?? []));
  }

  #step(direction: 1 | -1): void {
    const { editor, sides } = this.#inFront() ?? {};
    if (!editor || !sides) return;
    const starts = (direction > 0 ? sides.places : sides.places.toReversed()).map((place) => rangeOf(place).start);
    const next = starts.find((start) => direction * start.compareTo(editor.selection.active) > 0) ?? starts[0];
    if (next) goTo(editor, next);
  }
}
