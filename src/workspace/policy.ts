import { isRuleId } from "../detect/catalog";
import { maySilence, type ClassOf } from "../detect/file-class";
import type { Wanted } from "../detect/fix";
import { addOmitted, cleanResult, limitResult, rank } from "../detect/result";
import type { FilteredThreatsResult, Omitted, Severity, Threat } from "../detect/types";
import { Baseline } from "./baseline";
import type { Config, RuleSettings } from "./config";
import { globMatcher } from "./glob";

export interface PolicyOptions {
  minSeverity: Severity;
  /** Report what directives silence. */
  noInlineIgnore: boolean;
}

/** What becomes of a finding; nothing if it is dropped. */
type Ruling = (
  ruleId: string,
  severity: Severity,
  silenced: boolean,
) => { severity: Severity; silenced: boolean } | undefined;

/** Turns what the rules found into what is reported. It comes after the cache, so changing it rescans nothing. */
export class Policy {
  readonly #rules: RuleSettings;
  readonly #overrides: { matches: (relPath: string) => boolean; rules: RuleSettings }[];
  readonly #options: PolicyOptions;

  constructor(
    config: Config,
    options: PolicyOptions,
    private readonly classOf: ClassOf,
    readonly baseline = new Baseline(),
  ) {
    this.#rules = config.rules;
    this.#overrides = config.overrides.map(({ files, rules }) => ({ matches: globMatcher(files), rules }));
    this.#options = options;
  }

  #rulingFor(relPath: string): Ruling {
    const fileClass = this.classOf(relPath);
    const settings = { ...this.#rules };
    for (const { matches, rules } of this.#overrides) if (matches(relPath)) Object.assign(settings, rules);
    return (ruleId, found, silenced) => {
      const severity = (isRuleId(ruleId) ? settings[ruleId] : undefined) ?? found;
      if (severity === "off" || rank(severity) < rank(this.#options.minSeverity)) return undefined;
      return {
        severity,
        silenced: silenced && !this.#options.noInlineIgnore && maySilence(fileClass, severity, ruleId),
      };
    };
  }

  apply(relPath: string, found: FilteredThreatsResult): FilteredThreatsResult {
    return this.report(relPath, this.weigh(relPath, found));
  }

  /** The first half of `apply`: the settings and directives. */
  weigh(relPath: string, found: FilteredThreatsResult): FilteredThreatsResult {
    const rule = this.#rulingFor(relPath);
    const result = cleanResult();
    const omitted: Omitted[] = [];
    for (const [threats, wasSilenced] of [
      [found.threats, false],
      [found.ignoredThreats, true],
    ] as const) {
      for (const threat of threats) {
        const ruling = rule(threat.ruleId, threat.severity, wasSilenced);
        if (!ruling) continue;
        (ruling.silenced ? result.ignoredThreats : result.threats).push({ ...threat, severity: ruling.severity });
        if (ruling.silenced) result.ignoredBySeverity[ruling.severity]++;
      }
    }
    for (const { ruleId, severity, ignored, count } of found.omitted ?? []) {
      const ruling = rule(ruleId, severity, ignored);
      if (ruling) addOmitted(omitted, { ruleId, severity: ruling.severity, ignored: ruling.silenced, count });
      if (ruling?.silenced) result.ignoredBySeverity[ruling.severity] += count;
    }
    if (!this.#options.noInlineIgnore) result.unusedIgnores = found.unusedIgnores;
    if (found.unchecked !== undefined) result.unchecked = found.unchecked;
    result.threats.sort((a, b) => a.loc.index - b.loc.index);
    return omitted.length > 0 ? { ...result, omitted } : result;
  }

  /**
   * The second half: the baseline, then the limit. What the rules only counted has no digest, and is never accepted.
   * @param wanted Leaves findings out. They still use their entries up, which would else accept copies of them.
   */
  report(relPath: string, weighed: FilteredThreatsResult, wanted?: (threat: Threat) => boolean): FilteredThreatsResult {
    const claim = weighed.threats.length > 0 ? this.baseline.claims(relPath) : undefined;
    let accepted = 0;
    const threats = weighed.threats.filter((threat) => {
      const isAccepted = claim?.(threat) === true;
      if (wanted?.(threat) === false) return false;
      accepted += Number(isAccepted);
      return !isAccepted;
    });
    return limitResult({ ...weighed, threats, ...(accepted > 0 && { accepted }) });
  }

  /** Only what would be reported is fixed. */
  fixes(relPath: string): Wanted {
    const rule = this.#rulingFor(relPath);
    const hasEntries = this.baseline.claims(relPath) !== undefined;
    return ({ ruleId, severity, silenced, digest }) =>
      rule(ruleId, severity, silenced)?.silenced === false &&
      !(hasEntries && this.baseline.claims(relPath)?.({ ruleId, digest: digest() }));
  }
}
