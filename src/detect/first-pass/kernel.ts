// Feeds a text to ./kernel.wat, a window at a time, so that its memory stays small whatever the text's size.
import code from "./kernel.wat";
import { writeCharacters, writeCandidates, writeTriggers, type Paint } from "./tables";
import { SHORTEST_BLANKS, SHORTEST_ENCODED, SIGNS, type Seen, type Sifted, type Trigger } from "./triggers";

interface Exports {
  memory: { buffer: ArrayBuffer };
  sift: (end: number, first: number, last: number, shortestDigits: number, shortestBlanks: number) => number;
  survey: (end: number) => void;
  paint: Paint;
}

/** Places in the kernel's memory, in words of four bytes. */
const AT = {
  signs: 0,
  marks: 1,
  characters: 2,
  candidateCount: 3,
  runCount: 4,
  state: 10,
  runs: 0xb000 / 4,
  candidates: 0x10000 / 4,
};
const WINDOW_AT = 0x2000;
export const WINDOW_BYTES = 0x8000;
/** The kernel reads this far past the end that it is given. */
const LOOK_AHEAD = 32;
const NONE: readonly number[] = Object.freeze([]);

export class Kernel {
  readonly triggers: ReadonlyMap<Trigger, Seen>;
  readonly #exports: Exports;
  readonly #words: Int32Array;
  readonly #window: Uint8Array;
  readonly #encoder = new TextEncoder();
  #knowsCharacters = false;
  #candidates: number[] | undefined;
  #encoded: number[] | undefined;

  /** Throws where there is no WebAssembly with SIMD, or no address space for its memory. */
  constructor(openers: readonly string[], triggers: readonly Trigger[]) {
    this.#exports = new WebAssembly.Instance(new WebAssembly.Module(code)).exports as Exports;
    const { buffer } = this.#exports.memory;
    this.#words = new Int32Array(buffer);
    this.#window = new Uint8Array(buffer, WINDOW_AT, WINDOW_BYTES);
    writeCandidates(buffer, openers);
    this.triggers = writeTriggers(buffer, triggers);
  }

  /** @param source A text, or its valid UTF-8. */
  sift(source: string | Uint8Array): Sifted {
    const window = this.#window;
    const { length } = source;
    for (let taken = 0, kept = 0; ;) {
      const first = taken === 0;
      const room = kept === 0 ? window : window.subarray(kept);
      const whole = first && length <= WINDOW_BYTES;
      let filled: number;
      if (typeof source === "string") {
        // The slice is too long to fit, so a surrogate pair that it cuts is never reached.
        const { read, written } = this.#encoder.encodeInto(
          whole ? source : source.slice(taken, taken + WINDOW_BYTES + 1),
          room,
        );
        taken += read;
        filled = kept + written;
      } else {
        const part = whole ? source : source.subarray(taken, taken + room.length);
        room.set(part);
        taken += part.length;
        filled = kept + part.length;
      }
      const end = taken === length ? filled : (filled - LOOK_AHEAD) & ~15;
      this.#readWindow(end, first, taken === length);
      if (taken === length) return this.#finish();
      window.copyWithin(0, end, filled);
      kept = filled - end;
    }
  }

  #readWindow(end: number, first: boolean, last: boolean): void {
    const words = this.#words;
    const { sift, survey, paint } = this.#exports;
    const signs = sift(end, +first, +last, SHORTEST_ENCODED, SHORTEST_BLANKS);
    for (let i = 0; i < (words[AT.candidateCount] as number); i++)
      (this.#candidates ??= []).push(words[AT.candidates + i] as number);
    for (let i = 0; i < (words[AT.runCount] as number); i++) (this.#encoded ??= []).push(words[AT.runs + i] as number);
    if (signs & SIGNS["not ASCII"]) {
      if (!this.#knowsCharacters) writeCharacters(this.#exports.memory.buffer, this.triggers, paint);
      this.#knowsCharacters = true;
      survey(end);
    } else if (!last) {
      // The survey starts in a later window, if at all, and must know whether a Latin word runs into that.
      words[AT.state] = Number(/\w/.test(String.fromCharCode(this.#window[end - 1] as number)));
    }
  }

  #finish(): Sifted {
    const words = this.#words;
    const sifted = {
      signs: words[AT.signs] as number,
      marks: words[AT.marks] as number,
      characters: words[AT.characters] as number,
      candidates: this.#candidates ?? NONE,
      encoded: this.#encoded ?? NONE,
    };
    this.#candidates = this.#encoded = undefined;
    return sifted;
  }
}
