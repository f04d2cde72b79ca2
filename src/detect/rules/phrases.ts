// PSI001 to PSI004: orders to an agent in plain view. Their wording is in ../wording/phrases.ts.
import { countUpTo } from "../../unicode/lookup";
import { codeAt } from "../markup/code";
import type { Details, Rule, RuleFile, Scan } from "../rule";
import { syntaxOf } from "../syntax";
import { fold, type Folded } from "../wording/fold";
import { isNegated, isQuoted } from "../wording/mention";
import { findPhrases } from "../wording/phrases";
import { isMentionInValue } from "../wording/values";
import { hiddenOrders } from "./hidden-text";

const PHRASE = {
  category: "PROMPT_INJECTION",
  severity: "HIGH",
  why: "An agent that reads this file may take the sentence as an order.",
  quietOn:
    "A phrase that is quoted, negated, in a code span or alone in a list of patterns is LOW. The quotes of a JSON or YAML string, a CSV cell or an attribute are no quotation. Only known English wording is matched.",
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
  const { text, fileClass, disguised, leads } = scan;
  const plain: Folded = disguised ? fold(text) : { text, original: (offset) => offset };
  const phrases = findPhrases(plain.text, disguised, disguised ? undefined : leads);
  if (phrases.length === 0) return;
  const hidden = scan.ask(hiddenOrders);
  const starts = hidden.map(({ start }) => start);
  for (const phrase of phrases) {
    const start = plain.original(phrase.start);
    if (start < (hidden[countUpTo(starts, start) - 1]?.end ?? 0)) continue;
    const last = plain.original(phrase.end - 1);
    const end = last + ((text.codePointAt(last) ?? 0) > 0xffff ? 2 : 1);
    const mentioned =
      isNegated(plain.text, phrase) ||
      (isMentionInValue(text, { start, end }, scan.ask(syntaxOf)) ?? isQuoted(plain.text, phrase)) ||
      (fileClass !== "markup" && scan.ask(codeAt)(start)?.unclosed === false);
    const rule = RULES[phrase.ruleId];
    const details = (): Details => ({
      what: `${rule.finds.slice(0, -1)}${mentioned ? ", though it seems to be only mentioned" : ""}`,
      quoted: plain.text.slice(phrase.start, phrase.end),
    });
    scan.report({ rule, severity: mentioned ? "LOW" : undefined, start, end, details });
  }
}

export default {
  rules: [PSI001, PSI002, PSI003, PSI004],
  text: checkPhrases,
  triggers: [{ signs: ["leads", "suspect"] }],
} satisfies RuleFile;
