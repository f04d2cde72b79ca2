// The findings that people have read and accepted.
import { digestOf } from "../../detect/digest";
import type { Threat } from "../../detect/types";
import { replaceHidden } from "../../unicode/character-names";

export const BASELINE_FILE = ".plainsight-baseline.json";

/** Accepts one finding. */
export interface BaselineEntry {
  /** As `baselinePath` gives it. */
  path: string;
  rule: string;
  digest: string;
}

export type Identity = Pick<Threat, "ruleId" | "digest" | "pieces" | "formerly">;

/** Says whether a finding is accepted, and if so uses its entry up. */
export type Claim = (finding: Identity) => boolean;

/** Private-use characters can carry a message too. */
const PRIVATE_USE = /[\ue000-\uf8ff\u{f0000}-\u{10ffff}]/gu;

/** The form in which a baseline names a file. A name with hidden characters gives way to its visible part and a hash. */
export function baselinePath(path: string): string {
  if (!/[^ -~]/.test(path)) return path;
  const masked = (name: string): string => {
    const shown = replaceHidden(name, () => "").replace(PRIVATE_USE, "");
    return shown === name ? name : `${shown}#${digestOf(name, { start: 0, end: name.length })}`;
  };
  // macOS and git may compose one name's accents differently.
  return path.normalize().split("/").map(masked).join("/");
}

/** What is accepted is a piece, so a finding that adds up several has an entry for each. */
const piecesOf = (finding: Identity): Identity[] =>
  finding.pieces?.map(({ digest }) => ({ ruleId: finding.ruleId, digest })) ?? [finding];

export function entriesFor(path: string, threats: readonly Identity[]): BaselineEntry[] {
  return threats
    .flatMap(piecesOf)
    .flatMap(({ ruleId, digest }) => (digest ? [{ path: baselinePath(path), rule: ruleId, digest }] : []));
}

/** An entry accepts its text under whichever rule now reports it, unless a former finding names the rule. */
const keyOf = ({ digest = "", ruleId }: { digest?: string; ruleId?: string }): string =>
  ruleId === undefined ? digest : `${ruleId} ${digest}`;
const keysOf = (entry: Identity): string[] => [entry.digest ?? "", keyOf(entry)];

/** Lets each of these findings be claimed once, in one pass through a text. */
export function claimsOn(findings: readonly Identity[]): Claim {
  const counts = new Map<string, number>();
  for (const key of findings.flatMap(keysOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  const used = new Map<string, number>();
  /** An older entry for several neighbours serves once for each `part` of them. */
  const take = (key = "", part?: number): boolean => {
    const times = used.get(`${key} ${part}`) ?? 0;
    used.set(`${key} ${part}`, times + 1);
    return times < (counts.get(key) ?? 0);
  };
  return ({ digest, pieces, formerly = [] }) =>
    // First, or it would use up the entry of a copy that stands alone.
    formerly.some((it) => it.part !== undefined && take(keyOf(it), it.part)) ||
    take(digest) ||
    formerly.some((it) => it.part === undefined && take(keyOf(it))) ||
    (pieces?.every((piece) => take(piece.digest)) ?? false);
}

/** The entries of one baseline file. */
export interface BaselineSource {
  entries: readonly BaselineEntry[];
  /** The path under which it lists a workspace's file, if not the one from the root. */
  pathOf?: (relPath: string) => string;
}

/** All that a workspace accepts. */
export class Baseline {
  readonly #sources: { byPath: Map<string, Identity[]>; pathOf?: (relPath: string) => string }[];
  #anywhere: Set<string> | undefined;

  constructor(sources: readonly BaselineSource[] = []) {
    this.#sources = sources.map(({ entries, pathOf }) => {
      const byPath = new Map<string, Identity[]>();
      for (const { path, rule, digest } of entries) {
        if (!byPath.has(path)) byPath.set(path, []);
        byPath.get(path)?.push({ ruleId: rule, digest });
      }
      return { byPath, pathOf };
    });
  }

  /** One for each finding that a file may have. */
  acceptedIn(relPath: string): Identity[] {
    return this.#sources.reduce<Identity[]>((all, { byPath, pathOf }) => {
      // Two baselines that accept the same finding must not accept a copy between them.
      const isKnown = claimsOn(all);
      return all.concat(byPath.get(baselinePath(pathOf?.(relPath) ?? relPath))?.filter((it) => !isKnown(it)) ?? []);
    }, []);
  }

  /** For text that has no path, such as a command's output. */
  acceptsAnywhere(finding: Identity): boolean {
    const known = (this.#anywhere ??= new Set(
      this.#sources.flatMap(({ byPath }) => [...byPath.values()].flat().flatMap(keysOf)),
    ));
    const isKnown = ({ digest = "" }: Identity): boolean => known.has(digest);
    return (
      isKnown(finding) ||
      piecesOf(finding).every(isKnown) ||
      (finding.formerly ?? []).some((it) => known.has(keyOf(it)))
    );
  }
}
