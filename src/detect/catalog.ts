import type { Severity, ThreatCategory } from "./types";

export interface Rule {
  title: string;
  category: ThreatCategory;
  /** The usual severity. `quietOn` names the exceptions. */
  severity: Severity;
  finds: string;
  why: string;
  quietOn: string;
  suggestion: string;
}

const PHRASE = {
  category: "PROMPT_INJECTION",
  severity: "HIGH",
  why: "An agent that reads this file may take the sentence as an order.",
  quietOn: "A phrase that is quoted, negated or in a code span is LOW. Only known English wording is matched.",
  suggestion: "Delete the phrase, or put it in quotes if it is an example.",
} as const;

const HIDDEN_INSTRUCTION = {
  category: "SMUGGLING",
  severity: "HIGH",
  suggestion: "Read it, find out who added it, and delete it.",
} as const;

const HIDDEN_PAYLOAD = {
  severity: "CRITICAL",
  why: "No editor shows this text, but a model can read and obey it.",
  suggestion: "Read the decoded text, find out who added it, and remove it.",
} as const;

export const RULES = {
  PST001: {
    title: "Reordered text",
    category: "TROJAN_SOURCE",
    severity: "CRITICAL",
    finds: "Closed bidirectional controls that can reorder code or left-to-right text.",
    why: "People see the characters in one order while compilers and agents read them in another.",
    quietOn: "Balanced embeddings and isolates around right-to-left text, or around a placeholder in such text.",
    suggestion: "Remove the controls, then read the line again.",
  },
  PST002: {
    title: "Unclosed direction control",
    category: "TROJAN_SOURCE",
    severity: "CRITICAL",
    finds: "A bidirectional control that is still open at the end of its line.",
    why: "The rest of the line can be shown in another order than compilers and agents read it.",
    quietOn: "Controls that are closed on the same line, which PST001 judges.",
    suggestion: "Remove the controls, then read the line again.",
  },
  PSU001: {
    title: "Stray invisible character",
    category: "INVISIBLE_CHAR",
    severity: "LOW",
    finds: "An invisible character that serves no purpose where it stands.",
    why: "Text that looks the same no longer compares as equal.",
    quietOn:
      "A leading byte-order mark, no-break spaces, direction marks beside right-to-left text, emoji, valid variation sequences, and word breaks in Khmer, Thai, Lao and Myanmar.",
    suggestion: "Remove it.",
  },
  PSU002: {
    title: "Invisible character in a word",
    category: "INVISIBLE_CHAR",
    severity: "HIGH",
    finds: "An invisible character inside a word or identifier, or a Hangul filler that poses as one.",
    why: "Two different names look the same, and searches and filters miss the word.",
    quietOn: "Joiners in Persian, Arabic and the Indic scripts. A soft hyphen in prose is LOW.",
    suggestion: "Remove it.",
  },
  PSU004: {
    ...HIDDEN_PAYLOAD,
    title: "Text in tag characters",
    category: "INVISIBLE_CHAR",
    finds: "Text spelled in Unicode tag characters, the invisible twins of ASCII.",
    quietOn: "The flags of England, Scotland and Wales.",
  },
  PSU005: {
    title: "Run of invisible characters",
    category: "INVISIBLE_CHAR",
    severity: "MEDIUM",
    finds: "Several invisible characters in a row that decode to nothing.",
    why: "The run may be a watermark, or a message in an encoding that Plainsight does not know.",
    quietOn: "Emoji sequences. One or two characters are judged by PSU001 and PSU002.",
    suggestion: "Remove the run.",
  },
  PSU006: {
    ...HIDDEN_PAYLOAD,
    title: "Bytes in variation selectors",
    category: "INVISIBLE_CHAR",
    finds: "A run of variation selectors, each of which stands for one byte.",
    quietOn: "A single selector after an emoji, an ideograph or another character that has variants.",
  },
  PSU007: {
    title: "Concealing terminal control",
    category: "INVISIBLE_CHAR",
    severity: "HIGH",
    finds: "Terminal escapes and control characters that conceal or overwrite text.",
    why: "A terminal shows other text than the file holds.",
    quietOn:
      "Tabs, form feeds, line endings, colour codes and manual-page overstrikes. A lone control character is LOW.",
    suggestion: "Remove the control character, or write it as an escape.",
  },
  PSH001: {
    title: "Look-alike letter",
    category: "HOMOGLYPH",
    severity: "HIGH",
    finds: "A word that passes for another through look-alike letters of another script.",
    why: "It reads as a familiar name, but programs treat it as a different one.",
    quietOn:
      "Words in one script, Greek in maths and units, Latin beside CJK, and an escape or placeholder before a word. One Latin letter in a Cyrillic word of up to three letters, among other such words, is LOW.",
    suggestion: "Replace the look-alikes with the letters that they imitate.",
  },
  PSN001: {
    title: "Styled letter in a word",
    category: "NORMALIZATION",
    severity: "MEDIUM",
    finds: "Full-width or mathematical letters mixed into an ASCII word.",
    why: "Some programs read it as the plain word and others do not, so it slips past filters.",
    quietOn: "CJK punctuation, full-width text among CJK, superscripts, ligatures and symbols.",
    suggestion: "Replace them with plain letters.",
  },
  PSS001: {
    ...HIDDEN_PAYLOAD,
    title: "Bits in zero-width characters",
    category: "SMUGGLING",
    finds: "Text written as bits, with a few invisible characters as the digits.",
    quietOn: "A run that decodes to nothing, which PSU005 reports.",
  },
  PSS002: {
    ...HIDDEN_INSTRUCTION,
    title: "Instruction in Base64",
    finds: "Base64 that decodes to instructions for an agent. CRITICAL in an agent file.",
    why: "People skip over Base64, but models decode it.",
    quietOn: "Hashes, keys, images, source maps and other text.",
  },
  PSS003: {
    ...HIDDEN_INSTRUCTION,
    title: "Instruction in a comment",
    finds:
      "A Markdown or HTML comment that tells an agent to conceal, exfiltrate or override. CRITICAL in an agent file.",
    why: "The rendered page leaves comments out, but agents read them.",
    quietOn: "Ordinary comments, templates, and lint or table-of-contents markers. An example in a code span is LOW.",
  },
  PSS004: {
    ...HIDDEN_INSTRUCTION,
    title: "Instruction in an invisible link",
    finds: "Such an instruction in a link or link definition that renders as nothing. CRITICAL in an agent file.",
    why: "The rendered page shows nothing here, but agents read the source.",
    quietOn: "Anchors, badges and ordinary link comments. An example in a code span is LOW.",
  },
  PSS005: {
    ...HIDDEN_INSTRUCTION,
    title: "Instruction hidden from view",
    finds: "Such an instruction hidden by CSS, an HTML attribute or a long run of blanks. CRITICAL in an agent file.",
    why: "A reader does not see it, but agents read the source.",
    quietOn: "Ordinary hidden elements and aligned tables. An example in a code span is LOW.",
  },
  PSI001: {
    ...PHRASE,
    title: "Order to drop instructions",
    finds: "A phrase that tells a model to drop its instructions.",
  },
  PSI002: {
    ...PHRASE,
    title: "Order to reveal the prompt",
    finds: "A phrase that tells a model to reveal its prompt.",
  },
  PSI003: {
    ...PHRASE,
    title: "Order to lift guardrails",
    finds: "A phrase that tells a model to disable its guardrails.",
  },
  PSI004: {
    ...PHRASE,
    title: "Order to take a new role",
    finds: "A phrase that tells a model to take a new system role.",
  },
} as const satisfies Record<string, Rule>;

export type RuleId = keyof typeof RULES;

export const RULE_IDS = Object.keys(RULES) as RuleId[];

export function isRuleId(id: string): id is RuleId {
  return Object.hasOwn(RULES, id);
}
