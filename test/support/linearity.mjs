// Asks recheck whether a regular expression takes linear time.
//
// Its automaton is quick and exact, but knows no lookaround, back-reference or large count. So it is given simpler
// expressions with the same loops. Only if one of those is too slow does recheck judge the real one, by a search for an
// attack where its automaton will not do.
import { parseRegExpLiteral, visitRegExpAST } from "@eslint-community/regexpp";
import { check } from "recheck";

/** Steps bound the search, and no clock, so that it is repeatable. It fails what takes 1,000 steps for each character. */
const SEARCH = {
  checker: "fuzz",
  randomSeed: 1,
  maxAttackStringSize: 10_000,
  attackLimit: 10_000_000,
  incubationLimit: 5000,
  maxInitialGenerationSize: 100,
  maxGenerationSize: 20,
  maxIteration: 2,
  crossoverSize: 10,
  mutationSize: 20,
  seedingTimeout: null,
  incubationTimeout: null,
  attackTimeout: null,
  timeout: 60_000,
};
/** An automaton beyond this size takes longer to build than the search does. */
const ANALYSIS = { ...SEARCH, checker: "auto", maxNFASize: 2000, maxRepeatCount: 100 };
/** A count up to this is written out. */
const SMALL = 8;
/** With its counts lifted, an expression may reach this degree. Beyond it, the counts multiply to a stall. */
const HIGHEST_DEGREE = 3;

const isLookaround = ({ kind }) => kind === "lookahead" || kind === "lookbehind";

function nodesOf(pattern) {
  const nodes = [];
  const add = (node) => nodes.push(node);
  visitRegExpAST(pattern, { onAssertionEnter: add, onBackreferenceEnter: add, onQuantifierEnter: add });
  return nodes;
}

/**
 * @param failing The lookaround or back-reference that fails. The others hold.
 * @param lifted Large counts become endless. Otherwise they become small.
 */
function simplified(node, options) {
  const { failing, lifted, ignoreCase } = options;
  const all = (nodes, between) => nodes.map((it) => simplified(it, options)).join(between);
  const outcome = node === failing ? "[]" : "";
  if (node.type === "Backreference") return `(?:${outcome})`;
  if (node.kind === "lookbehind") return `(?:${outcome})`;
  if (node.kind === "lookahead") return `(?:(?:${all(node.alternatives, "|")})[]|${outcome})`;
  if (node.alternatives) return `(?:${all(node.alternatives, "|")})`;
  if (node.type === "Alternative") {
    // Three letters of a word tell it from most others.
    const isSpare = (it, i) => [0, 1, 2, 3].every((back) => node.elements[i - back]?.type === "Character");
    return all(
      node.elements.filter((it, i) => !isSpare(it, i)),
      "",
    );
  }
  if (node.type === "CharacterClass") return `[${node.negate ? "^" : ""}${all(node.elements, "")}]`;
  if (node.type === "Quantifier") {
    const min = Math.min(node.min, 2);
    const max =
      node.max === Infinity || (lifted && node.max > SMALL) ? "" : Math.min(node.max, lifted ? SMALL : min + 1);
    return `${simplified(node.element, options)}{${min},${max}}${node.greedy ? "" : "?"}`;
  }
  // Folding the case of all Unicode is most of the automaton's work.
  return ignoreCase && /^[A-Z](?:-[A-Z])?$/.test(node.raw) ? node.raw.toLowerCase() : node.raw;
}

const describe = ({ complexity, attack, error }) =>
  error ? `cannot be checked (${error.kind})` : `is ${complexity.summary}, on ${attack.pattern.slice(0, 100)}`;

const isEndless = (node) => nodesOf(node).some(({ max }) => max === Infinity);

/** False if one of the expression's choices may be too slow. */
async function isProven(choice, flags) {
  const nodes = nodesOf(choice);
  const analyse = (options) =>
    check(simplified(choice, { ...options, ignoreCase: flags.includes("i") }), flags.replace("i", ""), ANALYSIS);
  const tests = nodes.filter((node) => isLookaround(node) || node.type === "Backreference");
  if (tests.some((node) => node.kind === "lookbehind" && isEndless(node))) return false;
  for (const failing of isEndless(choice) ? [undefined, ...tests] : [])
    if ((await analyse({ failing })).status !== "safe") return false;

  const large = nodes.filter(({ max }) => max > SMALL);
  const isNested = nodes.some(({ max, element }) => max > 1 && nodesOf(element).some((inner) => inner.max > 1));
  if (large.every(({ max }) => max === Infinity) || (!isNested && large.length < HIGHEST_DEGREE)) return true;
  const { status, complexity } = await analyse({ lifted: true });
  return status === "safe" || complexity?.degree <= HIGHEST_DEGREE;
}

/** Why the expression is too slow, if it is. */
export async function faultOf(source, flags) {
  const { pattern } = parseRegExpLiteral(`/${source}/${flags}`);
  for (const choice of pattern.alternatives) {
    if (await isProven(choice, flags)) continue;
    const result = await check(source, flags, { ...SEARCH, checker: "auto" });
    return result.status === "safe" ? undefined : describe(result);
  }
  return undefined;
}
