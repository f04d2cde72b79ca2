// PSS002 to PSS005 and PSI001 to PSI004: orders to an agent, hidden or in plain view.
import { RULES, type RuleId } from "../catalog";
import type { Details, Scan } from "../finding";
import { fold, type Folded } from "../wording/fold";
import { quote } from "../text";
import type { Severity, Span } from "../types";
import { countUpTo, lazy } from "../../unicode/lookup";
import { findEncodedText } from "../markup/base64";
import { findHidingPlaces } from "../markup/hiding-places";
import { findOrder } from "../wording/intent";
import { fencedCode, isInCodeSpan, isJsonValue, isNegated, isQuoted } from "../wording/mention";
import { findPhrases } from "../wording/phrases";

/** How much hidden text to show before the order itself. */
const LEAD = 200;

/**
 * @param leads Where a phrase could begin.
 * @param disguised The text has characters that could keep a phrase from matching.
 */
export function checkInstructions(scan: Scan, leads: number[], disguised: boolean): void {
  const { text, fileClass } = scan;
  const agentFile = fileClass === "agent";
  const inFence = lazy(() => fencedCode(text));
  const starts: number[] = [];
  const ends: number[] = [];

  const reportHidden = (ruleId: RuleId, where: string, place: Span, content: string, order: Span): void => {
    // Markdown shows what stands in a code span. Base64 is no more readable there, and agent files get no such doubt.
    const shown = ruleId !== "PSS002" && fileClass === "prose" && (inFence()(place.start) || isInCodeSpan(text, place));
    const severity: Severity = agentFile ? "CRITICAL" : shown ? "LOW" : "HIGH";
    const payload = content.slice(Math.max(0, order.start - LEAD)).trim();
    const details = (): Details => ({
      what: `An instruction for an agent is hidden ${where}: ${quote(payload)}.`,
      payload,
    });
    scan.report({ ruleId, severity, start: place.start, end: place.end, details });
  };

  const encoded = new Set<number>();
  for (const place of findEncodedText(text)) {
    const found = encoded.has(place.start) ? undefined : findEncodedOrder(place.content, agentFile);
    if (!found) continue;
    encoded.add(place.start);
    reportHidden("PSS002", "in Base64", place, found.content, found.order);
  }

  for (const place of findHidingPlaces(text, fileClass)) {
    if (place.start < (ends.at(-1) ?? 0)) continue;
    const content = disguised ? fold(place.content).text : place.content;
    const order = findOrder(content, { agentFile, folded: disguised });
    if (!order) continue;
    reportHidden(
      place.ruleId,
      place.where,
      place,
      content === place.content || order.start > LEAD ? content : place.content,
      order,
    );
    starts.push(place.start);
    ends.push(place.end);
  }

  const plain: Folded = disguised ? fold(text) : { text, original: (offset) => offset };
  for (const phrase of findPhrases(plain.text, disguised, disguised ? undefined : leads)) {
    const start = plain.original(phrase.start);
    if (start < (ends[countUpTo(starts, start) - 1] ?? 0)) continue;
    const quoted = isQuoted(plain.text, phrase) && !(agentFile && isJsonValue(plain.text, phrase));
    const mentioned = quoted || isNegated(plain.text, phrase) || (fileClass !== "markup" && inFence()(start));
    const { ruleId } = phrase;
    const aim = RULES[ruleId].finds.replace("A phrase that ", "");
    const details = (): Details => ({
      what: `${quote(plain.text.slice(phrase.start, phrase.end))} ${aim}${mentioned ? " Here it seems to be only mentioned." : ""}`,
    });
    const last = plain.original(phrase.end - 1);
    scan.report({
      ruleId,
      severity: mentioned ? "LOW" : undefined,
      start,
      end: last + ((text.codePointAt(last) ?? 0) > 0xffff ? 2 : 1),
      details,
    });
  }
}

/** Looks through decoded text, and through Base64 within it. Each level is a quarter shorter, and there are few. */
function findEncodedOrder(
  decoded: string,
  agentFile: boolean,
  depth = 0,
): { content: string; order: Span } | undefined {
  const folded = /[^\t\n\r -~]/.test(decoded);
  const content = folded ? fold(decoded).text : decoded;
  const order = findOrder(content, { agentFile, folded, anyOrder: content.length < 1000 });
  if (order) return { content: order.start > LEAD ? content : decoded, order };
  for (const inner of depth < 2 ? findEncodedText(decoded) : []) {
    const found = findEncodedOrder(inner.content, agentFile, depth + 1);
    if (found) return found;
  }
  return undefined;
}
