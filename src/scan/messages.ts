// Words that the editor and the command line share.
import { CACHE_SPLIT_THRESHOLD, type CacheMode } from "../cache/mode";
import { FINDING_LIMIT } from "../detect/result";
import type { Verification } from "./caching/verify";

/** With commas. `toLocaleString` would load locale data, which costs more than a small scan. */
export function number(value: number): string {
  return String(value).replace(/\B(?=(?:\d{3}){1,7}$)/g, ",");
}

export function count(value: number, one: string, many = `${one}s`): string {
  return `${number(value)} ${value === 1 ? one : many}`;
}

export function size(bytes: number): string {
  if (bytes < 1024) return count(bytes, "byte");
  const [value, unit] = bytes < 1024 ** 2 ? [bytes / 1024, "KB"] : [bytes / 1024 ** 2, "MB"];
  return `${value.toFixed(value < 10 ? 1 : 0)} ${unit}`;
}

/** Why a workspace of this many files should move to `mode`. */
export function migrationReason(mode: CacheMode): string {
  return mode === "split"
    ? `Above ${number(CACHE_SPLIT_THRESHOLD)} files, split mode keeps saves fast by writing one small entry, not the whole cache.`
    : `Up to ${number(CACHE_SPLIT_THRESHOLD)} files, single mode is fast enough and keeps the whole cache in one file.`;
}

export function omittedNote(omitted: number): string {
  return `${count(omitted, "more finding")} left out: a file shows its ${number(FINDING_LIMIT)} most severe.`;
}

export function verificationSummary({ checked, mismatches, outdated, rejected }: Verification): string {
  if (checked + outdated + rejected === 0) return "The cache is empty, so there was nothing to verify.";
  const verdict = mismatches.length === 0 ? "all agree" : `${number(mismatches.length)} differed, now repaired`;
  return [
    `Compared ${count(checked, "entry", "entries")} with a fresh scan: ${verdict}.`,
    outdated > 0 && `Renewed or dropped ${number(outdated)} that were out of date.`,
    rejected > 0 && `Dropped ${number(rejected)} that were damaged or not yours.`,
  ]
    .filter(Boolean)
    .join(" ");
}
