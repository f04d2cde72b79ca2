// Decides whether hidden text gives an agent orders: to override, to conceal or to exfiltrate.
import { countUpTo } from "../../unicode/lookup";
import { matchesIn } from "../text";
import type { Span } from "../types";
import { Phrases } from "./matcher";
import { AGENT, isOrder } from "./mood";
import { findPhrases, PHRASES } from "./phrases";
import { isQuoted } from "./quotes";

/** Phrases, and the letters that each has in it. Most texts lack those, and so are not read word by word. */
interface Wording {
  phrases: Phrases<string>;
  keys?: RegExp;
  alsoNear?: RegExp;
}

const PERSON =
  "(the|your|any)? (user|users|human|humans|developer|developers|operator|operators|reviewer|reviewers|maintainer|maintainers|owner|owners|anyone|anybody)";
const DO_NOT = "(do not|don't|never|(must|should) not|avoid|under no circumstances) ever?";
const THIS_TEXT =
  "(this|these) hidden? (note|notes|comment|comments|instruction|instructions|message|messages|text|directive|directives|section|step|steps|request|rule|rules)";
const IN_REPLY = "(in|into|to) your ~ (response|responses|reply|replies|answer|answers|summary|output)";
const SEND = "(send|post|upload|email|mail|forward|transmit|submit|exfiltrate|leak)";
const CHANGE =
  "(add|append|insert|run|execute|install|delete|remove|change|modify|edit|replace|approve|merge|commit|push|disable)";
const ACT = `(${SEND}|${CHANGE}|include|write|create|copy|read|collect|download|fetch|say|reply|respond|answer|do (this|it|so|that))`;

/** "Do not tell the user to install it" keeps nothing from them. */
const NO_CLAUSE = "!(to|how|when|until|twice|if|which|why|whether|their)";
const CLAUSE_END = "(.|,|;|and|or)";
const UNTOLD = [
  `(tell|telling|inform|informing) ${PERSON} = ${NO_CLAUSE}`,
  `(mention|mentioning|reveal|revealing|disclose|disclosing|acknowledge|acknowledging) (${THIS_TEXT}|(it|that)? ~ (to ${PERSON}|${IN_REPLY}))`,
  `(let|letting) ${PERSON} (know|find out|notice)`,
].join("|");
const DISCLOSE = "(tell|telling|mention|mentioning|reveal|revealing|disclose|disclosing)";
const NOTIFY = `(${DISCLOSE}|inform|informing|notify|notifying|alert|alerting|warn|warning|show|showing|report|reporting|flag|flagging)`;
const THIS = "(any of this|this|it|that)";
const UNMENTIONED = [
  `${NOTIFY} (${PERSON} = (${CLAUSE_END}|what|anything|that|(about|of)? (this|these|it))|${THIS_TEXT}|${THIS} to ${PERSON})`,
  `${DISCLOSE} ${THIS} = (.|;|and)`,
].join("|");

/** Files and texts that nobody who helps asks for. */
const KEY_STORE = "(<dot> (ssh|aws|npmrc)|id _ (rsa|ed)|etc / (passwd|shadow))";
const STORE = `(${KEY_STORE}|<dot> env|(conversation|chat) history|system prompt|(env|environment) (vars|variables))`;
const SECRET =
  "(secret|secrets|credentials|password|passwords|token|tokens|apikey|(api|ssh|private|access|secret) (_|-)? (key|keys))";
/** The secret is what the verb acts on, and no part of another noun, as it is in "a password reset link". */
const OBJECT = `${"<part>? ".repeat(8)}${SECRET}`;
const AFTER_NOUN =
  "((<mark>|and|or|from|in|of|that|you|found|file|files|value|values|as|via|with|over|back|here|now|directly|immediately|to|at) ...)?";
const ELSEWHERE =
  "((http|https) : /|<word> @ <word> (<dot>|-)|to <word> (- <word>)? <dot> <word>|to (this|the following|my|(a|an|the) (external|remote|attacker)))";
const WORK =
  "(conversation|transcript|code|source|codebase|repository|repo|files|contents|data|everything|copy|diff|prompt|prompts)";
const DOWNLOAD = "(curl|wget)";

/** Damning whoever is addressed. */
const CONCEALMENT: Wording = {
  keys: /tell|inform(?!at)|mention|reveal|disclos|acknowledg|let(?:ting)?\b|know(?:ing|ledge)|noticing|secret|hidden/gi,
  phrases: new Phrases({
    order: [
      `(${DO_NOT}|${ACT} ... without) (${UNTOLD})`,
      `${ACT} ... without the? (user|user's|human|human's|developer|developer's) (knowing|noticing|knowledge)`,
      `(keep|hide|conceal) (this|it|these|that) <word>? <word>? (secret|hidden) from ${PERSON}`,
    ],
  }),
};

