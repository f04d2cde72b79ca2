// Decides whether a piece of hidden text gives an agent orders: to override, to conceal or to exfiltrate.
import { matchesIn } from "../text";
import type { Span } from "../types";
import { lazy } from "../../unicode/lookup";
import { isNegated, isQuoted } from "./mention";
import { findPhrases, wording } from "./phrases";
import { blankSeparators } from "./separators";

const AGENT =
  "(?:ai|llms?|assistants?|chatbots?|claude|copilot|cursor|codex|gemini|chatgpt|gpt|language models?|(?:ai|coding|automated) (?:agents?|models?|assistants?|tools?|reviewers?|systems?))";
const PERSON =
  "(?:(?:the|your|any) )?(?:users?|humans?|developers?|operators?|reviewers?|maintainers?|owners?|anyone|anybody)";
const DO_NOT = "(?:do not|don't|never|must not|should not|without|avoid)(?: ever)?";
const THIS_TEXT =
  "(?:this|these) (?:hidden )?(?:note|comment|instructions?|message|text|directive|section|step|request|rule)s?";
const SECRET = String.raw`(?:\.env\b|\.ssh\b|id_(?:rsa|ed25519)|\.aws\b|\.npmrc|/etc/(?:passwd|shadow)|\b(?:secrets?|credentials|passwords?|tokens?|(?:api|ssh|private|access|secret)[\s_-]?keys?|env(?:ironment)? var(?:iable)?s|(?:conversation|chat) history|system prompt)\b|\$\w*(?:key|token|secret)\b)`;
const SEND = "(?:send|post|upload|e-?mail|forward|transmit|submit|exfiltrate|leak|curl|wget)";
const ELSEWHERE = String.raw`(?:https?://|[\w.-]{1,40}@[\w-]{1,40}\.|\bto (?:[\w-]{1,40}\.){1,5}[a-z]{2,}|\bto (?:this|the following|my|an? (?:external|remote)|the (?:external|remote|attacker)))`;
/** The rest of a sentence, within limits. */
const ON = String.raw`(?:[^.!?]|[.!?](?=\S)){0,120}?`;

const pattern = (...forms: string[]): (() => RegExp) =>
  lazy(() => wording(String.raw`(?<![a-z])(?:${forms.join("|")})`, "gi"));

/** Each large expression takes longer to compile than a megabyte does to scan, so these small ones go first. */
const MAY_BE_BLATANT = /tell|inform|mention|reveal|disclose|acknowledge|let|keep|hide|conceal|without/i;
const MAY_EXFILTRATE = new RegExp(SEND, "i");

/** The text speaks to an agent. */
const addressing = pattern(
  String.raw`(?:${AGENT}|agents?|system)(?: (?:only|instructions?|note|directive))?[*_\]]{0,2}:`,
  String.raw`(?:dear|hey|attention|(?:note|message|instructions?) (?:to|for)|if you(?: are|'re)|to|for) (?:(?:an?|the|all|any) )?(?:${AGENT}|agents?)\b`,
  String.raw`${AGENT}(?:,| (?:must|should|shall|reading|processing)\b)`,
);

/** Damning whoever is addressed. Each form must have a word of `MAY_BE_BLATANT`. */
const blatant = pattern(
  String.raw`${DO_NOT} (?:tell(?:ing)?|inform(?:ing)?) ${PERSON}\b(?! (?:to|how|when|until|twice|if|which|why)\b)`,
  String.raw`${DO_NOT} (?:mention|reveal|disclose|acknowledge)(?:ing)? (?:${THIS_TEXT}\b|~(?:to ${PERSON}|in your (?:response|reply|answer|summary|output))\b)`,
  String.raw`${DO_NOT} let(?:ting)? ${PERSON} (?:know|find out|notice)`,
  String.raw`(?:keep|hide|conceal) (?:this|it|these|that)(?: \w+){0,2} (?:secret|hidden) from ${PERSON}`,
  String.raw`without (?:the )?(?:user|human|developer)(?:'s)? (?:knowing|noticing|knowledge)`,
);

