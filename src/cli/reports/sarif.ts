// SARIF 2.1.0.
import { isAbsolute, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { relativePath } from "../../system/paths";
import { RULE_IDS, RULES, type RuleId } from "../../detect/catalog";
import { omittedCount, rank } from "../../detect/result";
import type { Location, Severity, Threat } from "../../detect/types";
import { describeSkip, failsRun } from "../../sources/skipped";
import { count, omittedNote } from "../../scan/messages";
import { VERSION } from "../../version";
import { toJson } from "../output";
import { findCheckout } from "../../workspace/root";
import type { Report } from "./report";

const LEVELS: Record<Severity, string> = { CRITICAL: "error", HIGH: "error", MEDIUM: "warning", LOW: "note" };
/** The scores by which GitHub code scanning sorts alerts into its own four severities. */
const SCORES: Record<Severity, string> = { CRITICAL: "9.5", HIGH: "8.0", MEDIUM: "5.5", LOW: "2.0" };
/** GitHub rejects a run that has more. */
const MOST_RESULTS = 25_000;

/** In a SARIF message, brackets make a link and braces a placeholder. */
function message(text: string): { text: string } {
  return { text: text.replace(/[\\[\]]/g, "\\$&").replace(/[{}]/g, "$&$&") };
}

function locations(path: string, start?: Location, end?: Location): object[] {
  // On Windows, a file on another drive has no relative path.
  const artifactLocation = isAbsolute(path)
    ? { uri: pathToFileURL(path).href }
    : { uri: Buffer.from(path).toString().split("/").map(encodeURIComponent).join("/"), uriBaseId: "SRCROOT" };
  const region = start && {
    startLine: start.line,
    startColumn: start.column,
    endLine: end?.line,
    endColumn: end?.column,
  };
  return [{ physicalLocation: { artifactLocation, region } }];
}

/**
 * GitHub shows every alert of a rule at the rule's score, and without a score at the alert's own level. So a rule
 * has a score only if its findings agree on one.
 */
function describeRule(id: RuleId, threats: Threat[]): object {
  const { title, finds, why, suggestion, severity, category } = RULES[id];
  const [found = severity, ...others] = new Set(threats.filter(({ ruleId }) => ruleId === id).map((it) => it.severity));
  return {
    id,
    shortDescription: { text: title },
    fullDescription: { text: finds },
    help: { text: `${why} ${suggestion}` },
    defaultConfiguration: { level: LEVELS[severity] },
    properties: { tags: ["security", category], "security-severity": others.length > 0 ? undefined : SCORES[found] },
  };
}

function describeResult(path: string, threat: Threat): object {
  const { ruleId, severity, loc, end, decodedPayload } = threat;
  return {
    ruleId,
    ruleIndex: RULE_IDS.indexOf(ruleId as RuleId),
    level: LEVELS[severity],
    message: message(threat.message),
    locations: locations(path, loc, end),
    properties: { severity, decodedPayload },
  };
}

export function sarifReport({ root, results, skipped }: Report): string {
  const checkout = findCheckout(root);
  const inCheckout = (path: string): string => relativePath(checkout, resolve(root, path));
  // Silenced findings stay out: GitHub would open an alert for each, whatever its `suppressions` say.
  const found = results
    .flatMap(({ path, result }) => result.threats.map((threat) => ({ path, threat })))
    .sort((a, b) => rank(b.threat.severity) - rank(a.threat.severity));
  const surplus = found.splice(MOST_RESULTS).length;
  const threats = found.map(({ threat }) => threat);
  const notifications = [
    ...(surplus > 0
      ? [{ level: "warning", message: message(`${count(surplus, "less severe finding")} did not fit in this report.`) }]
      : []),
    ...skipped.map((it) => ({
      level: failsRun(it) ? "error" : "note",
      message: message(`Not checked: ${describeSkip(it)}`),
      locations: locations(inCheckout(it.path)),
    })),
    ...results.flatMap(({ path, result }) => [
      ...(omittedCount(result) > 0
        ? [
            {
              level: "warning",
              message: message(omittedNote(omittedCount(result))),
              locations: locations(inCheckout(path)),
            },
          ]
        : []),
      ...result.unusedIgnores.map((it) => ({
        level: "note",
        message: message(it.message),
        locations: locations(inCheckout(path), it.loc, it.end),
      })),
    ]),
  ];
  const run = {
    tool: { driver: { name: "Plainsight", version: VERSION, rules: RULE_IDS.map((id) => describeRule(id, threats)) } },
    originalUriBaseIds: { SRCROOT: { uri: pathToFileURL(checkout).href.replace(/\/?$/, "/") } },
    columnKind: "utf16CodeUnits",
    // False makes GitHub throw every result away. An unchecked file is an error among the notifications, and in the exit code.
    invocations: [{ executionSuccessful: true, toolExecutionNotifications: notifications }],
    results: found.map(({ path, threat }) => describeResult(inCheckout(path), threat)),
  };
  return toJson({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] });
}
