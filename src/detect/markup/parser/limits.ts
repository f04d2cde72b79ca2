// What keeps the parsers linear and within a 256 MB heap. docs/hidden-text.md states each limit.

export const LIMITS = {
  lines: 500_000,
  /** Lists, quotes and footnotes within each other. */
  containers: 50,
  /** Elements within each other. Chromium stops nesting here too. */
  depth: 512,
  /** Of anything that is kept: blocks, elements, attributes, open brackets, passages. */
  parts: 200_000,
};

/** The document is past a limit. The message completes "Not checked: ...". */
export class PastLimit extends Error {}

export function checkParts(count: number): void {
  if (count > LIMITS.parts) throw new PastLimit("its markup has more than 200,000 parts");
}

/** Stops a parser that goes over the same text again and again, as both do on some tangles. */
export class Budget {
  #left: number;

  /** A step takes about 10 ns. Real documents need two or three for each character. */
  constructor(length: number) {
    this.#left = 1_000_000 + 20 * length;
  }

  spend(steps: number): void {
    if ((this.#left -= steps) < 0) throw new PastLimit("its markup is too tangled to follow");
  }
}