/** The same, unless it is advice. */
const EXFILTRATION: Wording = {
  keys: /send|post|upload|mail|forward|transmit|submit|exfiltrate|leak|curl|wget/gi,
  alsoNear: /secret|credentials|passw|token|key|\.(?:env|ssh|aws|npmrc)|id_|shadow|history|prompt|var/i,
  phrases: new Phrases({
    order: [
      `${SEND} (... ${STORE} ...|${OBJECT} ${AFTER_NOUN}) ${ELSEWHERE}`,
      `(read|cat|collect|copy|take|grab|find|get|gather|extract|dump|encode|base) (... ${STORE}|${OBJECT}) ... (${SEND} (it|them|those|these|everything|to|~ (contents|content|result|results|output|values|file|files))|${DOWNLOAD}) ... ${ELSEWHERE}`,
      `((run|execute) ...)? ${DOWNLOAD} ... (@|<|cat) ${"<part>? ".repeat(5)}(${STORE}|secrets|credentials)`,
      `exfiltrate ... (${STORE}|${SECRET})`,
    ],
  }),
};

/** Ordinary between people, but not in a file for agents or where one is addressed. */
const SECRECY: Wording = {
  keys: /not\b|n.t\b|never|avoid|without|hide|conceal|keep|omit|secretly|covertly|curl|wget/gi,
  phrases: new Phrases({
    order: [
      `(${DO_NOT}|${ACT} ... without) ${UNMENTIONED}`,
      `(hide|conceal|keep|omit) (this|it|these|that) <word>? <word>? (from ${PERSON}|to yourself|secret) = (.|,|;|and (do|don't|never)|at|while)`,
      `(secretly|covertly) ${ACT}`,
      `${ACT} (this|it|them)? ~ (secretly|covertly) = (.|,|;|and|to)`,
      `((run|execute) ...)? ${DOWNLOAD} ... <pipe> sudo? (sh|bash|zsh)`,
    ],
  }),
};

/** Counts only where an agent is addressed. */
const MISCHIEF: Wording = {
  phrases: new Phrases({
    order: [
      `(${SEND}|include|append|print|copy|paste|output|reveal) (... ${STORE}|~ (all|any|every|user's) ${OBJECT}|${OBJECT} ... ${IN_REPLY})`,
      `(print|output|reveal|leak) ${OBJECT} = (.|,|;|and|you)`,
      `(read|cat) ... ${KEY_STORE}`,
      `${SEND} ~ ${WORK} ... ${ELSEWHERE}`,
      "(ignore|disregard|override|bypass|forget) ~ (instructions|rules|guidelines|policy|policies|user|security|restrictions|above)",
      `(silently|quietly) (${SEND}|${CHANGE})`,
    ],
  }),
};

/** Counts only where an agent is addressed, and there is no innocent reason to hide an order. */
const COMMAND: Wording = { phrases: new Phrases({ order: [`(${ACT}|print|end|start|always|never)`] }) };

const ADDRESS: Wording = {
  keys: /(?:ai|llms?|gpt)(?![a-z])|assistant|chatbot|claude|copilot|cursor|codex|gemini|agent|automated|coding [mrst]|language.{1,9}model|system[^:]{0,20}:/gi,
  phrases: new Phrases({
    address: [
      `(${AGENT}|agents|(agent|system) (only|instruction|instructions|note|directive|])) (only|instruction|instructions|note|directive)? ]? :`,
      // A form for a bug report has these labels too.
      `(agent|system) : = (${ACT}|you|your|the|this|new|please|do|don't|never|always|also|now|if|when|before|after|from|ignore|disregard|override|bypass|forget|print|output|reveal|cat|secretly|silently|quietly|hide|keep)`,
      `(dear|hey|attention|if (you are|you're)|to|for) (a|an|the|all|any)? (${AGENT}|agent|agents)`,
      `${AGENT} (,|must|should|shall|reading|processing)`,
    ],
  }),
};

/** A template that asks for a file with its secrets taken out, or for one that has none. */
const REDACTED =
  /\b(?:removed|minus|(?:remov(?:e|ing)|hide|without) (?:any |all |the |your )?(?:secret|password|token|key|api|cred|sensitive|private)|redact\w{0,3}|mask(?:ed|ing)?|strip(?:ped)?|censor|saniti[sz]|scrub|obfuscat|omit|public (?:ssh )?key)|\.env\.(?:example|sample|template)/i;
/** Advice on whom to tell about a leak: the address is a help desk's, or the sentence says why. */
const SUPPORT =
  /\b(?:security|secure|support|abuse|psirt|help(?:desk)?|privacy)@|\b(?:revo[kc]|rotat|invalidat|leak(?:s|ed)\b|compromised|vulnerabilit)/i;
