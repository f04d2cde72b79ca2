// What a cut is, and how cuts are put into a text.
import { CUT_MARKER } from "../markup/words";
import type { Edit, Location, Span } from "../types";

export { CUT_MARKER };

/** The place of something that was cut, in the original text. It holds none of what stood there. */
export interface Cut extends Span {
  /** A message is a decoded payload or a hidden order. A passage is anything else that the page leaves out. */
  kind: "passage" | "message";
  /** Where it starts. */
  loc: Location;
  /** The rule that reports a message. */
  ruleId?: string;
}

/** A cut on its way, with what takes its place. */
export interface Removal extends Edit, Pick<Cut, "kind" | "ruleId"> {}

export function passage({ start, end }: Span): Removal {
  return { start, end, text: CUT_MARKER, kind: "passage" };
}

export function shifted(removals: readonly Removal[], by: number): Removal[] {
  return removals.map((removal) => ({ ...removal, start: removal.start + by, end: removal.end + by }));
}

/** In order and apart. Of those that overlap, one is left, which is a message if any was. */
export function merged(removals: readonly Removal[]): Removal[] {
  const result: Removal[] = [];
  for (const removal of removals.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    const last = result.at(-1);
    if (!last || removal.start >= last.end) result.push({ ...removal });
    else {
      last.end = Math.max(last.end, removal.end);
      last.text ||= removal.text;
      if (last.kind === "passage" && removal.kind === "message") [last.kind, last.ruleId] = ["message", removal.ruleId];
    }
  }
  return result;
}

/** Leaves one marker for cuts with nothing but white space between them. */
export function markedOnce(text: string, removals: readonly Removal[]): Removal[] {
  let marked = -1;
  return removals.map((removal) => {
    const follows = marked >= 0 && text.slice(marked, removal.start).trim() === "";
    marked = follows || removal.text ? removal.end : -1;
    return follows ? { ...removal, text: "" } : removal;
  });
}

/**
 * Sets each marker off from what follows it. In Markdown a marker can otherwise become the label of a link or a
 * definition, or begin a paragraph that swallows the code block below it.
 */
export function setOff(text: string, removals: readonly Removal[]): Removal[] {
  return removals.map((removal) => {
    if (removal.text !== CUT_MARKER) return removal;
    const after = text.slice(removal.end, removal.end + 3);
    const gap = /^[(:[]/.test(after) ? " " : (/^(\r?\n)[^\r\n]/.exec(after)?.[1] ?? "");
    return { ...removal, text: CUT_MARKER + gap };
  });
}

export function withCuts(text: string, removals: readonly Removal[]): string {
  let from = 0;
  const parts: string[] = [];
  for (const { start, end, text: marker } of removals) {
    parts.push(text.slice(from, start), marker);
    from = end;
  }
  return parts.join("") + text.slice(from);
}

/** Takes cuts that were found in a cut text back to the original. Both lists are in order and apart. */
export function inOriginal(found: readonly Removal[], made: readonly Removal[]): Removal[] {
  let [next, shift] = [0, 0];
  const back = (offset: number, side: keyof Span): number => {
    for (let cut; (cut = made[next]) && offset + shift > cut.start; next++) {
      if (offset + shift < cut.start + cut.text.length) return cut[side];
      shift += cut.end - cut.start - cut.text.length;
    }
    return offset + shift;
  };
  return found.map((removal) => ({ ...removal, start: back(removal.start, "start"), end: back(removal.end, "end") }));
}
