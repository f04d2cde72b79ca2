/** What a user has said about migration offers for one folder: when they last put one off, or "never". */
export type Snooze = number | "never" | undefined;

const WEEK_MS = 7 * 24 * 60 * 60 * 1000;

export function isSnoozed(snooze: Snooze, now: number): boolean {
  return snooze === "never" || (snooze !== undefined && Math.abs(now - snooze) < WEEK_MS);
}
