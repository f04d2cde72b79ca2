// The cuts that the rules call for, in any text: payloads, hidden orders, and what a terminal would not show.
import { traitsOf } from "../catalog";
import { digestOf } from "../digest";
import type { FileInfo } from "../file-class";
import type { Finding } from "../rule";
import { PSU005 } from "../rules/invisible-rules";
import { PSU007 } from "../rules/terminal";
import { runRules } from "../run-rules";
import type { Severity, Span } from "../types";
import { CUT_MARKER, removal, type Removal } from "./cuts";
import { holdsOrder, isHiddenMessage, isTerminalMessage, readsAsWords } from "./hidden-message";
import type { Job } from "./job";
import { forEachUnshown } from "./terminal";

/** The rules for an order in markup. In plain text, markup is shown. */
const IN_MARKUP = ["PSS003", "PSS004", "PSS005"];

export interface RuleReading {
  file: FileInfo;
  page: boolean;
  plain?: boolean;
}

/** More cuts than this in one document would fill the heap. No honest text comes near. */
const MOST_CUTS = 100_000;

/** Collects the cuts of one document. Past the limit, one cut takes all from the first that did not fit. */
class Collected {
  readonly #removals: Removal[] = [];
  #rest: Removal | undefined;

  constructor(private readonly length: number) {}

  /** One marker stands for all the parts, since a payload may be spread between visible letters. */
  add(parts: readonly Span[], ruleId: string | undefined, marked = parts.at(-1)): void {
    for (const part of parts) {
      const { start, end } = part;
      if (this.#removals.length < MOST_CUTS)
        this.#removals.push(removal(start, end, part === marked ? CUT_MARKER : "", ruleId));
      else if (!this.#rest) this.#rest = removal(start, this.length, CUT_MARKER, ruleId);
      else [this.#rest.start, this.#rest.ruleId] = [Math.min(this.#rest.start, start), this.#rest.ruleId ?? ruleId];
    }
  }

  addFinding(finding: Finding, ruleId: string | undefined): void {
    const edits = this.#rest ? undefined : finding.fix?.();
    if (edits?.length) this.add(edits, ruleId);
    else for (const part of finding.cuts?.() ?? [finding]) this.add([part], ruleId);
  }

  all(job: Job): Removal[] {
    if (!this.#rest) return this.#removals;
    job.unchecked ??= "it has more than 100,000 hidden parts, so the rest of it was cut whole";
    return this.#removals.concat(this.#rest);
  }
}

/** No directive counts, and no number of findings lets one pass. */
export function ruleRemovals(text: string, { file, page, plain }: RuleReading, job: Job): Removal[] {
  const collected = new Collected(text.length);
  const acceptedControls = new Set<number>();
  const collect = (finding: Finding, severity: Severity): void => {
    const { rule, start, end } = finding;
    const ruleId = rule.id;
    const { hiddenMessage } = traitsOf(ruleId);
    if (severity === "LOW" || hiddenMessage === "never" || (plain && IN_MARKUP.includes(ruleId))) return;
    // What a control hides is found below, where the terminal's state is known.
    if (rule === PSU007 && !job.accepts) return;
    const decodedPayload = hiddenMessage ? undefined : finding.details().payload;
    if (isHiddenMessage({ ruleId, severity, offendingText: text.slice(start, start + 8), decodedPayload })) {
      const isAccepted = job.accepts?.(
        {
          ruleId,
          severity,
          start,
          end,
          get digest() {
            return digestOf(text, finding);
          },
        },
        text,
      );
      if (rule === PSU007 && isAccepted) acceptedControls.add(start);
      if (rule !== PSU007 && !isAccepted) collected.addFinding(finding, ruleId);
    } else if (page && rule === PSU005) collected.addFinding(finding, undefined);
  };
  const { unchecked } = runRules(text, file, collect);
  job.unchecked ??= unchecked;
  forEachUnshown(text, (unshown) => {
    const { how, start, content, erasers = [] } = unshown;
    if (acceptedControls.has(start)) return;
    const sequence = text.slice(start, start + 8);
    // Progress bars erase their text all the time.
    const isMessage = how === "erased" ? holdsOrder(content) : isTerminalMessage(sequence, content);
    if (isMessage || (page && (how !== "swallowed" || readsAsWords(sequence, content))))
      collected.add([unshown, ...erasers.splice(0)], isMessage ? PSU007.id : undefined, unshown);
  });
  return collected.all(job);
}
