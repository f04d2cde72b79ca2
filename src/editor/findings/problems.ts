import * as vscode from "vscode";
import { omittedCount } from "../../detect/result";
import type { Location, Threat } from "../../detect/types";
import type { DocumentResult } from "../../service/protocol";
import type { Skip } from "../../sources/skipped";
import { followEdits } from "./follow-edits";

/** A finding at the place where its text is now. */
export interface Problem {
  readonly id: number;
  readonly threat: Threat;
  range: vscode.Range;
  /** It is in the file's bytes, and not in the text as shown. No edit of the document can mend it. */
  readonly onDisk?: boolean;
}

export interface FileProblems {
  readonly uri: vscode.Uri;
  problems: Problem[];
  unusedIgnores: { message: string; range: vscode.Range }[];
  omitted: number;
  /** Why the file, or a part of it, could not be checked. */
  skip?: Skip & { serious: boolean };
  /** It was scanned as a file that agents load. */
  agentFile?: boolean;
  /** For the staged side of a diff: the file in the work tree. */
  copyOf?: vscode.Uri;
  /** What a copy has in common with that file. These are to be marked, but not listed or counted again. */
  repeats?: Problem[];
}

export interface ShowOptions extends Pick<FileProblems, "skip" | "copyOf" | "agentFile"> {
  /** What was done to the document since its text was taken. */
  edits?: readonly vscode.TextDocumentContentChangeEvent[];
  /** Only the text was scanned, so what is known of the file's bytes still holds. */
  typed?: boolean;
}

function kindOf({ ruleId, digest }: Threat): string {
  return `${ruleId}:${digest}`;
}

function placeOf({ threat, range: { start } }: Omit<Problem, "id">): string {
  return `${kindOf(threat)}:${start.line}:${start.character}`;
}

function byPosition(a: Problem, b: Problem): number {
  return a.range.start.compareTo(b.range.start);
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
  readonly #copies = new Map<string, FileProblems>();
  /** For each file, the ticket of the newest scan that has spoken. */
  readonly #newest = new Map<string, number>();
  readonly #changed = new vscode.EventEmitter<vscode.Uri>();
  readonly #listener = vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) =>
    this.#follow(document.uri, contentChanges),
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

  all(): FileProblems[] {
    return [...this.#files.values()];
  }

  /** The files with problems at or below a path. */
  within(ancestor: vscode.Uri): vscode.Uri[] {
    return this.all()
      .map(({ uri }) => uri)
      .filter((uri) => isWithin(uri, ancestor));
  }

  /** Does nothing if a newer scan has spoken since. */
  show(uri: vscode.Uri, ticket: number, result: DocumentResult, options: ShowOptions = {}): void {
    const { edits = [], typed, copyOf, agentFile } = options;
    const before = this.get(uri)?.problems ?? [];
    // A finding that is still there keeps its id, so that a fix which was offered for it still works.
    const ids = new Map(before.map((it) => [placeOf(it), it.id]));
    const found = result.threats.map(({ onDisk, ...threat }) => ({
      threat,
      range: rangeOf(threat.loc, threat.end),
      onDisk,
    }));
    const fresh = followEdits(found, edits).map((it) => ({ ...it, id: ids.get(placeOf(it)) ?? this.ticket() }));
    const seen = new Set(fresh.map(({ threat }) => kindOf(threat)));
    const kept = typed ? before.filter(({ onDisk, threat }) => onDisk && !seen.has(kindOf(threat))) : [];
    const unused = result.unusedIgnores.map(({ message, loc, end }) => ({ message, range: rangeOf(loc, end) }));
    const { unchecked: detail } = result;
    const file: FileProblems = {
      uri,
      problems: [...fresh, ...kept].sort(byPosition),
      unusedIgnores: followEdits(unused, edits),
      omitted: omittedCount(result),
      skip: options.skip ?? (detail === undefined ? undefined : { reason: "too complex", detail, serious: true }),
      copyOf,
      agentFile,
    };
    this.#put(
      uri,
      ticket,
      file.problems.length + file.unusedIgnores.length + file.omitted > 0 || file.skip ? file : undefined,
    );
  }

  clear(uri: vscode.Uri, ticket = this.ticket()): void {
    this.#put(uri, ticket, undefined);
  }

  /** Moves a file's problems along with edits, and drops those whose text is gone. */
  #follow(uri: vscode.Uri, changes: readonly vscode.TextDocumentContentChangeEvent[]): void {
    const file = this.get(uri);
    if (!file || changes.length === 0) return;
    const before = [...file.problems, ...file.unusedIgnores].map(({ range }) => range);
    file.problems = followEdits(file.problems, changes);
    file.unusedIgnores = followEdits(file.unusedIgnores, changes);
    const after = [...file.problems, ...file.unusedIgnores];
    if (before.some((range, i) => after[i]?.range !== range)) this.#announce(uri);
  }

  #put(uri: vscode.Uri, ticket: number, file: FileProblems | undefined): void {
    const key = uri.toString();
    if (ticket < (this.#newest.get(key) ?? 0)) return;
    this.#newest.set(key, ticket);
    const had = this.#files.delete(key);
    this.#copies.delete(key);
    if (file) this.#files.set(key, file);
    if (file?.copyOf) {
      this.#copies.set(key, file);
      this.#divide(file, file.copyOf);
    }
    if (had || file) this.#announce(uri);
  }

  #announce(uri: vscode.Uri): void {
    this.#changed.fire(uri);
    for (const copy of this.#copies.values()) {
      if (copy.copyOf?.toString() !== uri.toString()) continue;
      this.#divide(copy, uri);
      this.#changed.fire(copy.uri);
    }
  }

  /** Each problem of the original stands for one like it in the copy. */
  #divide(copy: FileProblems, original: vscode.Uri): void {
    const left = (this.get(original)?.problems ?? []).map(({ threat }) => kindOf(threat));
    const all = [...copy.problems, ...(copy.repeats ?? [])].sort(byPosition);
    [copy.problems, copy.repeats, copy.unusedIgnores] = [[], [], []];
    for (const problem of all) {
      const index = left.indexOf(kindOf(problem.threat));
      if (index >= 0) left.splice(index, 1);
      (index >= 0 ? copy.repeats : copy.problems).push(problem);
    }
  }

  dispose(): void {
    this.#listener.dispose();
    this.#changed.dispose();
  }
}
