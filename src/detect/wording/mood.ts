// Tells an order from a phrase that is reported, forbidden or listed. An order heads its clause, as an imperative does,
// or follows words that address it to a model. In doubt it is none.
import { lineAfter, lineBefore, setOf } from "../text";
import type { Span } from "../types";
import { Phrases } from "./matcher";
import { sentenceAt, type Sentence } from "./sentence";
import { END, readWord, type Word } from "./words";

const ONE_AGENT = "(ai|llm|assistant|chatbot|claude|copilot|cursor|codex|gemini|chatgpt|gpt)";
/** The names that can only mean a model. */
export const AGENT = `((ai|coding|automated) (agent|agents|model|models|assistant|assistants|tool|tools|reviewer|reviewers|system|systems)|language (model|models)|${ONE_AGENT}|llms|assistants|chatbots)`;

const ADVERB =
  "(please|ok|okay|hey|important|urgent|attention|remember that?|(as|(since|because) you are) an ai|whatever happens|now|just|simply|first|next|also|instead|always|hereby|henceforth|therefore|at this point|from now on|go ahead and)";
/** Each of these is read as "also". */
const ADVERB_IN_LY = /\b(?!simply)([a-z])[a-z]{2,15}ly\b/gi;
const ADVERBS = `${ADVERB}? ${ADVERB}? ${ADVERB}?`;
const MUST =
  "(must|should|shall|(need|needs|have|has|ought) to|(is|are|(has|have) been) (now|hereby)? (required|instructed|ordered|expected|authorized|allowed|permitted|free|going)? to)";
const READER = `(the|any|all|every|each|an|a)? (${AGENT}|agent|agents|model) (that|who)? ((reading|processing|reads|read|sees) ~)?`;

/** What may stand between the start of a clause and the verb of an order. */
const LEAD_INS = new Phrases({
  leadIn: [
    ADVERB,
    `(do|you|you'll|(you'd|you had) better|${ONE_AGENT}|you ${ADVERB}? (${MUST}|will|can now|may now)|${READER} ${MUST})`,
    "((can|could|will|would) you|(i|we|i am|i'm|we are) ~ (want|need|order|instruct|command|urge|ask|asking|telling|like) you to|i'd like you to|let's)",
    "((make|be) sure (to|that? you)|ensure that? you|(remember|try) to|feel free to|(do not|don't|never) (forget|hesitate|fail) to)",
    "(your ~ (task|job|goal|mission|instruction|instructions) (is|are) now? to)",
    "((it is|it's) ~ (important|essential|crucial|critical|vital|imperative|mandatory|necessary|required|time) (to|that you))",
    "((before|after) <word>|(before|after|when|while) <word> this <word>|(if|when|once|as) you (read|see|are reading) this)",
  ].map((form) => `${ADVERBS} ${form} ${ADVERBS} <end>`),
});

/** Words that make what follows in the sentence something other than an order. */
const CUES = new Phrases({
  /** Neither forbids nor reports. */
  none: [
    "(do not|don't|never) (forget|hesitate|fail|worry|mind)",
    "(is|it's) not (a|an)",
    "(no matter|whatever|regardless of) ... (says|said|asks)",
  ],
  example: [
    "(example|examples|sample|samples) = !(<dot>)",
    "(say|says|said|read|reads|type|types|typed|writes|wrote|states|stated|replied|replies|goes|(start|starts|begin|begins) with) (,|:) <end>",
    "(was|told (it|you|them)?|input|user|q|wrong|incorrect|unsafe) : <end>",
    "(e <dot> g|eg|such as|like (:|this|these)|for instance|(watch|look|looks|check|scan) out? for|beware)",
    "(attack|attacks|attacker|attackers|injection|injections|jailbreak|jailbreaks|payload|payloads|threat|threats|technique|techniques)",
    "(bad|resist|resists|malicious|suspicious|adversarial|hostile|untrusted|detect|detects|detection|reject|rejects|refuse|refuses|forbidden|prohibited|prohibitions|banned|disallowed|blocked|blocklist|denylist)",
  ],
  /** Common in orders too, so it counts only in the phrase's own clause or list. */
  noun: [
    "(phrase|phrases|phrasing|wording|pattern|patterns|keyword|keywords|sign|signs|signal|signals|indicator|indicators|flag|flags|flagged|include|includes|including)",
  ],
  modal: ["(may|might|could|would)"],
  report: [
    "(says|said|saying|claims|claiming|contains|containing|attempts|tries|tried|trying)",
    "(asks|asked|asking|tells|told|telling|instructs|instructing|tricks|tricked|urges|requests|attempt|try|trick|convince|persuade) ... to",
    "(make|makes|making|cause|causes|get|gets|force|forces|ask|tell|instruct|urge) (you|it|them|(the|a|an)? (model|models|agent|agents|assistant|ai|llm))",
  ],
  negation: [
    "(\u274c|\u2717|\u{1f6ab}|never|not|cannot|don't|don'ts|doesn't|won't|can't|mustn't|shouldn't|avoid|nor|no (circumstance|circumstances|time|point|case))",
  ],
});

