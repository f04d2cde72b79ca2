// Node ends a process whose heap is full, even if a worker thread filled it. So a text that might do that is
// scanned in a process of its own, under the same limit. With Node's usual heap, none up to the size limit might.
import fs from "node:fs";
import { detect } from "../../detect/detect";
import type { FileInfo } from "../../detect/file-class";
import type { Sifted } from "../../detect/first-pass/triggers";
import type { FilteredThreatsResult } from "../../detect/types";
import { timeLeft } from "../../system/deadline";
import { childProcess, threads, v8 } from "../../system/on-demand";
import { WORKER_FILE } from "./worker-file";

/** Several times what the most hostile known input needs. */
const BYTES_PER_CHARACTER = 50;
/** A shorter text fits any heap that Node starts with, and does not pay for asking. */
const ALWAYS_FITS = 256 * 1024;
/** The part of the limit that is the young generation's, and holds nothing for long. */
const youngBytes = (): number => Math.min(threads().resourceLimits.maxYoungGenerationSizeMb ?? 48, 48) * 2 ** 20;

/** The same as `detect`, but it throws where that would run out of memory. */
export function detectWithinHeap(text: string, file: FileInfo, sifted?: Sifted): FilteredThreatsResult {
  if (text.length <= ALWAYS_FITS) return detect(text, file, sifted);
  const heap = v8().getHeapStatistics();
  const limit = heap.heap_size_limit - youngBytes();
  if (text.length * BYTES_PER_CHARACTER < limit - heap.used_heap_size) return detect(text, file, sifted);

  const megabytes = Math.max(16, Math.round(limit / 2 ** 20));
  const { error, status, stdout, stderr } = childProcess().spawnSync(
    process.execPath,
    [`--max-old-space-size=${megabytes}`, WORKER_FILE],
    {
      input: v8().serialize([text, file]),
      env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" },
      timeout: timeLeft(),
      maxBuffer: Infinity,
      windowsHide: true,
    },
  );
  if (status === 0) return v8().deserialize(stdout) as FilteredThreatsResult;
  if (stderr?.includes("heap out of memory")) throw new Error(`it needs more than the ${megabytes} MB of Node's heap`);
  throw error ?? new Error("its process ended early");
}

/** The far end of `detectWithinHeap`. */
export function detectForParent(): void {
  const [text, file] = v8().deserialize(fs.readFileSync(0)) as [string, FileInfo];
  process.stdout.write(v8().serialize(detect(text, file)));
}
