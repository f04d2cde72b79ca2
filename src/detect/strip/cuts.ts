// What a cut is, and how cuts are put into a text.
import { byStart } from "../markup/spans";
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

/** A cut on its way, with what takes its place. Only a message has a rule. */
export interface Removal extends Edit {
  ruleId: string | undefined;
}

/** All are made here, so that they have one compact shape: a text may need hundreds of thousands. */
export function removal(start: number, end: number, text: string, ruleId: string | undefined): Removal {
  return { start, end, text, ruleId };
}

export function passage({ start, end }: Span): Removal {
  return removal(start, end, CUT_MARKER, undefined);
}

export function shifted(removals: readonly Removal[], by: number): Removal[] {
  return removals.map(({ start, end, text, ruleId }) => removal(start + by, end + by, text, ruleId));
}

/** In order and apart. Of those that overlap, one is left, which is a message if any was. */
export function merged(removals: readonly Removal[]): Removal[] {
  const result: Removal[] = [];
  for (const next of removals.toSorted(byStart)) {
    const last = result.at(-1);
    if (!last || next.start >= last.end) result.push(next);
    else {
      const end = Math.max(last.end, next.end);
      result[result.length - 1] = removal(last.start, end, last.text || next.text, last.ruleId ?? next.ruleId);
    }
  }
  return result;
}

/** Leaves one marker for cuts with nothing but white space between them. */
export function markedOnce(text: string, removals: readonly Removal[]): Removal[] {
  let marked = -1;
  return removals.map((it) => {
    const follows = marked >= 0 && text.slice(marked, it.start).trim() === "";
    marked = follows || it.text ? it.end : -1;
    return follows ? removal(it.start, it.end, "", it.ruleId) : it;
  });
}

/** Sets each marker off from what would make it the label of a link or a definition in Markdown. */
export function setOff(text: string, removals: readonly Removal[]): Removal[] {
  return removals.map((it) =>
    it.text === CUT_MARKER && /[(:[]/.test(text.charAt(it.end))
      ? removal(it.start, it.end, `${CUT_MARKER} `, it.ruleId)
      : it,
  );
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
  return found.map(({ start, end, text, ruleId }) => removal(back(start, "start"), back(end, "end"), text, ruleId));
}