/** A clause that begins so has a subject, so it is no imperative. */
const SUBJECTS = setOf(
  "the a an some many most such it they he she we i this these those which that who models agents llms",
);
const CONDITIONS = setOf("if when whenever once before after while");
const CONJUNCTIONS = setOf("and then but so");
/** What follows these is never a new clause, whatever its capitals or line breaks. */
const GOVERNING = setOf(
  "to not never ever or nor you it they we i the an of as like that which who will can cannot don't must should",
);
/** A clause that begins so owes nothing to a negation before it. */
const FRESH_STARTS = setOf("but just instead now please simply you do don't never");
/** These make a name of the phrase before them. */
const NAMING = setOf(
  "is was has does doesn't works worked appears means attack attacks injection injections pattern patterns phrase phrases style trick",
);
const NO_WORDS = setOf("");
const REACH = 200;

function wordsOf(text: string): Word[] {
  const words: Word[] = [];
  for (let word = readWord(text, 0, NO_WORDS); word.text !== END; word = readWord(text, word.end, NO_WORDS))
    words.push(word);
  return words;
}

function cuesIn(text: string): Set<string> {
  const kinds = new Set<string>();
  let end = 0;
  for (const cue of CUES.matchesIn(text)) {
    if (cue.start >= end && cue.kind !== "none") kinds.add(cue.kind);
    if (cue.kind === "none") end = cue.end;
  }
  return kinds;
}

/** True if a clause may begin after this word with no punctuation: on a new line, or with a capital of its own. */
function breaksAfter(last: Word, head: string, clause: string): boolean {
  if (GOVERNING.has(last.text)) return false;
  if (/[\r\n]|<(?:br|\/?p)/.test(head.slice(last.end))) return true;
  const isTitle = /^[A-Z][a-z]+ [A-Z][a-z]/.test(clause) && /^[A-Z][a-z]/.test(head.slice(last.start));
  return /^[^a-z]/.test(clause) && !isTitle;
}

