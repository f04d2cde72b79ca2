import fs from "node:fs";
import { posix } from "node:path";
import { isAgentFile } from "../../detect/file-class";
import { pathIn, relativePath } from "../../system/paths";
import type { Skipped } from "../../workspace/skipped";
import { addLookups } from "../caching/lookups";
import type { ServiceState } from "./state";

export interface FolderScan {
  /** Names the scan in `progress` and `cancel`. */
  job: number;
  /** Files and folders that have changed. Without them, the whole folder is scanned. */
  paths?: string[];
  agentFilesOnly: boolean;
  /** Files to scan even so, if they are still there. */
  also: string[];
  /** Files to leave out, because their documents are open. */
  except: string[];
}

export interface FolderReport {
  /** Each result as JSON: strings cross threads cheaply, and the editor can then parse them at its own pace. */
  results: [relPath: string, json: string][];
  skipped: Skipped[];
  checked: number;
  cancelled: boolean;
  /** The subfolders on disk in which there are agent files. */
  agentFolders?: string[];
}

const NO_FILES = { files: [], skipped: [] };

/** Counts and scans the files on disk. */
export class FolderCalls {
  #links: string[] = [];

  constructor(private readonly state: ServiceState) {}

  async count(): Promise<void> {
    const workspace = await this.state.workspace;
    if (workspace.onDisk) await workspace.discover();
    await this.state.report();
  }

  async scanFolder(request: FolderScan): Promise<FolderReport> {
    const abort = new AbortController();
    const scan = this.#scanFolder(request, abort.signal);
    this.state.jobs.set(request.job, { abort, ended: scan.catch(() => undefined) });
    try {
      return await scan;
    } finally {
      this.state.jobs.delete(request.job);
      await this.state.report();
    }
  }

  async #scanFolder(
    { job, paths, agentFilesOnly, also, except }: FolderScan,
    signal: AbortSignal,
  ): Promise<FolderReport> {
    const workspace = await this.state.workspace;
    const linked = paths ? this.#linksTo(workspace.root, paths) : [];
    const found = await workspace.discover({ paths: paths && [...paths, ...linked], signal });
    this.#links = [...new Set([...(paths ? this.#links : []), ...(found.links ?? [])])];
    if (!signal.aborted) await this.state.openCache(workspace);

    const extra = also.length > 0 ? await workspace.discover({ paths: also, named: true, signal }) : NO_FILES;
    const open = new Set(except);
    const wanted = (relPath: string): boolean => !open.has(relPath) && (!agentFilesOnly || isAgentFile(relPath));
    const files = [...new Set([...found.files.filter(wanted), ...extra.files])];
    const outcome = await workspace.scan(
      { files, skipped: found.skipped.filter((it) => wanted(it.path) || it.hidesAgentFiles) },
      {
        bulk: !paths,
        fallback: this.state.memory,
        signal,
        onProgress: (done, total) => this.state.events.progress(job, done, total),
      },
    );
    addLookups(this.state.lookups, outcome.lookups);
    const results = outcome.results.map(({ path, result }): [string, string] => [path, JSON.stringify(result)]);
    const agentFolders = [...new Set(found.files.filter(isAgentFile).map((it) => posix.dirname(it)))].filter(
      (it) => it !== ".",
    );
    return { results, skipped: outcome.skipped, checked: outcome.checked, cancelled: signal.aborted, agentFolders };
  }

  /** A change to a file is a change to the links to it, though no watcher says so. */
  #linksTo(root: string, paths: string[]): string[] {
    return this.#links.filter((link) => {
      try {
        return paths.includes(relativePath(root, fs.realpathSync(pathIn(root, link))));
      } catch {
        return true;
      }
    });
  }

  cancel(job: number): void {
    this.state.jobs.get(job)?.abort.abort();
  }
}
