import { scanCommand } from "./commands/scan";
import type { Flags } from "./options";
import { exitWith } from "./output";
import { jsonReport } from "./reports/json";
import { textReport } from "./reports/text";

/** Runs a scan whose command line ./plain-flags.ts could read. */
export function runPlainScan(paths: string[], flags: Flags): Promise<void> {
  return exitWith(() => scanCommand(paths, flags, flags.json ? jsonReport : textReport));
}
