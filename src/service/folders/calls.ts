import fs from "node:fs";
import { posix } from "node:path";
import { pathIn, relativePath } from "../../system/paths";
import type { Discovered } from "../../workspace/walk";
import type { BulkOptions } from "../../scan/bulk";
import { addLookups } from "../../scan/caching/lookups";
import type { Workspace } from "../../scan/workspace";
import { within } from "../../sources/source";
import { readError, type Skip } from "../../sources/skipped";
import { LargeFiles, smallOnly } from "./large-files";
import { withoutMembers } from "../members";
import type { AgentFile, FolderReport, FolderScan } from "../protocol";
import type { ServiceState } from "../state";
import { writtenSince } from "./written-since";

const NO_FILES = { files: [], skipped: [] };
const NO_SOURCE: Skip = { reason: "unreadable" };
const NO_REPORT: FolderReport = {
  results: [],
  skipped: [],
  checked: 0,
  cancelled: false,
  agentFiles: [],
  unfinished: [],
};

/** Counts and scans the files on disk. */
export class FolderCalls {
  readonly #large: LargeFiles;
  #links: string[] = [];

  constructor(private readonly state: ServiceState) {
    this.#large = new LargeFiles(state.rules);
  }

  async agentFiles(): Promise<AgentFile[]> {
    const { virtual } = this.state;
    const workspace = await this.state.workspace;
    if (!workspace.source) return [];
    if (virtual && !virtual.listed) await virtual.list();
    const { files, skipped, excluded, importedBy } = await workspace.agentFiles();
    await this.state.report();
    const paths = new Set([...files, ...skipped.map(({ path }) => path)]);
    const left = new Set(excluded.filter((it) => !paths.has(it)));
    return [...paths, ...left]
      .sort()
      .map((path) => ({ path, importedBy: importedBy.get(path) ?? [], excluded: left.has(path) }));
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
    const { events, lookups, memory, root, virtual } = this.state;
    root?.check();
    const workspace = await this.state.workspace;
    const unreadable = workspace.source
      ? await virtual?.list(paths).catch(readError)
      : (this.state.unreadable ?? NO_SOURCE);
    if (unreadable) return { ...NO_REPORT, skipped: [{ path: "", ...unreadable }] };

    const { agentFiles, unfinished, ...found } = await this.#find(workspace, request, signal);
    const report: FolderReport = { ...NO_REPORT, agentFiles, unfinished };
    const large = new Set<string>();
    const results = new Map<string, string>();
    const scan = async (files: Discovered, examineAll: BulkOptions["examineAll"]): Promise<void> => {
      const before = report.checked + report.skipped.length - (files === found ? 0 : found.skipped.length);
      const onProgress = (done: number): void => events.progress(job, before + done, found.files.length);
      const outcome = await workspace.scan(files, { bulk: !paths, fallback: memory, signal, examineAll, onProgress });
      addLookups(lookups, quiet ? { ...outcome.lookups, hits: 0 } : outcome.lookups);
      const own = withoutMembers(files.files, outcome);
      // A file that was put aside has a result for its name alone.
      for (const { path, result } of own.results)
        if (files !== found || !large.has(path)) results.set(path, JSON.stringify(result));
      report.results = [...results];
      report.skipped = report.skipped.concat(own.skipped);
      report.checked += outcome.checked;
    };

    await scan(found, smallOnly(large));
    if (large.size > 0 && !signal.aborted) {
      events.interim(job, { ...report, unfinished: [...unfinished, ...large] });
      await scan({ files: [...large], skipped: [] }, this.#large.examineAll);
    }
    return signal.aborted ? { ...report, cancelled: true, unfinished: agentFiles } : report;
  }

  async #find(
    workspace: Workspace,
    { paths, agentFilesOnly, also, except }: FolderScan,
    signal: AbortSignal,
  ): Promise<Discovered & Pick<FolderReport, "agentFiles" | "unfinished">> {
    const watch = workspace.onDisk && !this.state.isHome ? this.state.watch : undefined;
    const isAgentFile = (relPath: string): boolean => workspace.classSoFar(relPath) === "agent";
    // The editor's watcher takes seconds to start, and says nothing of what came before.
    watch?.add(workspace.root, "");
    if (paths) await watch?.addBelow(workspace, paths);
    const linked = paths && watch ? this.#linksTo(workspace.root, paths) : [];
    // Any walk reads all instructions again for their imports. The save of an ordinary file is no reason for one.
    const open = new Set(except);
    const walked = paths && [
      ...paths.filter((it) => !open.has(it) || isAgentFile(it) || !isFile(workspace, it)),
      ...linked,
    ];
    const found: Discovered = walked?.length === 0 ? NO_FILES : await workspace.discover({ paths: walked, signal });
    this.#links = [...new Set([...(paths ? this.#links : []), ...(found.links ?? [])])];
    // These may have been made before the window was told of changes, or be excluded from its watcher.
    for (const folder of new Set(found.files.filter(isAgentFile).map((it) => posix.dirname(it))))
      if (folder !== ".") watch?.add(workspace.root, folder);
    if (!signal.aborted) await this.state.openCache(workspace);

    const extra: Discovered =
      also.length > 0 ? await workspace.discover({ paths: also, named: true, signal }) : NO_FILES;
    const isLeftOut = except.length > 0 ? within(except) : (): boolean => false;
    const wanted = (relPath: string): boolean => !agentFilesOnly || isAgentFile(relPath);
    const files = new Set([...found.files.filter(wanted), ...extra.files]);
    const skips = [
      ...extra.skipped.filter(({ path, reason }) => reason !== "missing" && isAgentFile(path) && !files.has(path)),
      ...found.skipped.filter((it) => wanted(it.path) || it.hidesAgentFiles),
    ];
    const skipped = [...new Map(skips.map((it) => [it.path, it])).values()];
    const agentFiles = [...files, ...skipped.map(({ path }) => path)].filter(isAgentFile);
    return {
      files: [...files].filter((it) => !isLeftOut(it)),
      skipped: skipped.filter(({ path }) => !isLeftOut(path)),
      agentFiles,
      unfinished: agentFiles.filter(isLeftOut),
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

function isFile({ source }: Workspace, relPath: string): boolean {
  const stat = source?.stat(relPath);
  return stat !== undefined && "kind" in stat && stat.kind === "file";
}
