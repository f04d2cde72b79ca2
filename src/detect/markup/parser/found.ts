import type { Span } from "../../types";
import type { Code, Origin, Parsed, Passage } from "../passage";
import { checkParts } from "./limits";
import type { Leaf } from "./markdown/outline";

/** A passage whose pieces are not settled yet. */
export interface Draft extends Passage {
  /** The passage may go whole, if what stands around it allows. These go if not. */
  inner?: Span[];
}

/** Collects what the parsers find. */
export class Found implements Parsed {
  readonly passages: Draft[] = [];
  readonly code: Code[] = [];
  /** Markdown's blocks with HTML in them. */
  readonly leaves: Leaf[] = [];
  /** Markdown's images, which show even where their text would not. */
  readonly images: Span[] = [];
  /** Markdown's links that have HTML in their text. */
  readonly links: (Span & { textEnd: number })[] = [];
  /** Definitions and footnotes in use, which act wherever they stand. */
  readonly kept: Span[] = [];
  /** Raw HTML and the targets of links, in which Markdown means nothing. */
  readonly verbatim: Span[] = [];

  /** @param thorough Set to also find what is cut from a page but never reported. */
  constructor(readonly thorough?: Origin) {}

  add(passage: Draft): void {
    checkParts(this.passages.push(passage));
  }

  addCode(code: Code): void {
    checkParts(this.code.push(code) / 2);
  }
}
