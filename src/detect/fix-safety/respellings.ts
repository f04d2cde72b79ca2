// A safe fix changes every use of a name in the same way, or none.
import type { Renaming } from "../rule";
import type { Edit } from "../types";
import { EditList } from "./edits";

interface Respelling {
  uses: number;
  findings: number;
  edits: EditList;
  /** For each change, by its place within the name, how many uses get it. */
  changes: Map<string, number>;
}

/** Holds the fixes of names until it is known whether some use was silenced, accepted or held back. */
export class Respellings {
  readonly #names = new Map<string, Respelling>();

  add({ name, start, uses }: Renaming, edits: Edit[]): void {
    let found = this.#names.get(name);
    if (!found) this.#names.set(name, (found = { uses, findings: 0, edits: new EditList(), changes: new Map() }));
    found.findings++;
    for (const edit of edits) {
      found.edits.add(edit);
      // The other end of a pair of controls may lie outside the name.
      if (edit.start > start + name.length) continue;
      const change = `${edit.start - start} ${edit.text}`;
      found.changes.set(change, (found.changes.get(change) ?? 0) + 1);
    }
  }

  /** Adds the edits of the names that change everywhere. Returns how many findings those are, and how many the others. */
  settle(into: EditList): { whole: number; partial: number } {
    const counts = { whole: 0, partial: 0 };
    for (const { uses, findings, edits, changes } of this.#names.values()) {
      const whole = [...changes.values()].every((reached) => reached === uses);
      counts[whole ? "whole" : "partial"] += findings;
      if (whole) for (const edit of edits) into.add(edit);
    }
    return counts;
  }
}
