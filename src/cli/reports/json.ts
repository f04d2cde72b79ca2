import { omittedCount } from "../../detect/result";
import { missCount } from "../../scan/caching/lookups";
import { toJson } from "../output";
import { totalsOf, type Report } from "./report";

export function jsonReport(report: Report): string {
  const { results, skipped, checked, lookups, cacheMode, existing } = report;
  const { findings, omitted, ignored, accepted } = totalsOf(report);
  return toJson({
    files: results
      .filter(({ result }) => result.threats.length + result.ignoredThreats.length + omittedCount(result) > 0)
      .map(({ path, result }) => ({
        path,
        threats: result.threats,
        ignoredThreats: result.ignoredThreats,
        omitted: omittedCount(result) || undefined,
      })),
    skipped: skipped.map(({ path, reason, detail }) => ({ path, reason, detail })),
    unusedIgnores: results.flatMap(({ path, result }) => result.unusedIgnores.map((unused) => ({ path, ...unused }))),
    summary: {
      files: checked,
      cacheHits: lookups.hits,
      cacheMisses: missCount(lookups),
      cacheMode,
      missReasons: lookups.misses,
      findings,
      omitted,
      ignored,
      accepted,
      existing,
    },
  });
}
