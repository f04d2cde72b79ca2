import { NAMES, type ArtifactFolder } from "./folder";
import { isCacheMode, type CacheMode } from "./mode";

const STATE_LIMIT = 64 * 1024;

function serialise(mode: CacheMode): string {
  return `${JSON.stringify({ mode })}\n`;
}

/** The mode in `state.json`. A damaged file counts as none. */
export function readState(folder: ArtifactFolder): CacheMode | undefined {
  const state = folder.readJson(NAMES.state, STATE_LIMIT);
  return typeof state !== "string" && isCacheMode(state.mode) ? state.mode : undefined;
}

/** Writes the mode unless there is a sound state. Of two processes that find none, the first one decides. */
export function ensureState(folder: ArtifactFolder, mode: CacheMode): void {
  const absent = !folder.stat(NAMES.state);
  if (readState(folder) === undefined) folder.writeSync(NAMES.state, serialise(mode), absent);
}

export function writeState(folder: ArtifactFolder, mode: CacheMode, guard: () => void): Promise<void> {
  return folder.write(NAMES.state, Buffer.from(serialise(mode)), { mode: 0o644, durable: true, guard });
}
