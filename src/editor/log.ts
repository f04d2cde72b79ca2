import * as vscode from "vscode";
import { errorMessage } from "../system/errors";
import { spellOut } from "../unicode/names";

/** Notifications turn `[text](target)` into a link, and labels turn `$(name)` into an icon. Names must stay text. */
export function plain(text: string): string {
  return spellOut(text).replaceAll("](", "] (").replaceAll("$(", "$ (");
}

/** Says what a command did. */
export function tell(message: string): void {
  void vscode.window.showInformationMessage(`Plainsight: ${plain(message)}`);
}

/** The output channel, and the one place where errors end up. */
export class Log implements vscode.Disposable {
  readonly #channel = vscode.window.createOutputChannel("Plainsight", { log: true });
  readonly #command = vscode.commands.registerCommand("plainsight.showLog", () => this.#channel.show());

  info(message: string): void {
    this.#channel.info(spellOut(message));
  }

  warn(message: string): void {
    this.#channel.warn(spellOut(message));
  }

  /** Lets work go on that nobody waits for. A failure is logged, and causes no pop-up. */
  background(what: string, work: PromiseLike<unknown>): void {
    work.then(undefined, (error: unknown) => this.warn(`${what} failed: ${errorMessage(error)}`));
  }

  /** Registers a command whose failure is shown to whoever ran it. */
  command<A extends unknown[]>(id: string, run: (...args: A) => PromiseLike<unknown>): vscode.Disposable {
    return vscode.commands.registerCommand(id, async (...args: A) => {
      try {
        await run(...args);
      } catch (error) {
        this.warn(`${id}: ${errorMessage(error)}`);
        void vscode.window.showWarningMessage(`Plainsight: ${plain(errorMessage(error))}`);
      }
    });
  }

  dispose(): void {
    this.#command.dispose();
    this.#channel.dispose();
  }
}
