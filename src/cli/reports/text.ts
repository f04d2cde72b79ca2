import { isAbsolute } from "node:path";
import { omittedCount } from "../../detect/result";
import type { Location, Severity, Threat } from "../../detect/types";
import { describeSkip } from "../../sources/skipped";
import { count, omittedNote } from "../../scan/messages";
import { inert, paint, type Style } from "../output";
import { summaryLine, type Report } from "./report";

const STYLES: Record<Severity, Style> = { CRITICAL: "red", HIGH: "red", MEDIUM: "yellow", LOW: "blue" };
/** Binary files are many and dull. The other reasons are always listed in full. */
const BINARIES_LISTED = 10;

function place(path: string, { line, column }: Location): string {
  return paint("bold", `${inert(path)}:${line}:${column}`);
}

function findingLines(path: string, { loc, severity, ruleId, message, decodedPayload }: Threat): string[] {
  const line = `${place(path, loc)} ${paint(STYLES[severity], severity)} ${paint("dim", ruleId)} ${inert(message)}`;
  return decodedPayload && !message.includes(decodedPayload)
    ? [line, `    hidden text: ${inert(decodedPayload)}`]
    : [line];
}

export function textReport(report: Report): string {
  const shown = (path: string): string => (report.home && !isAbsolute(path) ? `~/${path}` : path);
  const results = report.results.map(({ path, result }) => ({ path: shown(path), result }));
  const lines = results.flatMap(({ path, result }) => [
    ...result.threats.flatMap((threat) => findingLines(path, threat)),
    ...(omittedCount(result) > 0 ? [`${paint("bold", inert(path))} ${omittedNote(omittedCount(result))}`] : []),
    ...result.unusedIgnores.map(
      ({ loc, message }) => `${place(path, loc)} ${paint("dim", "unused")} ${inert(message)}`,
    ),
  ]);
  let binaries = 0;
  for (const skipped of report.skipped) {
    if (skipped.reason === "binary" && ++binaries > BINARIES_LISTED) continue;
    lines.push(paint("dim", `skipped ${inert(`${shown(skipped.path)}: ${describeSkip(skipped)}`)}`));
  }
  if (binaries > BINARIES_LISTED)
    lines.push(paint("dim", `skipped ${count(binaries - BINARIES_LISTED, "more binary file")}; --json lists them all`));
  return [...lines, ...(lines.length > 0 ? [""] : []), summaryLine(report)].join("\n");
}
