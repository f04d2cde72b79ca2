// Settles the pieces of each passage, once all that stands around it is known.
import { lineBefore, matchesIn } from "../../text";
import type { Span } from "../../types";
import { byStart, overlapFinder, united, without } from "../spans";
import type { Found } from "./found";
import { exitOf, isInTarget, type Exit } from "./markdown/surroundings";

/** The start of a tag or a character reference, which what follows the passage could complete. */
const UNFINISHED = /(?:<|&#?\w*)$/;
const HOLDS_BLOCKS = ["element", "namedHidden", "inert", "sheet", "footnote"];

function trimmed(source: string, { start, end }: Span): Span {
  const text = source.slice(start, end);
  const lead = text.length - text.trimStart().length;
  return lead === text.length ? { start, end } : { start: start + lead, end: start + text.trimEnd().length };
}

/** What may keep a text from being a link's address or title: its signs, and a blank. */
function obstaclesIn(source: string, { start, end }: Span): Span[] {
  const text = source.slice(start, end);
  const places = [text.search(/\s/), ...Array.from(matchesIn(text, /[()"']/g), ({ index }) => index)];
  return united(places.filter((at) => at >= 0).map((at) => ({ start: start + at, end: start + at + 1 })));
}

export function settlePieces(source: string, found: Found, rendered: boolean): void {
  const keptAnyway = overlapFinder(united(found.kept));
  const linksIn = overlapFinder(united(found.links));
  const leavesIn = overlapFinder(found.leaves.sort(byStart));
  // An element may begin or end within a link's text. The link keeps its brackets and its address.
  const keptIn = (span: Span): Span[] => {
    const marks = linksIn(span).flatMap(({ start, textEnd, end }) =>
      start >= span.start && end <= span.end
        ? []
        : [
            { start, end: start + 1 },
            { start: textEnd, end },
          ].filter((it) => it.start >= span.start && it.start < span.end),
    );
    return marks.length === 0 ? keptAnyway(span) : united([...keptAnyway(span), ...marks]);
  };
  const sparing = (spans: Span[]): Span[] =>
    found.kept.length + found.links.length === 0 ? spans : spans.flatMap((span) => without(span, keptIn(span)));
  for (const passage of found.passages) {
    const { start, end, inner } = passage;
    const span = { start, end };
    const inTarget = rendered && isInTarget(source, start) && leavesIn(span)[0]?.kind !== "html";
    if (inner) {
      const stays = inTarget || UNFINISHED.test(lineBefore(source, start, 32)) || keptIn(span).length > 0;
      const exit: Exit = stays ? {} : rendered ? exitOf(source, span, leavesIn(span)) : { cut: true, deletion: span };
      passage.deletion ??= exit.deletion ? [exit.deletion] : sparing(inner);
      if (!exit.cut) passage.cuts = sparing(inner).map((it) => trimmed(source, it));
      passage.inner = undefined;
    } else if (HOLDS_BLOCKS.includes(passage.hiding.kind)) {
      const cuts = sparing(passage.cuts ?? [span]);
      passage.deletion ??= cuts;
      passage.cuts = cuts.map((it) => trimmed(source, it));
    }
    if (inTarget && passage.deletion)
      passage.deletion = passage.deletion.flatMap((it) => without(it, obstaclesIn(source, it)));
  }
}
