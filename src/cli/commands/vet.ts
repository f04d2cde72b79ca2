import { isClean } from "../../detect/result";
import type { ScanOutcome } from "../../scan/report";
import { vetPaths } from "../../scan/vet";
import { failsVetting } from "../../sources/skipped";
import { defaultConfig } from "../../workspace/config/config";
import { Policy } from "../../workspace/policy";
import type { Flags } from "../options";
import { EXIT, print, warn } from "../output";
import { Progress } from "../progress";
import type { Report } from "../reports/report";
import { fails, warnOfFailures } from "./scan";

export interface VetFlags extends Flags {
  mcp?: boolean;
  /** In seconds. */
  timeout?: number;
}

async function vetServer(
  command: string[],
  { timeout, minSeverity = "LOW" }: VetFlags,
): Promise<ScanOutcome | undefined> {
  const outcome = await (await import("../../scan/mcp/vet-server")).vetMcpServer(command, timeout);
  if (!outcome) return undefined;
  const policy = new Policy(defaultConfig(), { minSeverity, noInlineIgnore: true }, () => "agent");
  const results = outcome.results.map(({ path, result }) => ({ path, result: policy.apply(path, result) }));
  return { ...outcome, results: results.filter(({ result }) => !isClean(result)) };
}

async function vetNamed(paths: string[], { timeout, minSeverity }: VetFlags): Promise<ScanOutcome> {
  if (paths.length === 0) throw new Error("Name a folder, an archive or a document: plainsight vet PATH...");
  if (timeout !== undefined) throw new Error("--timeout is for --mcp only");
  const progress = new Progress();
  try {
    return await vetPaths(paths, { minSeverity, warn, onProgress: (done, total) => progress.update(done, total) });
  } finally {
    progress.clear();
  }
}

export async function vetCommand(args: string[], flags: VetFlags, format: (report: Report) => string): Promise<number> {
  const outcome = await (flags.mcp ? vetServer(args, flags) : vetNamed(args, flags));
  if (!outcome) return EXIT.interrupted;
  print(format({ ...outcome, root: process.cwd(), cacheMode: "none", unit: flags.mcp ? "item" : undefined }));
  if (warnOfFailures(outcome.skipped, failsVetting)) return EXIT.trouble;
  return outcome.results.some((file) => fails(file, flags.failOn ?? "MEDIUM")) ? EXIT.findings : EXIT.passed;
}
