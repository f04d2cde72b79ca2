export { CacheManager, type CacheManagerOptions, type CacheStats } from "./cache/manager";
export { ACCEPTABLE_DEVIATION, CACHE_SPLIT_THRESHOLD, recommendMode, type CacheMode } from "./cache/mode";
export { CACHE_SCHEMA_VERSION, type Entry, type MissReason, type PruneReport, type ScanRecord } from "./cache/types";
export { scanText } from "./detect/detect";
export { CUT_MARKER, stripHidden, type Cut, type Stripped } from "./detect/strip";
export type {
  FilteredThreatsResult,
  Location,
  Omitted,
  Severity,
  Threat,
  ThreatCategory,
  UnusedIgnore,
} from "./detect/types";
