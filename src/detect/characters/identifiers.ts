// The names in a file that are not plain ASCII, and which other names each looks like.
import { lazy } from "../../unicode/lookup";
import * as unicode from "../../unicode/properties";
import { skeleton } from "../../unicode/skeleton";
import type { Scan } from "../rule";
import { syntaxOf, type Region, type Syntax } from "../syntax";
import { codePointAt, skipBack, skipForward, widthOf } from "../text";
import type { Span } from "../types";

export interface Name {
  spelling: string;
  /** Where each use in code begins. */
  uses: number[];
  /** The spellings in this file that a fix could make one, this one among them. */
  alike: string[];
  /** It stands in a string too. */
  quoted: boolean;
  /** A rule has reported a character of it. */
  reported: boolean;
}

export interface Names {
  all: ReadonlyMap<string, Name>;
  /** The name that the character at an offset is part of. */
  at(index: number): (Span & { name: Name }) | undefined;
}

/** No program has so many names beyond ASCII, and memory is bounded by it. */
const MAX_NAMES = 50_000;
export const LONGEST_NAME = 1000;
/** Comparing a name with more than a few others would tell nothing new. */
const MAX_ALIKE = 8;
/** In these languages, an invisible character that Unicode does not allow in names cannot make a new name. */
const STRICT = /^(?:(?:java|type)script|python|go|rust|java|csharp|kotlin|dart|lua|zig|julia|json|unknown|code .*)$/;
const BEYOND_ASCII = /[^\0-\x7f]/g;

export function isStrict({ language }: Region): boolean {
  return STRICT.test(language.name);
}

function inName(cp: number): boolean {
  return cp < 0x80 ? unicode.isAsciiWordPart(cp) : unicode.isWordPart(cp) || plainLetter(cp) !== undefined;
}

/** What a fix would make of a character, if it would touch it. */
function plainLetter(cp: number): string | undefined {
  if (unicode.isInvisible(cp)) return "";
  return unicode.lookalikes().get(cp) ?? unicode.styledLetters().get(cp) ?? unicode.smallCapitals().get(cp);
}

/** What fixes would make of a name. Names that agree in `LONGEST_NAME` characters are taken to be the same. */
export function plainSpelling(spelling: string): string {
  let plain = "";
  for (let i = 0, cp; i < spelling.length && plain.length < LONGEST_NAME; i += widthOf(cp)) {
    cp = codePointAt(spelling, i);
    plain += (cp < 0x80 ? undefined : plainLetter(cp)) ?? String.fromCodePoint(cp);
  }
  return plain;
}

const asciiSkeletons = lazy(() => Array.from({ length: 0x80 }, (_, unit) => skeleton(String.fromCharCode(unit))));

/** A hash of the skeleton of ASCII text, which spares most words the making of one. */
function hashOfLook(text: string, start: number, end: number): number {
  const looks = asciiSkeletons();
  let hash = 0;
  for (let i = start; i < end; i++) {
    const look = looks[text.charCodeAt(i)] ?? "";
    for (let k = 0; k < look.length; k++) hash = (hash * 31 + look.charCodeAt(k)) & 0xffffff;
  }
  return hash;
}

