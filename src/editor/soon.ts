import type * as vscode from "vscode";

/** Turns a burst of calls into one run of `work`, at most `ms` after the first. */
export function soon(ms: number, work: () => void): (() => void) & vscode.Disposable {
  let timer: NodeJS.Timeout | undefined;
  const run = (): void => {
    timer = undefined;
    work();
  };
  return Object.assign(() => void (timer ??= setTimeout(run, ms)), { dispose: () => clearTimeout(timer) });
}
