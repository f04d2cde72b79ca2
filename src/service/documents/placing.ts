// Where a passage of a file stands in a text that the editor has decoded from it in another way.
import { lineEnd, locate } from "../../detect/text";
import type { Location, Threat } from "../../detect/types";
import type { Decoded } from "../../encoding";

type Side = "start" | "end";

/**
 * Gives findings in a file's text the places that they have in the text as shown. They are exact for a code page of
 * one byte a character. Otherwise they cover the part of their line that differs.
 * @param encoding The editor's name for the one that it used.
 */
export function place(threats: Threat[], file: Decoded, shown: string, encoding: string): Threat[] {
  const ends = threats.flatMap(({ loc, end = loc }) => [loc, end]);
  const bytesBefore = byteOffsets(file, [file.text.length, ...ends.flatMap((it) => [it.index, startOfLine(it)])]);
  const linesAgree = encoding === file.encoding || !(encoding.startsWith("utf16") || file.encoding.startsWith("utf16"));
  const offsetOf = linesAgree
    ? byLine(file, shown, ends, bytesBefore)
    : ({ index }: Location, side: Side): number =>
        Math[side === "start" ? "floor" : "ceil"]((bytesBefore(index) * shown.length) / bytesBefore(file.text.length));
  const spans = threats.map(({ loc, end = loc }) => [offsetOf(loc, "start"), offsetOf(end, "end")] as const);
  const at = locate(shown, spans.flat());
  return threats.map((threat, i) => {
    const [start = 0, end = 0] = spans[i] ?? [];
    return { ...threat, loc: at(start), end: at(Math.max(start, end)) };
  });
}

function startOfLine({ index, column }: Location): number {
  return index - column + 1;
}

function byteLength(text: string, { encoding }: Decoded): number {
  if (encoding.startsWith("utf16")) return 2 * text.length;
  // In a legacy text, U+FFFD stands for one byte.
  return Buffer.byteLength(encoding === "legacy" ? text.replaceAll("\ufffd", "?") : text);
}

/** One pass over the text, however many offsets there are. */
function byteOffsets(file: Decoded, offsets: number[]): (offset: number) => number {
  const found = new Map<number, number>();
  let [from, bytes] = [0, 0];
  for (const offset of offsets.sort((a, b) => a - b)) {
    found.set(offset, (bytes += byteLength(file.text.slice(from, offset), file)));
    from = offset;
  }
  return (offset) => found.get(offset) ?? 0;
}

function byLine(
  file: Decoded,
  shown: string,
  ends: Location[],
  bytesBefore: (offset: number) => number,
): (location: Location, side: Side) => number {
  const starts = new Map(ends.map((it) => [it.line, startOfLine(it)]));
  const lines = new Map<number, (location: Location, side: Side) => number>();
  const breaks = /\r\n?|\n|$/g;
  for (let line = 1, from = 0; lines.size < starts.size; line++, from = breaks.lastIndex) {
    const match = breaks.exec(shown);
    const [ownStart, shownStart] = [starts.get(line), from];
    if (ownStart !== undefined) {
      const own = file.text.slice(ownStart, lineEnd(file.text, ownStart));
      const other = shown.slice(from, match?.index);
      const bytewise = own !== other && other.length === byteLength(own, file);
      const within = betweenCommonEnds(own, other);
      lines.set(
        line,
        ({ index, column }, side) =>
          shownStart + (bytewise ? bytesBefore(index) - bytesBefore(ownStart) : within(column - 1, side)),
      );
    }
    if (!match?.[0]) break;
  }
  return (location, side) => lines.get(location.line)?.(location, side) ?? shown.length;
}

/** Follows an offset from one line to another, by what they have in common at either end. */
function betweenCommonEnds(own: string, other: string): (offset: number, side: Side) => number {
  const most = Math.min(own.length, other.length);
  let [head, tail] = [0, 0];
  while (head < most && own[head] === other[head]) head++;
  while (head + tail < most && own.at(-1 - tail) === other.at(-1 - tail)) tail++;
  return (offset, side) => {
    if (offset <= head) return offset;
    if (own.length - offset <= tail) return other.length - (own.length - offset);
    return side === "start" ? head : other.length - tail;
  };
}
