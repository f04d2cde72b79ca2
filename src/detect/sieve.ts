// The first pass over every text, and for most the only one that looks at each character.
// It reads UTF-8, because the runtime makes that natively and a typed array is twice as fast to read as a string.

export interface Sifted {
  /** Nothing but printable ASCII, tabs and line breaks. */
  plain: boolean;
  /** Offsets at which a word may begin as one of the sieve's words does. It misses none, and may give others too. */
  leads: number[];
}

const CHUNK = 4096;
// A byte's entry: the UTF-16 units that it begins, whether it is unusual, and its place in the alphabet or 0.
const UNITS = 3;
const UNUSUAL = 4;
const LETTER_SHIFT = 3;
const LETTER_BITS = 5;
/** How many letters of a word are compared, and the bits that they take. */
const PREFIX = 4;
const WINDOW = 0xfffff;

function entryOf(byte: number): number {
  if (byte >= 0x80) return UNUSUAL | (byte >= 0xf0 ? 2 : byte >= 0xc0 ? 1 : 0);
  const character = String.fromCharCode(byte);
  return 1 | (/[a-z]/i.test(character) ? (byte & 31) << LETTER_SHIFT : /[\t\n\r -~]/.test(character) ? 0 : UNUSUAL);
}

/** @param words Of at least two ASCII letters each. Letter case does not count. */
export function sieveFor(words: readonly string[]): (text: string) => Sifted {
  const encoder = new TextEncoder();
  const bytes = new Uint8Array(3 * CHUNK);
  const entries = Uint8Array.from({ length: 0x100 }, (_, byte) => entryOf(byte));
  /** For the last four letters read: how many of them begin a word that is looked for. */
  const lengths = new Uint8Array(WINDOW + 1);
  for (const word of words) {
    const prefix = Array.from(word.slice(0, PREFIX), (letter) => letter.charCodeAt(0) & 31);
    const window = prefix.reduce((sum, letter) => (sum << LETTER_BITS) | letter);
    // Before a shorter word stands something that is no letter, and before that anything.
    const step = 1 << ((prefix.length + 1) * LETTER_BITS);
    for (let before = 0; before <= WINDOW; before += step) lengths[before | window] = prefix.length;
  }

  return (text) => {
    const leads: number[] = [];
    let seen = 0;
    let recent = 0;
    for (let start = 0; start < text.length; start += CHUNK) {
      // Half of a surrogate pair at the edge becomes U+FFFD, which is one unit too.
      const written = encoder.encodeInto(text.slice(start, start + CHUNK), bytes).written | 0;
      for (let i = 0, offset = start; i < written; i++) {
        const entry = entries[bytes[i] as number] as number;
        seen |= entry;
        offset = (offset + (entry & UNITS)) | 0;
        recent = (recent << LETTER_BITS) | (entry >> LETTER_SHIFT);
        const length = lengths[recent & WINDOW] as number;
        if (length !== 0 && ((recent >> (length * LETTER_BITS)) & 31) === 0) leads.push(offset - length);
      }
    }
    return { plain: (seen & UNUSUAL) === 0, leads };
  };
}
