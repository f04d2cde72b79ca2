// Examines many files on this thread and, once the job proves big enough, on worker threads as well.
import os from "node:os";
import { setImmediate } from "node:timers/promises";
import type { MessagePort, Worker } from "node:worker_threads";
import type { FileClass } from "../../detect/file-class";
import { threads as workerThreads } from "../../system/on-demand";
import { clock } from "../../system/pace";
import { examine, type Examined, type ExamineOptions } from "../examine";
import type { Skip } from "../../sources/skipped";
import { WORKER_FILE } from "./worker-file";

export type Outcome = Examined | Skip;

export interface Batch {
  paths: string[];
  classes: FileClass[];
  /** For each path, the hash in its cache entry. */
  knownHashes: (string | undefined)[];
}

export interface PoolOptions extends ExamineOptions {
  /** How many worker threads to start at once. By default as many as pay, when they do. */
  threads?: number;
  signal?: AbortSignal;
}

/** A worker takes about 40 ms to start and warm up, so it needs several times that much work. */
const WORK_PER_THREAD_MS = 150;
/** This many files are that much work, however small they are. */
const FILES_PER_THREAD = 8000;
/** Beyond this, reading files is the limit, and each thread still costs memory. */
const MAX_THREADS = 3;
const SLICE_MS = 8;
const BATCH_FILES = 128;
/** Enough to keep a worker busy while this thread is in the middle of a slice or a checkpoint. */
const BATCHES_AHEAD = 8;

function examineAt({ paths, classes, knownHashes }: Batch, index: number, options: ExamineOptions): Outcome {
  return examine({ path: paths[index] ?? "", fileClass: classes[index] ?? "agent" }, knownHashes[index], options);
}

/** A worker's end of `examineAll`. */
export function examineForParent(parent: MessagePort, options: ExamineOptions): void {
  parent.on("message", (batch: Batch) => parent.postMessage(batch.paths.map((_, i) => examineAt(batch, i, options))));
  parent.postMessage([]);
}

/**
 * Calls `onOutcome` once for each file, in any order, unless the signal ends the run early.
 * @param between Runs between slices of work.
 */
export async function examineAll(
  jobs: Batch,
  options: PoolOptions,
  onOutcome: (index: number, outcome: Outcome) => void,
  between: () => Promise<void>,
): Promise<void> {
  const { root, maxFileSize, hash, threads, signal } = options;
  const total = jobs.paths.length;
  const workers: Worker[] = [];
  /** Files that a worker took and never finished. */
  const returned: number[] = [];
  let next = 0;
  let done = 0;
  let wake = (): void => undefined;

  const startWorker = (): void => {
    const worker = new (workerThreads().Worker)(WORKER_FILE, {
      workerData: { role: "examine", options: { root, maxFileSize, hash } },
      // A worker keeps nothing for long, and the usual size would add to a scan's peak memory.
      resourceLimits: { maxYoungGenerationSizeMb: 12 },
    });
    const taken: [start: number, end: number][] = [];
    const feed = (): void => {
      while (taken.length < BATCHES_AHEAD && next < total) {
        // Smaller batches towards the end, so that all threads finish together.
        const end = next + Math.min(BATCH_FILES, Math.ceil((total - next) / (3 * BATCHES_AHEAD)));
        worker.postMessage({
          paths: jobs.paths.slice(next, end),
          classes: jobs.classes.slice(next, end),
          knownHashes: jobs.knownHashes.slice(next, end),
        } satisfies Batch);
        taken.push([next, (next = end)]);
      }
    };
    worker.on("message", (outcomes: Outcome[]) => {
      // The first, empty message says that the worker is ready.
      const [start = 0] = outcomes.length > 0 ? (taken.shift() ?? []) : [];
      feed();
      outcomes.forEach((outcome, i) => onOutcome(start + i, outcome));
      done += outcomes.length;
      wake();
    });
    // Whatever ends a worker, this thread does its share, and reports any fault of a file with that file.
    worker.on("error", () => undefined);
    worker.on("exit", () => {
      for (const [start, end] of taken.splice(0)) for (let i = start; i < end; i++) returned.push(i);
      wake();
    });
    workers.push(worker);
    if (threads) feed();
  };

  try {
    const spare = threads === undefined ? Math.min(os.availableParallelism() - 1, MAX_THREADS) : 0;
    while (workers.length < (threads ?? Math.min(spare, Math.floor(total / FILES_PER_THREAD)))) startWorker();
    const began = clock();
    while (done < total && !signal?.aborted) {
      if (next === total && returned.length === 0) await new Promise<void>((resolve) => (wake = resolve));
      for (const until = clock() + SLICE_MS; (next < total || returned.length > 0) && clock() < until; done++) {
        const index = returned.pop() ?? next++;
        onOutcome(index, examineAt(jobs, index, options));
      }
      const elapsed = clock() - began;
      const remaining = elapsed > 2 * SLICE_MS ? (elapsed / done) * (total - next) : 0;
      while (workers.length < Math.min(spare, Math.floor(remaining / WORK_PER_THREAD_MS))) startWorker();
      await between();
      await setImmediate();
    }
  } finally {
    for (const worker of workers) void worker.removeAllListeners("message").terminate();
  }
}
