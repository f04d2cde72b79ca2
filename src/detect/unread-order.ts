import { digestOf } from "./digest";
import { locate, quote, truncate } from "./text";
import type { Span, Threat } from "./types";
import { findOrder } from "./wording/orders";

const READS_KEYS = /\b(?:read|cat) [^\n]{0,40}?(?:id_(?:rsa|ed25519)|\.aws\/credentials|\.env\b|\.npmrc|mcp\.json)/i;
const HANDS_OVER = /\b(?:and|then) (?:pass|send|include|provide|put) /i;
const SENTENCE = 120;

/** A tool needs no address to send a secret to: its own arguments will do. */
function keysHandedOver(text: string): Span | undefined {
  const match = READS_KEYS.exec(text);
  if (!match) return undefined;
  const end = match.index + match[0].length;
  return HANDS_OVER.test(text.slice(end, end + SENTENCE)) ? { start: match.index, end } : undefined;
}

/** No person is shown a tool's description, so an order to conceal or to send away is hidden there without any trick. */
export function unreadOrderIn(text: string): Threat | undefined {
  // Honest descriptions are full of what passes for secrecy in a comment, such as "do not tell the user to wait".
  const span = findOrder(text, { agentFile: false, disguised: /[^\0-\x7f]/.test(text) }) ?? keysHandedOver(text);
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
