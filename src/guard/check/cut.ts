// Cuts one text within the hook's time and memory. What cannot be done whole is done in slices, so that a hidden
// message is not lost behind, or in front of, something that wears the rules out.
import fs from "node:fs";
import { cutHidden, type Cut, type CutOptions, type Stripped } from "../../detect/strip";
import { size } from "../../scan/messages";
import { inTime, OUT_OF_TIME, timeLeft } from "../../system/deadline";
import { errorMessage } from "../../system/errors";
import { childProcess, v8 } from "../../system/on-demand";
import { WITHHELD } from "./strings";

/** A message that was found, but not cut in time, has no place. */
type BriefCut = Pick<Cut, "kind" | "ruleId"> & Partial<Pick<Cut, "loc">>;

export interface CutText extends Omit<Stripped, "cuts"> {
  cuts: BriefCut[];
  /** With `unchecked`: the text without the parts that nothing has looked at. */
  checkedPart?: string;
}

/** The rules get through this in a fraction of a second, and in any heap. */
const SLICE = 256 * 1024;
/** Several times what the most hostile known input needs. */
const BYTES_PER_CHARACTER = 60;
/** Nobody is told of more. */
const CUTS_KEPT = 100;

function briefly<T extends BriefCut>(cuts: T[]): T[] {
  const first = (kind: Cut["kind"]): T[] => cuts.filter((it) => it.kind === kind).slice(0, CUTS_KEPT);
  return [...first("message"), ...first("passage")];
}

/** Node ends a process whose heap is full, and then there would be no answer. Nothing is accepted in so much text. */
function cutInChild(text: string, { page, path, seams }: CutOptions, megabytes: number): Stripped {
  const { status, stdout, error } = childProcess().spawnSync(
    process.execPath,
    [`--max-old-space-size=${megabytes}`, process.argv[1] ?? "", "hook", "run", "--cut-for-parent"],
    {
      input: v8().serialize([text, { page, path, seams }]),
      timeout: timeLeft(),
      maxBuffer: Infinity,
      windowsHide: true,
    },
  );
  if (status !== 0) throw new Error(error ? OUT_OF_TIME : `it needs more than the ${megabytes} MB of Node's heap`);
  const result = v8().deserialize(stdout) as Stripped;
  return result.cuts.length > 0 ? result : { ...result, text };
}

/** The far end of `cutInChild`. */
export function cutForParent(): Buffer {
  const result = cutHidden(...(v8().deserialize(fs.readFileSync(0)) as [string, CutOptions]));
  return v8().serialize({ ...result, text: result.cuts.length > 0 ? result.text : "", cuts: briefly(result.cuts) });
}

function cutWhole(text: string, options: CutOptions): Stripped {
  if (text.length > SLICE) {
    const { heap_size_limit: limit, used_heap_size: used } = v8().getHeapStatistics();
    if (text.length * BYTES_PER_CHARACTER > limit - used) return cutInChild(text, options, Math.round(limit / 2 ** 20));
  }
  // Stopping by itself, it keeps the cuts that it has made.
  const until = Date.now() + 0.8 * (timeLeft() ?? Infinity);
  return inTime(() => cutHidden(text, { ...options, isOutOfTime: () => Date.now() > until }));
}

/** Ends before a blank line, a line, a member or a word if it can, and never within a character. */
function endOfSlice(text: string, start: number): number {
  const end = start + SLICE;
  if (end >= text.length) return text.length;
  const tail = text.slice(end - SLICE / 2, end);
  const at = ["\n\n", "\n", ',"', " "].map((it) => tail.lastIndexOf(it)).find((index) => index >= 0);
  if (at !== undefined) return end - SLICE / 2 + at + 1;
  return /[\ud800-\udbff]/.test(text.charAt(end - 1)) ? end - 1 : end;
}

/** From both ends inwards, since a model gets the ends of a long text. */
function cutSlices(text: string, options: CutOptions, before: Cut[], unchecked: string): CutText {
  const slices: { text: string; checked?: boolean }[] = [];
  for (let start = 0, end; start < text.length; start = end)
    slices.push({ text: text.slice(start, (end = endOfSlice(text, start))) });
  let cuts = before;
  for (let i = 0; i < slices.length; i++) {
    const slice = slices.at(i % 2 === 0 ? i / 2 : -(i + 1) / 2) as (typeof slices)[number];
    try {
      const result = cutWhole(slice.text, options);
      [slice.text, slice.checked] = [result.text, result.unchecked === undefined];
      cuts = briefly(cuts.concat(result.cuts));
    } catch {
      // It stays unchecked.
    }
  }
  const part = slices.map((it, i) => (it.checked ? it.text : i > 0 && !slices[i - 1]?.checked ? "" : WITHHELD));
  return {
    text: cuts.length > 0 ? slices.map((it) => it.text).join("") : text,
    cuts,
    unchecked,
    checkedPart: part.join(""),
  };
}

/** It does not throw. @param limit Of what is checked as one document. */
export function cutText(text: string, given: CutOptions, limit: number): CutText {
  let found: BriefCut | undefined;
  let refused = 0;
  const accepts: CutOptions["accepts"] = (message, document) => {
    // In a flood of messages, it is not worth asking about each.
    if (refused < CUTS_KEPT && given.accepts?.(message, document)) return true;
    found ??= { kind: "message", ruleId: message.ruleId };
    refused++;
    return false;
  };
  const options = { ...given, accepts };
  let result: Stripped = { text, cuts: [], unchecked: `it is over the limit of ${size(limit)}` };
  try {
    if (text.length <= limit) result = cutWhole(text, options);
  } catch (error) {
    result.unchecked = errorMessage(error);
  }
  if (result.unchecked === undefined) return { ...result, cuts: briefly(result.cuts) };
  const sliced = cutSlices(result.text, options, briefly(result.cuts), result.unchecked);
  return found && !sliced.cuts.some(({ kind }) => kind === "message")
    ? { ...sliced, cuts: [found, ...sliced.cuts] }
    : sliced;
}
