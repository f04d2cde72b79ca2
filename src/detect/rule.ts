// What a rule is, and what it reports. Each file in rules/ has a `RuleFile` as its default export.
import type { FileInfo } from "./file-class";
import type { Trigger } from "./first-pass/triggers";
import type { Edit, RuleTraits, Severity, Span, ThreatCategory } from "./types";

/** A rule's text. `npm run generate` copies it into the catalogue, the schema and the manual. */
export interface Rule extends RuleTraits {
  id: string;
  title: string;
  category: ThreatCategory;
  /** The usual severity. `quietOn` names the exceptions. */
  severity: Severity;
  finds: string;
  why: string;
  quietOn: string;
  suggestion: string;
  /** What the safe fix does, or why there is none. */
  safeFix: string;
}

/** One rule, or a family that shares one search. The order of the files must not matter. */
export interface RuleFile {
  rules: readonly Rule[];
  /** An invisible or control character stands here. Returns the end of what was judged, or nothing to leave it to others. */
  character?(scan: Scan, index: number): number | undefined;
  /** Letters of two kinds meet in this word. */
  word?(scan: Scan, word: Span): void;
  /** The file begins with a byte-order mark. */
  bom?(scan: Scan): void;
  /** Looks at the whole text, after the checks above. */
  text?(scan: Scan): void;
  /** `text` runs only if one of these fires. Without them it runs on every text, which costs every scan dearly. */
  triggers?: readonly Trigger[];
  /** `text` runs on such a file whatever the triggers say. */
  always?(file: FileInfo): boolean;
}

export interface Details {
  /** What is there, as a sentence without its full stop. Agents read it, so it must hold no words of the file. */
  what: string;
  label?: string;
  payload?: string;
  /** All the hidden words, if `payload` leaves out their start. */
  whole?: string;
  /** Text to quote after `what`, in the message for people. */
  quoted?: string;
}

/** What a rule reports. The costly parts are functions, because a flood of findings is only counted. */
export interface Finding extends Span {
  rule: Rule;
  /** If not the rule's usual one. */
  severity?: Severity;
  details(): Details;
  /** The hidden passages that it adds up, if there are several. What lies between them shows. */
  pieces?: Span[];
  /** How an earlier release reported this text. Where one finding has become several, each names its `part`. */
  formerly?: FormerFinding[];
  /** Where a mark can stand in place of its hidden words, if not in its whole span. In order. */
  cuts?: () => Span[];
  /** The edits that delete its hidden words and leave the page as it was, in order. No fix applies them unasked. */
  deletion?: () => Edit[];
  /** The edits of its fix, in order. */
  fix?: () => Edit[];
  /** The fix drops the file's byte-order mark, which no edit of the text can do. */
  dropsBom?: boolean;
  /** Why the fix may change a working program, if it may. It completes "held back because ...". */
  risk?: () => string | undefined;
  /** The edits that write it as an escape, which keeps its value. Nothing where the language has none. */
  escape?: () => Edit[] | undefined;
  /** The name that the fix respells, if any. A safe fix changes every use of a name, or none. */
  renames?: () => Renaming | undefined;
}

export interface FormerFinding extends Span {
  severity?: Severity;
  part?: number;
  /** Only an entry of this rule counts. */
  ruleId?: string;
}

export interface Renaming {
  name: string;
  /** Where this use begins. */
  start: number;
  /** How many uses the file has. */
  uses: number;
}

/** One text on its way through the rules. */
export interface Scan extends Readonly<FileInfo> {
  readonly text: string;
  /** Offsets at which a phrase could begin. */
  readonly candidates: readonly number[];
  /** The start and the end, in turn, of each run of `SHORTEST_ENCODED` or more Base64 or hex digits. */
  readonly encoded: readonly number[];
  /** The text has characters that could keep a phrase from matching. Known once the characters have been judged. */
  disguised: boolean;
  /** False if the text surely lacks what one of the rule file's triggers waits for. */
  saw(trigger: Trigger): boolean;
  report(finding: Finding): void;
  /** Says why a part of the text could not be checked. The text is then never called clean. */
  giveUp(reason: string): void;
  /** Works out a fact about the text once, however many rules ask. */
  ask<T>(question: (scan: Scan) => T): T;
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
