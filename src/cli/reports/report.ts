import type { CacheMode } from "../../cache/mode";
import { omittedCount } from "../../detect/result";
import type { ScanOutcome } from "../../scan/report";
import { missCount } from "../../scan/caching/lookups";
import { count, number } from "../../scan/messages";

export interface Report extends ScanOutcome {
  root: string;
  cacheMode: CacheMode | "none";
  /** The root is the user's home folder. */
  home?: boolean;
  /** After `--since`: how many findings in the changed files are not new. */
  existing?: number;
  /** After `--commits`: how many messages were checked. */
  commits?: number;
  /** What was counted, if not files. */
  unit?: string;
}

export interface Totals {
  findings: number;
  filesWithFindings: number;
  /** Findings beyond the limit of their file. They count in `findings`. */
  omitted: number;
  ignored: number;
  accepted: number;
}

export function totalsOf({ results }: Report): Totals {
  const totals = { findings: 0, filesWithFindings: 0, omitted: 0, ignored: 0, accepted: 0 };
  for (const { result } of results) {
    totals.omitted += omittedCount(result);
    totals.findings += result.threats.length + omittedCount(result);
    totals.filesWithFindings += Number(result.threats.length + omittedCount(result) > 0);
    totals.accepted += result.accepted ?? 0;
    for (const silenced of Object.values(result.ignoredBySeverity)) totals.ignored += silenced;
  }
  return totals;
}

export function summaryLine(report: Report): string {
  const { findings, filesWithFindings, ignored, accepted } = totalsOf(report);
  const { checked, skipped, lookups, cacheMode, existing, commits, unit = "file" } = report;
  const all = count(checked, unit) + (commits === undefined ? "" : ` and ${count(commits, "commit")}`);
  const verdict =
    findings === 0
      ? `No findings in ${all}`
      : `${count(findings, "finding")} in ${number(filesWithFindings)} of ${all}`;
  const notes = [
    existing && `${number(existing)} not new`,
    accepted > 0 && `${number(accepted)} accepted`,
    ignored > 0 && `${number(ignored)} silenced`,
    skipped.length > 0 && `${number(skipped.length)} skipped`,
  ];
  const cache =
    cacheMode === "none"
      ? ""
      : ` Cache (${cacheMode}): ${count(lookups.hits, "hit")}, ${count(missCount(lookups), "miss", "misses")}.`;
  return `${[verdict, ...notes.filter(Boolean)].join(", ")}.${cache}`;
}
