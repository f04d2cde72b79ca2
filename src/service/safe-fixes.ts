import type { FileInfo } from "../detect/file-class";
import { changedLines, fixText } from "../detect/fix";
import type { Edit } from "../detect/types";
import { wantedBy, type FixPolicy } from "../workspace/policy";

export interface SafeFixes {
  edits: Edit[];
  /** How many findings they mend. */
  count: number;
  /** One of them is a byte-order mark, which no edit can take away. */
  dropsBom: boolean;
  /** How many of them are hidden messages in a string or in code. */
  payloadsInCode: number;
}

export function planSafeFixes(text: string, file: FileInfo, policy: FixPolicy): SafeFixes {
  const { text: fixed, count, bom, payloadsInCode } = fixText(text, file, wantedBy(policy));
  return {
    edits: count > 0 ? changedLines(text, fixed) : [],
    count,
    dropsBom: file.bom === true && !bom,
    payloadsInCode,
  };
}
