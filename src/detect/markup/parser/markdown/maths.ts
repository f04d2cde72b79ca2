// Text in a formula that takes up room and is not drawn.
import { matchesIn } from "../../../text";
import { codeFinder, HIDINGS } from "../../passage";
import type { Found } from "../limits";

const PHANTOM = /\\[hv]?phantom\s{0,8}\{\s{0,8}\\(?:text[a-z]{0,8}|mbox)\s{0,8}\{([^{}]*)\}\s{0,8}\}/g;

export function addPhantoms(text: string, found: Found): void {
  if (!text.includes("phantom")) return;
  const codeAt = codeFinder(found.code);
  for (const { 0: whole, 1: words = "", index } of matchesIn(text, PHANTOM))
    if (!codeAt(index)) found.add(HIDINGS.inert, index, index + whole.length, words.trim());
}
