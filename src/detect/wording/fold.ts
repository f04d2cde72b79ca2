import { countUpTo } from "../../unicode/lookup";
import { isControl, isInvisible, lookalikes, smallCapitals, styledLetters } from "../../unicode/properties";

/** Text as a model would understand it, with a way back to the offsets of the original. */
export interface Folded {
  text: string;
  original(offset: number): number;
}

/** Drops invisible characters and colour codes, and turns look-alikes into the ASCII letters that they imitate. */
export function fold(text: string): Folded {
  /** From each of these folded offsets on, the original is `shifts` further along. */
  const offsets: number[] = [];
  const shifts: number[] = [];
  let shift = 0;
  // eslint-disable-next-line no-control-regex -- a colour code goes whole
  const folded = text.replace(/\x1b\[[\d;]{0,40}m|[^\t\n\r -~]/gu, (character: string, index: number) => {
    const cp = character.codePointAt(0) ?? 0;
    const hidden = isInvisible(cp) || (isControl(cp) && cp !== 0x0b && cp !== 0x0c);
    const plain = hidden
      ? ""
      : (lookalikes().get(cp) ?? styledLetters().get(cp) ?? smallCapitals().get(cp) ?? character);
    if (plain.length !== character.length) {
      offsets.push(index - shift + plain.length);
      shifts.push((shift += character.length - plain.length));
    }
    return plain;
  });
  return { text: folded, original: (offset) => offset + (shifts[countUpTo(offsets, offset) - 1] ?? 0) };
}
