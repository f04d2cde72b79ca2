// When file metadata may stand in for reading the file. The rule is that of git's index.
import type { Stats } from "node:fs";
import type { FileStat } from "./types";

/** Far more than the clock tick of any file system that stores fractions of a second. */
const FINE_MARGIN_MS = 500;
/** For those that store whole seconds, or even ones as FAT does. */
const COARSE_MARGIN_MS = 3000;

function isSettled(time: number, now: number): boolean {
  return now - time > (time % 1000 === 0 ? COARSE_MARGIN_MS : FINE_MARGIN_MS);
}

/**
 * The metadata to record, or null if a further edit could still leave it unchanged.
 * @param now A moment before the file was read.
 */
export function settledStat({ size, mtimeMs, ctimeMs, ino }: Stats, now: number): FileStat | null {
  return isSettled(mtimeMs, now) && isSettled(ctimeMs, now) ? [size, mtimeMs, ctimeMs, ino] : null;
}

export function sameStat(a: FileStat | null, b: FileStat | null): boolean {
  return a === null || b === null ? a === b : a[0] === b[0] && a[1] === b[1] && a[2] === b[2] && a[3] === b[3];
}

/** True if the file surely has the bytes that it had. With the clock set back, its times are unsettled again. */
export function isUnchanged(recorded: FileStat | null, stats: Stats, now: number): boolean {
  return recorded !== null && stats.isFile() && sameStat(recorded, settledStat(stats, now));
}
