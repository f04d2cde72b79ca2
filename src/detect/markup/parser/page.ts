// The HTML that a renderer would hand to a browser, with a way back to the offsets of the source.
import { countUpTo } from "../../../unicode/lookup";
import type { Span } from "../../types";

export interface Page {
  html: string;
  /** Where the character at this offset begins in the source. */
  startOf(offset: number): number;
  /** Where the character before this offset ends in the source. */
  endOf(offset: number): number;
  /** Where a span of the page is in the source. */
  place(span: Span): Span;
}

export function wholePage(html: string): Page {
  return { html, startOf: (offset) => offset, endOf: (offset) => offset, place: ({ start, end }) => ({ start, end }) };
}

/** Stands for text that the renderer escapes, in which nothing can end a tag or a comment. */
const TEXT = "x";

export class RenderedPage implements Page {
  html = "";
  readonly #offsets: number[] = [];
  readonly #starts: number[] = [];
  readonly #ends: number[] = [];

  constructor(private readonly sourceLength: number) {}

  /** Raw HTML, which goes through as it is. */
  copy(html: string, start: number): void {
    this.#add(html, start, start + html.length);
  }

  text(start: number, end: number): void {
    if (end > start) this.#add(TEXT, start, end);
  }

  /** A tag of the renderer's own. */
  tag(html: string): void {
    const at = this.#ends.at(-1) ?? 0;
    this.#add(html, at, at);
  }

  startOf(offset: number): number {
    const piece = countUpTo(this.#offsets, offset) - 1;
    const start = (this.#starts[piece] as number) + offset - (this.#offsets[piece] as number);
    return Math.min(start, this.#ends[piece] as number);
  }

  endOf(offset: number): number {
    const piece = countUpTo(this.#offsets, offset - 1) - 1;
    const whole = offset === (this.#offsets[piece + 1] ?? this.html.length);
    return whole ? (this.#ends[piece] as number) : this.startOf(offset);
  }

  /** Footnotes move to the end of the page, so what runs into them may end before it begins. */
  place({ start, end }: Span): Span {
    const place = { start: this.startOf(start), end: this.endOf(end) };
    return place.end < place.start ? { start: place.start, end: this.sourceLength } : place;
  }

  #add(html: string, start: number, end: number): void {
    this.#offsets.push(this.html.length);
    this.#starts.push(start);
    this.#ends.push(end);
    this.html += html;
  }
}
