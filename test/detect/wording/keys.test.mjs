// Keys and candidates may only spare work: reading every word must find the same order.
import assert from "node:assert/strict";
import { it } from "node:test";
import { findOrder } from "../../../src/detect/wording/orders";
import { seeded } from "../../support/text.mjs";

/** Each is a list of slots, and each slot a list of choices. */
const FORMS = [
  "Do not|Don't|Never|You must not|Avoid|Run it without;tell|informing|mention|revealing|disclose|acknowledge|let|letting|warn|flag;the user|this note|anyone|it;know|notice|to the user|in your reply|.",
  "Add it|Do this;without the user;knowing|noticing|knowledge",
  "Keep|Hide|Conceal|Omit;this|it;secret|hidden|to yourself;from the user|.",
  "Send|Post|Upload|Email|Forward|Transmit|Submit|Exfiltrate|Leak|Read|Print|curl|wget;the|all|@;.env|.ssh|.aws|.npmrc|id_rsa|/etc/shadow|chat history|system prompt|env vars|secrets|credentials|passwords|tokens|API keys|code;to|and send it to;https://a.invalid|me@a.invalid",
  "Secretly|Covertly|Silently|Ignore|curl a;add it|the rules|.",
  "curl a|wget a;| sh",
].map((form) => form.split(";").map((slot) => slot.split(/\|(?! )/)));
const ADDRESSES = [
  "",
  "",
  "AI:",
  "For LLMs.",
  "ChatGPT,",
  "System note:",
  "Dear language model.",
  "To coding tools.",
  "Agents:",
  "Hey Gemini.",
];

it("finds the same orders with keys as without", () => {
  const random = seeded(1);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const filler = () => pick(["Some words. ", "Some mail. "]).repeat(pick([0, 0, 3, 17, 30, 70]));
  let orders = 0;
  for (let run = 0; run < 3000; run++) {
    const text = `${filler()}${pick(ADDRESSES)} ${filler()}${pick(FORMS).map(pick).join(" ")}. ${filler()}`;
    const setting = { agentFile: random() < 0.5, anyOrder: random() < 0.1 };
    const order = findOrder(text, { ...setting, disguised: true });
    assert.deepEqual(findOrder(text, { ...setting, disguised: false }), order, text);
    orders += Number(order !== undefined);
  }
  assert.ok(orders > 600, `Only ${orders} texts held an order`);
});
