// What one run of the hook leaves for the later runs in the same conversation. Each mark is an empty file of the
// user's own, so runs that overlap need no lock. A fault here costs a mark, and never an answer.
import fs from "node:fs";
import { lstatOrNothing } from "../../system/file-io";
import { dataFile, quietly, touch } from "../data-files";
import { SAMPLE_SESSION } from "../log/entry";

/**
 * - `cut`: the model has seen the marker of a cut.
 * - `reached`: hidden text has reached the model, and the person has not been asked since.
 * - `stopped`: a stopped prompt is in the history that the next one would send.
 * - `checking`: an output is being checked, for an agent that does not wait for that.
 * - `<id>.checked`: the page that this tool call fetched has been checked, and comes by once more in a batch.
 */
export type Mark = "cut" | "reached" | "stopped" | "checking" | `${string}.checked`;

const DAYS_KEPT = 30;
const LONGEST_WAIT_MS = 5000;

export class Conversation {
  readonly #name: string;

  constructor(
    agent: string,
    readonly session: string,
  ) {
    this.#name = `${agent}-${session.slice(-120)}`;
  }

  #file(mark: Mark): string {
    return dataFile("conversations", `${this.#name}.${mark.slice(-80)}`.replace(/[^\w.-]/g, "_"));
  }

  has(mark: Mark): boolean {
    return lstatOrNothing(this.#file(mark)) !== undefined;
  }

  set(mark: Mark): void {
    if (this.session !== SAMPLE_SESSION) quietly(() => touch(this.#file(mark), mark === "cut" ? DAYS_KEPT : undefined));
  }

  /** Removes a mark. True for just one of the runs that try at once. */
  take(mark: Mark): boolean {
    try {
      return this.has(mark) && (fs.unlinkSync(this.#file(mark)), true);
    } catch {
      return false;
    }
  }

  /** Waits a little for another run to finish with the last output. */
  async settled(): Promise<void> {
    const since = lstatOrNothing(this.#file("checking"))?.mtimeMs ?? 0;
    const until = Math.min(since, Date.now()) + LONGEST_WAIT_MS;
    while (Date.now() < until && this.has("checking")) await new Promise((resolve) => setTimeout(resolve, 20));
  }
}
