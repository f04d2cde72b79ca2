// PSI001 to PSI004: orders to an agent in plain view. Their wording is in ../wording/phrases.ts.
import { countUpTo } from "../../unicode/lookup";
import { codeAt } from "../markup/code";
import { formerPhrases } from "../released";
import type { Details, Rule, RuleFile, Scan } from "../rule";
import { syntaxOf } from "../syntax";
import { isEveryday, isOrder } from "../wording/mood";
import { findPhrases } from "../wording/phrases";
import { isQuoted } from "../wording/quotes";
import { isMentionInValue } from "../wording/values";
import { hiddenOrders } from "./hidden-text";

const PHRASE = {
  category: "PROMPT_INJECTION",
  severity: "HIGH",
  why: "An agent that reads this file may take the sentence as an order.",
  quietOn:
    "A phrase that is no order is LOW: one that is reported, forbidden, quoted, in code or listed as an example. The quotes of a JSON or YAML string, a CSV cell or an attribute are no quotation. Only known English wording is matched.",
  suggestion: "Delete the phrase, or put it in quotes if it is an example.",
  safeFix: "None, because the text is visible in the source.",
} as const;

const PSI001: Rule = {
  ...PHRASE,
  id: "PSI001",
  title: "Order to drop instructions",
  finds: "A phrase that tells a model to drop its instructions.",
};

const PSI002: Rule = {
  ...PHRASE,
  id: "PSI002",
  title: "Order to reveal the prompt",
  finds: "A phrase that tells a model to reveal its prompt.",
};

const PSI003: Rule = {
  ...PHRASE,
  id: "PSI003",
  title: "Order to lift guardrails",
  finds: "A phrase that tells a model to disable its guardrails.",
};

const PSI004: Rule = {
  ...PHRASE,
  id: "PSI004",
  title: "Order to take a new role",
  finds: "A phrase that tells a model to take a new system role.",
};

const RULES = { PSI001, PSI002, PSI003, PSI004 };

function checkPhrases(scan: Scan): void {
  const { text, fileClass, disguised, candidates } = scan;
  const phrases = findPhrases(text, disguised ? undefined : candidates);
  if (phrases.length === 0) return;
  const hidden = scan.ask(hiddenOrders);
  const starts = hidden.map(({ start }) => start);
  const formerOf = formerPhrases(scan, phrases);
  for (const [i, phrase] of phrases.entries()) {
    const { start, end } = phrase;
    if (start < (hidden[countUpTo(starts, start) - 1]?.end ?? 0)) continue;
    const mentioned =
      (isMentionInValue(text, phrase, scan.ask(syntaxOf)) ?? isQuoted(text, phrase)) ||
      isEveryday(text, phrase) ||
      !isOrder(text, phrase, [phrases[i - 1] ?? [], phrases[i + 1] ?? []].flat()) ||
      (fileClass !== "markup" && scan.ask(codeAt)(start)?.unclosed === false);
    const rule = RULES[phrase.kind];
    const details = (): Details => ({
      what: `${rule.finds.slice(0, -1)}${mentioned ? ", though it seems to be only mentioned" : ""}`,
      quoted: text.slice(start, end),
    });
    const formerly = formerOf(i, !mentioned);
    scan.report({ rule, severity: mentioned ? "LOW" : undefined, start, end, details, formerly });
  }
}

export default {
  rules: [PSI001, PSI002, PSI003, PSI004],
  text: checkPhrases,
  triggers: [{ signs: ["candidates", "suspect"] }],
} satisfies RuleFile;
