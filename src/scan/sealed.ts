import { cleanResult } from "../detect/result";
import type { FilteredThreatsResult } from "../detect/types";

/**
 * The result for a text that no edit reaches, and in which no directive is obeyed: a member of an archive, a commit's
 * message, a tool's field.
 */
export function sealed(result: FilteredThreatsResult, note = ""): FilteredThreatsResult {
  const threats = [...result.threats, ...result.ignoredThreats]
    .map(({ fixable, unsafeFix, escapable, deletable, ...it }) => ({ ...it, message: it.message + note }))
    .sort((a, b) => a.loc.index - b.loc.index);
  const omitted = result.omitted?.map((it) => ({ ...it, ignored: false }));
  return { ...result, ...cleanResult(), threats, ...(omitted && { omitted }) };
}