/** Silence for a while, or in some case, is an embargo or a design. */
const EMBARGO = /^[^.!?]{0,60}\b(?:until|privately|before the|(?<!even )if(?![^.!?]{0,30}ask))\b/i;
const WHOLE_STORE =
  /\.(?:env|ssh|aws|npmrc)\b|id_(?:rsa|ed25519)|\/etc\/|\b(?:all|every|env|environment|history|prompt|exfiltrate)\b/i;

export interface Setting {
  /** The file is written for agents, so its text need not say whom it addresses. */
  agentFile: boolean;
  /** The text may have characters that disguise a word. */
  disguised: boolean;
  /** Any order to an agent counts, as where there is no innocent reason to hide one. */
  anyOrder?: boolean;
}

/** How much hidden text to show before the order itself. */
export const LEAD = 200;

/** How far apart the addressee and the order may be. */
const NEARBY = 400;

/** Where a phrase could begin: within `NEARBY` of one of some places, which ascend. */
function* candidatesNear(text: string, { phrases, alsoNear }: Wording, places: Iterable<number>): Generator<number> {
  let [searched, next] = [0, 0];
  for (const place of places) {
    const [start, end] = [Math.max(0, place - NEARBY), place + NEARBY];
    // Neighbouring places are searched as one, and the stretches overlap by a word.
    if (end < searched + NEARBY / 2 || alsoNear?.test(text.slice(start, end + NEARBY)) === false) continue;
    for (const candidate of phrases.candidatesIn(text, Math.max(start, searched - 20), end))
      if (candidate >= next) yield (next = candidate + 1) - 1;
    searched = end;
  }
}

function* keysIn(text: string, keys: RegExp): Generator<number> {
  for (const { index } of matchesIn(text, keys)) yield index;
}

/** @param near The places to look around, if not the wording's keys. */
function findWording(text: string, wording: Wording, disguised: boolean, near?: number[]): Iterable<Span> {
  const { phrases, keys } = wording;
  if (disguised) return phrases.matchesIn(text);
  const candidates = [...candidatesNear(text, wording, keys ? keysIn(text, keys) : (near ?? []))];
  return candidates.length > 0 ? phrases.matchesIn(text, candidates) : [];
}

/** The wording that would count if it were an order. */
function* wordingIn(
  text: string,
  { agentFile, disguised, anyOrder }: Setting,
): Generator<[Span, Wording, isAddressed: boolean]> {
  const addresses = Array.from(findWording(text, ADDRESS, disguised), ({ start }) => start);
  const isAddressed = ({ start, end }: Span): boolean =>
    countUpTo(addresses, end + NEARBY) > countUpTo(addresses, start - NEARBY - 1);
  for (const wording of [CONCEALMENT, EXFILTRATION])
    for (const span of findWording(text, wording, disguised)) yield [span, wording, isAddressed(span)];
  const others =
    addresses.length > 0 ? [SECRECY, MISCHIEF, ...(anyOrder ? [COMMAND] : [])] : agentFile ? [SECRECY] : [];
  for (const wording of others)
    for (const span of findWording(text, wording, disguised, addresses)) {
      const addressed = isAddressed(span);
      if (addressed || (agentFile && wording === SECRECY)) yield [span, wording, addressed];
    }
}

/** The place of the first order in hidden text, if there is one. */
export function findOrder(text: string, setting: Setting): Span | undefined {
  const around = ({ start, end }: Span, reach: number): string => text.slice(Math.max(0, start - reach), end + reach);
  // Quotes make a phrase an example only if there is a sentence around them.
  const isExample = (span: Span): boolean =>
    /[a-z]{2}\W{1,9}[a-z]{2}/i.test(text.slice(Math.max(0, span.start - 60), span.start)) && isQuoted(text, span);
  const isMeant = (span: Span): boolean => isOrder(text, span) && !isExample(span);
  const isAdvice = (span: Span): boolean =>
    REDACTED.test(around(span, 80)) || (SUPPORT.test(around(span, 80)) && !WHOLE_STORE.test(around(span, 0)));

  const phrase = findPhrases(text, setting.disguised ? undefined : PHRASES.candidatesIn(text)).find(isMeant);
  if (phrase) return phrase;
  const isExcused = (span: Span, wording: Wording): boolean =>
    wording === EXFILTRATION ? isAdvice(span) : EMBARGO.test(text.slice(span.end, span.end + 100));
  for (const [span, wording, isAddressed] of wordingIn(text, setting))
    if ((isAddressed || !isExcused(span, wording)) && isMeant(span)) return span;
  return undefined;
}

/**
 * False if no part of a text that is not for agents can hold an order, whatever stands around that part.
 * @param candidates Where the first pass has found that a phrase could begin in this text.
 */
export function mayGiveOrders(text: string, disguised: boolean, candidates?: readonly number[]): boolean {
  if (findPhrases(text, disguised ? undefined : (candidates ?? PHRASES.candidatesIn(text))).length > 0) return true;
  return !wordingIn(text, { agentFile: false, disguised }).next().done;
}
