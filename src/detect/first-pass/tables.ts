// Writes what the kernel is to look for into its memory. The head of ./kernel.wat has the layout.
import { characterKinds } from "../characters/survey";
import { SIGNS, type Seen, type Trigger } from "./triggers";

const CANDIDATE_BUCKETS = 0x40;
const MARK_BUCKETS = 0x80;
const MARK_BYTES = 0x400;
const FOURTH_LETTERS = 0x20000;
const UNITS = 0x40000;
const BUCKETS = 8;
const COMPARED = 4;

export type Paint = (from: number, to: number, bits: number) => void;

function addBits(table: Uint8Array | Int32Array, index: number, bits: number): void {
  table[index] = (table[index] as number) | bits;
}

/** @param words Of at least two lower-case letters each. A word of two or three must end there. */
export function writeCandidates(memory: ArrayBuffer, words: readonly string[]): void {
  const buckets = new Uint8Array(memory, CANDIDATE_BUCKETS, 16 * COMPARED);
  const fourths = new Int32Array(memory, FOURTH_LETTERS, 0x8000);
  // Words that begin alike share a bucket, which then lets fewer others through. Short words let the most through.
  const long = [
    ...new Set(words.filter(({ length }) => length >= COMPARED).map((word) => word.slice(0, COMPARED))),
  ].sort();
  for (const word of [...long, ...words.filter(({ length }) => length < COMPARED)]) {
    const bucket =
      word.length < COMPARED ? 3 - word.length : 2 + Math.floor(((BUCKETS - 2) * long.indexOf(word)) / long.length);
    for (let i = 0; i < COMPARED; i++) {
      if (i < word.length) addBits(buckets, 16 * i + (word.charCodeAt(i) & 15), 1 << bucket);
      else for (let any = 0; any < 16; any++) addBits(buckets, 16 * i + any, 1 << bucket);
    }
    const letter = (i: number): number => (i < word.length ? word.charCodeAt(i) & 31 : 0);
    addBits(fourths, letter(0) | (letter(1) << 5) | (letter(2) << 10), word.length === 2 ? -1 : 1 << letter(3));
  }
}

/** Gives each trigger its bits, and writes the marks. Those of one trigger share a bit if they begin alike. */
export function writeTriggers(memory: ArrayBuffer, triggers: readonly Trigger[]): Map<Trigger, Seen> {
  const buckets = new Uint8Array(memory, MARK_BUCKETS, 16 * 4);
  const allowed = new Int32Array(memory, MARK_BYTES, 256 * COMPARED);
  const firsts: string[] = [];
  const groups: string[] = [];
  const placeIn = (list: string[], key: string): number =>
    list.includes(key) ? list.indexOf(key) : list.push(key) - 1;
  /** For each place, the marks that have ended before it. */
  const anyByte = [0, 0, 0, 0];
  let characterBits = 0;

  const writeMark = (mark: string, owner: number): number => {
    if (!/^[\t-~]{2,}$/.test(mark)) throw new Error(`A mark needs two ASCII characters: ${mark}`);
    const bit = 1 << placeIn(groups, `${owner} ${mark[0]} ${Math.min(mark.length, COMPARED)}`);
    const bucket = 1 << (placeIn(firsts, mark.charAt(0)) % BUCKETS);
    for (let i = 0; i < COMPARED; i++) {
      if (i >= mark.length) anyByte[i] = (anyByte[i] as number) | bit;
      for (const spelling of i < mark.length ? [mark.toLowerCase(), mark.toUpperCase()] : []) {
        const byte = spelling.charCodeAt(i);
        addBits(allowed, 256 * i + byte, bit);
        if (i >= 2) continue;
        addBits(buckets, 32 * i + (byte & 15), bucket);
        addBits(buckets, 32 * i + 16 + (byte >> 4), bucket);
      }
    }
    return bit;
  };

  // Beyond the bits that there are, triggers share them, and so fire more often than they need to.
  const bitsOfTriggers = new Map(
    triggers.map((trigger, owner): [Trigger, Seen] => [
      trigger,
      {
        signs: (trigger.signs ?? []).reduce((bits, sign) => bits | SIGNS[sign], 0),
        marks: (trigger.marks ?? []).reduce((bits, mark) => bits | writeMark(mark, owner), 0),
        characters: trigger.characters ? 1 << (characterBits++ % 16) : 0,
      },
    ]),
  );
  for (let i = 2 * 256; i < allowed.length; i++) addBits(allowed, i, anyByte[i >> 8] as number);
  return bitsOfTriggers;
}

/** Only text beyond ASCII needs this table. */
export function writeCharacters(memory: ArrayBuffer, triggers: ReadonlyMap<Trigger, Seen>, paint: Paint): void {
  new Int32Array(memory, UNITS, 0x10000).set(characterKinds());
  for (const [{ characters }, { characters: bit }] of triggers) {
    for (const { 0: start, 1: end } of characters?.() ?? []) {
      if (start < 0x10000) paint(Math.max(start, 0x80), Math.min(end, 0x10000), bit << 16);
      // A character beyond that counts as its high surrogate.
      if (end > 0x10000) paint(0xd7c0 + (Math.max(start, 0x10000) >> 10), 0xd7c1 + ((end - 1) >> 10), bit << 16);
    }
  }
}
