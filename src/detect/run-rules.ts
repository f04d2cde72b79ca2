import { RULES } from "./catalog";
import { findDirectives, Silencer } from "./directives";
import { maySilence, type FileClass } from "./file-class";
import type { Finding } from "./finding";
import { checkCharacters } from "./characters/dispatch";
import { checkInstructions } from "./rules/instructions";
import { sieve } from "./wording/phrases";
import type { Severity } from "./types";

export type Collect = (finding: Finding, severity: Severity, silenced: boolean) => void;

/** Runs every rule, and passes on each finding with what the directives say about it. */
export function runRules(text: string, fileClass: FileClass, collect: Collect): Silencer | undefined {
  const directives = findDirectives(text);
  const silencer = directives.length > 0 ? new Silencer(directives) : undefined;
  const report = (finding: Finding): void => {
    const severity = finding.severity ?? RULES[finding.ruleId].severity;
    collect(finding, severity, maySilence(fileClass, severity) && silencer?.silences(finding.start) === true);
  };
  const scan = { text, fileClass, report };
  const { suspect, leads } = sieve().sift(text);
  checkInstructions(scan, leads, suspect && checkCharacters(scan));
  return silencer;
}
