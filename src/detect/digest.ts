// What makes two findings the same one, for a baseline and for comparing two versions of a file.
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { isControl, isInvisible, isWordPart } from "../unicode/properties";
import { hasCodePoint, skipBack, skipForward } from "./text";
import type { Span } from "./types";

/** A longer span is a message, and is known by itself wherever it stands. */
const FEW_CHARACTERS = 3;
const WORD_REACH = 80;
const BYTES_KEPT = 16;

/** The hash of a finding's text. Line endings and indentation do not count; every other unit does. */
export function digestOf(text: string, { start, end }: Span): string {
  const shows = (cp: number): boolean => !isInvisible(cp) && !isControl(cp);
  // One invisible character is like any other, so the word that it stands in tells them apart.
  if (end - start <= FEW_CHARACTERS && !hasCodePoint(text.slice(start, end), shows)) {
    start = skipBack(text, start, isWordPart, start - WORD_REACH);
    end += skipForward(text.slice(end, end + WORD_REACH), 0, isWordPart);
  }
  const flat = text.slice(start, end).replace(/(?:\r\n?|\n)[ \t]*/g, "\n");
  // UTF-16, because UTF-8 cannot tell one lone surrogate from another.
  const bytes = new Uint8Array(2 * flat.length);
  for (let i = 0; i < flat.length; i++) {
    bytes[2 * i] = flat.charCodeAt(i);
    bytes[2 * i + 1] = flat.charCodeAt(i) >> 8;
  }
  return bytesToHex(sha256(bytes).subarray(0, BYTES_KEPT));
}
