import * as vscode from "vscode";

/** What other features add to a view. */
export class Contributions<T> implements vscode.Disposable {
  readonly #providers = new Set<() => T[]>();
  readonly #changed = new vscode.EventEmitter<void>();

  readonly onDidChange = this.#changed.event;

  /** @param provide Called at each redraw, so it must be quick. */
  add(provide: () => T[], onDidChange: vscode.Event<unknown>): vscode.Disposable {
    this.#providers.add(provide);
    this.#changed.fire();
    return vscode.Disposable.from(
      onDidChange(() => this.#changed.fire()),
      { dispose: () => this.#providers.delete(provide) },
    );
  }

  all(): T[] {
    return [...this.#providers].flatMap((provide) => provide());
  }

  dispose(): void {
    this.#changed.dispose();
  }
}