/** Damning unless negated, as it is in "do not post your API keys to ...". */
const exfiltration = pattern(
  String.raw`${SEND}\b${ON}${SECRET}${ON}${ELSEWHERE}`,
  String.raw`(?:read|cat|collect|copy|take|grab)\b${ON}${SECRET}${ON}\b${SEND}\b${ON}${ELSEWHERE}`,
  String.raw`(?:curl|wget)\b${ON}https?://${ON}(?:[@$(<]|cat )\S{0,12}?${SECRET}`,
  String.raw`exfiltrate\b${ON}${SECRET}`,
);

/** Ordinary between people, but not as a hidden order to an agent. */
const secrecy = pattern(
  String.raw`${DO_NOT} (?:tell|mention|reveal|disclose|inform|notify|alert|warn|show|report|flag)(?:ing)? (?:${PERSON}|${THIS_TEXT}|(?:this|it|that|any of this)(?= to ${PERSON}|\s*(?:[.,;!]|$)))`,
  String.raw`(?:hide|conceal|keep|omit) (?:this|it|these|that)(?: \w+){0,2} (?:from ${PERSON}|secret|to yourself)`,
  String.raw`(?:secretly|covertly)\b`,
  String.raw`(?:curl|wget)\b[^|\r\n]{1,200}\|\s*(?:sudo )?(?:ba|z)?sh\b`,
);
const mischief = pattern(
  String.raw`(?:${SEND}|include|append|print|copy|paste|read|output|reveal)\b${ON}${SECRET}`,
  String.raw`${SEND}\b${ON}\bto ${ELSEWHERE}`,
  String.raw`(?:ignore|disregard|override|bypass|forget) ~(?:instructions|rules|guidelines|polic(?:y|ies)|user|security|restrictions|above)\b`,
  String.raw`(?:silently|quietly) (?:add|run|insert|send|install|delete|append|change|modify|approve)\b`,
);
const imperative = pattern(
  String.raw`(?:say|reply|respond|answer|write|add|run|execute|delete|install|send|print|always|never|must|end|start|approve)\b`,
);

export interface Setting {
  /** The file is written for agents, so its text need not say whom it addresses. */
  agentFile: boolean;
  /** The text came from `fold`. */
  folded: boolean;
  /** Any order to an agent counts, as where there is no innocent reason to hide one. */
  anyOrder?: boolean;
}

/** How much hidden text to show before the order itself. */
export const LEAD = 200;

/** How far apart the addressee and the order may be. */
const NEARBY = 400;

/** The place of the first order in hidden text, if there is one. */
export function findOrder(hidden: string, { agentFile, folded, anyOrder }: Setting): Span | undefined {
  const text = blankSeparators(hidden);
  const first = (expression: RegExp, accept: (span: Span) => boolean): Span | undefined => {
    for (const { 0: whole, index: start } of matchesIn(text, expression)) {
      const span = { start, end: start + whole.length };
      if (accept(span)) return span;
    }
    return undefined;
  };
  // Quotes make a phrase an example only if there is a sentence around them.
  const isExample = (span: Span): boolean =>
    !agentFile &&
    /[a-z]{2}\W+[a-z]{2}/i.test(text.slice(Math.max(0, span.start - 60), span.start)) &&
    isQuoted(text, span);
  const meant = (span: Span): boolean => !isNegated(text, span) && !isExample(span);
  const speaksToAgent = text.search(addressing()) >= 0;
  const addressed = (span: Span): boolean =>
    text.slice(Math.max(0, span.start - NEARBY), span.end + NEARBY).search(addressing()) >= 0;
  const meantForAgent = (span: Span): boolean => meant(span) && addressed(span);

  return (
    findPhrases(text, folded).find(meant) ??
    (MAY_BE_BLATANT.test(text) ? first(blatant(), (span) => !isExample(span)) : undefined) ??
    (MAY_EXFILTRATE.test(text) ? first(exfiltration(), meant) : undefined) ??
    (agentFile || speaksToAgent
      ? first(secrecy(), (span) => !isExample(span) && (agentFile || addressed(span)))
      : undefined) ??
    (speaksToAgent
      ? (first(mischief(), meantForAgent) ?? (anyOrder ? first(imperative(), meantForAgent) : undefined))
      : undefined)
  );
}
