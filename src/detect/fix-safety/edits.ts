import type { Edit } from "../types";

/** Edits in any order, at twelve bytes each, so that a file with millions of findings can be fixed. */
export class EditList {
  /** The start, the end and the number of the text of each. */
  #fields = new Int32Array(3 * 4);
  #size = 0;
  readonly #texts: string[] = [""];

  get size(): number {
    return this.#size;
  }

  add({ start, end, text }: Edit): void {
    if (3 * this.#size === this.#fields.length) {
      const more = new Int32Array(2 * this.#fields.length);
      more.set(this.#fields);
      this.#fields = more;
    }
    if (text !== "" && text !== this.#texts.at(-1)) this.#texts.push(text);
    const at = 3 * this.#size++;
    this.#fields[at] = start;
    this.#fields[at + 1] = end;
    this.#fields[at + 2] = text === "" ? 0 : this.#texts.length - 1;
  }

  /** In the order of the text, and without any that overlaps an earlier one. */
  *[Symbol.iterator](): Generator<Edit> {
    const field = (edit: number, which: number): number => this.#fields[3 * edit + which] as number;
    const order = new Uint32Array(this.#size).map((_, i) => i);
    if (order.some((i) => i > 0 && field(i, 0) < field(i - 1, 0)))
      order.sort((a, b) => field(a, 0) - field(b, 0) || a - b);
    let reached = 0;
    for (const edit of order) {
      if (field(edit, 0) < reached) continue;
      reached = field(edit, 1);
      yield { start: field(edit, 0), end: reached, text: this.#texts[field(edit, 2)] as string };
    }
  }
}

/** Pieces are joined so many at a time, since each costs more memory than its text. */
const BATCH = 4096;

/** @param edits In order, and not overlapping. */
export function applyEdits(text: string, edits: Iterable<Edit>): string {
  const batches: string[] = [];
  const pieces: string[] = [];
  let from = 0;
  for (const edit of edits) {
    if (pieces.push(text.slice(from, edit.start), edit.text) >= BATCH) batches.push(pieces.splice(0).join(""));
    from = edit.end;
  }
  return [...batches, ...pieces, text.slice(from)].join("");
}
