import { isRuleId } from "../detect/catalog";
import { maySilence, type ClassOf, type FileClass } from "../detect/file-class";
import type { Wanted } from "../detect/fix";
import { addOmitted, cleanResult, limitResult, rank } from "../detect/result";
import type { FilteredThreatsResult, Omitted, Severity, Threat } from "../detect/types";
import { Baseline, claimsOn, type Claim, type Identity } from "./baseline/baseline";
import type { Config, RuleSettings } from "./config/config";
import { globMatcher } from "./ignore/glob";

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

interface FileSettings extends PolicyOptions {
  fileClass: FileClass;
  rules: RuleSettings;
}

/** All that decides which of a file's findings are fixed. It is plain data, so it can go to another thread. */
export interface FixPolicy extends FileSettings {
  accepted: Identity[];
}

function rulingBy({ fileClass, rules, minSeverity, noInlineIgnore }: FileSettings): Ruling {
  return (ruleId, found, silenced) => {
    const severity = (isRuleId(ruleId) ? rules[ruleId] : undefined) ?? found;
    if (severity === "off" || rank(severity) < rank(minSeverity)) return undefined;
    return { severity, silenced: silenced && !noInlineIgnore && maySilence(fileClass, severity, ruleId) };
  };
}

/** Only what would be reported is fixed. The answer serves for one fix of one text. */
export function wantedBy(policy: FixPolicy): Wanted {
  const rule = rulingBy(policy);
  const claims: Claim[] = [];
  return ({ ruleId, severity, silenced, digests, round }) => {
    if (rule(ruleId, severity, silenced)?.silenced !== false) return false;
    return policy.accepted.length === 0 || !(claims[round] ??= claimsOn(policy.accepted))({ ruleId, ...digests() });
  };
}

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

  #settingsFor(relPath: string): FileSettings {
    const rules = { ...this.#rules };
    for (const override of this.#overrides) if (override.matches(relPath)) Object.assign(rules, override.rules);
    const { minSeverity, noInlineIgnore } = this.#options;
    return { fileClass: this.classOf(relPath), rules, minSeverity, noInlineIgnore };
  }

  apply(relPath: string, found: FilteredThreatsResult): FilteredThreatsResult {
    return this.report(relPath, this.weigh(relPath, found));
  }

  /** The first half of `apply`: the settings and directives. */
  weigh(relPath: string, found: FilteredThreatsResult): FilteredThreatsResult {
    const rule = rulingBy(this.#settingsFor(relPath));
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
    const claim = claimsOn(weighed.threats.length > 0 ? this.baseline.acceptedIn(relPath) : []);
    let accepted = 0;
    const threats = weighed.threats.filter((threat) => {
      const isAccepted = claim(threat);
      if (wanted?.(threat) === false) return false;
      accepted += Number(isAccepted);
      return !isAccepted;
    });
    return limitResult({ ...weighed, threats, ...(accepted > 0 && { accepted }) });
  }

  fixPolicy(relPath: string): FixPolicy {
    return { ...this.#settingsFor(relPath), accepted: this.baseline.acceptedIn(relPath) };
  }

  fixes(relPath: string): Wanted {
    return wantedBy(this.fixPolicy(relPath));
  }
}
