import { SEVERITIES, type FilteredThreatsResult, type Omitted, type Severity, type Threat } from "./types";

/** The most findings that one file reports, and that one rule keeps in the cache. */
export const FINDING_LIMIT = 1000;

export function rank(severity: Severity): number {
  return SEVERITIES.indexOf(severity);
}

export function parseSeverity(name: string): Severity | undefined {
  return SEVERITIES.find((severity) => severity === name.toUpperCase());
}

function noCounts(): Record<Severity, number> {
  return { LOW: 0, MEDIUM: 0, HIGH: 0, CRITICAL: 0 };
}

export function cleanResult(): FilteredThreatsResult {
  return { threats: [], ignoredThreats: [], unusedIgnores: [], ignoredBySeverity: noCounts() };
}

/** One clean result for all the files of a bulk scan. It is frozen, so being this object proves being clean. */
export const SHARED_CLEAN: FilteredThreatsResult = Object.freeze(cleanResult());
Object.values(SHARED_CLEAN).forEach(Object.freeze);

/** True if the result says no more than `cleanResult()` does. */
export function isClean(result: FilteredThreatsResult): boolean {
  if (result === SHARED_CLEAN) return true;
  return (
    result.threats.length + result.ignoredThreats.length + result.unusedIgnores.length === 0 &&
    !result.omitted?.length &&
    result.unchecked === undefined &&
    !result.accepted &&
    SEVERITIES.every((severity) => !result.ignoredBySeverity[severity])
  );
}

/** How many unsilenced findings a result leaves out. */
export function omittedCount(result: FilteredThreatsResult): number {
  return (result.omitted ?? []).reduce((sum, { ignored, count }) => sum + (ignored ? 0 : count), 0);
}

export function addOmitted(list: Omitted[], more: Omitted): void {
  const same = list.find(
    (it) => it.ruleId === more.ruleId && it.severity === more.severity && it.ignored === more.ignored,
  );
  if (same) same.count += more.count;
  else list.push({ ...more });
}

/** Keeps the most severe `FINDING_LIMIT` findings, in the order of the text, and counts the rest. */
export function limitResult(result: FilteredThreatsResult): FilteredThreatsResult {
  const omitted = (result.omitted ?? []).map((it) => ({ ...it }));
  const limit = (threats: Threat[], ignored: boolean): Threat[] => {
    const worstFirst = threats.toSorted((a, b) => rank(b.severity) - rank(a.severity) || a.loc.index - b.loc.index);
    for (const { ruleId, severity } of worstFirst.splice(FINDING_LIMIT)) {
      addOmitted(omitted, { ruleId, severity, ignored, count: 1 });
    }
    return worstFirst.sort((a, b) => a.loc.index - b.loc.index);
  };
  const limited = {
    ...result,
    threats: limit(result.threats, false),
    ignoredThreats: limit(result.ignoredThreats, true),
  };
  return omitted.length > 0 ? { ...limited, omitted } : limited;
}

/** The message that a model may read: it quotes no hidden text. */
export function summaryOf({ summary, message }: Threat): string {
  return summary ?? message;
}

/** True for a byte-order mark before `#!`. No edit of the text mends it: the file must be saved without the mark. */
export function isBomThreat({ ruleId, readableLabel }: Threat): boolean {
  return ruleId === "PSU008" && readableLabel === "[BOM]";
}
