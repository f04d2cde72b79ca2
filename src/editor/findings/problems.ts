import * as vscode from "vscode";
import { omittedCount } from "../../detect/result";
import type { Location, Threat } from "../../detect/types";
import type { DocumentThreat } from "../../service/protocol";
import type { FileVerdict, Verdicts } from "../../service/scheduling/verdicts";
import { followEdits } from "./follow-edits";

/** A finding at the place where its text is now. */
export interface Problem {
  readonly id: number;
  readonly threat: Threat;
  /** Its file, or its cell of an open notebook. */
  readonly uri: vscode.Uri;
  range: vscode.Range;
  /** It is in the file, and not in the text as shown. No edit of the document can mend it. */
  readonly onDisk?: boolean;
  /** The part of an open notebook that it is in, if that is no cell's text. Such as "an output of cell 2". */
  readonly part?: string;
}

export interface FileProblems extends Pick<FileVerdict, "skip" | "agentFile"> {
  readonly uri: vscode.Uri;
  problems: Problem[];
  unusedIgnores: { message: string; range: vscode.Range }[];
  omitted: number;
  /** For the staged side of a diff: the file in the work tree. */
  copyOf?: vscode.Uri;
  /** What a copy has in common with that file. These are to be marked, but not listed or counted again. */
  repeats?: Problem[];
}

type Changes = readonly vscode.TextDocumentContentChangeEvent[];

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

/** The verdicts, with each finding at its place in the editor. Diagnostics, counts, hovers and fixes are all views of this. */
export class Problems implements vscode.Disposable {
  /** By file, and by cell of an open notebook. */
  readonly #documents = new Map<string, FileProblems>();
  /** For each file that has something to show, its cells that do. */
  readonly #files = new Map<string, { uri: vscode.Uri; cells: vscode.Uri[] }>();
  readonly #copies = new Map<string, FileProblems>();
  readonly #changed = new vscode.EventEmitter<vscode.Uri>();
  readonly #listeners: vscode.Disposable;
  #lastId = 0;

  readonly onDidChange = this.#changed.event;

  constructor(verdicts: Verdicts) {
    this.#listeners = vscode.Disposable.from(
      verdicts.onDidChange((uri) => this.#show(uri, verdicts.get(uri))),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) =>
        this.#follow(document.uri, contentChanges),
      ),
    );
  }

  /** What is in one document. For an open notebook, that is what is in none of its cells. */
  get(uri: vscode.Uri): FileProblems | undefined {
    return this.#documents.get(uri.toString());
  }

  /** What is in a file, its cells included. */
  ofFile(uri: vscode.Uri): FileProblems | undefined {
    const [own, { cells = [] } = {}] = [this.get(uri), this.#files.get(uri.toString())];
    if (!own || cells.length === 0) return own;
    return { ...own, problems: [...cells.flatMap((cell) => this.get(cell)?.problems ?? []), ...own.problems] };
  }

  /** One for each file that has something to show. */
  all(): FileProblems[] {
    return [...this.#files.values()].flatMap(({ uri }) => this.ofFile(uri) ?? []);
  }

  #show(uri: vscode.Uri, verdict: FileVerdict | undefined): void {
    const key = uri.toString();
    const before = this.#files.get(key);
    const { cells, own } = verdict ? this.#place(verdict) : { cells: [], own: undefined };
    for (const it of [uri, ...(before?.cells ?? [])]) this.#documents.delete(it.toString());
    this.#files.delete(key);
    this.#copies.delete(key);
    if (own && (own.skip ?? cells.length + own.problems.length + own.unusedIgnores.length + own.omitted > 0)) {
      for (const it of [own, ...cells]) this.#documents.set(it.uri.toString(), it);
      this.#files.set(key, { uri, cells: cells.map((it) => it.uri) });
      if (own.copyOf) {
        this.#copies.set(key, own);
        this.#divide(own, own.copyOf);
      }
    } else if (!before) return;
    for (const cell of new Set([...(before?.cells ?? []), ...cells.map((it) => it.uri)])) this.#changed.fire(cell);
    this.#announce(uri);
  }

  #place(verdict: FileVerdict): { own: FileProblems; cells: FileProblems[] } {
    const { uri, result, skip, copyOf, agentFile, cells = [] } = verdict;
    const inCells = new Map<vscode.Uri, DocumentThreat[]>();
    const rest: DocumentThreat[] = [];
    for (const threat of result.threats) {
      const cell = threat.cell && cells[threat.cell.index];
      if (cell && !inCells.has(cell)) inCells.set(cell, []);
      ((cell && inCells.get(cell)) ?? rest).push(threat);
    }
    const unused = result.unusedIgnores.map(({ message, loc, end }) => ({ message, range: rangeOf(loc, end) }));
    return {
      own: {
        uri,
        problems: this.#problemsIn(uri, rest, verdict),
        unusedIgnores: followEdits(unused, changesTo(uri, verdict)),
        omitted: omittedCount(result),
        // To exclude a file is a choice, and no problem.
        skip: skip?.reason === "ignored" ? undefined : skip,
        copyOf,
        agentFile,
      },
      cells: [...inCells].map(([cell, threats]) => ({
        uri: cell,
        problems: this.#problemsIn(cell, threats, verdict),
        unusedIgnores: [],
        omitted: 0,
        agentFile,
      })),
    };
  }

  #problemsIn(uri: vscode.Uri, threats: DocumentThreat[], verdict: FileVerdict): Problem[] {
    const before = this.get(uri)?.problems ?? [];
    // A finding that is still there keeps its id, so that a fix which was offered for it still works.
    const ids = new Map(before.map((it) => [placeOf(it), it.id]));
    const found = threats.map(({ onDisk, cell, part, ...threat }) => ({
      threat,
      uri,
      range: rangeOf((cell ?? threat).loc, (cell ?? threat).end),
      onDisk,
      part,
    }));
    const fresh = followEdits(found, changesTo(uri, verdict)).map((it) => ({
      ...it,
      id: ids.get(placeOf(it)) ?? ++this.#lastId,
    }));
    const seen = new Set(fresh.map(({ threat }) => kindOf(threat)));
    const kept = verdict.typed ? before.filter(({ onDisk, threat }) => onDisk && !seen.has(kindOf(threat))) : [];
    return [...fresh, ...kept].sort(byPosition);
  }

  /** Moves a document's problems along with edits, and drops those whose text is gone. */
  #follow(uri: vscode.Uri, changes: Changes): void {
    const file = this.get(uri);
    if (!file || changes.length === 0) return;
    const before = [...file.problems, ...file.unusedIgnores].map(({ range }) => range);
    file.problems = followEdits(file.problems, changes);
    file.unusedIgnores = followEdits(file.unusedIgnores, changes);
    const after = [...file.problems, ...file.unusedIgnores];
    if (before.some((range, i) => after[i]?.range !== range)) this.#announce(uri);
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
    this.#listeners.dispose();
    this.#changed.dispose();
  }
}

/** The edits of one document since the scan took its text. */
function changesTo(uri: vscode.Uri, { edits = [] }: FileVerdict): Changes {
  return edits.flatMap((it) => (it.uri.toString() === uri.toString() ? (it.changes as Changes) : []));
}
