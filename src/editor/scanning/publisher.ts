import * as vscode from "vscode";
import { cleanResult } from "../../detect/result";
import type { FilteredThreatsResult } from "../../detect/types";
import type { FolderReport } from "../../service/protocol";
import { Pace } from "../../system/pace";
import { describeSkip, failsRun } from "../../sources/skipped";
import type { Problems } from "../findings/problems";
import type { Folder, Folders } from "../folders";
import type { Log } from "../log";

/** An open document speaks for its file. */
export function openFiles(): vscode.Uri[] {
  return [...vscode.workspace.textDocuments, ...vscode.workspace.notebookDocuments].map(({ uri }) => uri);
}

type Findings = Pick<FolderReport, "results" | "skipped" | "agentFiles">;

/** Puts the reports of one scan of a folder into Problems, a slice of time at a time. */
export class Publisher {
  findings = 0;
  filesWithFindings = 0;
  readonly #taken = new Set<string>();
  readonly #shown = new Set<string>();
  readonly #pace = new Pace(1);
  #adding = Promise.resolve();

  constructor(
    private readonly folder: Folder,
    private readonly ticket: number,
    private readonly folders: Folders,
    private readonly problems: Problems,
    private readonly log: Log | undefined,
  ) {}

  /** A report may repeat an earlier one. */
  add(report: Findings): Promise<void> {
    return (this.#adding = this.#adding.then(() => this.#add(report)));
  }

  async #add({ results, skipped, agentFiles }: Findings): Promise<void> {
    const { folder } = this;
    const open = new Set(openFiles().map(String));
    const agents = new Set(agentFiles);
    const found = new Map(results);
    const skips = new Map(skipped.filter(({ reason }) => reason !== "missing").map((it) => [it.path, it]));
    for (const relPath of new Set([...found.keys(), ...skips.keys()])) {
      if (this.#pace.due()) await this.#pace.rest();
      const [json, skip] = [found.get(relPath), skips.get(relPath)];
      const key = `${relPath}\0${json?.length}\0${skip?.reason}`;
      if (this.#taken.has(key)) continue;
      this.#taken.add(key);
      if (skip) this.log?.info(`${folder.name}: skipped ${relPath}: ${describeSkip(skip)}`);
      const serious = skip && failsRun(skip) ? { ...skip, serious: true } : undefined;
      if (json === undefined && !serious) continue;

      const result = json === undefined ? cleanResult() : (JSON.parse(json) as FilteredThreatsResult);
      this.findings += result.threats.length;
      this.filesWithFindings += Number(result.threats.length > 0);
      const uri = vscode.Uri.joinPath(folder.uri, relPath);
      this.#shown.add(uri.toString());
      // The file may belong to a folder within this one, or to none any more.
      if (!open.has(uri.toString()) && this.folders.locate(uri).place === folder)
        this.problems.show(uri, this.ticket, result, { skip: serious, agentFile: agents.has(relPath) });
    }
  }

  /** Takes away the problems of those files that no report has named. */
  async clearOthers(uris: vscode.Uri[]): Promise<void> {
    for (const uri of uris) {
      if (!this.#shown.has(uri.toString())) this.problems.clear(uri, this.ticket);
      if (this.#pace.due()) await this.#pace.rest();
    }
  }
}
