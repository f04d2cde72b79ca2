// Keeps long runs of the rules out of the services' thread. They get threads that can be ended at any moment.
import { Worker } from "node:worker_threads";
import pLimit from "p-limit";
import { errorCode } from "../../system/errors";
import { TASKS, type Tasks } from "../tasks";
import { link, type Link } from "./link";
import { WORKER_FILE } from "../../scan/threads/worker-file";

/** Up to this many characters or bytes are scanned on the spot. The worst of them take under 0.1 s. */
export const SMALL = 64 * 1024;
/** Texts on either side of this size have queues of their own, so that none waits for one far larger. */
const LARGE = 1024 * 1024;
const THREADS_PER_QUEUE = 2;
/** Four times what the rules may need for a file at the default size limit. */
const HEAP_MB = 1024;
const IDLE_MS = 30_000;

export interface Urgency {
  size: number;
  /** Nobody is looking at this file, so it does not queue with those that somebody is. */
  background?: boolean;
  /** Ends the task, which then fails with the signal's reason. */
  signal?: AbortSignal;
}

interface Thread {
  worker: Worker;
  tasks: Link<Record<string, (...args: unknown[]) => unknown>>;
  retire?: NodeJS.Timeout;
}

export class RuleThreads {
  readonly #queues = [0, 1, 2, 3].map(() => pLimit(THREADS_PER_QUEUE));
  #idle: Thread[] = [];

  constructor(private readonly heapMb = HEAP_MB) {}

  /** Runs a task where its size calls for. If its thread dies, it fails. */
  async run<T extends keyof Tasks>(
    urgency: number | Urgency,
    task: T,
    ...args: Parameters<Tasks[T]>
  ): Promise<Awaited<ReturnType<Tasks[T]>>> {
    const { size, background = false, signal } = typeof urgency === "number" ? { size: urgency } : urgency;
    signal?.throwIfAborted();
    const queue = size > SMALL && this.#queues[2 * Number(background) + Number(size > LARGE)];
    const answer = queue
      ? untilAborted(
          queue(() => this.#inThread(task, args, signal)),
          signal,
        )
      : (TASKS[task] as (...args: unknown[]) => unknown)(...args);
    return (await answer) as Awaited<ReturnType<Tasks[T]>>;
  }

  async #inThread(task: string, args: unknown[], signal: AbortSignal | undefined): Promise<unknown> {
    signal?.throwIfAborted();
    const thread = this.#idle.pop() ?? this.#start();
    clearTimeout(thread.retire);
    const end = (): void => {
      this.#forget(thread, "it was stopped");
      void thread.worker.terminate();
    };
    signal?.addEventListener("abort", end);
    try {
      return await thread.tasks.$call(task, ...args);
    } finally {
      signal?.removeEventListener("abort", end);
      if (!thread.tasks.$closed) {
        thread.retire = setTimeout(end, IDLE_MS).unref();
        this.#idle.push(thread);
      }
    }
  }

  #start(): Thread {
    const worker = new Worker(WORKER_FILE, {
      workerData: { role: "rules" },
      resourceLimits: { maxOldGenerationSizeMb: this.heapMb },
    });
    const thread: Thread = { worker, tasks: link(worker, {}) };
    worker.on("error", (error) =>
      this.#forget(thread, errorCode(error) === "ERR_WORKER_OUT_OF_MEMORY" ? "out of memory" : error.message),
    );
    worker.on("exit", () => this.#forget(thread, "its thread ended"));
    return thread;
  }

  #forget(thread: Thread, why: string): void {
    this.#idle = this.#idle.filter((it) => it !== thread);
    thread.tasks.$close(new Error(why));
  }
}

/** Work that is still in a queue would otherwise fail only when its turn came. */
function untilAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal?.reason as Error);
    signal?.addEventListener("abort", abort);
    void work.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
  });
}
