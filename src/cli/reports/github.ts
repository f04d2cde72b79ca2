// Workflow commands, which GitHub Actions turns into annotations.
import path from "node:path";
import { leavesRoot, relativePath } from "../../system/paths";
import { omittedCount } from "../../detect/result";
import type { Location, Severity } from "../../detect/types";
import { replaceHidden, spellOut } from "../../unicode/names";
import { describeSkip, failsRun } from "../../workspace/skipped";
import { omittedNote } from "../../scan/wording";
import { summaryLine, type Report } from "./report";

type Level = "error" | "warning" | "notice";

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

export function githubReport(report: Report): string {
  const lines: string[] = [];
  const annotate = (
    level: Level,
    relPath: string,
    title: string,
    message: string,
    place: Record<string, number> = {},
  ): void => {
    // GitHub counts paths from the checkout, of which the root may be a subfolder.
    const inCheckout = relativePath(process.env.GITHUB_WORKSPACE ?? report.root, path.resolve(report.root, relPath));
    const properties = Object.entries({ file: leavesRoot(inCheckout) ? relPath : inCheckout, ...place, title });
    lines.push(
      `::${level} ${properties.map(([key, value]) => `${key}=${escapeProperty(String(value))}`).join(",")}::${escapeData(message)}`,
    );
  };
  for (const { path: file, result } of report.results) {
    for (const { severity, ruleId, message, loc, end } of result.threats)
      annotate(LEVELS[severity], file, `Plainsight ${ruleId}`, message, range(loc, end));
    if (omittedCount(result) > 0) annotate("notice", file, "Plainsight", omittedNote(omittedCount(result)));
    for (const { loc, end, message } of result.unusedIgnores)
      annotate("notice", file, "Plainsight", message, range(loc, end));
  }
  for (const skipped of report.skipped) {
    // GitHub shows few annotations, and images should not use them up.
    if (skipped.reason === "binary") lines.push(`::debug::${escapeData(`Skipped ${skipped.path}: binary`)}`);
    else
      annotate(
        failsRun(skipped) ? "error" : "notice",
        skipped.path,
        "Plainsight",
        `Not checked: ${describeSkip(skipped)}`,
      );
  }
  return [...lines, summaryLine(report)].join("\n");
}
