// Whether a name can be respelled in this file alone.
import { isNoPartOfNames, isStrict, plainSpelling, type Name } from "../characters/identifiers";
import type { Scan } from "../rule";
import { syntaxOf, type Region } from "../syntax";
import { isKeyword } from "../syntax/keywords";
import { hasCodePoint, matchesIn } from "../text";
import { RISKS } from "./risks";
import { isOwnName, type Use } from "./scopes";

/** A name that is used more often than this is not looked into. */
const MAX_USES = 10_000;
const [REACH_BEFORE, REACH_AFTER] = [120, 80];

/** True if a name in the code is spelled with an escape, so that it may be any other. */
function hasEscapedNames(scan: Scan): boolean {
  for (const { index } of matchesIn(scan.text, /\\[uU][\da-fA-F{]/g)) {
    if (scan.ask(syntaxOf).at(index).place === "code") return true;
  }
  return false;
}

function* usesOf(text: string, { uses, spelling }: Name): Generator<Use> {
  for (const start of uses) {
    const end = start + spelling.length;
    yield { before: text.slice(Math.max(0, start - REACH_BEFORE), start), after: text.slice(end, end + REACH_AFTER) };
  }
}

/** Why the plain spelling of a name may change the program, if it may. */
export function riskOfRenaming(scan: Scan, name: Name, region: Region): string | undefined {
  const { spelling } = name;
  const language = region.language.name;
  const plain = plainSpelling(spelling);
  const stray = hasCodePoint(spelling, isNoPartOfNames);
  /** The compiler rejects this spelling, or reads it as the plain one. */
  const broken = stray && (region.example || isStrict(region));

  if (!broken && name.uses.length > MAX_USES) return RISKS.shared;
  if (isKeyword(plain) || /^(?:\d|$)/.test(plain)) {
    if (broken) return undefined;
    return isKeyword(plain) ? RISKS.keyword : RISKS.noName;
  }
  if (name.alike.length > 1) return RISKS.twin;
  if (broken || region.example) return undefined;
  if (name.quoted) return RISKS.quoted;
  if (scan.ask(hasEscapedNames)) return RISKS.partial;
  return /^(?:java|type)script$/.test(language) && isOwnName([...usesOf(scan.text, name)]) ? undefined : RISKS.shared;
}
