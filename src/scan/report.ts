// The one way from the results of single files to the outcome of a scan.
import type { ClassOf } from "../detect/file-class";
import { nameThreats } from "../detect/file-names";
import { cleanResult, isClean } from "../detect/result";
import type { FilteredThreatsResult } from "../detect/types";
import type { Skip, Skipped } from "../sources/skipped";
import type { Policy } from "../workspace/policy";
import { noLookups, type Lookups } from "./caching/lookups";
import { withName } from "./name-findings";

export interface FileResult {
  path: string;
  result: FilteredThreatsResult;
}

export interface ScanOutcome {
  /** The files that are not clean. A finding in the name of a folder has the folder for its path. */
  results: FileResult[];
  skipped: Skipped[];
  checked: number;
  lookups: Lookups;
}

/** What is in an archive, before policy, by paths from its top. */
export type Members = Omit<ScanOutcome, "lookups">;

/** The result for a file's bytes before policy, as the cache holds it. */
export interface ScanResult extends FilteredThreatsResult {
  members?: Members;
}

export type Checked = ScanResult | Skip;

const NOT_PLAIN = /[^ -~]/;
export const byPath = (a: { path: string }, b: { path: string }): number => (a.path < b.path ? -1 : 1);

export class ReportBuilder {
  readonly #found = new Map<string, FilteredThreatsResult>();
  /** Members' results are whole, with the findings in their names. */
  readonly #members: FileResult[] = [];
  readonly #skipped: Skipped[] = [];
  readonly #folders = new Set<string>();
  #checked = 0;

  constructor(
    private readonly policy: Policy,
    private readonly classOf: ClassOf,
  ) {}

  add(path: string, checked: Checked | Omit<Skipped, "path">): void {
    const skipped = "reason" in checked;
    if (NOT_PLAIN.test(path) && !(skipped && (checked.reason === "ignored" || checked.reason === "missing"))) {
      this.#found.set(path, cleanResult());
      for (const { index } of path.matchAll(/\//g)) this.#folders.add(path.slice(0, index));
    }
    if (skipped) return this.#skip({ ...checked, path });
    const { members, unchecked } = checked;
    this.#checked += members?.checked ?? 1;
    if (!isClean(checked)) this.#found.set(path, members ? { ...checked, ...{ members: undefined } } : checked);
    if (unchecked !== undefined) this.#skip({ path, reason: "too complex", detail: unchecked });
    if (!members) return;
    for (const it of members.results) this.#members.push({ ...it, path: `${path}!/${it.path}` });
    // The empty path is the archive's own.
    for (const it of members.skipped) this.#skipped.push({ ...it, path: it.path ? `${path}!/${it.path}` : path });
  }

  #skip(skipped: Skipped): void {
    this.#skipped.push(this.classOf(skipped.path) === "agent" ? { hidesAgentFiles: true, ...skipped } : skipped);
  }

  /** @param raw Give the results before policy. */
  build(raw = false): ScanOutcome {
    const folders = [...this.#folders].filter((path) => !this.#found.has(path));
    const found = [
      ...[...this.#found].map(([path, result]) => ({ path, result: withName(path, result) })),
      ...folders.map((path) => ({ path, result: { ...cleanResult(), threats: nameThreats(path, "folder") } })),
      ...this.#members,
    ];
    return {
      results: found
        .map(({ path, result }) => ({ path, result: raw ? result : this.policy.apply(path, result) }))
        .filter(({ result }) => !isClean(result))
        .sort(byPath),
      skipped: this.#skipped.sort(byPath),
      checked: this.#checked,
      lookups: noLookups(),
    };
  }
}
