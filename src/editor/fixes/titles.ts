// What the light bulb calls each change. A title never quotes the file, since agents in the editor can list them.
import { traitsOf } from "../../detect/catalog";
import type { FixTarget } from "../../detect/fix";
import { isBomThreat } from "../../detect/result";
import type { Threat } from "../../detect/types";

export interface Remedy {
  title: string;
  how: FixTarget["how"];
  safe: boolean;
}

/** For what has no fix. Deleting a name, an address or a piece of syntax would mend nothing. */
const DELETIONS: Record<string, string | undefined> = {
  PROMPT_INJECTION: "Delete this phrase",
  SMUGGLING: "Delete this instruction",
  INVISIBLE_CHAR: "Delete this character",
  TROJAN_SOURCE: "Delete this text",
};

function fixTitle(threat: Threat): string {
  if (isBomThreat(threat)) return "Save without the byte-order mark";
  return traitsOf(threat.ruleId).fixTitle ?? `Remove the ${threat.decodedPayload ? "hidden" : "invisible"} text`;
}

/** True if a finding is about the file's name, which no edit or comment touches. */
export function isInName({ ruleId }: Threat): boolean {
  return traitsOf(ruleId).subject === "file name";
}

/**
 * The edits on offer for a finding, the best first.
 * @param where Follows each title, and tells it from those of other findings.
 */
export function remediesFor(threat: Threat, where = ""): Remedy[] {
  if (isInName(threat)) return [];
  const { fixable, unsafeFix, escapable, deletable, ruleId, category } = threat;
  const deletion = deletable
    ? "Delete this hidden passage"
    : !fixable && !unsafeFix && (traitsOf(ruleId).deletionTitle ?? DELETIONS[category]);
  const all: (Remedy | false | "" | undefined)[] = [
    fixable && { title: fixTitle(threat) + where, how: "fix", safe: true },
    escapable && { title: `Write as an escape${where}`, how: "escape", safe: true },
    unsafeFix && { title: `${fixTitle(threat)}${where} (unsafe: ${unsafeFix})`, how: "fix", safe: false },
    deletion && { title: deletion + where, how: "remove", safe: false },
  ];
  return all.flatMap((it) => it || []);
}
