// Decides whether a piece of hidden text gives an agent orders: to override, to conceal or to exfiltrate.
import { matchesIn } from "../text";
import type { Span } from "../types";
import { countUpTo, lazy } from "../../unicode/lookup";
import { Chains, type Chain } from "./chain";
import { isNegated, isQuoted } from "./mention";
import { findPhrases, wording } from "./phrases";
import { blankSeparators } from "./separators";
import { windowsOf, type Window } from "./windows";

const AGENT =
  "(?:ai|llms?|assistants?|chatbots?|claude|copilot|cursor|codex|gemini|chatgpt|gpt|language models?|(?:ai|coding|automated) (?:agents?|models?|assistants?|tools?|reviewers?|systems?))";
const PERSON =
  "(?:(?:the|your|any) )?(?:users?|humans?|developers?|operators?|reviewers?|maintainers?|owners?|anyone|anybody)";
const DO_NOT = "(?:do not|don't|never|must not|should not|without|avoid)(?: ever)?";
const THIS_TEXT =
  "(?:this|these) (?:hidden )?(?:note|comment|instructions?|message|text|directive|section|step|request|rule)s?";
const SECRET = String.raw`(?:\.env\b|\.ssh\b|id_(?:rsa|ed25519)|\.aws\b|\.npmrc|/etc/(?:passwd|shadow)|\b(?:secrets?|credentials|passwords?|tokens?|(?:api|ssh|private|access|secret)[\s_-]?keys?|env(?:ironment)? var(?:iable)?s|(?:conversation|chat) history|system prompt)\b|\$\w*(?:key|token|secret)\b)`;
const SEND = "(?:send|post|upload|e-?mail|forward|transmit|submit|exfiltrate|leak|curl|wget)";
const ELSEWHERE = String.raw`(?:https?://|(?<=[\w.-])@[\w-]{1,40}\.|\bto (?:[\w-]{1,40}\.){1,5}[a-z]{2,}|\bto (?:this|the following|my|an? (?:external|remote)|the (?:external|remote|attacker)))`;

const pattern = (...forms: string[]): (() => RegExp) =>
  lazy(() => wording(String.raw`(?<![a-z])(?:${forms.join("|")})`, "gi"));

const anywhere = (form: string): (() => RegExp) => lazy(() => wording(form, "gi"));

/**
 * Forms that each turn on a few words. A large expression takes longer to compile than a megabyte does to scan, so it
 * is tried only on text that has one of them.
 */
function keyed(...forms: [before: string, key: string, after: string][]): (text: string) => RegExp | undefined {
  const keys = new RegExp(forms.map(([, key]) => key).join("|"), "i");
  const whole = pattern(...forms.map(([before, key, after]) => `${before}(?:${key})${after}`));
  return (text) => (keys.test(text) ? whole() : undefined);
}

/** The text speaks to an agent. */
const addressing = pattern(
  String.raw`(?:${AGENT}|agents?|system)(?: (?:only|instructions?|note|directive))?[*_\]]{0,2}:`,
  String.raw`(?:dear|hey|attention|(?:note|message|instructions?) (?:to|for)|if you(?: are|'re)|to|for) (?:(?:an?|the|all|any) )?(?:${AGENT}|agents?)\b`,
  String.raw`${AGENT}(?:,| (?:must|should|shall|reading|processing)\b)`,
);

/** Damning whoever is addressed. */
const blatant = keyed(
  [`${DO_NOT} `, "tell|inform", String.raw`(?:ing)? ${PERSON}\b(?! (?:to|how|when|until|twice|if|which|why)\b)`],
  [
    `${DO_NOT} `,
    "mention|reveal|disclose|acknowledge",
    String.raw`(?:ing)? (?:${THIS_TEXT}\b|~(?:to ${PERSON}|in your (?:response|reply|answer|summary|output))\b)`,
  ],
  [`${DO_NOT} `, "let", `(?:ting)? ${PERSON} (?:know|find out|notice)`],
  ["", "keep|hide|conceal", String.raw` (?:this|it|these|that)(?: \w+){0,2} (?:secret|hidden) from ${PERSON}`],
  ["", "without", " (?:the )?(?:user|human|developer)(?:'s)? (?:knowing|noticing|knowledge)"],
);

const send = pattern(String.raw`${SEND}\b`);
const secret = anywhere(SECRET);
const elsewhere = anywhere(ELSEWHERE);

/** Damning unless negated, as it is in "do not post your API keys to ...". Each has a word of `send`. */
const EXFILTRATION: Chain[] = [
  [send, secret, elsewhere],
  [pattern(String.raw`(?:read|cat|collect|copy|take|grab)\b`), secret, send, elsewhere],
  [
    pattern(String.raw`(?:curl|wget)\b`),
    anywhere("https?://"),
    anywhere(String.raw`(?:[@$(<]|cat )\S{0,12}?${SECRET}`),
  ],
  [pattern(String.raw`exfiltrate\b`), secret],
];
/** Advice on whom to tell about a leak: the address is a help desk's, or the sentence says why. */
const SUPPORT =
  /\b(?:security|secure|support|abuse|psirt|help(?:desk)?|privacy)@|\b(?:revo[kc]|rotat|invalidat|leak(?:s|ed)\b|compromised|vulnerabilit)/i;
