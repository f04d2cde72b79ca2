import { number } from "../scan/messages";
import { clock } from "../system/pace";
import { isTerminal, write } from "./output";

const REDRAW_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

/** A counter on standard error, shown only on a terminal and only once a scan takes a while. */
export class Progress {
  #drawnAt = clock();
  #shown = false;

  update(done: number, total: number): void {
    if (clock() - this.#drawnAt < REDRAW_MS || !isTerminal("stderr") || process.env.TERM === "dumb") return;
    this.#drawnAt = clock();
    this.#shown = true;
    // The cursor goes back, so that a warning overwrites the counter.
    write("stderr", `${CLEAR_LINE}Scanning ${number(done)} of ${number(total)} files\r`);
  }

  clear(): void {
    if (this.#shown) write("stderr", CLEAR_LINE);
    this.#shown = false;
  }
}