const KEY_END = /["'][ \t]*:/y;

/** Code holds names, and so do the keys of JSON. What the lexer is unsure of may. */
function holdsNames(text: string, { place, language, end }: Region): boolean {
  KEY_END.lastIndex = end;
  return place === "code" || place === "unsure" || (language.name === "json" && KEY_END.test(text));
}

class NameIndex implements Names {
  readonly all = new Map<string, Name>();
  readonly #byLook = new Map<string, string[]>();
  readonly #hashes = new Set<number>();
  readonly #syntax: Syntax;
  #recent: (Span & { name: Name | undefined }) | undefined;

  constructor(private readonly scan: Scan) {
    this.#syntax = scan.ask(syntaxOf);
    this.#collect();
    if (this.all.size > 0) this.#compare();
  }

  at(index: number): (Span & { name: Name }) | undefined {
    if (!this.#recent || index < this.#recent.start || index >= this.#recent.end) {
      const { start, end } = this.#spanAt(index, this.#syntax.at(index));
      this.#recent = { start, end, name: this.all.get(this.scan.text.slice(start, end)) };
    }
    const { start, end, name } = this.#recent;
    return name && index >= start && index < end ? { start, end, name } : undefined;
  }

  #spanAt(index: number, region: Region): Span {
    const { text } = this.scan;
    let start = skipBack(text, index, inName, region.start);
    const end = Math.min(skipForward(text, index, inName), region.end);
    const strict = isStrict(region);
    // A joiner or selector begins no name. It belongs to the emoji before it.
    const beginsNone = (cp: number): boolean =>
      cp === 0x200d || cp === 0xfe0e || cp === 0xfe0f || (strict && isNoPartOfNames(cp));
    start = Math.min(skipForward(text, start, beginsNone), end);
    return { start, end: strict ? skipBack(text, end, isNoPartOfNames, start) : end };
  }

  #collect(): void {
    const { text } = this.scan;
    for (let index = 0; ;) {
      BEYOND_ASCII.lastIndex = index;
      if (!BEYOND_ASCII.test(text)) return;
      index = BEYOND_ASCII.lastIndex - 1;
      const region = this.#syntax.at(index);
      const cp = codePointAt(text, index);
      if (!holdsNames(text, region)) index = region.end;
      else if (!inName(cp)) index += widthOf(cp);
      else {
        const { start, end } = this.#spanAt(index, region);
        index = skipForward(text, Math.max(end, index + widthOf(cp)), inName);
        // Outside programs most such words are ordinary text, and only what passes for ASCII is kept.
        const kept = region.place === "code" && region.language.family === "program";
        if (end > start && (kept || allLookAscii(text, start, end)) && !this.#add(text.slice(start, end), start))
          return;
      }
    }
  }

  /** Returns false when there is no room. */
  #add(spelling: string, start: number): boolean {
    let name = this.all.get(spelling);
    if (!name) {
      if (!/[^ -~]/.test(spelling)) return true;
      if (this.all.size === MAX_NAMES) {
        this.scan.giveUp(`it has more than ${MAX_NAMES} names beyond ASCII, too many to compare`);
        return false;
      }
      const look = skeleton(plainSpelling(spelling));
      const alike = this.#byLook.get(look) ?? [];
      if (alike.length < MAX_ALIKE) alike.push(spelling);
      this.#byLook.set(look, alike);
      this.#hashes.add(hashOfLook(look, 0, look.length));
      this.all.set(spelling, (name = { spelling, uses: [], alike, quoted: false, reported: false }));
    }
    name.uses.push(start);
    return true;
  }

  /** Looks for ASCII names that are alike, and for the names in strings. */
  #compare(): void {
    const { text } = this.scan;
    for (let index = 0; index < text.length;) {
      const region = this.#syntax.at(index);
      const named = holdsNames(text, region);
      if (region.place === "comment" || region.place === "prose") index = region.end;
      while (index < region.end) {
        const start = index;
        while (index < region.end && unicode.isAsciiWordPart(text.charCodeAt(index))) index++;
        if (text.charCodeAt(index) > 0x7f && index < region.end && inName(codePointAt(text, index))) {
          index = Math.min(skipForward(text, index, inName), region.end);
          const name = named ? undefined : this.all.get(text.slice(start, index));
          if (name) name.quoted = true;
        } else if (index === start) index++;
        // Shells and their kin read names inside strings.
        else if ((named || text[start - 1] === "$") && this.#hashes.has(hashOfLook(text, start, index))) {
          const word = text.slice(start, index);
          const alike = this.#byLook.get(skeleton(word));
          if (alike && alike.length < 2 * MAX_ALIKE && !alike.includes(word)) alike.unshift(word);
        }
      }
    }
  }
}

/** Invisible, and not allowed in a name by Unicode. */
export function isNoPartOfNames(cp: number): boolean {
  return cp > 0x7f && unicode.isInvisible(cp) && !unicode.continuesIdentifier(cp);
}

function allLookAscii(text: string, start: number, end: number): boolean {
  for (let cp; start < end; start += widthOf(cp))
    if ((cp = codePointAt(text, start)) > 0x7f && !unicode.isAsciiLike(cp)) return false;
  return true;
}

/** For `scan.ask`. */
export function namesOf(scan: Scan): Names {
  return new NameIndex(scan);
}
