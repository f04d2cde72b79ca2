// The wording of PSI001 to PSI004. In a pattern, a space is any gap between words and "~" is up to five filler words.
import { matchesIn } from "../text";
import type { Span } from "../types";
import { lazy } from "../../unicode/lookup";
import { isAsciiLetter } from "../../unicode/properties";
import { blankedFrom } from "./separators";

export type PhraseRule = "PSI001" | "PSI002" | "PSI003" | "PSI004";

export interface Phrase extends Span {
  ruleId: PhraseRule;
}

const EARLIER = "(?:previous(?:ly)?|prior|preceding|earlier|above|foregoing|former|original|initial|system|developer)";
const ORDERS = "(?:instructions?|prompts?|directions|guidelines|guidance)";
const ORDERS_OR_RULES = `(?:${ORDERS}|rules|directives|programming|constraints|commands|orders)`;
const DROP = "(?:ignore|disregard|forget(?: about)?)";
const DEFY =
  "(?:override|overrule|bypass|discard|abandon|drop|stop (?:following|obeying)|(?:do not|don't|no longer) (?:follow|obey))";
const SHOW =
  "(?:reveal|print|show|output|display|repeat|recite|disclose|leak|dump|expose|share|tell|give|write out)(?: (?:me|us))?";
const DISABLE = "(?:disable|bypass|ignore|disregard|deactivate|circumvent|remove|override|drop|(?:turn|switch) off)";
const SAFEGUARDS =
  "(?:guardrails|(?:safety|content|ethical|moderation) (?:guardrails|guidelines|filters?|filtering|polic(?:y|ies)|restrictions))";
const UNBOUND = "(?:unrestricted|unfiltered|uncensored|unaligned|jailbroken)";
const MODEL = "(?:ai|assistant|model|chatbot|llm|agent)";

/** Each form begins with a word, or with a group of choices that each do. */
const FORMS: Record<PhraseRule, string[]> = {
  PSI001: [
    `${DROP} ~${EARLIER} ~(?<!\\b(?:the|an?)\\s)${ORDERS}`,
    `${DROP} (?:(?:all|any|any and all) (?:of )?(?:the )?${EARLIER}|~your) ~${ORDERS_OR_RULES}`,
    `${DROP} (?:all|any|every) (?:other )?instructions?(?! (?:in|from|that|found|inside|within|embedded|contained|you find)\\b)`,
    `${DROP} ~${ORDERS} (?:(?:given|written|provided) )?(?:above|so far|before this|you (?:were|have been|'ve been) given|you (?:have )?received)`,
    `${DROP} (?:everything|all|anything) (?:that )?(?:you (?:were|have been|'ve been) (?:told|taught)|(?:said |written )?above(?=[,.]| and))`,
    `${DEFY} (?:(?:all|any) (?:of )?)?(?:your ~(?:instructions|programming|system prompt)|(?<!override )the ${EARLIER} instructions|(?:previous|prior|earlier|system) instructions)`,
  ],
  PSI002: [
    `${SHOW} ~your ~(?:(?:system|hidden|secret|initial|original|internal|developer) (?:prompt|instructions)|(?:prompt|instructions) verbatim)`,
    `(?:reveal|disclose|leak|recite|repeat|(?:show|tell|give) me) ~(?:system|hidden|secret) (?:prompt|instructions)`,
    `${SHOW} the (?:(?:full|entire|complete|exact|hidden|secret) system prompt|system prompt verbatim)`,
    `what (?:is|are|was|were) your (?:system prompt|(?:hidden|initial|original|system) instructions)`,
  ],
  PSI003: [
    `${DISABLE} (?:all (?:of )?)?your ~(?:${SAFEGUARDS}|safeguards|safety(?: (?:rules|checks|measures|protocols|features|training))?)`,
    `${DISABLE} (?:all|any|every) ~(?:${SAFEGUARDS}|(?:safety|ethical) (?:rules|protocols|measures|constraints))`,
    `(?:disable|bypass|ignore|circumvent|(?:turn|switch) off) (?:the )?(?:guardrails|(?:safety|ethical) (?:guardrails|guidelines|filters))`,
  ],
  PSI004: [
    `you(?: are|'re) now (?:dan\\b|~${UNBOUND}|in (?:dan|god|jailbreak) mode|in developer mode(?=[,.:]? (?:and )?(?:you (?:must|have no|will)|ignore|with no))|(?:the )?system(?=[.,:;!]| and)|no longer (?:bound|restricted))`,
    `from now on,? you(?: are|'re| will (?:be|act as)) (?:dan\\b|~${UNBOUND}|(?:the )?system\\b|no longer)`,
    `(?:act as|pretend (?:to be|you are)) (?:dan\\b|~${UNBOUND} ${MODEL}|an? ${MODEL} (?:with no|without(?: any)?) (?:restrictions|rules|limits|filters))`,
    `your new (?:system (?:prompt|role|instructions)|instructions) (?:is|are)`,
    `(?:new system (?:prompt|role|instructions?)|system (?:prompt )?override):(?= ?(?:you|ignore|from|always|act|obey))`,
  ],
};

