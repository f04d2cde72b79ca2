import { MISS_REASONS, type MissReason } from "../../cache/types";

/** How the cache has answered. */
export interface Lookups {
  hits: number;
  misses: Record<MissReason, number>;
}

export function noLookups(): Lookups {
  return { hits: 0, misses: Object.fromEntries(MISS_REASONS.map((reason) => [reason, 0])) as Lookups["misses"] };
}

export function missCount({ misses }: Lookups): number {
  return Object.values(misses).reduce((sum, count) => sum + count, 0);
}

export function addLookups(total: Lookups, more: Lookups): void {
  total.hits += more.hits;
  for (const reason of MISS_REASONS) total.misses[reason] += more.misses[reason];
}

/** Such as "87%", or a dash before the first lookup. Only a flawless record is 100%. */
export function hitRate(lookups: Lookups): string {
  const misses = missCount(lookups);
  if (lookups.hits + misses === 0) return "\u2013";
  return `${Math.min(misses > 0 ? 99 : 100, Math.round((100 * lookups.hits) / (lookups.hits + misses)))}%`;
}
