import type { Flags } from "../options";
import { filterWarnings } from "../output";
import { jsonReport } from "./json";
import type { Report } from "./report";
import { textReport } from "./text";

type Reporter = (report: Report) => string;

const REPORTERS = {
  text: () => textReport,
  json: () => jsonReport,
  sarif: async () => (await import("./sarif")).sarifReport,
  github: async () => (await import("./github")).githubReport,
} satisfies Record<string, () => Reporter | Promise<Reporter>>;

export const FORMATS = Object.keys(REPORTERS);

/** With `--redact`, warnings from now on are redacted too. */
export async function reporterFor(flags: Flags & { redact?: boolean }): Promise<Reporter> {
  const reporter = await REPORTERS[flags.json ? "json" : (flags.format ?? "text")]();
  if (!flags.redact) return reporter;
  const { redacted, redactedText } = await import("./redact");
  filterWarnings(redactedText);
  return (report) => reporter(redacted(report));
}
