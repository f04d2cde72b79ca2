import type { Kind, Language, Region } from "./types";

export type Style = Omit<Region, "start" | "end">;

/** The regions of a text in order, at six bytes each. */
export class Regions {
  #starts = new Int32Array(64);
  #styleIds = new Uint16Array(64);
  #count = 0;
  readonly #styles: Style[] = [];
  /** For each language, the ids of its styles outside and inside examples. */
  readonly #ids = new Map<Language, [Map<Kind, number>, Map<Kind, number>]>();
  #recent: Region | undefined;

  constructor(readonly length: number) {}

  /** Gives the id of each kind in a language. The kinds must be constants. */
  palette(language: Language, example: boolean): (kind: Kind) => number {
    let both = this.#ids.get(language);
    if (!both) this.#ids.set(language, (both = [new Map<Kind, number>(), new Map<Kind, number>()]));
    const ids = both[example ? 1 : 0];
    return (kind) => {
      let id = ids.get(kind);
      if (id === undefined) {
        id = this.#styles.push({ place: kind.place, form: kind.form, escapes: kind.escapes, language, example }) - 1;
        ids.set(kind, id);
      }
      return id;
    };
  }

  /** Everything from `start` on has this style, whatever was said of it before. */
  begin(start: number, styleId: number): void {
    while (this.#count > 0 && (this.#starts[this.#count - 1] as number) >= start) this.#count--;
    if (this.#count > 0 && this.#styleIds[this.#count - 1] === styleId) return;
    if (this.#count === this.#starts.length) {
      const [starts, styleIds] = [new Int32Array(this.#count * 2), new Uint16Array(this.#count * 2)];
      starts.set(this.#starts);
      styleIds.set(this.#styleIds);
      [this.#starts, this.#styleIds] = [starts, styleIds];
    }
    this.#starts[this.#count] = start;
    this.#styleIds[this.#count++] = styleId;
  }

  /** The region that holds the character at an offset. */
  at(offset: number): Region {
    if (this.#recent && offset >= this.#recent.start && offset < this.#recent.end) return this.#recent;
    let low = 0;
    for (let high = this.#count - 1; low < high;) {
      const middle = (low + high + 1) >>> 1;
      if ((this.#starts[middle] as number) <= offset) low = middle;
      else high = middle - 1;
    }
    const { place, form, escapes, language, example } = this.#styles[this.#styleIds[low] as number] as Style;
    const start = this.#starts[low] as number;
    const end = low + 1 < this.#count ? (this.#starts[low + 1] as number) : this.length;
    return (this.#recent = { place, form, escapes, language, example, start, end });
  }
}
