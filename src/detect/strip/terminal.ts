// The text that a terminal does not show: concealed, swallowed in a control string, erased or overwritten.
/* eslint-disable no-control-regex -- control characters are the subject */
import { Attributes, readConcealed, readSequence } from "../characters/terminal";
import { codePointAt, widthOf } from "../text";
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
  #losing: (Span & { erasers: Span[] }) | undefined;

  /** @param onLost Gets each run of text that goes from the screen, with the controls that did it. */
  constructor(private readonly onLost: (lost: Span & { erasers: Span[] }) => void) {}

  /** Hands over the run that is being lost. */
  flush(): void {
    if (this.#losing) this.onLost(this.#losing);
    this.#losing = undefined;
  }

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
    const last = this.#controls.at(-1);
    if (last?.end === control.start && command !== "\n") last.end = control.end;
    else if (command !== "\n") this.#controls.push(control);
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
      if (this.#losing?.end !== offset || this.#losing.erasers !== this.#controls) this.flush();
      (this.#losing ??= { start: offset, end: offset, erasers: this.#controls }).end++;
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

/** Manual pages strike a letter twice for bold type, or with an underscore. Spinners have no letters. */
function isOverstrike(text: string, index: number): boolean {
  return (
    !/[a-z\xa0-\u1fff\u3040-\ud7ff]/i.test(text.charAt(index)) || /^(.)\x08(?:\1|_)/.test(text.slice(index, index + 3))
  );
}

export function forEachUnshown(text: string, visit: (unshown: Unshown) => void): void {
  // A carriage return alone proves no terminal: some files end their lines with it.
  if (!/[\x08\x1b\x9b]/.test(text)) return;
  const found = (unshown: Unshown): void => void (unshown.content.trim() && visit(unshown));
  const splitsPair = (offset: number): number => widthOf(codePointAt(text, offset - 1)) - 1;
  const screen = new Screen((lost) => {
    if (lost.end - lost.start === 1 && isOverstrike(text, lost.start)) return;
    // A character that takes two cells goes with either.
    const [start, end] = [lost.start - splitsPair(lost.start), lost.end + splitsPair(lost.end)];
    found({ how: "erased", start, end, content: text.slice(start, end), erasers: lost.erasers });
  });
  const attributes = new Attributes();
  for (let index = 0; index < text.length;) {
    NEXT_CONTROL.lastIndex = index;
    const start = NEXT_CONTROL.exec(text)?.index ?? text.length;
    screen.write(index, start);
    const sequence = readSequence(text, start);
    index = sequence?.end ?? start + 1;
    const control = { start, end: index };
    if (text.startsWith("\r\n", start) || start === text.length) continue;
    if (!sequence) screen.obey(control, text.charAt(start));
    else if (sequence.kind === "string") found({ how: "swallowed", start, end: index, content: sequence.content });
    else if (sequence.kind === "escape")
      screen.obey(control, ...((!sequence.intermediate && ESCAPES[sequence.command]) || [""]));
    else if (sequence.command !== "m") screen.obey(control, sequence.command, sequence.parameters);
    else if (attributes.set(sequence.parameters).hideText) {
      const { end, content } = readConcealed(text, index, attributes);
      found({ how: "concealed", start, end: (index = end), content });
    }
  }
  screen.flush();
}
