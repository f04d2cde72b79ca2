// The text that a terminal does not show: concealed, swallowed in a control string, erased or overwritten.
/* eslint-disable no-control-regex -- control characters are the subject */
import { Attributes, readConcealed, readSequence } from "../characters/terminal";
import type { Span } from "../types";

export interface Unshown extends Span {
  how: "concealed" | "swallowed" | "erased";
  content: string;
  /** The controls that erase it. Left in place, they would go on to erase what is shown. */
  erasers?: Span[];
}

const NEXT_CONTROL = /[\x08\n\r\x1b\x9b]/g;
/** The cursor cannot go back past the top of the screen. */
const SCREEN_ROWS = 200;
const SCREEN_COLUMNS = 1000;

/** For each cell, the offset of the character that it shows. */
class Screen {
  #rows: (number | undefined)[][] = [[]];
  #row = 0;
  #column = 0;
  #saved = [0, 0];
  /** The controls since the last text. */
  #controls: Span[] = [];
  #hasWritten = false;
  /** The runs of text that are gone from the screen, with the controls that did it. */
  readonly lost: (Span & { erasers: Span[] })[] = [];

  write(start: number, end: number): void {
    this.#hasWritten ||= start < end;
    for (let offset = start; offset < end; offset++) {
      if (this.#column >= SCREEN_COLUMNS) this.moveTo(this.#row + 1, 0);
      this.#erase(this.#row, this.#column, this.#column + 1);
      (this.#rows[this.#row] ??= [])[this.#column++] = offset;
    }
  }

  moveTo(row: number, column: number): void {
    if (row === SCREEN_ROWS) this.#rows.shift();
    this.#row = Math.min(Math.max(row, 0), SCREEN_ROWS - 1);
    this.#column = Math.min(Math.max(column, 0), SCREEN_COLUMNS);
  }

  /** Obeys a control character, or the command of a sequence. */
  obey(control: Span, command: string, parameters = ""): void {
    if (this.#hasWritten) [this.#controls, this.#hasWritten] = [[], false];
    if (command !== "" && command !== "\n") this.#controls.push(control);
    const [first = 0, second = 0] = parameters.split(";").map((it) => Number(it) || 0);
    const [row, column, count] = [this.#row, this.#column, first || 1];
    if (command === "\n") this.moveTo(row + 1, 0);
    else if (command === "\r" || command === "G" || command === "`") this.moveTo(row, count - 1);
    else if (command === "\b" || command === "D") this.moveTo(row, column - count);
    else if (command === "C") this.moveTo(row, column + count);
    else if (command === "A" || command === "F") this.moveTo(row - count, command === "A" ? column : 0);
    else if (command === "B" || command === "E") this.moveTo(row + count, command === "B" ? column : 0);
    else if (command === "H" || command === "f") this.moveTo(count - 1, second - 1);
    else if (command === "s") this.#saved = [row, column];
    else if (command === "u") this.moveTo(this.#saved[0] ?? 0, this.#saved[1] ?? 0);
    else if (command === "X" || command === "P") this.#erase(row, column, column + count);
    else if (command === "M") this.#erase(row, 0, Infinity);
    else if (command === "K" || command === "J") {
      this.#erase(row, first === 0 ? column : 0, first === 1 ? column + 1 : Infinity);
      if (command === "K") return;
      const last = first === 1 ? row : this.#rows.length;
      for (let other = first === 0 ? row + 1 : 0; other < last; other++) this.#erase(other, 0, Infinity);
    }
  }

  #erase(row: number, from: number, to: number): void {
    const cells = this.#rows[row] ?? [];
    for (let column = from; column < to && column < cells.length; column++) {
      const offset = cells[column];
      if (offset === undefined) continue;
      cells[column] = undefined;
      const last = this.lost.at(-1);
      if (last?.end === offset && last.erasers === this.#controls) last.end++;
      else this.lost.push({ start: offset, end: offset + 1, erasers: this.#controls });
    }
    if (to >= cells.length && from < cells.length) cells.length = from;
  }
}

/** Short escapes, as the control sequences that do the same. */
const ESCAPES: Record<string, [command: string, parameters?: string] | undefined> = {
  7: ["s"],
  8: ["u"],
  M: ["A"],
  c: ["J", "2"],
};

function erasedText(text: string, { lost }: Screen): Unshown[] {
  const runs: Required<Unshown>[] = [];
  const listed = new Set<Span[]>();
  for (const { start, end, erasers } of lost.sort((a, b) => a.start - b.start)) {
    if (runs.at(-1)?.end !== start) runs.push({ how: "erased", start, end, content: "", erasers: [] });
    const run = runs.at(-1) as Required<Unshown>;
    run.end = end;
    run.content += text.slice(start, end);
    if (run.content.length < 2 || listed.has(erasers)) continue;
    listed.add(erasers);
    for (const eraser of erasers) run.erasers.push(eraser);
  }
  // One character is an overstrike, or a spinner.
  return runs.filter(({ content }) => content.length > 1);
}

export function unshownInTerminal(text: string): Unshown[] {
  // A carriage return alone proves no terminal: some files end their lines with it.
  if (!/[\x08\x1b\x9b]/.test(text)) return [];
  const found: Unshown[] = [];
  const screen = new Screen();
  const attributes = new Attributes();
  for (let index = 0; index < text.length;) {
    NEXT_CONTROL.lastIndex = index;
    const start = NEXT_CONTROL.exec(text)?.index ?? text.length;
    screen.write(index, start);
    const sequence = readSequence(text, start);
    index = sequence?.end ?? start + 1;
    const control = { start, end: index };
    if (!sequence) screen.obey(control, text.startsWith("\r\n", start) ? "" : text.charAt(start));
    else if (sequence.kind === "string") found.push({ how: "swallowed", start, end: index, content: sequence.content });
    else if (sequence.kind === "escape")
      screen.obey(control, ...((!sequence.intermediate && ESCAPES[sequence.command]) || [""]));
    else if (sequence.command !== "m") screen.obey(control, sequence.command, sequence.parameters);
    else if (attributes.set(sequence.parameters).hideText) {
      const { end, content } = readConcealed(text, index, attributes);
      found.push({ how: "concealed", start, end: (index = end), content });
    }
  }
  return found.concat(erasedText(text, screen)).filter(({ content }) => content.trim() !== "");
}
