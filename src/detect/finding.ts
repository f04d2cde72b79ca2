import type { RuleId } from "./catalog";
import type { FileClass } from "./file-class";
import type { Edit, Severity, Span } from "./types";

export interface Details {
  /** What is there. The rule's reason is appended to make the message. */
  what: string;
  label?: string;
  payload?: string;
}

/** What a rule reports. The costly parts are functions, because a flood of findings is only counted. */
export interface Finding extends Span {
  ruleId: RuleId;
  /** If not the rule's usual one. */
  severity?: Severity;
  details(): Details;
  /** The edits of a safe fix, in order. */
  fix?: () => Edit[];
}

/** One text on its way through the rules. */
export interface Scan {
  readonly text: string;
  readonly fileClass: FileClass;
  report(finding: Finding): void;
}

/** A fix that deletes the characters of a span that pass the test. */
export function removing(text: string, { start, end }: Span, test: (cp: number) => boolean): () => Edit[] {
  return () => {
    const edits: Edit[] = [];
    let index = start;
    for (const character of text.slice(start, end)) {
      const next = index + character.length;
      if (test(character.codePointAt(0) ?? 0)) {
        const last = edits.at(-1);
        if (last?.end === index) last.end = next;
        else edits.push({ start: index, end: next, text: "" });
      }
      index = next;
    }
    return edits;
  };
}
