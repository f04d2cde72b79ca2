import { setTimeout as sleep } from "node:timers/promises";
import type { ServiceClient } from "./clients";
import type { Logger } from "./editor";

interface Patience {
  /** A lot is complete when nothing has been added for this long. */
  pauseMs: number;
  longestMs: number;
}

interface Lot {
  items: Set<string>;
  /** When the first item came, as a date. */
  since: number;
  lastAt: number;
}

/** From this many items on, more are likely to follow. */
export const BURST = 200;
/** VS Code passes a burst on at 500 changes every 200 ms, and slower on a busy machine. */
const IN_A_BURST: Patience = { pauseMs: 1500, longestMs: 30_000 };

/** Collects items for each folder, and hands them over in lots, one lot at a time. */
export function batching<Folder extends ServiceClient>(
  patience: Patience,
  log: Logger,
  work: (folder: Folder, items: string[], since: number) => Promise<unknown>,
): (folder: Folder, item: string) => void {
  const waiting = new Map<Folder, Lot>();
  const drain = async (folder: Folder, lot: Lot): Promise<void> => {
    try {
      while (lot.items.size > 0) {
        const began = performance.now();
        const left = (): number => {
          const { pauseMs, longestMs } = lot.items.size < BURST ? patience : IN_A_BURST;
          return Math.min(lot.lastAt + pauseMs, began + longestMs) - performance.now();
        };
        do await sleep(Math.max(left(), 0));
        while (left() > 0);
        const items = [...lot.items];
        lot.items.clear();
        await work(folder, items, lot.since);
      }
    } finally {
      waiting.delete(folder);
    }
  };
  return (folder, item) => {
    const lot = waiting.get(folder) ?? { items: new Set(), since: 0, lastAt: 0 };
    if (lot.items.size === 0) lot.since = Date.now();
    lot.items.add(item);
    lot.lastAt = performance.now();
    if (waiting.has(folder)) return;
    waiting.set(folder, lot);
    log.background(`Following changes in ${folder.name}`, drain(folder, lot));
  };
}
