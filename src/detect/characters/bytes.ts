// Programs that quote binary data escape most bytes, and print the ones that happen to form a character.
import type { Scan } from "../rule";
import { syntaxOf } from "../syntax";
import type { Span } from "../types";

const LONGEST_ACCIDENT = 4;
const AFTER_ESCAPE = /(?<=\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|[nrt]))/y;
const BESIDE_BYTE = /(?<=\\x[\da-f]{2})|\\x[\da-f]{2}/y;

/** True in a string, if what looks like a letter before an offset is the end of an escape. */
export function followsEscape(scan: Scan, index: number): boolean {
  AFTER_ESCAPE.lastIndex = index;
  return AFTER_ESCAPE.test(scan.text) && scan.ask(syntaxOf).at(index).escapes !== undefined;
}

/** True for a few characters in a string, beside an escaped byte. */
export function isAmidBytes(scan: Scan, { start, end }: Span): boolean {
  const touchesByte = (index: number): boolean => {
    BESIDE_BYTE.lastIndex = index;
    return BESIDE_BYTE.test(scan.text);
  };
  return (
    end - start <= LONGEST_ACCIDENT &&
    (touchesByte(start) || touchesByte(end)) &&
    scan.ask(syntaxOf).at(start).place === "string"
  );
}