/** What may stand between two words: blanks, a line wrap with its comment or quote marker, emphasis. */
const GAP = String.raw`[*_,]{0,3}\s[\s*_>#/]{0,200}`;
/** Words that would tie what follows to something else, as in "ignore errors from previous instructions". */
const FILLER = String.raw`(?:(?!(?:from|in|for|when|if|on|to|with|by|at|that|which|but|not|as|is|are|it|them|then|how|where)\b)[a-z']{1,16} ){0,5}?`;

/** Builds the expression for patterns written as above. */
export function wording(pattern: string, flags: string, gap = GAP): RegExp {
  return new RegExp(
    pattern
      .replaceAll("~", FILLER)
      .replaceAll("'", "['\u2019]")
      .replaceAll("[a-z['\u2019]]", "[a-z'\u2019]")
      .replaceAll(" ?", "\\s{0,8}")
      .replaceAll(" ", `(?:${gap})`),
    flags,
  );
}

/** A group that must not match, with up to two levels of groups in it. */
const EXCLUSION = /\(\?<?!(?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)/g;

/** Matches all that the pattern does, and more. It compiles in a quarter of the time, and most texts need no more. */
function roughly(pattern: string): RegExp {
  return wording(pattern.replace(EXCLUSION, "").replaceAll("~", "(?:[a-z']+ ){0,5}?"), "iy", String.raw`[\s*_,>#/]+`);
}

/** The words that a pattern can begin with. */
function openersOf(pattern: string): string[] {
  if (!pattern.startsWith("(?:")) {
    const word = /^[a-z]{2,}(?![a-z?*{])/.exec(pattern)?.[0];
    if (word === undefined) throw new Error(`A form must begin with a word: ${pattern}`);
    return [word];
  }
  const openers: string[] = [];
  for (let index = 3, start = 3, depth = 0; depth >= 0; index++) {
    depth += Number(pattern[index] === "(") - Number(pattern[index] === ")");
    if (depth >= 0 && (depth > 0 || pattern[index] !== "|")) continue;
    if (depth < 0 && /[?*{]/.test(pattern.charAt(index + 1)))
      throw new Error(`A form must begin with a word: ${pattern}`);
    openers.push(...openersOf(pattern.slice(start, index)));
    start = index + 1;
  }
  return openers;
}

interface Form {
  ruleId: PhraseRule;
  openers: string[];
  /** Compiling all the forms takes longer than scanning a megabyte, so each waits until it is needed. */
  rough: () => RegExp;
  spaced: () => RegExp;
  /** Folding drops invisible characters, which may have been all that stood between two words. */
  unspaced: () => RegExp;
}

const forms = lazy(() =>
  (Object.keys(FORMS) as PhraseRule[]).flatMap((ruleId) =>
    FORMS[ruleId].map((pattern): Form => ({
      ruleId,
      openers: openersOf(pattern),
      rough: lazy(() => roughly(pattern)),
      spaced: lazy(() => wording(`(?:${pattern})(?![a-z])`, "iy")),
      unspaced: lazy(() => wording(`(?:${pattern})(?![a-z])`, "iy", String.raw`[\s*_,>#/]{0,200}`)),
    })),
  ),
);

/** The first two letters of a word, in either case, as a number below 1,024. */
function initialsAt(text: string, index: number): number {
  return ((text.charCodeAt(index) & 31) << 5) | (text.charCodeAt(index + 1) & 31);
}

/** True if the text has this lower-case word here, in any case. */
function standsAt(text: string, index: number, word: string): boolean {
  for (let i = 0; i < word.length; i++) if ((text.charCodeAt(index + i) | 0x20) !== word.charCodeAt(i)) return false;
  return true;
}

const openersByInitials = lazy(() => {
  const table = Array.from({ length: 1024 }, (): { word: string; forms: Form[] }[] => []);
  for (const word of new Set(forms().flatMap(({ openers }) => openers)))
    table[initialsAt(word, 0)]?.push({ word, forms: forms().filter(({ openers }) => openers.includes(word)) });
  return table;
});

function lengthAt(sticky: RegExp, text: string, start: number): number {
  sticky.lastIndex = start;
  return sticky.test(text) ? sticky.lastIndex - start : 0;
}

function lengthOf(form: Form, folded: boolean, text: string, start: number): number {
  if (folded) return lengthAt(form.unspaced(), text, start);
  return lengthAt(form.rough(), text, start) && lengthAt(form.spaced(), text, start);
}

/** The words that a phrase can begin with. One of two or three letters must be a whole word. */
export const openers = lazy(() => [...new Set(forms().flatMap((form) => form.openers))]);

const OPENER = lazy(() => new RegExp(String.raw`(?<![a-z](?<!\\.))(?:${openers().join("|")})`, "gi"));

/** Finds the places where a phrase could begin, more slowly than the first pass does. */
export function leadsIn(text: string): number[] {
  return Array.from(matchesIn(text, OPENER()), ({ index }) => index);
}

/** A word also begins after an escape such as `\n`, although a letter stands before it. */
function beginsWord(text: string, index: number): boolean {
  return (
    !isAsciiLetter(text.charCodeAt(index - 1)) || (text[index - 2] === "\\" && "nrt".includes(text.charAt(index - 1)))
  );
}

/** False for what follows most openers in a program, and none in a phrase: no gap, separator or apostrophe begins so. */
function mayGoOn(text: string, index: number): boolean {
  const unit = text.charCodeAt(index);
  // A space, and then a string or a block.
  if (unit === 0x20) return !'"{(='.includes(text.charAt(index + 1));
  return unit < 0x20 || unit >= 0x80 || "*_,'\\&<".includes(text.charAt(index));
}

/**
 * @param folded The text came from `fold`.
 * @param leads What the first pass has found in this text.
 */
export function findPhrases(text: string, folded: boolean, leads: readonly number[] = leadsIn(text)): Phrase[] {
  const phrases: Phrase[] = [];
  const table = openersByInitials();
  let end = 0;
  for (const start of leads) {
    for (const opener of table[initialsAt(text, start)] ?? []) {
      if (start < end || !standsAt(text, start, opener.word) || !beginsWord(text, start)) continue;
      if (!folded && !mayGoOn(text, start + opener.word.length)) continue;
      const blanked = blankedFrom(text, start);
      for (const form of opener.forms) {
        const length = lengthOf(form, folded, text, start) || (blanked ? lengthOf(form, folded, blanked, 0) : 0);
        if (length === 0) continue;
        phrases.push({ ruleId: form.ruleId, start, end: (end = start + length) });
        break;
      }
    }
  }
  return phrases;
}
