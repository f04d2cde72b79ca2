import { characterPass } from "./characters/dispatch";
import { findDirectives, Silencer } from "./directives";
import { maySilence, type FileInfo } from "./file-class";
import type { Finding, RuleFile, Scan } from "./rule";
import * as listed from "./rules";
import type { Severity } from "./types";
import { sieve } from "./wording/phrases";

export type Collect = (finding: Finding, severity: Severity, silenced: boolean) => void;

const FILES: RuleFile[] = Object.values(listed);
const checkCharacters = characterPass(FILES);

export interface RulesRun {
  silencer: Silencer | undefined;
  /** Why a part of the text could not be checked. */
  unchecked: string | undefined;
}

/** Runs every rule, and passes on each finding with what the directives say about it. */
export function runRules(text: string, { path, fileClass, bom }: FileInfo, collect: Collect): RulesRun {
  const directives = findDirectives(text);
  const silencer = directives.length > 0 ? new Silencer(directives) : undefined;
  const { suspect, leads } = sieve().sift(text);
  const answers = new Map<unknown, unknown>();
  let unchecked: string | undefined;
  const scan: Scan = {
    text,
    path,
    fileClass,
    bom,
    leads,
    disguised: false,
    report(finding) {
      const severity = finding.severity ?? finding.rule.severity;
      collect(
        finding,
        severity,
        maySilence(fileClass, severity, finding.rule.id) && silencer?.silences(finding.start) === true,
      );
    },
    giveUp(reason) {
      unchecked ??= reason;
    },
    ask<T>(question: (scan: Scan) => T): T {
      if (!answers.has(question)) answers.set(question, question(scan));
      return answers.get(question) as T;
    },
  };
  if (suspect) checkCharacters(scan);
  for (const file of FILES) file.text?.(scan);
  return { silencer, unchecked };
}
