import { countUpTo } from "../../unicode/lookup";

/** Spans that are added in order and do not overlap, kept as bare numbers since a hostile text has millions. */
export class Spans {
  readonly #bounds: number[] = [];

  add(start: number, end: number): void {
    this.#bounds.push(start, end);
  }

  has(index: number): boolean {
    return countUpTo(this.#bounds, index) % 2 === 1;
  }
}
