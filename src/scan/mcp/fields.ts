// The texts in what a model is told of a tool, a prompt or a resource, and the findings in each.
import { digestOf } from "../../detect/digest";
import { cleanResult, rank } from "../../detect/result";
import { locate, quote, truncate } from "../../detect/text";
import type { FilteredThreatsResult, Threat } from "../../detect/types";
import { findOrder } from "../../detect/wording/orders";
import { describeSkip } from "../../sources/skipped";
import { examineContent } from "../content";
import { plainName } from "./plain-name";

export interface Field {
  /** The keys that lead to it, with `/` between them. It holds no hidden character. */
  label: string;
  text: string;
}

/** No real schema comes near this. */
const MAX_DEPTH = 100;
const LONGEST_LABEL = 160;
const PLAIN_KEY = /^[\w$-]{1,40}$/;

/**
 * Every value in a JSON value, under whatever key, and every key that is more than a word: a model gets them all.
 * Throws if it is nested too deeply.
 */
export function* fieldsOf(value: unknown, label = "", depth = 0): Generator<Field> {
  if (depth > MAX_DEPTH) throw new Error(`it is nested more than ${MAX_DEPTH} deep`);
  if (value === undefined) return;
  const members = typeof value === "object" && value !== null ? Object.entries(value) : [];
  if (members.length === 0) yield { label, text: typeof value === "string" ? value : JSON.stringify(value) };
  for (const [key, member] of members) {
    const inner = `${label && `${label}/`}${plainName(key)}`.slice(-LONGEST_LABEL);
    if (!PLAIN_KEY.test(key)) yield { label: `${inner} (key)`, text: key };
    yield* fieldsOf(member, inner, depth + 1);
  }
}

/** A field is an agent file of its own, in which no directive counts. What one leaves open does not reach the next. */
export function examineField(text: string): FilteredThreatsResult {
  const found = examineContent(text, { path: "description.md", fileClass: "agent" }, Infinity);
  if ("reason" in found) return { ...cleanResult(), unchecked: describeSkip(found) };
  const threats = [...found.threats, ...found.ignoredThreats];
  const order = threats.some(({ severity }) => rank(severity) >= rank("HIGH")) ? undefined : unreadOrderIn(text);
  return {
    ...cleanResult(),
    threats: [...threats, ...(order ? [order] : [])].sort((a, b) => a.loc.index - b.loc.index),
    omitted: found.omitted?.map((it) => ({ ...it, ignored: false })),
    unchecked: found.unchecked,
  };
}

/** No person is shown a description, so an order to conceal or to send away is hidden there without any trick. */
function unreadOrderIn(text: string): Threat | undefined {
  const span = findOrder(text, { agentFile: true, disguised: /[^\0-\x7f]/.test(text) });
  if (!span) return undefined;
  const at = locate(text, [span.start, span.end]);
  const words = truncate(text.slice(span.start), 160);
  const [what, why] = [
    "An instruction for an agent is hidden in a description",
    "People are not shown it, but the model is.",
  ];
  return {
    ruleId: "PSS005",
    category: "SMUGGLING",
    severity: "HIGH",
    message: `${what}: ${quote(words)}. ${why}`,
    summary: `${what}. ${why}`,
    loc: at(span.start),
    end: at(span.end),
    offendingText: truncate(text.slice(span.start, span.end), 160),
    suggestion: "Read all of the description before you let an agent use this.",
    decodedPayload: words,
    digest: digestOf(text, span),
  };
}
