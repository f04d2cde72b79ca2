import { rank } from "../../detect/result";
import type { Severity } from "../../detect/types";
import type { FileResult } from "../../scan/report";
import { describeSkip, failsRun, type Skipped } from "../../sources/skipped";
import { count, migrationReason } from "../../scan/messages";
import type { Workspace } from "../../scan/workspace";
import { scanPaths } from "../inputs/paths";
import { scanSince } from "../inputs/since";
import { scanStaged } from "../inputs/staged";
import { scanStdin } from "../inputs/stdin";
import { baselineDamage, openWorkspace, requireOneInput, requireSoundBaseline, type Flags } from "../options";
import { EXIT, print, warn } from "../output";
import type { Report } from "../reports/report";

/** Scans files for a command that goes on to change them. Returns nothing if Ctrl+C ended it. */
export function runScan(workspace: Workspace, args: string[], flags: Flags): Promise<Report | undefined> {
  requireSoundBaseline(workspace);
  return scanPaths(workspace, args, flags);
}

/** Says which skipped files keep the run from passing, and whether there are any. */
export function warnOfFailures(skipped: Skipped[], isFailure = failsRun): boolean {
  const failures = skipped.filter(isFailure);
  for (const failure of failures) warn(`${failure.path} could not be checked: ${describeSkip(failure)}`);
  return failures.length > 0;
}

export function adviceOf(workspace: Workspace): string | undefined {
  const mode = workspace.advice();
  if (!mode) return undefined;
  return `This workspace has ${count(workspace.fileCount ?? 0, "file")}. ${migrationReason(mode)} Run: plainsight cache migrate ${mode}`;
}

export function fails({ result: { threats, omitted = [] } }: FileResult, failOn: Severity | "never"): boolean {
  // Where a baseline accepts all that the limit let through, those left out are the only ones.
  const findings = [...threats, ...omitted.filter(({ ignored }) => !ignored)];
  return failOn !== "never" && findings.some(({ severity }) => rank(severity) >= rank(failOn));
}

function scanInput(workspace: Workspace, args: string[], flags: Flags): Promise<Report | undefined> {
  if (args.includes("-")) return scanStdin(workspace, flags.stdinFilename);
  if (flags.staged) return scanStaged(workspace, args, flags);
  if (flags.since !== undefined) return scanSince(workspace, flags.since, args, flags);
  return scanPaths(workspace, args, flags);
}

export async function scanCommand(args: string[], flags: Flags, format: (report: Report) => string): Promise<number> {
  requireOneInput(args, flags);
  const workspace = await openWorkspace(flags, flags.staged || flags.since !== undefined ? [] : args);
  const report = await scanInput(workspace, args, flags);
  if (!report) return EXIT.interrupted;
  print(format(report));
  const advice = adviceOf(workspace);
  if (advice) warn(advice);
  const damage = baselineDamage(workspace);
  for (const problem of damage) warn(`${problem}. Until it is mended, it accepts nothing.`);
  if (warnOfFailures(report.skipped) || damage.length > 0) return EXIT.trouble;
  return report.results.some((file) => fails(file, flags.failOn ?? "MEDIUM")) ? EXIT.findings : EXIT.passed;
}
