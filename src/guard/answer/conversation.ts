// What one run of the hook leaves for the later runs in the same conversation. Each mark is an empty file of the
// user's own, so runs that overlap need no lock. A fault here costs a mark, and never an answer.
import fs from "node:fs";
import path from "node:path";
import envPaths from "env-paths";
import { lstatOrNothing } from "../../system/file-io";
import { SAMPLE_SESSION } from "../log/entry";

/**
 * - `cut`: the model has seen the marker of a cut.
 * - `reached`: hidden text has reached the model, and the person has not been asked since.
 * - `stopped`: a stopped prompt is in the history that the next one would send.
 * - `checking`: an output is being checked, for an agent that does not wait for that.
 * - `<id>.checked`: the page that this tool call fetched has been checked, and comes by once more in a batch.
 */
export type Mark = "cut" | "reached" | "stopped" | "checking" | `${string}.checked`;

const KEPT_MS = 30 * 24 * 3600 * 1000;
const LONGEST_WAIT_MS = 5000;

export class Conversation {
  readonly #folder = path.join(envPaths("plainsight", { suffix: "" }).data, "conversations");
  readonly #name: string;

  constructor(
    agent: string,
    readonly session: string,
  ) {
    this.#name = `${agent}-${session.slice(-120)}`;
  }

  #file(mark: Mark): string {
    return path.join(this.#folder, `${this.#name}.${mark.slice(-80)}`.replace(/[^\w.-]/g, "_"));
  }

  has(mark: Mark): boolean {
    return lstatOrNothing(this.#file(mark)) !== undefined;
  }

  set(mark: Mark): void {
    if (this.session === SAMPLE_SESSION) return;
    try {
      const now = new Date();
      if (this.has(mark)) return fs.lutimesSync(this.#file(mark), now, now);
      fs.mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
      fs.writeFileSync(this.#file(mark), "", { flag: "wx", mode: 0o600 });
      if (mark !== "cut") return;
      for (const file of fs.readdirSync(this.#folder).map((name) => path.join(this.#folder, name)))
        if ((lstatOrNothing(file)?.mtimeMs ?? Infinity) < now.getTime() - KEPT_MS) fs.unlinkSync(file);
    } catch {
      // See above.
    }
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
