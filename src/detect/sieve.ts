// The first pass over every text, and for most the only one that looks at each character.
import { characterKinds, LATIN, nextState } from "./characters/survey";
import { lazy } from "../unicode/lookup";

export interface Sifted {
  /** If not, the survey would find nothing. */
  suspect: boolean;
  /** Offsets at which a word may begin as one of the sieve's words does. It misses none, and may give others too. */
  leads: number[];
}

const CHUNK = 4096;
const SAMPLE_EVERY = 61;
const LETTER_BITS = 5;
const LETTER = 31;
const CONTROL = 32;
/** For a letter its place in the alphabet, for a control character `CONTROL`, and else 0. */
const ASCII = Uint8Array.from({ length: 0x80 }, (_, unit) => {
  const character = String.fromCharCode(unit);
  return /[a-z]/i.test(character) ? unit & LETTER : /[\t\n\r -~]/.test(character) ? 0 : CONTROL;
});
/** How many letters of a word are compared. No phrase is shorter. */
const PREFIX = 4;
/** The bits of that many letters, and of the character before them. */
const RECENT = 0x1ffffff;
const TRIPLES = 0x8000;

/** Each unit's entry for the survey, with its letter above that. */
const kindsAndLetters = lazy(() => {
  const table = new Int32Array(characterKinds());
  ASCII.forEach((entry, unit) => (table[unit] = (table[unit] as number) | ((entry & LETTER) << 16)));
  return table;
});

/**
 * True if the letters just read begin a word that is looked for. It has no branch to mispredict, and inside a word
 * it reads row 0, so the table stays in the processor's cache.
 */
function isLead(recent: number, fourths: Int32Array): boolean {
  const triple = recent >> LETTER_BITS;
  return (((fourths[((triple - TRIPLES) >> 31) & triple] as number) >> (recent & LETTER)) & 1) !== 0;
}

export class Sieve {
  readonly #encoder = new TextEncoder();
  readonly #bytes = new Uint8Array(CHUNK);
  /** For the first three letters of a word, a bit for each fourth letter that makes it a lead. */
  readonly #fourths = new Int32Array(TRIPLES);
  /** The last letters read, and the survey's state. They carry over from one chunk to the next. */
  #recent = 0;
  #state = 0;

  /** @param words Of at least two ASCII letters each. Letter case does not count. */
  constructor(words: readonly string[]) {
    for (const word of words) {
      const [first = 0, second = 0, third, fourth] = Array.from(word, (letter) => letter.charCodeAt(0) & LETTER);
      // After a shorter word, anything may follow.
      for (let letter = third ?? 0; letter <= (third ?? LETTER); letter++) {
        const triple = (((first << LETTER_BITS) | second) << LETTER_BITS) | letter;
        this.#fourths[triple] = (this.#fourths[triple] as number) | (fourth === undefined ? -1 : 1 << fourth);
      }
    }
  }

  sift(text: string): Sifted {
    const leads: number[] = [];
    let suspect = false;
    this.#recent = this.#state = 0;
    for (let start = 0; start < text.length; start += CHUNK) {
      const end = Math.min(start + CHUNK, text.length);
      if (
        this.#copiesAsAscii(text, start, end)
          ? this.#readAscii(start, end, leads)
          : this.#readUnits(text, start, end, leads)
      )
        suspect = true;
    }
    return { suspect, leads };
  }

  /** The runtime copies ASCII natively, and a typed array is twice as fast to read as a string. */
  #copiesAsAscii(text: string, start: number, end: number): boolean {
    // Copying other text is slow and in vain, and a few samples give most of it away.
    for (let i = start; i < end; i += SAMPLE_EVERY) if (text.charCodeAt(i) >= 0x80) return false;
    const { read, written } = this.#encoder.encodeInto(text.slice(start, end), this.#bytes);
    return read === end - start && written === read;
  }

  /** Adds the chunk's leads, and returns true if the survey might stop in it. */
  #readAscii(start: number, end: number, leads: number[]): boolean {
    const bytes = this.#bytes;
    const fourths = this.#fourths;
    const table = ASCII;
    let recent = this.#recent;
    let seen = 0;
    for (let i = 0, count = (end - start) | 0; i < count; i++) {
      const entry = table[bytes[i] as number] as number;
      seen |= entry;
      recent = ((recent << LETTER_BITS) & RECENT) | (entry & LETTER);
      if (isLead(recent, fourths)) leads.push(start + i + 1 - PREFIX);
    }
    // A word may run into the chunk or out of it. Take its part in here to be Latin.
    const mixed = this.#state > LATIN;
    this.#recent = recent;
    this.#state = LATIN;
    return mixed || (seen & CONTROL) !== 0;
  }

  /** Does the same for any text. */
  #readUnits(text: string, start: number, end: number, leads: number[]): boolean {
    const table = kindsAndLetters();
    const fourths = this.#fourths;
    let recent = this.#recent;
    let state = this.#state;
    let mixed = 0;
    for (let i = start; i < end; i++) {
      const entry = table[text.charCodeAt(i)] as number;
      state = nextState(state, entry);
      mixed |= state & (state - 1);
      recent = ((recent << LETTER_BITS) & RECENT) | (entry >> 16);
      if (isLead(recent, fourths)) leads.push(i + 1 - PREFIX);
    }
    this.#recent = recent;
    this.#state = state;
    return mixed !== 0;
  }
}
