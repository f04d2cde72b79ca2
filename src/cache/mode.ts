export type CacheMode = "single" | "split";

/** Above this many files, rewriting one cache file on each save costs more than a file per entry does. */
export const CACHE_SPLIT_THRESHOLD = 1500;

/** How far past the threshold a workspace must be before a switch is advised, so that one near it is left in peace. */
export const ACCEPTABLE_DEVIATION = 0.2;

export function isCacheMode(value: unknown): value is CacheMode {
  return value === "single" || value === "split";
}

export function recommendMode(fileCount: number, threshold: number = CACHE_SPLIT_THRESHOLD): CacheMode {
  return fileCount > threshold ? "split" : "single";
}

export function adviseSwitch(
  current: CacheMode,
  fileCount: number,
  deviation: number = ACCEPTABLE_DEVIATION,
  threshold: number = CACHE_SPLIT_THRESHOLD,
): CacheMode | false {
  const recommended = recommendMode(fileCount, threshold);
  return recommended !== current && Math.abs(fileCount - threshold) / threshold > deviation && recommended;
}
