import * as vscode from "vscode";
import { errorMessage } from "../system/errors";
import { replaceHidden, spellOut } from "../unicode/character-names";

/** So many hidden characters spell no message. */
const HARMLESS = 3;

/** Makes a name safe to show, and for an agent to read: spelled out, many hidden characters could still be decoded. */
export function masked(text: string): string {
  // NUL is a hidden character too, so each one stands for one of them.
  const marked = replaceHidden(text, () => "\0");
  return marked.split("\0").length - 1 <= HARMLESS
    ? spellOut(text)
    : marked.replace(/\0+/g, ({ length }) => `<${length} hidden>`);
}

/** Notifications turn `[text](target)` into a link, and labels turn `$(name)` into an icon. Names must stay text. */
export function plain(text: string): string {
  return masked(text).replaceAll("](", "] (").replaceAll("$(", "$ (");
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
    this.#channel.info(masked(message));
  }

  warn(message: string): void {
    this.#channel.warn(masked(message));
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
