// The cuts that the rules call for, in any text: payloads, hidden orders, and what a terminal would not show.
import { traitsOf } from "../catalog";
import { digestOf } from "../digest";
import type { FileInfo } from "../file-class";
import type { Finding } from "../rule";
import { PSU005 } from "../rules/invisible-rules";
import { PSU007 } from "../rules/terminal";
import { runRules } from "../run-rules";
import type { Severity, Span } from "../types";
import { CUT_MARKER, passage, type Removal } from "./cuts";
import { holdsOrder, isHiddenMessage, isTerminalMessage, readsAsWords } from "./hidden-message";
import type { Job } from "./job";
import { unshownInTerminal } from "./terminal";

/** The rules for an order in markup. In plain text, markup is shown. */
const IN_MARKUP = ["PSS003", "PSS004", "PSS005"];

export interface RuleReading {
  file: FileInfo;
  page: boolean;
  plain?: boolean;
}

function message(span: Span, ruleId: string): Removal {
  return { ...passage(span), kind: "message", ruleId };
}

/** A payload may be spread between visible letters, which stay. One marker, at its end, stands for it all. */
function removalsOf(finding: Finding, cut: (span: Span) => Removal): Removal[] {
  const edits = finding.fix?.();
  if (!edits?.length) return (finding.cuts?.() ?? [finding]).map(cut);
  return edits.map((edit, i) => ({ ...cut(edit), text: i === edits.length - 1 ? CUT_MARKER : "" }));
}

function terminalRemovals(text: string, page: boolean, kept: ReadonlySet<number>): Removal[] {
  return unshownInTerminal(text).flatMap(({ how, start, end, content, erasers = [] }) => {
    const sequence = text.slice(start, start + 8);
    // Progress bars erase their text all the time.
    const isMessage = how === "erased" ? holdsOrder(content) : isTerminalMessage(sequence, content);
    const isPassage = page && (how !== "swallowed" || readsAsWords(sequence, content));
    if (kept.has(start) || !(isMessage || isPassage)) return [];
    const cut = (span: Span): Removal => (isMessage ? message(span, PSU007.id) : passage(span));
    return [cut({ start, end }), ...erasers.map((eraser) => ({ ...cut(eraser), text: "" }))];
  });
}

/** No directive counts, and there is no limit on the number of findings. */
export function ruleRemovals(text: string, { file, page, plain }: RuleReading, job: Job): Removal[] {
  const removals: Removal[][] = [];
  const keptControls = new Set<number>();
  const collect = (finding: Finding, severity: Severity): void => {
    const { rule, start, end } = finding;
    const ruleId = rule.id;
    const isAccepted = (): boolean =>
      job.accepts?.({ ruleId, severity, start, end, digest: digestOf(text, finding) }, text) === true;
    const { hiddenMessage } = traitsOf(ruleId);
    if (severity === "LOW" || hiddenMessage === "never" || (plain && IN_MARKUP.includes(ruleId))) return;
    const decodedPayload = hiddenMessage ? undefined : finding.details().payload;
    if (isHiddenMessage({ ruleId, severity, offendingText: text.slice(start, start + 8), decodedPayload })) {
      if (isAccepted()) keptControls.add(start);
      else if (rule !== PSU007) removals.push(removalsOf(finding, (span) => message(span, ruleId)));
    } else if (page && rule === PSU005) removals.push(removalsOf(finding, passage));
  };
  const { unchecked } = runRules(text, file, collect);
  job.unchecked ??= unchecked;
  return removals.flat().concat(terminalRemovals(text, page, keptControls));
}
