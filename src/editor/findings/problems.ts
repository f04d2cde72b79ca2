import * as vscode from "vscode";
import { omittedCount } from "../../detect/result";
import type { FilteredThreatsResult, Location, Threat } from "../../detect/types";
import type { Skip } from "../../workspace/skipped";
import { followEdits } from "./follow-edits";

/** A finding at the place where its text is now. */
export interface Problem {
  readonly id: number;
  readonly threat: Threat;
  range: vscode.Range;
}

export interface FileProblems {
  readonly uri: vscode.Uri;
  problems: Problem[];
  unusedIgnores: { message: string; range: vscode.Range }[];
  omitted: number;
  /** Why the file could not be checked. */
  skip?: Skip & { serious: boolean };
}

function rangeOf(start: Location, end: Location = start): vscode.Range {
  return new vscode.Range(start.line - 1, start.column - 1, end.line - 1, end.column - 1);
}

export function isWithin(uri: vscode.Uri, ancestor: vscode.Uri): boolean {
  const sameSystem = uri.scheme === ancestor.scheme && uri.authority === ancestor.authority;
  return sameSystem && (uri.path === ancestor.path || uri.path.startsWith(ancestor.path.replace(/\/?$/, "/")));
}

/** What is known about each file. Diagnostics, markers, hovers and fixes are all views of this. */
export class Problems implements vscode.Disposable {
  readonly #files = new Map<string, FileProblems>();
  /** For each file, the ticket of the newest scan that has spoken. */
  readonly #newest = new Map<string, number>();
  readonly #changed = new vscode.EventEmitter<vscode.Uri>();
  readonly #listener = vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) =>
    this.follow(document.uri, contentChanges),
  );
  #counter = 0;

  readonly onDidChange = this.#changed.event;

  /** Take one before a scan starts. A result with an older ticket never replaces one with a newer. */
  ticket(): number {
    return ++this.#counter;
  }

  get(uri: vscode.Uri): FileProblems | undefined {
    return this.#files.get(uri.toString());
  }

  /** The files with problems at or below a path. */
  within(ancestor: vscode.Uri): vscode.Uri[] {
    return [...this.#files.values()].map(({ uri }) => uri).filter((uri) => isWithin(uri, ancestor));
  }

  /** Returns false if a newer scan has spoken since. */
  show(uri: vscode.Uri, ticket: number, result: FilteredThreatsResult): boolean {
    const problems = result.threats.map((threat) => ({
      id: this.ticket(),
      threat,
      range: rangeOf(threat.loc, threat.end),
    }));
    const unusedIgnores = result.unusedIgnores.map(({ message, loc, end }) => ({ message, range: rangeOf(loc, end) }));
    const empty = problems.length + unusedIgnores.length === 0;
    return this.#put(uri, ticket, empty ? undefined : { uri, problems, unusedIgnores, omitted: omittedCount(result) });
  }

  showSkipped(uri: vscode.Uri, ticket: number, skip: Skip, serious: boolean): void {
    this.#put(uri, ticket, { uri, problems: [], unusedIgnores: [], omitted: 0, skip: { ...skip, serious } });
  }

  clear(uri: vscode.Uri, ticket = this.ticket()): void {
    this.#put(uri, ticket, undefined);
  }

  /** Moves a file's problems along with edits, and drops those whose text is gone. */
  follow(uri: vscode.Uri, changes: readonly vscode.TextDocumentContentChangeEvent[]): void {
    const file = this.get(uri);
    if (!file || changes.length === 0) return;
    const before = [...file.problems, ...file.unusedIgnores].map(({ range }) => range);
    file.problems = followEdits(file.problems, changes);
    file.unusedIgnores = followEdits(file.unusedIgnores, changes);
    const after = [...file.problems, ...file.unusedIgnores];
    if (before.some((range, i) => after[i]?.range !== range)) this.#changed.fire(uri);
  }

  #put(uri: vscode.Uri, ticket: number, file: FileProblems | undefined): boolean {
    const key = uri.toString();
    if (ticket < (this.#newest.get(key) ?? 0)) return false;
    this.#newest.set(key, ticket);
    const had = this.#files.delete(key);
    if (file) this.#files.set(key, file);
    if (had || file) this.#changed.fire(uri);
    return true;
  }

  dispose(): void {
    this.#listener.dispose();
    this.#changed.dispose();
  }
}
