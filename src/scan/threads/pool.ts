// Examines many files on this thread and, once the job proves big enough, on worker threads as well.
import os from "node:os";
import type { MessagePort, Worker } from "node:worker_threads";
import { threads as workerThreads } from "../../system/on-demand";
import { clock } from "../../system/pace";
import { examineAll, type Batch, type Examiner, type ExamineOptions, type Outcome } from "../examine";
import { WORKER_FILE } from "./worker-file";

/** A worker takes about 40 ms to start and warm up, so it needs several times that much work. */
const WORK_PER_THREAD_MS = 200;
/** This many files are that much work, however small they are. */
const FILES_PER_THREAD = 8000;
/** V8 keeps a second core busy with compiling and collecting garbage, until about this many files are done. */
const FILES_TO_SETTLE = 50_000;
/** The first files are slow, and say little about the rest. */
const WARM_UP_MS = 50;
/** Beyond this, reading files is the limit, and each thread still costs memory. */
const MOST_THREADS = 3;

export interface PoolTask {
  role: "examine";
  jobs: Batch;
  options: ExamineOptions;
  /** The index of the next file that no thread has taken, in memory that they share. */
  next: Int32Array;
}

type Finished = [indexes: number[], outcomes: Outcome[]];

function* take({ jobs, next }: PoolTask): Generator<number> {
  for (let index; (index = Atomics.add(next, 0, 1)) < jobs.paths.length;) yield index;
}

/** A worker's end of `inThreads`. */
export async function examineForParent(parent: MessagePort, task: PoolTask): Promise<void> {
  const finished: Finished = [[], []];
  const send = (): void => parent.postMessage(finished.map((list) => list.splice(0)));
  const keep = (index: number, outcome: Outcome): void => {
    finished[0].push(index);
    finished[1].push(outcome);
  };
  await examineAll(task.jobs, task.options, keep, send, take(task));
  send();
}

/**
 * Gives a stand-in for `examineAll`, whose outcomes come in any order.
 * @param count How many worker threads to start at once. By default as many as pay, when they do.
 */
export function inThreads(count?: number): Examiner {
  return async (jobs, options, onOutcome, between) => {
    const { signal, ...shared } = options;
    const task: PoolTask = { role: "examine", jobs, options: shared, next: new Int32Array(new SharedArrayBuffer(4)) };
    const total = jobs.paths.length;
    const isDone = new Uint8Array(total);
    const workers: Worker[] = [];
    let [left, running] = [total, 0];
    let wake = (): void => undefined;

    const finish = (index: number, outcome: Outcome): void => {
      isDone[index] = 1;
      left--;
      onOutcome(index, outcome);
    };
    const startWorker = (): void => {
      // A worker keeps nothing for long, and the usual size would add to a scan's peak memory.
      const resourceLimits = { maxYoungGenerationSizeMb: 6 };
      const worker = new (workerThreads().Worker)(WORKER_FILE, { workerData: task, resourceLimits });
      worker.on("message", ([indexes, outcomes]: Finished) => {
        indexes.forEach((index, i) => finish(index, outcomes[i] as Outcome));
        wake();
      });
      // Whatever ends a worker, this thread does what it left, and reports any fault of a file with that file.
      worker.on("error", () => undefined).on("exit", () => (running--, wake()));
      running++;
      workers.push(worker);
    };
    const spare = os.availableParallelism() - (total < FILES_TO_SETTLE ? 2 : 1);
    const grow = (worth: number): void => {
      const wanted = count ?? Math.min(Math.floor(worth), spare, MOST_THREADS);
      while (workers.length < wanted) startWorker();
    };

    const began = clock();
    const growBetween = (): ReturnType<typeof between> => {
      const elapsed = clock() - began;
      if (elapsed > WARM_UP_MS) grow((elapsed * left) / (total - left) / WORK_PER_THREAD_MS);
      return between();
    };
    const onAbort = (): void => wake();
    signal?.addEventListener("abort", onAbort);
    try {
      if (total > 0) grow(total / FILES_PER_THREAD);
      await examineAll(jobs, options, finish, growBetween, take(task));
      while (left > 0 && running > 0 && !signal?.aborted) await new Promise<void>((resolve) => (wake = resolve));
    } finally {
      signal?.removeEventListener("abort", onAbort);
      for (const worker of workers) void worker.removeAllListeners("message").terminate();
    }
    const dropped = left > 0 ? [...isDone.keys()].filter((index) => !isDone[index]) : [];
    await examineAll(jobs, options, onOutcome, between, dropped);
  };
}
