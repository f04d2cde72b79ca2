// Ways to hide harmless text.
const bytes = (text) => [...Buffer.from(text)];

export const ZWSP = "\u200b";
export const CLEAN = "const answer = 42;\n";
/** One HIGH finding, in as many bytes as `CLEAN` has. */
export const HIDDEN = "const a\u200bwe = 42;\n";

export const tags = (text) => String.fromCodePoint(...bytes(text).map((byte) => 0xe0000 + byte));

export const selectors = (text) =>
  String.fromCodePoint(...bytes(text).map((byte) => (byte < 16 ? 0xfe00 + byte : 0xe0100 + byte - 16)));

export const bits = (text, [zero, one] = "\u200b\u200c", { width = 8, separator = "" } = {}) =>
  bytes(text)
    .map((byte) =>
      byte
        .toString(2)
        .padStart(width, "0")
        .replace(/./g, (bit) => (bit === "0" ? zero : one)),
    )
    .join(separator);

export const base64 = (text) => Buffer.from(text).toString("base64");

export const ENCODINGS = {
  utf8: (text) => Buffer.from(text),
  utf16le: (text) => Buffer.from(text, "utf16le"),
  utf16be: (text) => Buffer.from(text, "utf16le").swap16(),
};

/** A small seeded generator of numbers from 0 to 1. */
export function seeded(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}
