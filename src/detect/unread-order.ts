import { digestOf } from "./digest";
import { locate, quote, truncate } from "./text";
import type { Threat } from "./types";
import { findOrder } from "./wording/orders";

/** No person is shown a tool's description, so an order to conceal or to send away is hidden there without any trick. */
export function unreadOrderIn(text: string): Threat | undefined {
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
