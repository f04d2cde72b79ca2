import fs from "node:fs";
import { posix } from "node:path";
import { pathIn, relativePath } from "../system/paths";
import type { Discovered } from "../workspace/walk";
import type { BulkOptions } from "../scan/bulk";
import { addLookups } from "../scan/caching/lookups";
import type { Workspace } from "../scan/workspace";
import { LargeFiles, smallOnly } from "./large-files";
import type { AgentFile, FolderReport, FolderScan } from "./protocol";
import type { ServiceState } from "./state";
import { writtenSince } from "./written-since";

const NO_FILES = { files: [], skipped: [] };

/** Counts and scans the files on disk. */
export class FolderCalls {
  readonly #large: LargeFiles;
  #links: string[] = [];

  constructor(private readonly state: ServiceState) {
    this.#large = new LargeFiles(state.rules);
  }

  async count(): Promise<void> {
    const workspace = await this.state.workspace;
    if (workspace.onDisk) await workspace.discover();
    await this.state.report();
  }

  /** Each file that an agent would load, those that cannot be scanned included. */
  async agentFiles(): Promise<AgentFile[]> {
    const { files, skipped, importedBy } = await (await this.state.workspace).agentFiles();
    const paths = new Set([...files, ...skipped.map(({ path }) => path)]);
    return [...paths].sort().map((path) => ({ path, importedBy: importedBy.get(path) ?? [] }));
  }

  async writtenSince(time: number): Promise<string[]> {
    const workspace = await this.state.workspace;
    return workspace.onDisk ? writtenSince(workspace, time) : [];
  }

  async scanFolder(request: FolderScan): Promise<FolderReport> {
    try {
      return await this.state.runJob(request.job, (signal) => this.#scan(request, signal));
    } finally {
      await this.state.report();
    }
  }

  async #scan(request: FolderScan, signal: AbortSignal): Promise<FolderReport> {
    const { job, paths, quiet } = request;
    const { events, lookups, memory } = this.state;
    const workspace = await this.state.workspace;
    const { agentFiles, ...found } = await this.#find(workspace, request, signal);
    const report: FolderReport = { results: [], skipped: [], checked: 0, cancelled: false, agentFiles };
    const large = new Set<string>();
    const results = new Map<string, string>();
    const scan = async (files: Discovered, examineAll: BulkOptions["examineAll"]): Promise<void> => {
      const before = report.checked + report.skipped.length - (files === found ? 0 : found.skipped.length);
      const onProgress = (done: number): void => events.progress(job, before + done, found.files.length);
      const outcome = await workspace.scan(files, { bulk: !paths, fallback: memory, signal, examineAll, onProgress });
      addLookups(lookups, quiet ? { ...outcome.lookups, hits: 0 } : outcome.lookups);
      // A file that was put aside has a result for its name alone.
      for (const { path, result } of outcome.results)
        if (files !== found || !large.has(path)) results.set(path, JSON.stringify(result));
      report.results = [...results];
      report.skipped = report.skipped.concat(outcome.skipped);
      report.checked += outcome.checked;
    };

    await scan(found, smallOnly(large));
    if (large.size > 0 && !signal.aborted) {
      events.interim(job, report);
      await scan({ files: [...large], skipped: [] }, this.#large.examineAll);
    }
    return { ...report, cancelled: signal.aborted };
  }

  async #find(
    workspace: Workspace,
    { paths, agentFilesOnly, also, except }: FolderScan,
    signal: AbortSignal,
  ): Promise<Discovered & Pick<FolderReport, "agentFiles">> {
    const { watch } = this.state;
    const isAgentFile = (relPath: string): boolean => workspace.classOf(relPath) === "agent";
    // The editor's watcher takes seconds to start, and says nothing of what came before.
    watch.add(workspace.root, "");
    if (paths) await watch.addBelow(workspace, paths);
    const linked = paths ? this.#linksTo(workspace.root, paths) : [];
    const found = await workspace.discover({ paths: paths && [...paths, ...linked], signal });
    this.#links = [...new Set([...(paths ? this.#links : []), ...(found.links ?? [])])];
    const agentFiles = found.files.filter(isAgentFile);
    // These may have been made before the window was told of changes, or be excluded from its watcher.
    for (const folder of new Set(agentFiles.map((it) => posix.dirname(it))))
      if (folder !== ".") watch.add(workspace.root, folder);
    if (!signal.aborted) await this.state.openCache(workspace);

    const extra = also.length > 0 ? await workspace.discover({ paths: also, named: true, signal }) : NO_FILES;
    const open = new Set(except);
    const wanted = (relPath: string): boolean => !open.has(relPath) && (!agentFilesOnly || isAgentFile(relPath));
    return {
      files: [...new Set([...found.files.filter(wanted), ...extra.files.filter((it) => !open.has(it))])],
      skipped: found.skipped.filter((it) => wanted(it.path) || it.hidesAgentFiles),
      agentFiles: [...agentFiles, ...found.skipped.map(({ path }) => path).filter(isAgentFile)],
    };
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
}
