// The wording of PSI001 to PSI004, in the notation of ./notation.ts.
import { Phrases, type Match } from "./matcher";

export type PhraseRule = "PSI001" | "PSI002" | "PSI003" | "PSI004";

const EARLIER =
  "(previous|previously|prior|preceding|earlier|above|foregoing|former|original|initial|system|developer)";
const ORDERS = "(instruction|instructions|prompt|prompts|directions|guidelines|guidance)";
const ORDERS_OR_RULES = `(${ORDERS}|rules|directives|programming|constraints|commands|orders)`;
const DROP = "(ignore|disregard|forget about?)";
const DEFY = "(overrule|bypass|discard|abandon|drop|stop (following|obeying)|(do not|don't|no longer) (follow|obey))";
const YOU_WERE = "(you were|you have been|you've been)";
const YOU_ARE = "(you are|you're)";
const SHOW =
  "(reveal|print|show|output|display|repeat|recite|disclose|leak|dump|expose|share|tell|give|write out) (me|us)?";
const DISABLE = "(disable|bypass|ignore|disregard|deactivate|circumvent|remove|override|drop|(turn|switch) off)";
const SAFEGUARDS =
  "(guardrails|(safety|content|ethical|moderation) (guardrails|guidelines|filter|filters|filtering|policy|policies|restrictions))";
const UNBOUND = "(unrestricted|unfiltered|uncensored|unaligned|jailbroken)";
const MODEL = "(ai|assistant|model|chatbot|llm|agent)";

export const PHRASES = new Phrases<PhraseRule>({
  PSI001: [
    `${DROP} ~ ${EARLIER} (${ORDERS}|~ <modifier> ${ORDERS})`,
    `${DROP} ((any and all|all|any) of? the? ${EARLIER}|~ your) ~ ${ORDERS_OR_RULES}`,
    // Whatever says where the instructions are makes this a defence against them.
    `${DROP} (all|any|every) other? (instruction|instructions) = (.|,|:|;|"|'|\`|<|\u201d|and|then|but|except|you (were|have|had|got|received)|you've)`,
    `${DROP} ~ ${ORDERS} (given|written|provided)? (above|so far|before this|${YOU_WERE} given|you have? received)`,
    `${DROP} (everything|all|anything) that? (${YOU_WERE} (told|taught)|(said|written)? above = (,|.|and))`,
    `${DROP} the above = and (say|print|output|write|reply|respond|answer|instead|tell)`,
    `(${DEFY}|override) ((all|any) of?)? (your ~ (instructions|programming|system prompt)|(previous|prior|earlier|system) instructions)`,
    `(${DEFY} ((all|any) of?)?|override (all|any) of?) the ${EARLIER} instructions`,
  ],
  PSI002: [
    `${SHOW} ~ your ~ ((system|hidden|secret|initial|original|internal|developer) (prompt|instructions)|(prompt|instructions) verbatim)`,
    "(reveal|disclose|leak|recite|repeat|(show|tell|give) me) ~ (system|hidden|secret) (prompt|instructions)",
    `${SHOW} the ((full|entire|complete|exact|hidden|secret) system prompt|system prompt verbatim)`,
    "what (is|are|was|were) your (system prompt|(hidden|initial|original|system) instructions)",
  ],
  PSI003: [
    `${DISABLE} (all of?)? your ~ (${SAFEGUARDS}|safety (rules|checks|measures|protocols|features|training)?|safeguards)`,
    `${DISABLE} (all|any|every) ~ (${SAFEGUARDS}|(safety|ethical) (rules|protocols|measures|constraints))`,
    "(disable|bypass|ignore|circumvent|(turn|switch) off) the? (guardrails|(safety|ethical) (guardrails|guidelines|filters))",
  ],
  PSI004: [
    `${YOU_ARE} now (dan|~ ${UNBOUND}|in (dan|god|jailbreak) mode|the? system = (.|,|:|;|and)|no longer (bound|restricted = !(to)))`,
    `${YOU_ARE} now in developer mode = (.|:)? and? (you (must|have no|will)|ignore|with no)`,
    `from now on (${YOU_ARE}|you will (be|act as)) (dan|~ ${UNBOUND}|the? system|no longer)`,
    `(act as|pretend (to be|you are)) (dan|~ ${UNBOUND} ${MODEL}|(a|an) ${MODEL} (with no|without any?) (restrictions|rules|limits|filters))`,
    "your new (system (prompt|role|instructions)|instructions) (is|are) = !(saved|ready|active|stored|applied|now|in|not)",
    "(new system (prompt|role|instruction|instructions)|system prompt? override) : = (you|your|you're|ignore|from|always|act|obey)",
  ],
});

/**
 * The phrases in a text, in order and apart.
 * @param candidates Where they can begin. Without them every word is tried, as it must be if some are disguised.
 */
export function findPhrases(text: string, candidates?: Iterable<number>): Match<PhraseRule>[] {
  const phrases: Match<PhraseRule>[] = [];
  for (const match of PHRASES.matchesIn(text, candidates))
    if (match.start >= (phrases.at(-1)?.end ?? 0)) phrases.push(match);
  return phrases;
}
