import { rank } from "../../detect/result";
import type { Severity } from "../../detect/types";
import type { FileResult } from "../../scan/bulk";
import { describeSkip, failsRun, type Skipped } from "../../workspace/skipped";
import { count, migrationReason } from "../../scan/wording";
import type { Workspace } from "../../scan/workspace";
import { openWorkspace, resolvePaths, type Flags } from "../options";
import { EXIT, print, warn } from "../output";
import { Progress } from "../progress";
import { githubReport } from "../reports/github";
import { jsonReport } from "../reports/json";
import type { Report } from "../reports/report";
import { sarifReport } from "../reports/sarif";
import { textReport } from "../reports/text";
import { takeShard } from "../shard";

const FORMATS = { text: textReport, json: jsonReport, sarif: sarifReport, github: githubReport };

/** Finds and scans files, with progress. Returns nothing if Ctrl+C ended it; the work so far is then in the cache. */
export async function runScan(workspace: Workspace, args: string[], flags: Flags): Promise<Report | undefined> {
  const interrupt = new AbortController();
  const { signal } = interrupt;
  const stop = (): void => {
    if (signal.aborted) process.exit(EXIT.interrupted);
    interrupt.abort();
  };
  const progress = new Progress();
  process.on("SIGINT", stop);
  try {
    const all = await workspace.discover({ paths: resolvePaths(workspace.root, args), named: true, signal });
    const found = flags.shard ? takeShard(all, flags.shard) : all;
    const cache = signal.aborted ? undefined : await workspace.openCache();
    const outcome = await workspace.scan(found, {
      // The system looks short paths up faster.
      root: process.cwd() === workspace.root ? "." : workspace.root,
      force: flags.forceFullScan,
      bulk: found.files.length > args.length,
      threads: flags.threads,
      signal,
      onProgress: (done, total) => progress.update(done, total),
    });
    progress.clear();
    if (!signal.aborted) return { ...outcome, root: workspace.root, cacheMode: cache?.manager.mode ?? "none" };
    warn(
      `Interrupted after ${count(outcome.checked, "file")}.${cache && !cache.fault ? " The next scan takes them from the cache." : ""}`,
    );
    return undefined;
  } finally {
    process.off("SIGINT", stop);
  }
}

/** Says which skipped files keep the run from passing, and whether there are any. */
export function warnOfFailures(skipped: Skipped[]): boolean {
  const failures = skipped.filter(failsRun);
  for (const failure of failures) warn(`${failure.path} could not be checked: ${describeSkip(failure)}`);
  return failures.length > 0;
}

export function adviceOf(workspace: Workspace): string | undefined {
  const mode = workspace.advice();
  if (!mode) return undefined;
  return `This workspace has ${count(workspace.fileCount ?? 0, "file")}. ${migrationReason(mode)} Run: plainsight cache migrate ${mode}`;
}

function fails({ result }: FileResult, failOn: Severity | "never"): boolean {
  return failOn !== "never" && result.threats.some(({ severity }) => rank(severity) >= rank(failOn));
}

export async function scanCommand(args: string[], flags: Flags): Promise<number> {
  const workspace = await openWorkspace(flags);
  const report = await runScan(workspace, args, flags);
  if (!report) return EXIT.interrupted;
  print(FORMATS[flags.json ? "json" : (flags.format ?? "text")](report));
  const advice = adviceOf(workspace);
  if (advice) warn(advice);
  if (warnOfFailures(report.skipped)) return EXIT.trouble;
  return report.results.some((file) => fails(file, flags.failOn ?? "MEDIUM")) ? EXIT.findings : EXIT.passed;
}
