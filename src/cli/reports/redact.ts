// A report that a model may read: it says where and what, and quotes nothing.
import { summaryOf } from "../../detect/result";
import { cutHidden } from "../../detect/strip";
import type { Threat } from "../../detect/types";
import type { Report } from "./report";

/** A name can hold a payload too. Spelled out as code points, it would still be there for a model to read. */
function redactedName(name: string): string {
  return /[^ -~]/.test(name) ? cutHidden(name, { page: true, path: "name.txt" }).text : name;
}

function redactedThreat(threat: Threat): Threat {
  return { ...threat, message: summaryOf(threat), offendingText: "", decodedPayload: undefined };
}

export function redacted(report: Report): Report {
  return {
    ...report,
    results: report.results.map(({ path, result }) => ({
      path: redactedName(path),
      result: {
        ...result,
        threats: result.threats.map(redactedThreat),
        ignoredThreats: result.ignoredThreats.map(redactedThreat),
        unusedIgnores: result.unusedIgnores.map((it) => ({ ...it, message: "This directive silences nothing." })),
      },
    })),
    skipped: report.skipped.map((it) => ({
      ...it,
      path: redactedName(it.path),
      detail: it.detail && redactedName(it.detail),
    })),
  };
}
