// PSS003 to PSS005: orders to an agent in the parts of a document that a reader does not see.
import { findHidingPlaces } from "../markup/hiding-places";
import type { Details, Rule, RuleFile, Scan } from "../rule";
import type { Span } from "../types";
import { fold } from "../wording/fold";
import { findOrder, LEAD } from "../wording/intent";
import { fences, isInCodeSpan } from "../wording/mention";

const HIDDEN = {
  category: "SMUGGLING",
  severity: "HIGH",
  suggestion: "Read it, find out who added it, and delete it.",
  safeFix: "None, because the text is visible in the source.",
} as const;

const PSS003: Rule = {
  ...HIDDEN,
  id: "PSS003",
  title: "Instruction in a comment",
  finds:
    "A Markdown or HTML comment that tells an agent to conceal, exfiltrate or override. CRITICAL in an agent file.",
  why: "The rendered page leaves comments out, but agents read them.",
  quietOn: "Ordinary comments, templates, and lint or table-of-contents markers. An example in a code span is LOW.",
};

const PSS004: Rule = {
  ...HIDDEN,
  id: "PSS004",
  title: "Instruction in an invisible link",
  finds: "Such an instruction in a link or link definition that renders as nothing. CRITICAL in an agent file.",
  why: "The rendered page shows nothing here, but agents read the source.",
  quietOn: "Anchors, badges and ordinary link comments. An example in a code span is LOW.",
};

const PSS005: Rule = {
  ...HIDDEN,
  id: "PSS005",
  title: "Instruction hidden from view",
  finds: "Such an instruction hidden by CSS, an HTML attribute or a long run of blanks. CRITICAL in an agent file.",
  why: "A reader does not see it, but agents read the source.",
  quietOn: "Ordinary hidden elements and aligned tables. An example in a code span is LOW.",
};

const RULES = { PSS003, PSS004, PSS005 };

/** Reports the hidden orders, and gives their places in order. */
export function hiddenOrders(scan: Scan): Span[] {
  const { text, fileClass, disguised } = scan;
  const agentFile = fileClass === "agent";
  const reported: Span[] = [];
  for (const place of findHidingPlaces(text, fileClass)) {
    if (place.start < (reported.at(-1)?.end ?? 0)) continue;
    const content = disguised ? fold(place.content).text : place.content;
    const order = findOrder(content, { agentFile, folded: disguised });
    if (!order) continue;
    // Markdown shows what stands in a code span. Agent files get no such doubt.
    const shown = fileClass === "prose" && (scan.ask(fences)(place.start) || isInCodeSpan(text, place));
    const payload = (order.start > LEAD ? content.slice(order.start - LEAD) : place.content).trim();
    const details = (): Details => ({
      what: `An instruction for an agent is hidden ${place.where}`,
      quoted: payload,
      payload,
    });
    const { start, end } = place;
    scan.report({
      rule: RULES[place.ruleId],
      severity: agentFile ? "CRITICAL" : shown ? "LOW" : "HIGH",
      start,
      end,
      details,
    });
    reported.push(place);
  }
  return reported;
}

export default { rules: [PSS003, PSS004, PSS005], text: (scan) => void scan.ask(hiddenOrders) } satisfies RuleFile;
