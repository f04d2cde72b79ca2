// Reads a run of invisible characters as the digits of a message. Many readings are tried, so none makes a string.
import { lazy } from "../../../unicode/lookup";
import { isControl } from "../../../unicode/properties";

/** The longest run that is read. A payload is shown only in part. */
export const MAX_SYMBOLS = 16_384;
/** Two letters of seven bits. */
const MIN_SYMBOLS = 14;
const MAX_ALPHABET = 6;
const REPLACEMENT = 0xfffd;

function orderings(digits: number[]): number[][] {
  if (digits.length <= 1) return [digits];
  return digits.flatMap((first) => orderings(digits.filter((it) => it !== first)).map((rest) => [first, ...rest]));
}

/** Each gives the digit for the commonest symbol, the next commonest, and so on. */
const BINARY = orderings([0, 1]);
const QUATERNARY = orderings([0, 1, 2, 3]);

/** From 0 to 1: how much an ASCII character looks like a part of words. */
const worths = lazy(() =>
  Float64Array.from({ length: 0x80 }, (_, unit) => {
    const is = (kind: RegExp): number => Number(kind.test(String.fromCharCode(unit)));
    return 0.4 * is(/[ -~]/) + 0.3 * is(/[\w .:/]/) + 0.3 * is(/[a-z ]/);
  }),
);

/** Keeps the most text-like of the readings of one run. */
class Readings {
  best: number[] | undefined;
  #score = 0.5 - Number.EPSILON;
  readonly #units: number[] = [];

  /** @param ranks For each symbol of the run, its place among the commonest. */
  constructor(private readonly ranks: number[]) {}

  /** Reads groups of `width` digits, leaving out whatever is not a digit. */
  fixed(digits: number[], width: number): void {
    const base = digits.length;
    let count = 0;
    let ascii = 0;
    let unit = 0;
    let read = 0;
    for (const rank of this.ranks) {
      if (rank >= base) continue;
      unit = unit * base + (digits[rank] as number);
      if (++read < width) continue;
      if (unit < 0x80) ascii++;
      this.#units[count++] = unit;
      unit = read = 0;
    }
    if (width * base <= 16) this.#judge(this.#decodeUtf8(count));
    // Nearly any 16 bits are some character, so only a reading with ASCII in it means anything.
    else if (ascii * 2 >= count) this.#judge(count);
  }

  /** Reads binary numbers of any length between separators. */
  separated(digits: number[]): void {
    let count = 0;
    let widest = 0;
    for (let i = 0, unit = 0, read = 0; i <= this.ranks.length; i++) {
      const rank = this.ranks[i] ?? 2;
      if (rank < 2) {
        unit = unit * 2 + (digits[rank] as number);
        if (++read > 16) return;
      } else if (read > 0) {
        if (read < 4) return;
        widest |= this.#units[count++] = unit;
        unit = read = 0;
      }
    }
    this.#judge(widest < 0x100 ? this.#decodeUtf8(count) : count);
  }

  /** Turns the bytes into code points in place, and returns how many there are. */
  #decodeUtf8(length: number): number {
    const units = this.#units;
    let count = 0;
    for (let i = 0; i < length;) {
      let cp = units[i++] as number;
      if (cp >= 0x80) {
        let missing = cp < 0xc2 || cp > 0xf4 ? -1 : cp < 0xe0 ? 1 : cp < 0xf0 ? 2 : 3;
        cp &= 0x3f >> missing;
        for (; missing > 0 && i < length && (units[i] as number) >> 6 === 2; missing--) {
          cp = (cp << 6) | ((units[i++] as number) & 0x3f);
        }
        if (missing !== 0 || cp > 0x10ffff) cp = REPLACEMENT;
      }
      units[count++] = cp;
    }
    return count;
  }

  #judge(count: number): void {
    const units = this.#units;
    const worthOf = worths();
    let worth = 0;
    let noise = 0;
    let varied = false;
    for (let i = 0; i < count; i++) {
      const cp = units[i] as number;
      if (isNoise(cp) && ++noise > count / 16) return;
      worth += cp < 0x80 ? (worthOf[cp] as number) : cp >= 0xc0 && cp < 0xd800 ? 0.8 : 0;
      varied ||= cp !== units[0];
    }
    if (!varied || worth / count <= this.#score + 1e-9) return;
    this.#score = worth / count;
    this.best = units.slice(0, count);
  }
}

function isNoise(cp: number): boolean {
  return cp === REPLACEMENT || (isControl(cp) && cp !== 0x09 && cp !== 0x0a && cp !== 0x0d);
}

/** For each symbol, its place among the commonest. Nothing if there are too few or too many to be digits. */
function ranksOf(run: number[]): { ranks: number[]; alphabet: number } | undefined {
  const symbols: number[] = [];
  const counts: number[] = [];
  const places = run.map((cp) => {
    let place = symbols.indexOf(cp);
    if (place < 0 && symbols.length <= MAX_ALPHABET) counts[(place = symbols.push(cp) - 1)] = 0;
    if (place >= 0) counts[place] = (counts[place] as number) + 1;
    return place;
  });
  if (symbols.length < 2 || symbols.length > MAX_ALPHABET) return undefined;
  const order = counts.map(
    (count, place) => counts.filter((it, i) => it > count || (it === count && i < place)).length,
  );
  return { ranks: places.map((place) => order[place] as number), alphabet: symbols.length };
}

/** Tries each way to read the commonest characters as digits, and keeps the one that gives the most text-like result. */
export function decodeDigits(run: number[]): string | undefined {
  const ranked = run.length < MIN_SYMBOLS ? undefined : ranksOf(run);
  if (!ranked) return undefined;
  // A short pattern, repeated, is no message.
  if ([2, 3, 4, 5, 6].some((period) => run.every((cp, i) => cp === run[i % period]))) return undefined;
  const readings = new Readings(ranked.ranks);
  for (const digits of BINARY) {
    for (const width of [8, 7, 16]) readings.fixed(digits, width);
    readings.separated(digits);
  }
  for (const digits of ranked.alphabet === 4 ? QUATERNARY : []) {
    readings.fixed(digits, 4);
    readings.fixed(digits, 8);
  }
  return readings.best && String.fromCodePoint(...readings.best);
}
