import type { Trigger } from "./first-pass/triggers";
import { lineAfter, lineBefore } from "./text";
import type { Span } from "./types";
import { countUpTo } from "../unicode/lookup";

export interface Directive extends Span {
  /** The offsets whose findings it silences. */
  covers: Span;
  /** Why it can have no effect, if that is so. */
  problem?: string;
}

export const DIRECTIVE_TRIGGER: Trigger = { marks: ["t-ignore", "d-ignore"] };

const ALL_WITHIN_LINES = 10;
const DIRECTIVE =
  /(?<![\w.`]|\w-)(?:promptshield|plainsight)-ignore(?:[ \t]+(all|next)\b(?:(?<=next)[ \t]+(\d{1,9})\b)?|(?![\w`]|-\w))/g;
const OPENER = String.raw`\/[/*]|<!--|<%[#-]|<#|\{[#-]|\{\{!|\{\/\*|\(\*|@\*|--|[#;%]`;
/** Nothing but a comment stands before the directive. */
const STANDS_ALONE = new RegExp(String.raw`^\s*(?:$|${OPENER}|[*!]|['"]\s*$|\.\.\s|@?rem\s|::)`, "i");
const IN_COMMENT = new RegExp(OPENER);

/** Finds the inline directives. A mention in a code span, or in a line without a comment, is not one. */
export function findDirectives(text: string): Directive[] {
  if (!text.includes("plainsight-ignore") && !text.includes("promptshield-ignore")) return [];
  const matches = [...text.matchAll(DIRECTIVE)];
  if (matches.length === 0) return [];
  const lineStarts = [0];
  for (const breaks = /\r\n?|\n/g; breaks.test(text);) lineStarts.push(breaks.lastIndex);
  const lines = (first: number, count: number): Span => ({
    start: lineStarts[first] ?? text.length,
    end: lineStarts[first + count] ?? text.length,
  });

  return matches.flatMap(({ 0: whole, 1: scope, 2: count, index: start }): Directive[] => {
    const line = countUpTo(lineStarts, start) - 1;
    const place = { start, end: start + whole.length };
    const before = lineBefore(text, start, 300);
    const after = lineAfter(text, place.end, 300);
    const first = STANDS_ALONE.test(before) && start - before.length === lineStarts[line];
    if (!first && !IN_COMMENT.test(before.replace(/`[^`]*`/g, ""))) return [];
    if (before.split("`").length % 2 === 0 && after.includes("`")) return [];
    if (scope === "next") return [{ ...place, covers: lines(line + 1, Number(count ?? 1)) }];
    if (scope === undefined) {
      const alone = first && !/(?:-->|\*\/)[}\s]*[^}\s]/.test(before + after);
      return [{ ...place, covers: lines(line, alone ? 2 : 1) }];
    }
    if (line < ALL_WITHIN_LINES) return [{ ...place, covers: lines(0, Infinity) }];
    return [{ ...place, covers: lines(0, 0), problem: `"all" works only in the first ${ALL_WITHIN_LINES} lines` }];
  });
}

/** Answers whether directives cover an offset, and remembers which were needed. */
export class Silencer {
  readonly #directives: Directive[];
  readonly #starts: number[];
  /** How far the directives up to each one reach. */
  readonly #reach: number[] = [];
  readonly #silenced: number[] = [];

  constructor(directives: Directive[]) {
    this.#directives = directives.toSorted((a, b) => a.covers.start - b.covers.start);
    this.#starts = this.#directives.map(({ covers }) => covers.start);
    for (const { covers } of this.#directives) this.#reach.push(Math.max(this.#reach.at(-1) ?? 0, covers.end));
  }

  silences(offset: number): boolean {
    const covered = offset < (this.#reach[countUpTo(this.#starts, offset) - 1] ?? 0);
    if (covered) this.#silenced.push(offset);
    return covered;
  }

  unused(): Directive[] {
    const silenced = this.#silenced.sort((a, b) => a - b);
    return this.#directives
      .filter(({ covers }) => countUpTo(silenced, covers.end - 1) === countUpTo(silenced, covers.start - 1))
      .sort((a, b) => a.start - b.start);
  }
}
