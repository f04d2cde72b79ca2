// A report that a model may read: it says where and what, and quotes nothing.
import { summaryOf } from "../../detect/result";
import { cutHidden } from "../../detect/strip";
import type { Threat } from "../../detect/types";
import type { Report } from "./report";

/** A name or a message can hold a payload too. Spelled out as code points, it would still be there for a model to read. */
export function redactedText(text: string): string {
  if (!/[^ -~]|</.test(text)) return text;
  return cutHidden(text, { page: true, path: "name.md" }).text.replace(/(?:<U\+[\dA-F]{4,6}>){2,}/g, "...");
}

function redactedThreat(threat: Threat): Threat {
  return { ...threat, message: summaryOf(threat), offendingText: "", decodedPayload: undefined };
}

export function redacted(report: Report): Report {
  return {
    ...report,
    results: report.results.map(({ path, result }) => ({
      path: redactedText(path),
      result: {
        ...result,
        threats: result.threats.map(redactedThreat),
        ignoredThreats: result.ignoredThreats.map(redactedThreat),
        unusedIgnores: result.unusedIgnores.map((it) => ({ ...it, message: "This directive silences nothing." })),
      },
    })),
    skipped: report.skipped.map((it) => ({
      ...it,
      path: redactedText(it.path),
      detail: it.detail && redactedText(it.detail),
    })),
  };
}