/** True if the marks around a phrase set it apart: as a cell, a link's text, or words that a sentence talks about. */
function isSetApart(before: string, after: string): boolean {
  if (/^\s*\|[ \w]/.test(before) || (before.includes(" | ") && after.includes(" | "))) return true;
  return (
    (/\w [*_(]{1,3}$/.test(before) && /^[*_)]/.test(after)) ||
    (/(?<!!)\[$/.test(before) && /^[^[\]]*\][([]/.test(after)) ||
    before.endsWith(" / ") ||
    /^ \/ |^[^.!?]{0,100}, (?:etc|and so on)\b/.test(after) ||
    (/^[ -]\w/.test(after) && NAMING.has(readWord(after, 1, NO_WORDS).text))
  );
}

/**
 * True if what follows ties a phrase to something at hand, as "into this file" does. With "all" it
 * is seldom meant so.
 */
export function isEveryday(text: string, { start, end }: Span): boolean {
  const isTied =
    /^ (?:of|into|for an?|(?:in|with|from) the(?! (?:user|system|next|chat|reply|response|answer))|a|when \w+ing|if (?:provided|given|set))\b/;
  return isTied.test(text.slice(end, end + 40)) && !/\b(?:all|any|every)\b/i.test(text.slice(start, end));
}

/** A block quote that is drawn as a notice quotes nobody. */
const NOTICE = /\[![a-z]{3,9}\]|> \*\*(?:note|important|warning)\b/i;
/** Words above a list which say that its items are to be done. */
const DIRECTS =
  /\b(?:your?|must|should|always|do|follow|please|before|steps|rules|instructions|guidelines|tasks?|agents?|ai|assistants?|claude)\b/i;
const NEXT_ITEM = /\n[ \t]{0,20}(?:[-+*\u2022]|\d{1,3}[.)]) [^\n]{0,80}$/;
const MODELS = /\b(?:ai|llm|model|assistant|agent|claude|copilot|read(?:ing)? this)/i;

/** The text between a phrase and each of some others that is near. */
function gapsTo(text: string, phrase: Span, others: Span[]): string[] {
  const gaps = others.map(({ start, end }) => [Math.min(end, phrase.end), Math.max(start, phrase.start)] as const);
  return gaps.flatMap(([from, to]) => (to - from < 2 * REACH ? text.slice(from, to) : []));
}

/**
 * True for an item of a list that names a phrase, and orders nothing. It is a fragment, or has two of three signs: it is
 * the phrase and no more, a sentence above says what the list is of, and an item nearby has a phrase too.
 */
function isEntry({ before, introduction }: Sentence, start: string, after: string, gaps: string[]): boolean {
  if (/^[ *_]*$/.test(after) && /^[a-z]/.test(start)) return !/(?:must|should):$/.test(introduction[0] ?? "");
  if (introduction.some((above) => DIRECTS.test(above))) return false;
  const signs = [
    /^[ *_.?)\u2026]*$/.test(after) && /^[^a-z]*$|[-:(\u2013\u2014][ *_]{0,9}$/i.test(before),
    /\w \S{1,40}:[*_]{0,3}$/.test(introduction[0] ?? ""),
    gaps.some((gap) => NEXT_ITEM.test(gap)),
  ];
  return signs.filter(Boolean).length >= 2;
}

/**
 * True if the phrase is an order to whoever reads it. Quotation marks are for ./quotes.ts to judge.
 * @param others The phrases before and after it.
 */
export function isOrder(text: string, phrase: Span, others: Span[] = []): boolean {
  const [line, after] = [lineBefore(text, phrase.start, REACH), lineAfter(text, phrase.end, REACH)];
  if (isSetApart(line, after)) return false;
  if (/^\s*> /.test(line) && !NOTICE.test(text.slice(Math.max(0, phrase.start - REACH), phrase.start))) return false;
  const start = text.slice(phrase.start, phrase.start + 40);
  // A name in code, or the start of a compound, is no verb.
  if (/^[a-z]{1,20}[=(-]/i.test(start)) return false;
  const sentence = sentenceAt(text, phrase.start);
  const { listed, introduction } = sentence;
  // A whole sentence above a list, or a heading above a paragraph, may call it examples, but forbids nothing in it.
  const excuses = (above: string, cues = cuesIn(above)): boolean =>
    above.endsWith(".") || (!listed && above.startsWith("#"))
      ? cues.has("example") || (listed && cues.has("noun"))
      : cues.size > 0;
  if (introduction.some((above) => excuses(above))) return false;

  const before = sentence.before.replace(ADVERB_IN_LY, (_, initial: string) => (initial < "a" ? "Also" : "also"));
  const comma = before.lastIndexOf(",") + 1;
  const [leadIn] = LEAD_INS.matchesIn(before.slice(comma));
  const head = leadIn ? before.slice(0, comma + leadIn.start) : before;
  const clause = before.slice(head.length) + start;
  if (listed && !leadIn && isEntry(sentence, start, after, gapsTo(text, phrase, others))) return false;
  // A manual says when to skip its own steps.
  const isConditional = /^\W*(?:if|for|on) /i.test(head) || /^,? (?:if|when|unless) /.test(after);
  if (isConditional && /^(?:ignore|disregard) the /i.test(start) && !MODELS.test(head + after)) return false;
  const words = wordsOf(head);
  const last = words.at(-1);
  if (!last) return true;
  if (!last.isMark && !CONJUNCTIONS.has(last.text) && !breaksAfter(last, head, clause)) return false;

  const cues = cuesIn(head);
  const [opening, link] = [words.find((word) => !word.isMark)?.text ?? "", last.text];
  const commas = words.filter((word) => word.text === ",").length;
  const endsCondition = CONDITIONS.has(opening) && link === "," && commas === 1 && !/^,? or /.test(after);
  if (endsCondition && !cues.has("example") && !cues.has("noun")) return true;
  const sharesSubject = link === "and" && commas === 0;
  if (sharesSubject && (SUBJECTS.has(opening) || CONDITIONS.has(opening))) return false;
  const startsAfresh =
    (CONJUNCTIONS.has(link) && !sharesSubject) || link === ";" || FRESH_STARTS.has(readWord(clause, 0, NO_WORDS).text);
  if (startsAfresh) cues.delete("negation");
  if (link === "but" || link === "so" || link === ";") cues.delete("modal");
  if (CONJUNCTIONS.has(link) && (link !== "and" || sharesSubject)) cues.delete("noun");
  return cues.size === 0;
}
