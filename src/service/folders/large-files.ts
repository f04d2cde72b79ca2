// In a scan of a folder, the files that could hold the services' thread for long are put aside, and scanned elsewhere.
import fs from "node:fs";
import type { FileInfo } from "../../detect/file-class";
import { errorMessage } from "../../system/errors";
import { pathIn } from "../../system/paths";
import { examineAll, type Examiner, type ExamineOptions, type Outcome } from "../../scan/examine";
import { SMALL, type RuleThreads } from "../threads/rule-threads";

/** Examines the small files, and adds the paths of the others to a set. */
export function smallOnly(large: Set<string>): Examiner {
  return (jobs, options, onOutcome, between) =>
    examineAll(
      jobs,
      { ...options, maxFileSize: Math.min(options.maxFileSize, SMALL) },
      (index, outcome) => {
        if ("reason" in outcome && outcome.reason === "too large") large.add(jobs.paths[index] ?? "");
        else onOutcome(index, outcome);
      },
      between,
    );
}

interface Run {
  abort: AbortController;
  outcome: Promise<Outcome | undefined>;
  /** The run of the same file that took over from this one. */
  next?: Run;
}

export class LargeFiles {
  readonly #running = new Map<string, Run>();

  constructor(private readonly rules: RuleThreads) {}

  /** Examines files in the rules' threads, the smallest first. */
  readonly examineAll: Examiner = async (jobs, { root, maxFileSize, hash, signal }, onOutcome, between) => {
    const queue = jobs.paths
      .map((path, index) => ({ path, index, size: sizeOf(pathIn(root, path)) }))
      .sort((a, b) => b.size - a.size);
    const work = async (): Promise<void> => {
      for (let next; !signal?.aborted && (next = queue.pop());) {
        const { path, index, size } = next;
        const file = { path, fileClass: jobs.classes[index] ?? "agent" };
        const outcome = await this.#examine(file, size, jobs.knownHashes[index], { root, maxFileSize, hash }, signal);
        if (outcome) onOutcome(index, outcome);
        await between();
      }
    };
    await Promise.all([work(), work()]);
  };

  /** A scan that is overtaken by one of the same file ends, and takes the newer one's outcome. Gives nothing if the signal ends it. */
  async #examine(
    file: FileInfo,
    size: number,
    knownHash: string | undefined,
    options: ExamineOptions,
    signal: AbortSignal | undefined,
  ): Promise<Outcome | undefined> {
    const key = JSON.stringify([file, options]);
    while (!signal?.aborted) {
      const abort = new AbortController();
      const stop = (): void => abort.abort();
      signal?.addEventListener("abort", stop);
      const urgency = { size: Math.max(size, SMALL + 1), background: true, signal: abort.signal };
      const run: Run = {
        abort,
        outcome: this.rules
          .run(urgency, "examine", file, knownHash, options)
          .catch(async (error: unknown): Run["outcome"] =>
            abort.signal.aborted ? run.next?.outcome : { reason: "scan failed", detail: errorMessage(error) },
          ),
      };
      const earlier = this.#running.get(key);
      this.#running.set(key, run);
      if (earlier) earlier.next = run;
      earlier?.abort.abort();

      const outcome = await run.outcome;
      signal?.removeEventListener("abort", stop);
      if (this.#running.get(key) === run) this.#running.delete(key);
      // "Unchanged" says nothing to a scan that knows another hash.
      if (outcome && ("reason" in outcome || !outcome.unchanged || outcome.sha256 === knownHash)) return outcome;
    }
    return undefined;
  }
}

function sizeOf(file: string): number {
  try {
    return fs.statSync(file).size;
  } catch {
    return 0;
  }
}
