import * as vscode from "vscode";

const REMEMBERED_AS = "reveal";
const NOTE_MS = 3000;

/** Toggle Reveal Hidden Text, which the editors and the Markdown preview follow. */
export class RevealSwitch implements vscode.Disposable {
  readonly #changed = new vscode.EventEmitter<void>();
  readonly #command = vscode.commands.registerCommand("plainsight.toggleReveal", () => this.#toggle());

  readonly onDidChange = this.#changed.event;
  isOn: boolean;

  constructor(private readonly memory: vscode.Memento) {
    this.isOn = memory.get(REMEMBERED_AS, true);
  }

  async #toggle(): Promise<void> {
    this.isOn = !this.isOn;
    this.#changed.fire();
    const state = this.isOn ? "revealed" : "no longer revealed";
    vscode.window.setStatusBarMessage(`Plainsight: hidden text is ${state}`, NOTE_MS);
    await this.memory.update(REMEMBERED_AS, this.isOn);
  }

  dispose(): void {
    this.#command.dispose();
    this.#changed.dispose();
  }
}
