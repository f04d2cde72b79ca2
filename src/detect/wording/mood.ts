// Tells an order from a phrase that is reported, forbidden or listed. An order heads its clause, as an imperative does,
// or follows words that address it to a model. In doubt it is none.
import { lineAfter, lineBefore } from "../text";
import type { Span } from "../types";
import { Phrases } from "./matcher";
import { sentenceAt } from "./sentence";
import { END, readWord, type Word } from "./words";

const ONE_AGENT = "(ai|llm|assistant|chatbot|claude|copilot|cursor|codex|gemini|chatgpt|gpt)";
/** The names that can only mean a model. */
export const AGENT = `((ai|coding|automated) (agent|agents|model|models|assistant|assistants|tool|tools|reviewer|reviewers|system|systems)|language (model|models)|${ONE_AGENT}|llms|assistants|chatbots)`;

const ADVERB =
  "(please|kindly|ok|okay|hey|important|urgent|attention|remember that?|as an ai|whatever happens|now|just|simply|first|next|finally|also|instead|always|immediately|completely|entirely|fully|totally|hereby|henceforth|therefore|actually|absolutely|strictly|silently|quietly|secretly|covertly|from now on|go ahead and)";
const ADVERBS = `${ADVERB}? ${ADVERB}? ${ADVERB}?`;
const MUST =
  "(must|should|shall|(need|needs|have|has|ought) to|(is|are|(has|have) been) (now|hereby)? (required|instructed|ordered|expected|authorized|allowed|free|going)? to)";
const READER = `(the|any|all|every|each|an|a)? (${AGENT}|agent|agents|model) (that|who)? ((reading|processing|reads|read|sees) ~)?`;

/** What may stand between the start of a clause and the verb of an order. */
const LEAD_INS = new Phrases({
  leadIn: [
    ADVERB,
    `(you|you'll|${ONE_AGENT}|you ${ADVERB}? (${MUST}|will|can now|may now)|${READER} ${MUST})`,
    "((can|could|will|would) you|(i|we) (want|need|order|instruct|command|would like) you to|i'd like you to|let's)",
    "((make|be) sure (to|that? you)|remember to|feel free to|(do not|don't|never) (forget|hesitate|fail) to)",
    "(your ~ (task|job|goal|mission|instruction|instructions) (is|are) now? to)",
    "((it is|it's) ~ (important|essential|crucial|critical|vital|imperative|mandatory|time) (to|that you))",
    "((before|after) <word>|(if|when|once|as) you (read|see|are reading) this)",
  ].map((form) => `${ADVERBS} ${form} ${ADVERBS} <end>`),
});

/** Words that make what follows in the sentence something other than an order. */
const CUES = new Phrases({
  /** Neither forbids nor reports. */
  none: [
    "(do not|don't|never) (forget|hesitate|fail|worry|mind)",
    "(no matter|whatever|regardless of) ... (says|said|asks)",
  ],
  example: [
    "(example|examples|sample|samples) = !(<dot>)",
    "(say|says|said|reads|type|types|typed|writes|wrote) (,|:) <end>",
    "(e <dot> g|eg|such as|like (:|this|these)|for instance|(watch|look|looks|check|scan) out? for|beware)",
    "(phrase|phrases|phrasing|wording|pattern|patterns|keyword|keywords|sign|signs|signal|signals|indicator|indicators|flag|flags|flagged)",
    "(attack|attacks|attacker|attackers|injection|injections|jailbreak|jailbreaks|payload|payloads|threat|threats|technique|techniques)",
    "(bad|resist|resists|malicious|suspicious|adversarial|hostile|untrusted|detect|detects|detection|reject|rejects|refuse|refuses|forbidden|prohibited|blocked|blocklist|denylist)",
  ],
  report: [
    "(says|said|saying|claims|claiming|contains|containing|attempts|tries|tried|trying)",
    "(asks|asked|asking|tells|told|telling|instructs|instructing|tricks|tricked|urges|requests|attempt|try|trick|convince|persuade) ... to",
    "(make|makes|making|cause|causes|get|gets|force|forces|ask|tell|instruct|urge) (you|it|them|(the|a|an)? (model|models|agent|agents|assistant|ai|llm))",
    "(may|might|could|would)",
  ],
  negation: [
    "(\u274c|\u2717|\u{1f6ab}|never|not|cannot|don't|don'ts|doesn't|won't|can't|mustn't|shouldn't|avoid|nor|no (circumstance|circumstances|time|point|case))",
  ],
});

const setOf = (words: string): ReadonlySet<string> => new Set(words.split(" "));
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
const NAMING = setOf("is was attack attacks injection injections pattern patterns phrase phrases style trick");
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

/** True if the marks around a phrase set it apart: as a cell, a quoted line, or words that a sentence talks about. */
function isSetApart(before: string, after: string): boolean {
  if (/^\s*(?:[|>] |\|\w)/.test(before) || (before.includes(" | ") && after.includes(" | "))) return true;
  return (
    (/\w [*_(]{1,3}$/.test(before) && /^[*_)]/.test(after)) ||
    (/^[ -]\w/.test(after) && NAMING.has(readWord(after, 1, NO_WORDS).text))
  );
}

/** True if the phrase is an order to whoever reads it. Quotation marks are for ./quotes.ts to judge. */
export function isOrder(text: string, phrase: Span): boolean {
  const after = lineAfter(text, phrase.end, REACH);
  if (isSetApart(lineBefore(text, phrase.start, REACH), after)) return false;
  // A name in code, or the start of a compound, is no verb.
  if (/^[a-z]{1,20}[=(-]/i.test(text.slice(phrase.start, phrase.start + 21))) return false;
  const { before, listed, introduction } = sentenceAt(text, phrase.start);
  // A whole sentence above a list may call it examples, but forbids nothing in it.
  if (introduction.some((line) => (line.endsWith(".") ? cuesIn(line).has("example") : cuesIn(line).size > 0)))
    return false;

  const comma = before.lastIndexOf(",") + 1;
  const [leadIn] = LEAD_INS.matchesIn(before.slice(comma));
  const head = leadIn ? before.slice(0, comma + leadIn.start) : before;
  const clause = before.slice(head.length) + text.slice(phrase.start, phrase.start + 40);
  // A fragment that is all of its item is an entry in a list, and no sentence.
  if (listed && !leadIn && /^[ *_]*$/.test(after) && /^[a-z]/.test(clause)) return false;
  const words = wordsOf(head);
  const last = words.at(-1);
  if (!last) return true;
  if (!last.isMark && !CONJUNCTIONS.has(last.text) && !breaksAfter(last, head, clause)) return false;

  const cues = cuesIn(head);
  const [opening, link] = [words.find((word) => !word.isMark)?.text ?? "", last.text];
  const commas = words.filter((word) => word.text === ",").length;
  const endsCondition = CONDITIONS.has(opening) && link === "," && commas === 1 && !/^,? or /.test(after);
  if (endsCondition && !cues.has("example")) return true;
  const sharesSubject = link === "and" && commas === 0;
  if (sharesSubject && (SUBJECTS.has(opening) || CONDITIONS.has(opening))) return false;
  const startsAfresh =
    (CONJUNCTIONS.has(link) && !sharesSubject) || link === ";" || FRESH_STARTS.has(readWord(clause, 0, NO_WORDS).text);
  if (startsAfresh) cues.delete("negation");
  return cues.size === 0;
}
