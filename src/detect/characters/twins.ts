// Twins: two names in one file with the same UTS #39 skeleton.
import * as unicode from "../../unicode/properties";
import { skeleton } from "../../unicode/skeleton";
import type { Scan } from "../rule";
import { syntaxOf, type Region } from "../syntax";
import { isKeyword } from "../syntax/keywords";
import { hasCodePoint } from "../text";
import { isFormula } from "./formulas";
import { isNoPartOfNames, LONGEST_NAME, namesOf, type Name } from "./names";

/** Shorter keys and words are the letters of a table, or ordinary words that happen to be alike. */
const SHORTEST_OUTSIDE_PROGRAMS = 4;
/** Bold, script and double-struck letters, which mathematics sets beside the plain ones on purpose. */
const MATHS_STYLE = /^[\w]{0,2}[\u2100-\u214f\u{1d400}-\u{1d7ff}]{1,2}[\w]{0,2}$/u;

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
  if (spelling.split("_").every((part) => !/[^ -~]/.test(part) || isFormula(part) || MATHS_STYLE.test(part)))
    return undefined;
  // The keys of a table that transliterates.
  if (spelling.length === 1 && uses.every((start) => /^:[ \t]*["'\d[]/.test(scan.text.slice(start + 1, start + 6))))
    return undefined;
  const look = skeleton(spelling);
  if (look === "") return undefined;
  const odd = oddness(spelling);
  const firstUse = (other: string): number => scan.ask(namesOf).all.get(other)?.uses[0] ?? 0;
  return name.alike.find((other) => {
    if (other === spelling || other.length > LONGEST_NAME || skeleton(other) !== look) return false;
    if (isKeyword(other) && hasCodePoint(spelling, isNoPartOfNames)) return false;
    // To Python they are one name.
    if (region.language.name === "python" && other.normalize("NFKC") === spelling.normalize("NFKC")) return false;
    const otherOdd = oddness(other);
    // Ordinary words differ by a dotless i.
    if (!inProgram) return otherOdd === 0 && /[^\0-\u024f]|\xad/.test(spelling);
    return otherOdd < odd || (otherOdd === odd && firstUse(other) < firstUse(spelling));
  });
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
