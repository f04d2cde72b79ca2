// Reads the confusables of UTS #39 out of ICU's data, where they are kept more up to date than in any package of their own.
import { readFileSync } from "node:fs";

/** The magic number of `SpoofDataHeader` in ICU's uspoof_impl.h, and version 2 of its format, little-endian. */
const HEADER = Buffer.from("effd453802000000", "hex");

/**
 * @param file Any file that holds ICU's data, such as the Node program.
 * @returns Each code point, to its prototype.
 */
export function readConfusables(file) {
  const bytes = readFileSync(file);
  const start = bytes.indexOf(HEADER);
  if (start < 0 || bytes.includes(HEADER, start + 1)) throw new Error(`${file} must hold one table of confusables`);
  const field = (place) => bytes.readUInt32LE(start + 4 * place);
  const [keys, count, values, strings] = [start + field(3), field(4), start + field(5), start + field(7)];
  const prototypes = new Map();
  for (let i = 0; i < count; i++) {
    // A key's high byte is the length less one. A value is the prototype itself if that is one unit, and else its place.
    const key = bytes.readUInt32LE(keys + 4 * i);
    const length = (key >>> 24) + 1;
    const at = length === 1 ? values + 2 * i : strings + 2 * bytes.readUInt16LE(values + 2 * i);
    prototypes.set(key & 0xffffff, bytes.toString("utf16le", at, at + 2 * length));
  }
  return prototypes;
}
