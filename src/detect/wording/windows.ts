// Long text is searched a window at a time, since a search keeps all of its matches.

const SIZE = 1 << 16;
/** More than any order takes, with the words around it that decide whether it is meant. */
const MARGIN = 1500;

export interface Window {
  text: string;
  /** Where it begins in the whole. */
  offset: number;
  /** What begins outside this part of the window is judged in another, which has more of its surroundings. */
  own: { start: number; end: number };
}

export function* windowsOf(text: string): Generator<Window> {
  for (let start = 0; start < text.length; start += SIZE) {
    const offset = Math.max(0, start - MARGIN);
    const own = { start: start - offset, end: start - offset + SIZE };
    yield { text: text.slice(offset, start + SIZE + MARGIN), offset, own };
  }
}
