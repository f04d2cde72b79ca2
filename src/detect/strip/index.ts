// Cuts what a person would not see out of a text. docs/strip.md says what goes and what stays.
import { locate } from "../text";
import { withCuts, type Cut } from "./cuts";
import { removalsIn } from "./documents";
import type { CutOptions, Job } from "./job";
import { kindOfFile } from "./kinds";

export { CUT_MARKER, type Cut } from "./cuts";
export type { CutOptions, Message } from "./job";

export interface Stripped {
  text: string;
  cuts: Cut[];
  /** Present only when a part of the text could not be checked: the reason. That part is in `text` as it was. */
  unchecked?: string;
}

export function cutHidden(text: string, { page, path, accepts, isOutOfTime }: CutOptions): Stripped {
  const job: Job = { accepts, isOutOfTime };
  const slashed = path?.replaceAll("\\", "/");
  const kind = slashed ? kindOfFile(slashed, text) : "unknown";
  const removals = removalsIn({ text, kind, page, path: slashed }, job);
  const at = locate(
    text,
    removals.map(({ start }) => start),
  );
  const cuts = removals.map(({ start, end, ruleId }): Cut =>
    ruleId ? { start, end, kind: "message", loc: at(start), ruleId } : { start, end, kind: "passage", loc: at(start) },
  );
  const { unchecked } = job;
  return { text: withCuts(text, removals), cuts, ...(unchecked !== undefined && { unchecked }) };
}

/** The text with all that its rendered page hides cut out, and the places of the cuts. Synchronous and pure. */
export function stripHidden(text: string, options: { path?: string } = {}): Stripped {
  if (typeof text !== "string") throw new TypeError(`stripHidden needs a string, not ${typeof text}`);
  return cutHidden(text, { page: true, path: options.path });
}
