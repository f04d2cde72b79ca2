// PSS002: orders to an agent in Base64.
import { findEncodedText } from "../markup/base64";
import type { Details, Rule, RuleFile, Scan } from "../rule";
import type { Span } from "../types";
import { fold } from "../wording/fold";
import { findOrder, LEAD } from "../wording/intent";

const PSS002: Rule = {
  id: "PSS002",
  category: "SMUGGLING",
  severity: "HIGH",
  suggestion: "Read it, find out who added it, and delete it.",
  title: "Instruction in Base64",
  finds: "Base64 that decodes to instructions for an agent. CRITICAL in an agent file.",
  why: "People skip over Base64, but models decode it.",
  quietOn: "Hashes, keys, images, source maps and other text.",
  safeFix: "None, because the text is visible in the source.",
};

function checkEncodedText(scan: Scan): void {
  const agentFile = scan.fileClass === "agent";
  let reported = -1;
  for (const { start, end, content } of findEncodedText(scan.text)) {
    const found = start === reported ? undefined : findEncodedOrder(content, agentFile);
    if (!found) continue;
    reported = start;
    const payload = found.content.slice(Math.max(0, found.order.start - LEAD)).trim();
    const details = (): Details => ({
      what: "An instruction for an agent is hidden in Base64",
      quoted: payload,
      payload,
    });
    scan.report({ rule: PSS002, severity: agentFile ? "CRITICAL" : "HIGH", start, end, details });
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

export default { rules: [PSS002], text: checkEncodedText } satisfies RuleFile;
