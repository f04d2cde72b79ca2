import { lazy } from "../unicode/lookup";
import { characterPass } from "./characters/dispatch";
import { DIRECTIVE_TRIGGER, findDirectives, Silencer } from "./directives";
import { maySilence, type FileClass, type FileInfo } from "./file-class";
import { bitsOf, RULE_FILES, saw, sift, SUSPECT } from "./first-pass";
import { fires, type Sifted, type Trigger } from "./first-pass/triggers";
import type { Finding, Scan } from "./rule";
import type { Severity } from "./types";

export type Collect = (finding: Finding, severity: Severity, silenced: boolean) => void;

export interface RulesRun {
  readonly silencer: Silencer | undefined;
  /** Why a part of the text could not be checked. */
  readonly unchecked: string | undefined;
}

const checkCharacters = characterPass(RULE_FILES);
const textChecks = lazy(() =>
  RULE_FILES.filter((file) => "text" in file).map((file) => ({ file, bits: bitsOf(file.triggers) })),
);

class Run implements Scan, RulesRun {
  readonly path: string;
  readonly fileClass: FileClass;
  readonly bom: boolean | undefined;
  readonly candidates: readonly number[];
  readonly encoded: readonly number[];
  readonly silencer: Silencer | undefined;
  unchecked: string | undefined;
  disguised = false;
  #answers: Map<unknown, unknown> | undefined;

  constructor(
    readonly text: string,
    file: FileInfo,
    private readonly sifted: Sifted,
    private readonly collect: Collect,
  ) {
    this.path = file.path;
    this.fileClass = file.fileClass;
    this.bom = file.bom;
    this.candidates = sifted.candidates;
    this.encoded = sifted.encoded;
    const directives = this.saw(DIRECTIVE_TRIGGER) ? findDirectives(text) : undefined;
    this.silencer = directives?.length ? new Silencer(directives) : undefined;
  }

  saw(trigger: Trigger): boolean {
    return saw(this.sifted, trigger);
  }

  report(finding: Finding): void {
    const severity = finding.severity ?? finding.rule.severity;
    const silenced = maySilence(this.fileClass, severity, finding.rule.id) && this.silencer?.silences(finding.start);
    this.collect(finding, severity, silenced === true);
  }

  giveUp(reason: string): void {
    this.unchecked ??= reason;
  }

  ask<T>(question: (scan: Scan) => T): T {
    const answers = (this.#answers ??= new Map());
    if (!answers.has(question)) answers.set(question, question(this));
    return answers.get(question) as T;
  }
}

/** Runs every rule, and passes on each finding with what the directives say about it. */
export function runRules(text: string, file: FileInfo, collect: Collect, sifted: Sifted = sift(text)): RulesRun {
  const run = new Run(text, file, sifted, collect);
  if (run.saw(SUSPECT)) checkCharacters(run);
  if (run.bom) for (const file of RULE_FILES) file.bom?.(run);
  for (const { file: rules, bits } of textChecks())
    if (!bits || fires(bits, sifted) || rules.always?.(file)) rules.text?.(run);
  return run;
}
