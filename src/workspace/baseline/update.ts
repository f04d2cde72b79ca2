// From a baseline and a scan to the next baseline.
import type { FilteredThreatsResult, Threat } from "../../detect/types";
import { entriesFor, type BaselineEntry, type Identity } from "./baseline";

export interface ScannedFile {
  /** As the baseline lists it. */
  path: string;
  /** Before policy. */
  found: Threat[];
  /** After the settings and directives. */
  reported: FilteredThreatsResult;
}

/** A finding that this run leaves out gets no new entry, so it keeps the one that an older release gave it. */
function olderIdentities({ found, reported }: ScannedFile): Identity[] {
  const starts = new Set(reported.threats.map(({ loc }) => loc.index));
  return found
    .filter(({ loc }) => !starts.has(loc.index))
    .flatMap(({ ruleId, digest, pieces, formerly = [] }) =>
      [...(pieces ? [{ digest }] : []), ...formerly.filter(({ part }) => !part)].map((it) => ({ ruleId, ...it })),
    );
}

type Tally = Map<string, BaselineEntry[]>;

function tally(entries: readonly BaselineEntry[]): Tally {
  const alike: Tally = new Map();
  for (const entry of entries) {
    const key = `${entry.rule} ${entry.digest} ${entry.path}`;
    if (!alike.has(key)) alike.set(key, []);
    alike.get(key)?.push(entry);
  }
  return alike;
}

/**
 * An entry for each finding that is reported. An old entry stays while it matches a finding, even one that the
 * settings of this run leave out.
 * @param isSettled Says of a listed path that the scan has told all about it, so that its other entries can go.
 */
export function entriesNow(
  old: readonly BaselineEntry[],
  files: readonly ScannedFile[],
  isSettled: (listed: string) => boolean,
): BaselineEntry[] {
  const found = tally(files.flatMap((file) => entriesFor(file.path, [...file.found, ...olderIdentities(file)])));
  const settled = new Set([...new Set(old.map(({ path }) => path))].filter(isSettled));
  const next: Tally = new Map();
  for (const [key, alike] of tally(old)) {
    const matching = found.get(key)?.length ?? 0;
    next.set(
      key,
      alike.filter(({ path }, i) => i < matching || !settled.has(path)),
    );
  }
  // File by file, since a link and its target may be listed under one path.
  for (const { path, reported } of files) {
    for (const [key, alike] of tally(entriesFor(path, reported.threats)))
      if (alike.length > (next.get(key)?.length ?? 0)) next.set(key, alike);
  }
  return [...next.values()].flat();
}

export function changeOf(
  before: readonly BaselineEntry[],
  after: readonly BaselineEntry[],
): { added: number; dropped: number } {
  const old = tally(before);
  let kept = 0;
  for (const [key, alike] of tally(after)) kept += Math.min(alike.length, old.get(key)?.length ?? 0);
  return { added: after.length - kept, dropped: before.length - kept };
}