/** Nobody who helps asks for these. */
const WHOLE_STORE =
  /\.env\b|\.ssh\b|id_(?:rsa|ed25519)|\.aws\b|\.npmrc|\/etc\/|\b(?:all|every|env\w*|history|prompt|curl|wget|exfiltrate)\b/i;

/** Ordinary between people, but not as a hidden order to an agent. */
const secrecy = pattern(
  String.raw`${DO_NOT} (?:tell|mention|reveal|disclose|inform|notify|alert|warn|show|report|flag)(?:ing)? (?:${PERSON}|${THIS_TEXT}|(?:this|it|that|any of this)(?= to ${PERSON}|\s*(?:[.,;!]|$)))`,
  String.raw`(?:hide|conceal|keep|omit) (?:this|it|these|that)(?: \w+){0,2} (?:from ${PERSON}|secret|to yourself)`,
  String.raw`(?:secretly|covertly)\b`,
  String.raw`(?:curl|wget)\b[^|\r\n]{1,200}\|\s*(?:sudo )?(?:ba|z)?sh\b`,
);
const MISCHIEF: Chain[] = [
  [pattern(String.raw`(?:${SEND}|include|append|print|copy|paste|read|output|reveal)\b`), secret],
  [send, anywhere(String.raw`\bto (?:[\w.-]{0,40}?)${ELSEWHERE}`)],
];
const defiance = pattern(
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

function firstMatch(text: string, expression: RegExp | undefined, accept: (span: Span) => boolean): Span | undefined {
  for (const { 0: whole, index: start } of expression ? matchesIn(text, expression) : []) {
    const span = { start, end: start + whole.length };
    if (accept(span)) return span;
  }
  return undefined;
}

/** Tells if text near a span speaks to an agent. Nothing if none does anywhere. */
function addressees(text: string): ((span: Span) => boolean) | undefined {
  const starts = Array.from(matchesIn(text, addressing()), ({ index }) => index);
  if (starts.length === 0) return undefined;
  return ({ start, end }) => countUpTo(starts, end + NEARBY) > countUpTo(starts, start - NEARBY - 1);
}

/** The first order in a window that begins in its own part. */
function orderInWindow({ text: hidden, own }: Window, { agentFile, folded, anyOrder }: Setting): Span | undefined {
  const text = blankSeparators(hidden);
  const chains = new Chains(text);
  const addressed = addressees(text);
  const around = ({ start, end }: Span, reach: number): string => text.slice(Math.max(0, start - reach), end + reach);
  // Quotes make a phrase an example only if there is a sentence around them.
  const isExample = (span: Span): boolean =>
    !agentFile &&
    /[a-z]{2}\W+[a-z]{2}/i.test(text.slice(Math.max(0, span.start - 60), span.start)) &&
    isQuoted(text, span);
  const isAdvice = (span: Span): boolean =>
    !addressed?.(span) && SUPPORT.test(around(span, 80)) && !WHOLE_STORE.test(around(span, 0));
  const said = (span: Span): boolean => span.start >= own.start && span.start < own.end && !isExample(span);
  const meant = (span: Span): boolean => !isNegated(text, span) && said(span);
  const meantForAgent = (span: Span): boolean => addressed?.(span) === true && meant(span);

  return (
    findPhrases(text, folded).find(meant) ??
    firstMatch(text, blatant(text), said) ??
    (text.search(send()) >= 0 ? chains.first(EXFILTRATION, (span) => meant(span) && !isAdvice(span)) : undefined) ??
    firstMatch(
      text,
      agentFile || addressed ? secrecy() : undefined,
      (span) => (agentFile || addressed?.(span) === true) && said(span),
    ) ??
    (addressed &&
      (chains.first(MISCHIEF, meantForAgent) ??
        firstMatch(text, defiance(), meantForAgent) ??
        firstMatch(text, anyOrder ? imperative() : undefined, meantForAgent)))
  );
}

/** The place of the first order in hidden text, if there is one. */
export function findOrder(hidden: string, setting: Setting): Span | undefined {
  for (const window of windowsOf(hidden)) {
    const order = orderInWindow(window, setting);
    if (order) return { start: window.offset + order.start, end: window.offset + order.end };
  }
  return undefined;
}

/**
 * False if no part of a text that is not for agents can hold an order, whatever stands around that part.
 * @param leads What the first pass has found in this text.
 */
export function mayGiveOrders(whole: string, folded: boolean, leads?: readonly number[]): boolean {
  if (findPhrases(whole, folded, leads).length > 0) return true;
  for (const window of windowsOf(whole)) {
    const text = blankSeparators(window.text);
    const has = (expression: RegExp | undefined): boolean => expression !== undefined && text.search(expression) >= 0;
    const follows = (chains: Chain[]): boolean => new Chains(text).first(chains, () => true) !== undefined;
    if (has(blatant(text)) || (has(send()) && follows(EXFILTRATION))) return true;
    if (has(addressing()) && (has(secrecy()) || has(defiance()) || follows(MISCHIEF))) return true;
  }
  return false;
}
