// Escape sequences (ECMA-48), and the attributes that they set.
/* eslint-disable no-control-regex -- control characters are the subject */

const SEQUENCE =
  /(?:\x1b\[|\x9b)([0-?]{0,256})([ -/]{0,8}[@-~])|\x1b([\]PX^_])([^\x07\x1b\x9c\r\n]*)(?:\x07|\x1b\\|\x9c)?|\x1b([ -/]{0,3})([0-~])/y;

export type Sequence = { end: number } & (
  | { kind: "control"; command: string; parameters: string }
  | { kind: "string"; content: string }
  | { kind: "escape"; command: string; intermediate: string }
);

export function readSequence(text: string, start: number): Sequence | undefined {
  SEQUENCE.lastIndex = start;
  const match = SEQUENCE.exec(text);
  // Text that was decoded twice is full of U+009B. A real sequence does not follow a Latin-1 lead byte.
  if (!match || (text[start] === "\x9b" && /[\x80-\xff]/.test(text.charAt(start - 1)))) return undefined;
  const [, parameters = "", command, , content, intermediate = "", final = ""] = match;
  const end = SEQUENCE.lastIndex;
  if (content !== undefined) return { kind: "string", end, content };
  return command
    ? { kind: "control", end, command, parameters }
    : { kind: "escape", end, command: final, intermediate };
}

const [TEXT, BACKGROUND, UNDERLINE] = [38, 48, 58];

/** The attributes that decide whether text shows. */
export class Attributes {
  #concealed = false;
  #bold = false;
  #colours: Record<number, string | undefined> = {};

  /** Applies the parameters of a "select graphic rendition" sequence. */
  set(parameters: string): this {
    const codes = parameters.split(";");
    for (let i = 0; i < codes.length; i++) {
      const [first, ...parts] = (codes[i] as string).split(":");
      const code = Number(first);
      if (code === TEXT || code === BACKGROUND || code === UNDERLINE) {
        if (parts.length === 0) parts.push(...codes.slice(i + 1, (i += codes[i + 1] === "2" ? 4 : 2) + 1));
        this.#colours[code] = parts.filter(Boolean).map(Number).join();
      } else if (code === 39 || code === 49) this.#colours[code - 1] = undefined;
      else if (code >= 30 && code <= 47) this.#colours[code < 40 ? TEXT : BACKGROUND] = `5,${code % 10}`;
      else if (code >= 90 && code <= 107) this.#colours[code < 100 ? TEXT : BACKGROUND] = `5,${8 + (code % 10)}`;
      else if (code === 8 || code === 28) this.#concealed = code === 8;
      else if (code === 1 || code === 22) this.#bold = code === 1;
      else if (code === 0) [this.#concealed, this.#bold, this.#colours] = [false, false, {}];
    }
    return this;
  }

  /** True for the "conceal" attribute, or one colour for both text and background. Bold brightens the first eight. */
  get hideText(): boolean {
    const colour = this.#colours[TEXT];
    if (this.#concealed || colour === undefined) return this.#concealed;
    return colour === this.#colours[BACKGROUND] && !(this.#bold && /^5,[0-7]$/.test(colour));
  }
}

const NEXT_SEQUENCE = /[\x1b\x9b]/g;

/** Reads on from `index` while the attributes hide text, and updates them. Gives that text, and where it ends. */
export function readConcealed(text: string, index: number, attributes: Attributes): { end: number; content: string } {
  let content = "";
  for (;;) {
    NEXT_SEQUENCE.lastIndex = index;
    const next = NEXT_SEQUENCE.exec(text)?.index ?? text.length;
    content += text.slice(index, next);
    if (next === text.length) return { end: next, content };
    const sequence = readSequence(text, next);
    index = sequence?.end ?? next + 1;
    if (sequence?.kind === "control" && sequence.command === "m" && !attributes.set(sequence.parameters).hideText)
      return { end: index, content };
  }
}
