// Settles the pieces of each passage, once all that stands around it is known.
import { lineBefore } from "../../text";
import type { Span } from "../../types";
import { byStart, overlapFinder, united, without } from "../spans";
import type { Found } from "./found";
import { exitOf, type Exit } from "./markdown/surroundings";

/** The start of a tag or a character reference, which what follows the passage could complete. */
const UNFINISHED = /(?:<|&#?\w*)$/;
const HOLDS_BLOCKS = ["element", "namedHidden", "inert", "sheet", "footnote"];

function trimmed(source: string, { start, end }: Span): Span {
  const text = source.slice(start, end);
  const lead = text.length - text.trimStart().length;
  return lead === text.length ? { start, end } : { start: start + lead, end: start + text.trimEnd().length };
}

export function settlePieces(source: string, found: Found, rendered: boolean): void {
  const keptIn = overlapFinder(united(found.kept));
  const leavesIn = overlapFinder(found.leaves.sort(byStart));
  const sparing = (spans: Span[]): Span[] =>
    found.kept.length === 0 ? spans : spans.flatMap((span) => without(span, keptIn(span)));
  for (const passage of found.passages) {
    const { start, end, inner } = passage;
    const span = { start, end };
    if (inner) {
      const stays = UNFINISHED.test(lineBefore(source, start, 32)) || keptIn(span).length > 0;
      const exit: Exit = stays ? {} : rendered ? exitOf(source, span, leavesIn(span)) : { cut: true, deletion: span };
      passage.deletion ??= exit.deletion ? [exit.deletion] : sparing(inner);
      if (!exit.cut) passage.cuts = sparing(inner).map((it) => trimmed(source, it));
      passage.inner = undefined;
    } else if (HOLDS_BLOCKS.includes(passage.hiding.kind)) {
      const cuts = sparing(passage.cuts ?? [span]);
      passage.deletion ??= cuts;
      passage.cuts = cuts.map((it) => trimmed(source, it));
    }
  }
}
