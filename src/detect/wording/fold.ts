import { lazy } from "../../unicode/lookup";
import { isControl, isInvisible, lookalikes, smallCapitals, styledLetters } from "../../unicode/properties";

/** Text as a model would understand it, with a way back to the offsets of the original. */
export interface Folded {
  text: string;
  original(offset: number): number;
}

// eslint-disable-next-line no-control-regex -- a colour code goes whole
const COLOUR = /\x1b\[[\d;]{0,40}m/y;
const ODD = /[^\t\n\r -~]/g;
/** Longer than a colour code. */
const PLAIN_STRETCH = /[^\t\n\r -~][\t\n\r -~]{200}/g;
/** Marks the UTF-16 units that have been seen to stay as they are. */
const staying = lazy(() => new Uint8Array(0x10000));
const decoder = new TextDecoder("utf-16le", { ignoreBOM: true });

function plainOf(cp: number): string | undefined {
  if (cp < 0x7f && (cp >= 0x20 || (cp >= 0x09 && cp <= 0x0d))) return undefined;
  if (isInvisible(cp) || isControl(cp)) return "";
  return lookalikes().get(cp) ?? styledLetters().get(cp) ?? smallCapitals().get(cp);
}

/** Gives each unit of the folded text in turn, with the offset of the character that it came from. */
function forEachUnit(text: string, visit: (unit: number, origin: number) => void): void {
  const stays = staying();
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (stays[unit] === 1) {
      visit(unit, i);
      continue;
    }
    const cp = text.codePointAt(i) as number;
    const plain = plainOf(cp);
    if (plain === undefined) {
      if (unit < 0xd800 || unit > 0xdbff) stays[unit] = 1;
      visit(unit, i);
      continue;
    }
    for (let k = 0; k < plain.length; k++) visit(plain.charCodeAt(k), i);
    COLOUR.lastIndex = i;
    if (unit === 0x1b && COLOUR.test(text)) i = COLOUR.lastIndex - 1;
    else if (cp > 0xffff) i++;
  }
}

function foldAll(text: string): string {
  let units = new Uint16Array(text.length);
  let length = 0;
  forEachUnit(text, (unit) => {
    if (length === units.length) {
      const full = units;
      (units = new Uint16Array(2 * length)).set(full);
    }
    units[length++] = unit;
  });
  return decoder.decode(units.subarray(0, length));
}

/** Keeps long stretches of ASCII as they are, which is most of a program. */
function foldOddParts(text: string): string {
  let folded = "";
  for (let from = 0; ;) {
    ODD.lastIndex = from;
    if (!ODD.test(text)) return folded + text.slice(from);
    const start = ODD.lastIndex - 1;
    PLAIN_STRETCH.lastIndex = start;
    const end = PLAIN_STRETCH.test(text) ? PLAIN_STRETCH.lastIndex : text.length;
    folded += text.slice(from, start) + foldAll(text.slice(start, end));
    from = end;
  }
}

/** Drops invisible characters and colour codes, and turns look-alikes into the ASCII letters that they imitate. */
export function fold(text: string): Folded {
  const folded = foldOddParts(text);
  // Few texts have a phrase, so few need the way back.
  const origins = lazy(() => {
    const offsets = new Int32Array(folded.length);
    let next = 0;
    forEachUnit(text, (_, origin) => (offsets[next++] = origin));
    return offsets;
  });
  return { text: folded, original: (offset) => origins()[offset] ?? text.length };
}
