// Files on disk: the input of a plain scan.
import fs from "node:fs";
import path from "node:path";
import { leavesRoot, relativePath, workspacePath } from "../../system/paths";
import { count } from "../../scan/messages";
import { inThreads } from "../../scan/threads/pool";
import type { Workspace } from "../../scan/workspace";
import type { Discovered } from "../../workspace/walk";
import type { Flags } from "../options";
import { EXIT, warn } from "../output";
import { Progress } from "../progress";
import type { Report } from "../reports/report";
import { takeShard } from "../shard";

/** An argument as a path from the root. It counts from the current folder or, if nothing is there, from the root. */
export function resolvePath(root: string, arg: string): string {
  const here = path.resolve(arg);
  const elsewhere =
    !fs.existsSync(here) && (leavesRoot(workspacePath(root, here)) || fs.existsSync(path.resolve(root, arg)));
  const file = elsewhere ? path.resolve(root, arg) : here;
  try {
    // A linked folder that somebody names is followed.
    if (fs.statSync(file).isDirectory()) return relativePath(root, fs.realpathSync.native(file));
  } catch {
    // The scan says what is wrong with it.
  }
  return workspacePath(root, file);
}

export interface PathOptions {
  /** Give the results before policy. */
  raw?: boolean;
  /** Picks, of all that was found, what is scanned. */
  pick?: (found: Discovered) => Discovered | Promise<Discovered>;
}

/** Finds and scans files, with progress. Returns nothing if Ctrl+C ended it; the work so far is then in the cache. */
export async function scanPaths(
  workspace: Workspace,
  args: string[],
  flags: Flags,
  { raw, pick }: PathOptions = {},
): Promise<Report | undefined> {
  const interrupt = new AbortController();
  const { signal } = interrupt;
  const stop = (): void => {
    if (signal.aborted) process.exit(EXIT.interrupted);
    interrupt.abort();
  };
  const progress = new Progress();
  process.on("SIGINT", stop);
  try {
    const { root } = workspace;
    const paths = args.length === 0 ? undefined : args.map((arg) => resolvePath(root, arg));
    const all = await workspace.discover({ paths, named: true, signal });
    const part = flags.shard ? takeShard(all, flags.shard) : all;
    const found = pick && !signal.aborted ? await pick(part) : part;
    const cache = signal.aborted ? undefined : await workspace.openCache();
    const outcome = await workspace.scan(found, {
      // The system looks short paths up faster.
      root: process.cwd() === root ? "." : root,
      raw,
      force: flags.forceFullScan,
      bulk: !pick && found.files.length > args.length,
      examineAll: inThreads(flags.threads),
      signal,
      onProgress: (done, total) => progress.update(done, total),
    });
    progress.clear();
    if (!signal.aborted) return { ...outcome, root, home: flags.home, cacheMode: cache?.manager.mode ?? "none" };
    warn(
      `Interrupted after ${count(outcome.checked, "file")}.${cache && !cache.fault ? " The next scan takes them from the cache." : ""}`,
    );
    return undefined;
  } finally {
    process.off("SIGINT", stop);
  }
}
