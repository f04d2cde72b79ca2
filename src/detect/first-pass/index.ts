// The one pass over every text. For most it is the only one, since it shows that no check has anything to look at.
import { lazy } from "../../unicode/lookup";
import type { FileInfo } from "../file-class";
import type { RuleFile } from "../rule";
import * as listed from "../rules";
import { forEachLongRun, membersOf } from "../text";
import { findPhrases, PHRASES } from "../wording/phrases";
import { DIRECTIVE_TRIGGER } from "../directives";
import { Kernel } from "./kernel";
import { fires, SHORTEST_ENCODED, SIGNS, type Seen, type Sifted, type Trigger } from "./triggers";

export const RULE_FILES: readonly RuleFile[] = Object.values(listed);
export const SUSPECT: Trigger = { signs: ["suspect"] };

const TRIGGERS = [SUSPECT, DIRECTIVE_TRIGGER, ...RULE_FILES.flatMap(({ triggers }) => triggers ?? [])];
const EVERYTHING: Seen = { signs: -1, marks: -1, characters: -1 };

const kernel = lazy((): Kernel | false => {
  try {
    return new Kernel(PHRASES.openers(), [...new Set(TRIGGERS)]);
  } catch (error) {
    // Without WebAssembly, every check looks at every text.
    if (error instanceof ReferenceError || error instanceof RangeError || (error as Error).name === "CompileError")
      return false;
    throw error;
  }
});

/** The bits of several triggers. Without a list, or with a trigger that no rule file lists, it always fires. */
export function bitsOf(triggers: readonly Trigger[] | undefined): Seen | undefined {
  const known = kernel();
  const all = known ? triggers?.map((trigger) => known.triggers.get(trigger)) : undefined;
  if (!all?.every((bits) => bits !== undefined)) return undefined;
  const union = (field: keyof Seen): number => all.reduce((sum, bits) => sum | bits[field], 0);
  return { signs: union("signs"), marks: union("marks"), characters: union("characters") };
}

export function saw(sifted: Sifted, trigger: Trigger): boolean {
  const known = kernel();
  const bits = known && known.triggers.get(trigger);
  return !bits || fires(bits, sifted);
}

/** All but the candidates, which only phrases begin with. */
const anyTrigger = lazy((): Seen | false => {
  const bits = RULE_FILES.every((file) => !file.text || file.triggers) && bitsOf(TRIGGERS);
  return bits ? { ...bits, signs: bits.signs & ~SIGNS.candidates } : false;
});

const BY_FILE = RULE_FILES.filter((rules) => "always" in rules);

/**
 * True if no rule can find anything in the text, unless its file has a byte-order mark.
 * @param text Is called only if candidates are all that is left to look at, as they are in most programs.
 */
export function isPlain(sifted: Sifted, file: FileInfo, text: () => string): boolean {
  const bits = anyTrigger();
  if (!bits || fires(bits, sifted) || BY_FILE.some((rules) => rules.always?.(file))) return false;
  return sifted.candidates.length === 0 || findPhrases(text(), sifted.candidates).length === 0;
}

/** What the pass would give if it ruled nothing out. It is slow, and the measure of the quick one. */
export function siftSlowly(text: string): Sifted {
  const encoded: number[] = [];
  const digits = membersOf("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/-_");
  forEachLongRun(text, digits, SHORTEST_ENCODED, (start, end) => (encoded.push(start, end), end));
  return {
    ...EVERYTHING,
    candidates: [...PHRASES.candidatesIn(text)],
    encoded,
  };
}

export function sift(text: string): Sifted {
  const known = kernel();
  return known ? known.sift(text) : siftSlowly(text);
}

/** The same for the text's valid UTF-8, without a byte-order mark, which spares decoding a plain one. */
export function siftBytes(bytes: Uint8Array): Sifted | undefined {
  const known = kernel();
  return known ? known.sift(bytes) : undefined;
}
