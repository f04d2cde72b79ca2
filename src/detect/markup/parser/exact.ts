// Settles the pieces of each passage, once all that stands around it is known.
import { lineBefore, matchesIn } from "../../text";
import type { Span } from "../../types";
import type { Passage } from "../passage";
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

/** What would be the target of a link or a definition, or a tag around a link, if it were simpler. */
const IN_TARGET = /\]\([^)]{0,400}$|\]:/;
const IN_TAG = /<[a-z][^<>]{0,400}$/i;
/** A blank and these signs may be all that keeps it from being one. */
const OBSTACLES = /\s(?<=^\S{0,80}\s)|[()"']/g;
const EMPHASIS = /[*_~]+/g;

/** Those characters of a passage in Markdown's text on which the meaning of the text before it may depend. */
function signsNeeded(source: string, { start, end, hiding }: Passage): RegExp[] {
  const before = lineBefore(source, start, 400);
  const inTarget =
    (before.includes("]") && IN_TARGET.test(before)) || (hiding.orderRule === "PSS004" && IN_TAG.test(before));
  // An element that is never closed may hold the end of an emphasis.
  const inEmphasis = hiding.kind === "element" && source[end - 1] !== ">" && /[*_~]/.test(before);
  return [inTarget ? OBSTACLES : [], inEmphasis ? EMPHASIS : []].flat();
}

function withoutSigns(source: string, span: Span, signs: RegExp): Span[] {
  const kept = Array.from(matchesIn(source.slice(span.start, span.end), signs), ({ 0: sign, index }) => ({
    start: span.start + index,
    end: span.start + index + sign.length,
  }));
  return without(span, kept);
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
    const signs = rendered && leavesIn(span)[0]?.kind !== "html" ? signsNeeded(source, passage) : [];
    if (inner) {
      const stays = signs.length > 0 || UNFINISHED.test(lineBefore(source, start, 32)) || keptIn(span).length > 0;
      const exit: Exit = stays ? {} : rendered ? exitOf(source, span, leavesIn(span)) : { cut: true, deletion: span };
      passage.deletion ??= exit.deletion ? [exit.deletion] : sparing(inner);
      if (!exit.cut) passage.cuts = sparing(inner).map((it) => trimmed(source, it));
      passage.inner = undefined;
    } else if (HOLDS_BLOCKS.includes(passage.hiding.kind)) {
      const cuts = sparing(passage.cuts ?? [span]);
      passage.deletion ??= cuts;
      passage.cuts = cuts.map((it) => trimmed(source, it));
    }
    for (const each of signs) passage.deletion &&= passage.deletion.flatMap((it) => withoutSigns(source, it, each));
  }
}
