// All that a rendered page leaves out, as the exact pieces that can be cut from its source.
import type { Span } from "../types";
import { findAfterBlanks, findAfterSpacers } from "./blanks";
import { parser } from "./load";
import type { HidingKind, Origin, Passage, Rendered } from "./passage";
import { united } from "./spans";
import { hasContent } from "./words";

export { CUT_MARKER } from "./words";

export interface Piece extends Span {
  kind: HidingKind;
}

/** @param origin What strangers write in an issue has no front matter, whatever it looks like. */
export function allPassages(
  text: string,
  format: Rendered,
  origin: Origin,
): { passages: Passage[]; unchecked?: string } {
  const { passages, unchecked } = parser().parseAll(text, format, origin);
  if (format === "markdown" || format === "mdx") {
    findAfterBlanks(text, (passage) => void (passage.hiding.use === "guess" || passages.push(passage)));
    findAfterSpacers(text, (passage) => passages.push(passage));
  }
  return { passages, unchecked };
}

/** The pieces of a passage that have anything to say. */
export function piecesOf(text: string, passage: Passage): Span[] {
  if (!hasContent(passage.content)) return [];
  return (passage.cuts ?? [passage]).filter(({ start, end }) => hasContent(text.slice(start, end)));
}

/**
 * In order and apart. With `CUT_MARKER` in place of each, the rest of the document means what it did, and has no pieces.
 * `unchecked` says why there may be more.
 */
export function hiddenPieces(text: string, format: Rendered): { pieces: Piece[]; unchecked?: string } {
  const { passages, unchecked } = allPassages(text, format, "elsewhere");
  const pieces = passages.flatMap((passage) =>
    piecesOf(text, passage).map(({ start, end }) => ({ start, end, kind: passage.hiding.kind })),
  );
  return { pieces: united(pieces), unchecked };
}
