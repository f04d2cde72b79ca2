// Workflow commands, which GitHub Actions turns into annotations.
import { resolve } from "node:path";
import { leavesRoot, relativePath } from "../../system/paths";
import { omittedCount, rank } from "../../detect/result";
import type { Location, Severity } from "../../detect/types";
import { replaceHidden, spellOut } from "../../unicode/character-names";
import { describeSkip, failsRun, type Skipped } from "../../sources/skipped";
import { omittedNote } from "../../scan/messages";
import { inert } from "../output";
import { findCheckout } from "../../workspace/root";
import { summaryLine, type Report } from "./report";

type Level = "error" | "warning" | "notice";

interface Annotation {
  path: string;
  level: Level;
  /** Higher is worse. */
  weight: number;
  title: string;
  message: string;
  loc?: Location;
  end?: Location;
}

/** How many annotations of a level GitHub keeps for one step. */
const KEPT = 10;
const LEVELS: Record<Severity, Level> = { CRITICAL: "error", HIGH: "error", MEDIUM: "warning", LOW: "notice" };

function escapeData(text: string): string {
  return replaceHidden(text.replace(/[%\r\n]/g, encodeURIComponent), spellOut);
}

function escapeProperty(text: string): string {
  return escapeData(text).replace(/[:,]/g, encodeURIComponent);
}

function range(start: Location, end: Location = start): Record<string, number> {
  // Columns count only in an annotation of one line.
  return start.line === end.line
    ? { line: start.line, endLine: end.line, col: start.column, endColumn: end.column }
    : { line: start.line, endLine: end.line };
}

function annotationsOf({ results, skipped }: Report): Annotation[] {
  const aside = { weight: -1, title: "Plainsight", level: "notice" } as const;
  return [
    // A file that went unchecked may hold anything.
    ...skipped.filter(isNoteworthy).map((it): Annotation => {
      const common = { ...aside, path: it.path, message: `Not checked: ${describeSkip(it)}` };
      return failsRun(it) ? { ...common, level: "error", weight: rank("HIGH") } : common;
    }),
    ...results.flatMap(({ path, result }): Annotation[] => [
      ...result.threats.map(({ severity, ruleId, message, loc, end }) => ({
        path,
        level: LEVELS[severity],
        weight: rank(severity),
        title: `Plainsight ${ruleId}`,
        message: `${severity} ${ruleId} ${message}`,
        loc,
        end,
      })),
      ...(omittedCount(result) > 0 ? [{ ...aside, path, message: omittedNote(omittedCount(result)) }] : []),
      ...result.unusedIgnores.map((unused) => ({ ...aside, path, ...unused })),
    ]),
  ];
}

/** Images should not use up the few annotations. */
function isNoteworthy(skipped: Skipped): boolean {
  return skipped.reason !== "binary" || failsRun(skipped);
}

/** The worst come first, to be among those kept. The log has all of them but only their messages, so each names its place. */
export function githubReport(report: Report): string {
  const checkout = findCheckout(report.root);
  const annotations = annotationsOf(report).sort((a, b) => b.weight - a.weight);
  const lines = annotations.map(({ path, level, title, message, loc, end }) => {
    const inCheckout = relativePath(checkout, resolve(report.root, path));
    const file = leavesRoot(inCheckout) ? path : inCheckout;
    const properties = Object.entries({ file, ...(loc && range(loc, end)), title })
      .map(([key, value]) => `${key}=${escapeProperty(String(value))}`)
      .join(",");
    return `::${level} ${properties}::${escapeData(`${inert(file)}${loc ? `:${loc.line}:${loc.column}` : ""} ${message}`)}`;
  });
  for (const skipped of report.skipped)
    if (!isNoteworthy(skipped)) lines.push(`::debug::${escapeData(`Skipped ${skipped.path}: binary`)}`);
  if (Object.values(LEVELS).some((level) => annotations.filter((it) => it.level === level).length > KEPT))
    lines.push(`GitHub keeps the first ${KEPT} annotations of each level. This log has them all.`);
  return [...lines, summaryLine(report)].join("\n");
}
