import { digestsOf } from "./digest";
import { classifyFile, type FileInfo } from "./file-class";
import { isPlain, sift } from "./first-pass";
import type { Sifted } from "./first-pass/triggers";
import { pathThreats } from "./file-names";
import type { Finding } from "./rule";
import { addOmitted, cleanResult, FINDING_LIMIT, isClean, limitResult, rank } from "./result";
import { runRules } from "./run-rules";
import { locate, quote, truncate } from "./text";
import type { FilteredThreatsResult, Location, Omitted, Severity, Threat } from "./types";

const EXCERPT_LIMIT = 160;
const PAYLOAD_LIMIT = 1000;

/** The findings of one rule, severity and fate. */
interface Group extends Omitted {
  kept: Finding[];
}

/** Scans text and returns at most 1,000 findings, the most severe first to be kept. Synchronous and pure. */
export function scanText(text: string, options: { path?: string } = {}): FilteredThreatsResult {
  if (typeof text !== "string") throw new TypeError(`scanText needs a string, not ${typeof text}`);
  const { path = "" } = options;
  const slashed = path.includes("\\") ? path.replaceAll("\\", "/") : path;
  const bom = text.charCodeAt(0) === 0xfeff;
  const body = bom ? text.slice(1) : text;
  const sifted = sift(body);
  const file: FileInfo = {
    path: slashed,
    fileClass: options.path === undefined ? "prose" : classifyFile(slashed),
    bom,
  };
  const result = !bom && isPlain(sifted, file, () => body) ? cleanResult() : detect(body, file, sifted);
  const inName = pathThreats(slashed);
  if (inName.length > 0) result.threats.unshift(...inName);
  return isClean(result) ? result : limitResult(result);
}

/**
 * The result that the cache holds. Each rule has a limit of its own, so that a flood from a rule that is
 * switched off later pushes nothing out.
 * @param text Without its byte-order mark.
 * @param sifted What the first pass has found, if it has run.
 */
export function detect(text: string, file: FileInfo, sifted?: Sifted): FilteredThreatsResult {
  const groups: Group[] = [];
  const { silencer, unchecked } = runRules(
    text,
    file,
    (finding, severity, ignored) => {
      const ruleId = finding.rule.id;
      let group = groups.find((it) => it.ruleId === ruleId && it.severity === severity && it.ignored === ignored);
      if (!group) groups.push((group = { ruleId, severity, ignored, count: 0, kept: [] }));
      if (group.count++ < FINDING_LIMIT) group.kept.push(finding);
    },
    sifted,
  );
  const result = cleanResult();
  if (unchecked !== undefined) result.unchecked = unchecked;
  if (groups.length === 0 && !silencer) return result;

  const unused = silencer?.unused().slice(0, FINDING_LIMIT) ?? [];
  const spans = [...unused, ...groups.flatMap(({ kept }) => kept)];
  const at = locate(
    text,
    spans.flatMap(({ start, end }) => [start, end]),
  );
  const omitted: Omitted[] = [];
  for (const { kept, ...group } of groups.sort((a, b) => rank(b.severity) - rank(a.severity))) {
    const list = group.ignored ? result.ignoredThreats : result.threats;
    const shown = kept.slice(0, FINDING_LIMIT - list.filter(({ ruleId }) => ruleId === group.ruleId).length);
    list.push(...shown.map((finding) => toThreat(text, finding, group.severity, at)));
    if (shown.length < group.count) addOmitted(omitted, { ...group, count: group.count - shown.length });
    if (group.ignored) result.ignoredBySeverity[group.severity] += group.count;
  }
  for (const list of [result.threats, result.ignoredThreats]) list.sort((a, b) => a.loc.index - b.loc.index);
  result.unusedIgnores = unused.map(({ start, end, problem }) => ({
    loc: at(start),
    end: at(end),
    message: `This directive silences nothing${problem ? `: ${problem}` : ""}.`,
  }));
  if (omitted.length > 0) result.omitted = omitted;
  // An excerpt is a view that keeps the whole text alive; a copy does not. The copy also has what JSON has, and no more.
  return JSON.parse(JSON.stringify(result)) as FilteredThreatsResult;
}

function toThreat(text: string, finding: Finding, severity: Severity, at: (offset: number) => Location): Threat {
  const { start, end } = finding;
  const { id: ruleId, category, why, suggestion } = finding.rule;
  const { what, label, payload, quoted } = finding.details();
  const risk = finding.fix && finding.risk?.();
  return {
    ruleId,
    category,
    severity,
    message: `${what}${quoted ? `: ${quote(quoted)}` : ""}. ${why}`,
    summary: quoted && `${what}. ${why}`,
    loc: at(start),
    end: at(end),
    offendingText: truncate(text.slice(start, end), EXCERPT_LIMIT),
    readableLabel: label && `[${label}]`,
    suggestion,
    decodedPayload: payload && truncate(payload, PAYLOAD_LIMIT),
    fixable: finding.fix && risk === undefined ? true : undefined,
    unsafeFix: risk,
    escapable: finding.escape?.() && true,
    deletable: finding.deletion && true,
    ...digestsOf(text, finding),
  };
}
