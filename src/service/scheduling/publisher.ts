import { cleanResult } from "../../detect/result";
import type { FilteredThreatsResult } from "../../detect/types";
import { describeSkip, failsRun } from "../../sources/skipped";
import { Pace } from "../../system/pace";
import type { FolderReport } from "../protocol";
import type { Clients, ServiceClient } from "./clients";
import type { Logger, Uri } from "./editor";
import type { OpenFileScans } from "./open-file-scans";
import type { Verdicts } from "./verdicts";

/** Turns the reports of one scan of closed files into verdicts, a slice of time at a time. */
export class Publisher {
  readonly #taken = new Set<string>();
  readonly #named = new Set<string>();
  readonly #pace = new Pace(1);
  #adding = Promise.resolve();

  constructor(
    private readonly place: ServiceClient,
    private readonly ticket: number,
    private readonly window: { clients: Clients; verdicts: Verdicts; open: OpenFileScans },
    private readonly log: Logger | undefined,
  ) {}

  /** A report may repeat an earlier one. */
  add(report: FolderReport): Promise<void> {
    return (this.#adding = this.#adding.then(() => this.#add(report)));
  }

  async #add({ results, skipped, agentFiles, unfinished }: FolderReport): Promise<void> {
    const { place } = this;
    const [agents, waiting] = [new Set(agentFiles), new Set(unfinished)];
    const found = new Map(results);
    const skips = new Map(skipped.map((it) => [it.path, it]));
    for (const relPath of new Set([...found.keys(), ...skips.keys(), ...agentFiles.filter((it) => !waiting.has(it))])) {
      if (this.#pace.due()) await this.#pace.rest();
      const [json, skip] = [found.get(relPath), skips.get(relPath)];
      const key = `${relPath}\0${json?.length}\0${skip?.reason}`;
      // Only the folder itself is missed when it is missing.
      if (this.#taken.has(key) || (skip?.reason === "missing" && relPath !== "")) continue;
      this.#taken.add(key);
      if (skip) this.log?.info(`${place.name}: skipped ${relPath || "the folder"}: ${describeSkip(skip)}`);
      const agentFile = agents.has(relPath);
      const serious = skip !== undefined && failsRun(skip);
      if (json === undefined && !serious && !agentFile) continue;

      const uri = this.window.clients.uriOf(place, relPath);
      this.#named.add(uri.toString());
      if (!this.#speaksFor(uri)) continue;
      const result = json === undefined ? cleanResult() : (JSON.parse(json) as FilteredThreatsResult);
      const why = skip && (serious || agentFile) ? { reason: skip.reason, detail: skip.detail, serious } : undefined;
      this.window.verdicts.set({ uri, result, agentFile, skip: why }, this.ticket);
    }
  }

  /** Takes away the verdicts on those files that no report has named. */
  async clearOthers(uris: Uri[]): Promise<void> {
    for (const uri of uris) {
      if (!this.#named.has(uri.toString()) && this.#speaksFor(uri)) this.window.verdicts.clear(uri, this.ticket);
      if (this.#pace.due()) await this.#pace.rest();
    }
  }

  /** Since the scan began, the file may have been opened, or another service may have become its judge. */
  #speaksFor(uri: Uri): boolean {
    return !this.window.open.isOpen(uri) && this.window.clients.locate(uri).place === this.place;
  }
}
