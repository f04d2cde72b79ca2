// Findings in the names of files and folders. They follow from the path alone, so the cache holds none.
import { nameOf } from "../unicode/character-names";
import { isAsciiWordPart, lookalikes, signs } from "../unicode/properties";
import { digestOf } from "./digest";
import { rank } from "./result";
import type { Details } from "./rule";
import { PSH004 } from "./rules/file-name";
import { runRules } from "./run-rules";
import { codePointsOf, quote } from "./text";
import type { Severity, Threat } from "./types";

const NOT_PLAIN = /[^ -~]/;

interface NameFault extends Details {
  severity: Severity;
}

/** The worst of what the character rules find in a name. A directive in a name silences nothing. */
function judge(name: string): NameFault | undefined {
  let worst = falseEnding(name) ?? falseSeparator(name);
  // The space keeps the name from being the start of a text, where a byte-order mark would belong.
  runRules(` ${name}`, { path: "", fileClass: "code" }, (finding, severity) => {
    if (finding.rule.category === "PROMPT_INJECTION") return;
    if (!worst || rank(severity) > rank(worst.severity)) worst = { severity, ...finding.details() };
  });
  return worst;
}

/** An ASCII name with an ending wholly in look-alikes, which by itself is a word in one script. */
function falseEnding(name: string): NameFault | undefined {
  const ending = codePointsOf(/^[ -~]+\.([^ -~]{2,5})$/.exec(name)?.[1] ?? "");
  if (ending[0] === undefined || !ending.every((cp) => lookalikes().has(cp))) return undefined;
  return { severity: "HIGH", what: `The ending has ${nameOf(ending[0])}, and passes for one in ASCII` };
}

/** A title with spaces in it is no path, and downloaders put such signs there for the ones that a name cannot hold. */
function falseSeparator(name: string): NameFault | undefined {
  if (/ /.test(name)) return undefined;
  const points = codePointsOf(name);
  const sign = points.find(
    (cp, i) =>
      /[./]/.test(signs().get(cp) ?? "") &&
      isAsciiWordPart(points[i - 1] ?? 0x5f) &&
      isAsciiWordPart(points[i + 1] ?? 0),
  );
  if (sign === undefined) return undefined;
  return { severity: "MEDIUM", what: `${nameOf(sign)} passes for "${signs().get(sign)}"` };
}

/** The finding in the last part of a path, if it has one. @param path With `/` between its parts. */
export function nameThreats(path: string, kind: "file" | "folder" = "file"): Threat[] {
  if (!NOT_PLAIN.test(path)) return [];
  const name = path.slice(path.lastIndexOf("/") + 1);
  const verdict = NOT_PLAIN.test(name) ? judge(name) : undefined;
  if (!verdict) return [];
  const { severity, what, label, payload, quoted } = verdict;
  const { id: ruleId, category, why, suggestion } = PSH004;
  const threat: Threat = {
    ruleId,
    category,
    severity,
    message: `In the ${kind} name ${quote(name)}: ${what}${quoted ? `: ${quote(quoted)}` : ""}. ${why}`,
    // Spelled out, a name that holds a message could still be decoded.
    summary: `In a ${kind} name: ${what}. ${why}`,
    loc: { line: 1, column: 1, index: 0 },
    end: { line: 1, column: 1, index: 0 },
    offendingText: name,
    suggestion,
    digest: digestOf(name, { start: 0, end: name.length }),
  };
  if (label) threat.readableLabel = `[${label}]`;
  if (payload) threat.decodedPayload = payload;
  return [threat];
}

/** The findings in a file's name and in those of the folders above it. */
export function pathThreats(path: string): Threat[] {
  if (!NOT_PLAIN.test(path)) return [];
  return path.split("/").flatMap((name, i, all) => nameThreats(name, i < all.length - 1 ? "folder" : "file"));
}
