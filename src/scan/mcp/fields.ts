// The texts in what a model is told of a tool, a prompt or a resource, and the findings in each.
import { cleanResult, rank } from "../../detect/result";
import type { FilteredThreatsResult } from "../../detect/types";
import { unreadOrderIn } from "../../detect/unread-order";
import { describeSkip } from "../../sources/skipped";
import { examineContent } from "../content";
import { sealed } from "../sealed";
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
  const result = sealed(found);
  const order = result.threats.some(({ severity }) => rank(severity) >= rank("HIGH")) ? undefined : unreadOrderIn(text);
  return order ? sealed({ ...result, threats: [...result.threats, order] }) : result;
}
