// Twins: two names in one file with the same UTS #39 skeleton.
import * as unicode from "../../../unicode/properties";
import { skeleton } from "../../../unicode/skeleton";
import type { Scan } from "../../rule";
import { syntaxOf, type Region } from "../../syntax";
import { isKeyword } from "../../syntax/keywords";
import { hasCodePoint } from "../../text";
import { isDerivative, isFormula, isMathematical } from "./formulas";
import { ASCII_LIKE, mayHaveTwins } from "./looks";
import { isNoPartOfNames, LONGEST_NAME, namesOf, type Name } from "../identifiers";
import { respelled } from "../words";

/** Shorter keys and words are the letters of a table, or ordinary words that happen to be alike. */
const SHORTEST_OUTSIDE_PROGRAMS = 4;
/** Bold, script and double-struck letters, which mathematics sets beside the plain ones on purpose. */
const MATHS_STYLE = /^\w{0,2}[\u2100-\u214f\u{1d400}-\u{1d7ff}]{1,2}\w{0,2}$/u;
/** One letter, with any accents. */
const ONE_LETTER = /^.[\u0300-\u036f]*$/u;
/** These languages take two spellings that normalise alike for one name. */
const NORMALISED: Record<string, ((name: string) => string) | undefined> = {
  python: (name) => name.normalize("NFKC"),
  rust: (name) => name.normalize(),
  elixir: (name) => name.normalize().replaceAll("\u00b5", "\u03bc"),
  julia: (name) => respelled(name.normalize(), (cp) => JULIA_FOLDS.get(cp) ?? cp),
};
/** The micro sign, the open e, two middle dots and the Planck constant, to what Julia's parser reads for each. */
const JULIA_FOLDS = new Map([
  [0xb5, 0x3bc],
  [0x25b, 0x3b5],
  [0xb7, 0x22c5],
  [0x387, 0x22c5],
  [0x210f, 0x127],
]);
const KEY_BEYOND_ASCII = /[^\0-\x7f]\w{0,80}["'][ \t]*:/;

/** True if the file may have names that look the same. It is far cheaper than finding them. */
export function mayHoldTwins(scan: Scan): boolean {
  const { text } = scan;
  const { name, family } = scan.ask(syntaxOf).language;
  if (family === "program" || family === "command" || name === "html" || name === "template")
    return mayHaveTwins(text, 1, true);
  if (family === "document" || !scan.saw(ASCII_LIKE) || (name === "json" && !KEY_BEYOND_ASCII.test(text))) return false;
  return mayHaveTwins(text, SHORTEST_OUTSIDE_PROGRAMS, false);
}

/** A symbol of one or two letters is one anywhere. A longer one needs a file of formulas around it. */
function isSymbol(scan: Scan, part: string): boolean {
  if (!/[^ -~]/.test(part) || isDerivative(part)) return true;
  if (!isFormula(part) && !MATHS_STYLE.test(part)) return false;
  return /^.{1,2}[\d\u0300-\u036f\u2070-\u209c]*$/u.test(part) || scan.ask(isMathematical);
}

/** The higher, the likelier it is that this spelling is the impostor. */
function oddness(spelling: string): number {
  if (!/[^ -~]/.test(spelling)) return 0;
  if (hasCodePoint(spelling, unicode.isInvisible)) return 3;
  const scripts = [unicode.isLatin, unicode.isCyrillic, unicode.isGreek].filter((is) => hasCodePoint(spelling, is));
  return scripts.length > 1 ? 2 : 1;
}

function findTwin(scan: Scan, name: Name, region: Region): string | undefined {
  const { spelling, uses } = name;
  const inProgram = region.place === "code" && /^(?:program|command)$/.test(region.language.family);
  if (spelling.length > LONGEST_NAME || (!inProgram && spelling.length < SHORTEST_OUTSIDE_PROGRAMS)) return undefined;
  if (spelling.split("_").every((part) => isSymbol(scan, part))) return undefined;
  // The keys of a table that transliterates.
  const isKey = (end: number): boolean => /^:[ \t]*["'\d[]/.test(scan.text.slice(end, end + 5));
  if (ONE_LETTER.test(spelling) && uses.every((start) => isKey(start + spelling.length))) return undefined;
  const look = skeleton(spelling);
  if (look === "") return undefined;
  const normalised = NORMALISED[region.language.name];
  const odd = oddness(spelling);
  const firstUse = (other: string): number => scan.ask(namesOf).all.get(other)?.uses[0] ?? 0;
  return name.alike.find((other) => {
    if (other === spelling || other.length > LONGEST_NAME || skeleton(other) !== look) return false;
    if (isKeyword(other) && hasCodePoint(spelling, isNoPartOfNames)) return false;
    if (normalised && normalised(other) === normalised(spelling)) return false;
    const otherOdd = oddness(other);
    // Ordinary words differ by a dotless i.
    if (!inProgram) return otherOdd === 0 && /[^\0-\u024f]|\xad/.test(spelling);
    return otherOdd < odd || (otherOdd === odd && firstUse(other) < firstUse(spelling));
  });
}

/** Turkish and Icelandic spell ordinary words with these two. */
const EVERYDAY_LETTERS = /[\u0131\u00fe]/;

/** The ASCII name that a name in a program passes for by rare Latin letters. Its twin may be in another file. */
export function plainLatinOf(scan: Scan, { spelling, uses }: Name): string | undefined {
  if (!/[A-Za-z]{2}/.test(spelling) || spelling.length < SHORTEST_OUTSIDE_PROGRAMS || EVERYDAY_LETTERS.test(spelling))
    return undefined;
  const { place, language, example } = scan.ask(syntaxOf).at(uses[0] ?? 0);
  if (place !== "code" || language.family !== "program" || example) return undefined;
  const plain = respelled(spelling, (cp) => unicode.latinLookalikes().get(cp)?.charCodeAt(0) ?? cp);
  return /[^ -~]/.test(plain) ? undefined : plain;
}

const knownTwins = (): Map<Name, string | undefined> => new Map();

/** The other name that this one passes for. Of two twins, only the odder or later has one. */
export function twinOf(scan: Scan, name: Name): string | undefined {
  if (name.alike.length < 2) return undefined;
  const known = scan.ask(knownTwins);
  if (!known.has(name)) {
    const region = scan.ask(syntaxOf).at(name.uses[0] ?? 0);
    known.set(name, region.example ? undefined : findTwin(scan, name, region));
  }
  return known.get(name);
}

/** True if the character at an offset is in a name that has a twin. The caller then reports it, and no other rule does. */
export function claimsTwin(scan: Scan, index: number): boolean {
  const { place, example } = scan.ask(syntaxOf).at(index);
  if (place === "comment" || place === "prose" || example) return false;
  const name = scan.ask(namesOf).at(index)?.name;
  return name !== undefined && twinOf(scan, name) !== undefined && (name.reported = true);
}
