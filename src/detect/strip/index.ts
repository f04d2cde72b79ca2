// Cuts what a person would not see out of a text. docs/strip.md says what goes and what stays.
import { locate } from "../text";
import { withCuts, type Cut } from "./cuts";
import { removalsIn } from "./documents";
import type { CutOptions, Job } from "./job";
import { isListing, kindOfFile } from "./kinds";

export { CUT_MARKER, type Cut } from "./cuts";
export type { CutOptions, Message } from "./job";

export interface Stripped {
  text: string;
  cuts: Cut[];
  /** Present only when a part of the text could not be checked: the reason. That part is in `text` as it was. */
  unchecked?: string;
}

export function cutHidden(text: string, { page, path, seams, accepts, isOutOfTime }: CutOptions): Stripped {
  const job: Job = { accepts, isOutOfTime };
  const slashed = path?.replaceAll("\\", "/");
  const kind = slashed ? kindOfFile(slashed, text) : "unknown";
  const removals = removalsIn({ text, kind, page, path: slashed, seams: page ? seams : undefined }, job);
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

/** For a text of which nothing is known but perhaps its name. */
export function cutPage(text: string, { path, seams }: Pick<CutOptions, "path" | "seams">): Stripped {
  return cutHidden(text, { page: true, path: path ?? (!seams && isListing(text) ? "titles.txt" : undefined), seams });
}

/** The text with all that its rendered page hides cut out, and the places of the cuts. Synchronous and pure. */
export function stripHidden(text: string, options: { path?: string } = {}): Stripped {
  if (typeof text !== "string") throw new TypeError(`stripHidden needs a string, not ${typeof text}`);
  return cutPage(text, { path: options.path });
}
