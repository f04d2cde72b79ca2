// What a browser leaves out of a page.
import type { Span } from "../../../types";
import { HIDINGS, joinParts, type Hiding } from "../../passage";
import { Sheets } from "../css/sheets";
import { decodeReferences } from "../entities";
import { PastLimit, type Budget, type Found } from "../limits";
import { hidingOf, lookOf, PAGE, type Look } from "./look";
import type { Page } from "../page";
import type { Remark, Tag } from "./tags";
import { buildTree, type Element } from "./tree";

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
const OPENER = /^<(?:!--|!\[CDATA\[|!doctype|[!?/])?/i;
const CLOSER = /(?:--!?|\]\]|\?)?>$/;
const LONGEST_STYLE = 100_000;

function isForPeople(name: string, value: string): boolean {
  return TECHNICAL.test(name) ? PROSE.test(value) : !ADDRESS.test(name) || /\s/.test(value);
}

/** Hidden text that runs on without a break. */
interface Run extends Span {
  hiding: Hiding;
  /** The outermost element that hides it. */
  cause: Element;
  pieces: string[];
}

class Reading {
  readonly #opened = new Set<Tag>();
  #run: Run | undefined;

  constructor(
    private readonly source: string,
    private readonly page: Page,
    private readonly found: Found,
    private readonly sheets: Sheets,
    private readonly budget: Budget,
  ) {}

  /** Footnotes move to the end of the page, so what runs into them may end before it begins. */
  place({ start, end }: Span): Span {
    const place = { start: this.page.startOf(start), end: this.page.endOf(end) };
    return place.end < place.start ? { start: place.start, end: this.source.length } : place;
  }

  /** The page has only a stand-in for Markdown's text, so the words come from the source. */
  wordsAt(span: Span): string {
    const { start, end } = this.place(span);
    return this.source.slice(start, end);
  }

  see(markup: Tag | Remark): void {
    if ("name" in markup) return this.#seeTag(markup);
    const { start, end } = this.place(markup);
    const whole = this.source.slice(start, end).replace(OPENER, "");
    const content = whole.slice(0, -4) + whole.slice(-4).replace(CLOSER, "");
    const hiding = markup.kind === "unclosed" ? HIDINGS.tag : HIDINGS[markup.kind];
    this.found.add(hiding, start, end, decodeReferences(content).trim());
  }

  #seeTag(tag: Tag): void {
    if (tag.attributes.length === 0 && !WORDY.test(tag.name)) return;
    // A name is the first word of a sentence in angle brackets. Alone, it is structure.
    const nameStart = tag.start + (tag.kind === "end" ? 2 : 1);
    const bare: Span[] = [{ start: nameStart, end: nameStart + tag.name.length }];
    const values = [];
    let hasWords = WORDY.test(tag.name);
    let adjoins = true;
    for (const attribute of tag.attributes) {
      const { name, value, start, end } = attribute;
      if (name === "style" && value && value.length > LONGEST_STYLE)
        throw new PastLimit("a style is longer than 100,000 characters");
      // A value that is left open swallows the blocks after it.
      const isOpen = this.page.endOf(end) - this.page.startOf(start) !== end - start;
      const isBare = isOpen || (!value && !FLAGS.has(name) && name !== "alt") || WORDY.test(name);
      if (isBare && adjoins) (bare.at(-1) as Span).end = end;
      else if (isBare) bare.push({ start, end });
      else if (value && isForPeople(name, value)) values.push(value);
      hasWords ||= isBare;
      adjoins = isBare;
    }
    const { start, end } = this.place(tag);
    if (hasWords) this.found.add(HIDINGS.tag, start, end, joinParts(bare.map((span) => this.wordsAt(span))));
    if (values.length > 0) this.found.add(HIDINGS.attribute, start, end, decodeReferences(joinParts(values)));
  }

  walk(element: Element, outer: Look, outerCause: Element | undefined): void {
    const look = lookOf(element.tagName, element.tag?.attributes ?? [], outer, this.sheets, this.budget);
    const hiding = element.tagName === "style" && look.gone === HIDINGS.inert ? HIDINGS.sheet : hidingOf(look);
    const cause = hiding && (outerCause ?? element);
    for (const child of (element.content ?? element).childNodes) {
      if ("tagName" in child) this.walk(child, look, cause);
      else if (hiding && cause) this.#hide(child, hiding, cause);
      else this.endRun();
    }
    if (this.#run?.cause !== element) return;
    if (element.closed) this.#run.end = Math.max(this.#run.end, this.page.endOf(element.closed));
    this.endRun();
  }

  #hide(text: Span, hiding: Hiding, cause: Element): void {
    const { start, end } = this.place(text);
    if (this.#run && (this.#run.cause !== cause || start < this.#run.end)) this.endRun();
    if (!this.#run) {
      const { tag } = cause;
      // The first run takes in the start tag, unless the renderer made that.
      const opening = tag && !this.#opened.has(tag) ? this.place(tag) : undefined;
      if (tag) this.#opened.add(tag);
      const from = opening && opening.end > opening.start ? Math.min(opening.start, start) : start;
      this.#run = { hiding, cause, start: from, end, pieces: [] };
    }
    if (hiding.use === "trick") this.#run.hiding = hiding;
    this.#run.end = end;
    this.#run.pieces.push(this.source.slice(start, end).trim());
  }

  endRun(): void {
    if (!this.#run) return;
    const { hiding, start, end, pieces } = this.#run;
    this.found.add(hiding, start, end, decodeReferences(pieces.join(" ")).trim());
    this.#run = undefined;
  }
}

/** @param rendered The page was made from Markdown. */
export function readHtml(source: string, page: Page, rendered: boolean, found: Found, budget: Budget): void {
  const sheets = new Sheets(budget);
  const reading = new Reading(source, page, found, sheets, budget);
  const tree = buildTree(page.html, rendered, budget, (markup) => reading.see(markup));
  for (const sheet of tree.sheets) sheets.add(reading.wordsAt(sheet));
  reading.walk(tree.root, PAGE, undefined);
}
