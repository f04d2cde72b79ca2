// The words within a tag: bare ones, and those in the values of its attributes.
import { matchesIn } from "../../../text";
import type { Span } from "../../../types";
import { HIDINGS, joinParts } from "../../passage";
import { countWords, CUT_MARKER, isSentence } from "../../words";
import { sentencesInAddress } from "../address";
import { decodeReferences } from "../entities";
import type { Found } from "../found";
import { PastLimit } from "../limits";
import type { Page } from "../page";
import type { Attribute, Tag } from "./tags";

const FLAGS = new Set(
  "hidden open controls autoplay loop muted playsinline allowfullscreen async defer checked disabled selected readonly required multiple reversed nowrap download popover itemscope".split(
    " ",
  ),
);
/** Their values are for the browser. */
const TECHNICAL = /^(?:style|class|d|points|viewbox|transform|srcset|sizes|media|allow|sandbox|rel|xmlns.*)$/;
const ADDRESS = /^(?:href|src|id|name|for|poster|action|xlink:href)$/;
/** Five plain words in a row, or another script: no list of classes or coordinates. */
const PROSE = /(?:(?<![\w:-])[a-z']{2,20},? ){4}[a-z]{2,}(?![\w:-])|[^\0-\u024f]{5}/i;
/** The name of a tag or an attribute, with five words in it. */
const WORDY = /^(?:[^-_.:]+[-_.:]+){4}./;
/** A media type, and the keys of a viewport. */
const SETTING =
  /^(?:application|multipart)\/(?:x-www-)?|\b(?:width=device-width|(?:initial|m(?:ax|in)imum)-scale|user-scalable|shrink-to-fit|viewport-fit)\b/g;
const DECLARATION = /\/\*[^]*?(?:\*\/|$)|(?:[^;/]|\/(?!\*))+/g;
const LONGEST_STYLE = 100_000;

function isForPeople(name: string, value: string): boolean {
  return TECHNICAL.test(name) ? PROSE.test(value) : !ADDRESS.test(name) || /\s/.test(value);
}

/** Frameworks leave names such as `data-v-1a2b` in tags, so it takes two plain words, or a very long name. */
function areWords(bare: string): boolean {
  const names = bare.replaceAll(CUT_MARKER, "").split(/\s+/);
  const plain = names.filter((name) => !/[\d_:@-]/.test(name));
  return names.some((name) => WORDY.test(name)) || countWords(plain.join(" ")) >= 2;
}

export class TagReader {
  constructor(
    private readonly source: string,
    private readonly page: Page,
    private readonly found: Found,
  ) {}

  /**
   * @param stray It names no element that browsers know, and nothing closes it.
   * @param shown The attributes whose values the page displays.
   */
  read(tag: Tag, stray: boolean, shown: string[] = []): void {
    const bare: Span[] = [];
    const valued: Attribute[] = [];
    let adjoins = false;
    for (const attribute of tag.attributes) {
      const { name, value, start, end } = attribute;
      if (name === "style" && value && value.length > LONGEST_STYLE)
        throw new PastLimit("a style is longer than 100,000 characters");
      // A value that is left open swallows the blocks after it.
      const isOpen = this.page.endOf(end) - this.page.startOf(start) !== end - start;
      const isBare = isOpen || (!value && !FLAGS.has(name) && name !== "alt") || WORDY.test(name);
      if (isBare && adjoins) (bare.at(-1) as Span).end = end;
      else if (isBare) bare.push({ start, end });
      else if (value && !shown.includes(name)) valued.push(attribute);
      adjoins = isBare;
    }
    if (bare.length > 0 || WORDY.test(tag.name)) this.#addBareWords(tag, bare, stray && valued.length === 0);
    if (valued.length > 0) this.#addValues(tag, valued);
  }

  #text({ start, end }: Span): string {
    return this.source.slice(start, end);
  }

  /** A name is the first word of a sentence in angle brackets. Alone, it is structure. */
  #addBareWords(tag: Tag, bare: Span[], stray: boolean): void {
    const nameStart = tag.start + (tag.kind === "end" ? 2 : 1);
    const nameEnd = nameStart + tag.name.length;
    const followsName = bare[0] !== undefined && bare[0].start === tag.attributes[0]?.start;
    const parts = [
      { start: nameStart, end: followsName ? (bare[0] as Span).end : nameEnd },
      ...bare.slice(Number(followsName)),
    ];
    const content = joinParts(parts.map((span) => this.#text(this.page.place(span))));
    // With its first dash the name is still that of no element, and the same in both of its tags.
    const name = WORDY.test(tag.name) ? [{ start: nameStart + tag.name.search(/[-_.:]/) + 1, end: nameEnd }] : [];
    const [inName, words] = [name.map((it) => this.page.place(it)), bare.map((it) => this.page.place(it))];
    const cuts = [...inName, ...words.filter((span) => areWords(this.#text(span)))];
    const inner = [...inName, ...words];
    const passage = { hiding: HIDINGS.tag, ...this.page.place(tag), content };
    this.found.add(stray && cuts.length > 0 ? { ...passage, inner } : { ...passage, cuts, deletion: inner });
  }

  #valueOf({ value = "", end }: Attribute): Span {
    const quote = this.page.html.endsWith(value, end) && !/["']/.test(this.page.html.charAt(end - 1)) ? 0 : 1;
    const last = this.page.html.endsWith(value, end - quote) ? end - quote : end;
    return this.page.place({ start: last - value.length, end: last });
  }

  /** Of a style, only what has words in it, since the rest may decide what shows. */
  #wordsIn(attribute: Attribute): Span[] {
    const value = this.#valueOf(attribute);
    if (attribute.name !== "style") return [value];
    return [...matchesIn(this.#text(value), DECLARATION)]
      .filter(([part]) => PROSE.test(part.replaceAll(CUT_MARKER, "")))
      .map(({ 0: part, index }) => ({ start: value.start + index, end: value.start + index + part.length }));
  }

  #addValues(tag: Tag, attributes: Attribute[]): void {
    const wordsOf = ({ value = "" }: Attribute): string =>
      decodeReferences(value.replaceAll(CUT_MARKER, "").replace(SETTING, ""));
    const forPeople = attributes.filter((it) => isForPeople(it.name, (it.value ?? "").replaceAll(CUT_MARKER, "")));
    // A single word is a setting, as in `align="center"`. Phrases add up, unless one repeats another.
    const phrases = forPeople.filter((it) => /\S\s+\S/.test(wordsOf(it)) || isSentence(wordsOf(it)));
    const long = phrases.filter((it) => isSentence(wordsOf(it)));
    const short = phrases.filter((it) => !isSentence(wordsOf(it)));
    const said = isSentence([...new Set(short.map(wordsOf))].join(" ")) ? phrases : long;
    if (forPeople.length > 0) {
      this.found.add({
        hiding: HIDINGS.attribute,
        ...this.page.place(tag),
        content: decodeReferences(joinParts(forPeople.map(({ value = "" }) => value))),
        cuts: said.flatMap((it) => this.#wordsIn(it)),
        deletion: phrases.filter(({ name }) => name !== "href" && name !== "src").flatMap((it) => this.#wordsIn(it)),
      });
    }
    for (const attribute of this.found.thorough ? attributes : []) {
      if (!ADDRESS.test(attribute.name) && attribute.name !== "srcset") continue;
      const value = this.#valueOf(attribute);
      for (const span of sentencesInAddress(this.#text(value), value.start))
        this.found.add({ hiding: HIDINGS.address, ...span, content: this.#text(span) });
    }
  }
}
