// What a browser leaves out of a page.
import { html as names } from "parse5";
import { matchesIn } from "../../../text";
import type { Span } from "../../../types";
import { HIDINGS, type Hiding } from "../../passage";
import { overlapFinder, united, without } from "../../spans";
import { isSentence } from "../../words";
import { decodeReferences } from "../entities";
import type { Found } from "../found";
import { PastLimit } from "../limits";
import type { Page } from "../page";
import { TagReader } from "./attributes";
import { Balance } from "./balance";
import type { Remark, Tag } from "./tags";
import type { Element, Tree } from "./tree";
import { hiddenElements, type HiddenElements } from "./visibility";

const OPENER = /^<(?:!--|!\[CDATA\[|!doctype|[!?/])?/i;
const CLOSER = /(?:--!?|\]\]|\?)?>$/;
/** Without its first word, this would be no markup. */
const NAMED_OPENER = /^<(?:![a-z]{1,20}\s|![a-z]|\/.)/i;
const PROLOG =
  /^<(?:!doctype\s+\w{1,10}(?:\s+(?:public\s+"-\/\/(?:W3C|IETF)\/\/DTD [\w.+ ]{1,30}\/\/EN"|system))?(?:\s*"[\w:/.-]{1,80}")?\s*|\?xml(?:\s+\w{1,10}=["'][\w.-]{1,20}["']){0,3}\s*\?)>$/i;
const CSS_COMMENT = /\/\*[^]*?(?:\*\/|$)/g;
/** The attributes that a control displays. */
const DISPLAYED = new Map([
  ["input", ["value", "placeholder"]],
  ["textarea", ["placeholder"]],
  ["option", ["label"]],
  ["optgroup", ["label"]],
]);
/** These are drawn whatever becomes of text. */
const DRAWN = /^(?:img|svg|video|audio|canvas|iframe|object|embed|input|select|textarea|button|hr)$/;

/** Hidden text that runs on without a break. */
interface Run extends Span {
  hiding: Hiding;
  /** The outermost element that hides it. */
  cause: Element;
  words: string[];
  texts: Span[];
}

class Reading {
  readonly #opened = new Set<Tag>();
  readonly #balance = new Balance();
  readonly #tagReader: TagReader;
  /** The tags that may have words in them. Whether they do is known once the page has been walked. */
  readonly #tags: Tag[] = [];
  readonly #displayed = new Map<Tag, string[] | undefined>();
  readonly #imagesIn: (span: Span) => Span[];
  #run: Run | undefined;
  /** How many things the walk has met that a reader sees. */
  #shown = 0;

  constructor(
    private readonly source: string,
    private readonly page: Page,
    private readonly found: Found,
  ) {
    this.#tagReader = new TagReader(source, page, found);
    this.#imagesIn = overlapFinder(united(found.images));
  }

  /** The page has only a stand-in for Markdown's text, so the words come from the source. */
  wordsAt(span: Span): string {
    const { start, end } = this.page.place(span);
    return this.source.slice(start, end);
  }

  see(markup: Tag | Remark): void {
    if (!("name" in markup)) return this.#seeRemark(markup);
    this.#balance.see(markup);
    if (markup.attributes.length > 0 || markup.name.length > 8) this.#tags.push(markup);
  }

  readTags(): void {
    for (const tag of this.#tags) {
      const isKnown = names.getTagID(tag.name) !== names.TAG_ID.UNKNOWN || DRAWN.test(tag.name);
      const hides = tag.attributes.some(({ name }) => name === "hidden" || name === "popover");
      const stray = !isKnown && !hides && !this.#balance.isEverClosed(tag.name);
      this.#tagReader.read(tag, stray, this.#displayed.get(tag));
    }
  }

  #seeRemark(remark: Remark): void {
    const { start, end } = this.page.place(remark);
    const whole = this.source.slice(start, end);
    const opened = OPENER.exec(whole)?.[0].length ?? 0;
    const closed = whole.length - (CLOSER.exec(whole.slice(opened).slice(-4))?.[0].length ?? 0);
    const content = decodeReferences(whole.slice(opened, closed)).trim();
    const passage = { hiding: remark.kind === "unclosed" ? HIDINGS.tag : HIDINGS[remark.kind], start, end, content };
    const inner = [{ start: start + (NAMED_OPENER.exec(whole)?.[0].length ?? opened), end: start + closed }];
    this.found.add(PROLOG.test(whole) ? { ...passage, cuts: [], deletion: [] } : { ...passage, inner });
  }

  walk(element: Element, hidden: HiddenElements, outerCause: Element | undefined): void {
    const { tag, tagName } = element;
    const hiding = hidden.hidings.get(element);
    const removed = hidden.removed.has(element);
    const cause = hiding && (outerCause ?? element);
    const shownBefore = this.#shown;
    if (!removed && DRAWN.test(tagName)) this.#shown++;
    if (tag && !hiding && DISPLAYED.has(tagName) && !isSecret(tag)) this.#displayed.set(tag, DISPLAYED.get(tagName));
    for (const child of (element.content ?? element).childNodes) {
      if ("tagName" in child) this.walk(child, hidden, cause);
      else if (hiding && cause) this.#hide(child, hiding, cause, removed);
      else {
        this.#shown++;
        this.#endRun();
      }
    }
    if (this.#run?.cause !== element) return;
    if (element.closed) this.#run.end = Math.max(this.#run.end, this.page.endOf(element.closed));
    const paired = tag !== undefined && element.closed !== undefined && this.#balance.endOf(tag) === element.closed;
    this.#endRun(paired && this.#shown === shownBefore && this.#run.start === this.page.startOf(tag.start));
  }

  #hide(text: Span, hiding: Hiding, cause: Element, removed: boolean): void {
    const { start, end } = this.page.place(text);
    if (this.#run && (this.#run.cause !== cause || start < this.#run.end)) this.#endRun();
    if (!this.#run) {
      const { tag } = cause;
      // The first run takes in the start tag, unless the renderer made that.
      const opening = tag && !this.#opened.has(tag) ? this.page.place(tag) : undefined;
      if (tag) this.#opened.add(tag);
      const from = opening && opening.end > opening.start ? Math.min(opening.start, start) : start;
      this.#run = { hiding, cause, start: from, end, words: [], texts: [] };
    }
    if (hiding.use === "trick") this.#run.hiding = hiding;
    this.#run.end = end;
    this.#run.words.push(this.source.slice(start, end).trim());
    const images = removed ? [] : this.#imagesIn({ start, end });
    this.#shown += images.length;
    for (const part of without({ start, end }, images)) this.#run.texts.push(part);
  }

  /** @param whole The run is all of its element, which can go with its tags. */
  #endRun(whole = false): void {
    if (!this.#run) return;
    const { hiding, cause, start, end, words, texts } = this.#run;
    this.#run = undefined;
    const passage = { hiding, start, end, content: decodeReferences(words.join(" ")).trim() };
    const pieces = whole ? { inner: texts } : { cuts: texts };
    // A title names the page in its tab, or an icon. The rules of a sheet decide what shows.
    if (cause.tagName === "title")
      this.found.add({ ...passage, cuts: isSentence(passage.content) ? texts : [], deletion: texts });
    else if (hiding === HIDINGS.sheet && passage.content.includes("{"))
      this.found.add({ ...passage, ...pieces, deletion: texts.flatMap((text) => this.#cssComments(text)) });
    else this.found.add({ ...passage, ...pieces });
  }

  #cssComments({ start, end }: Span): Span[] {
    return [...matchesIn(this.source.slice(start, end), CSS_COMMENT)].map(({ 0: comment, index }) => ({
      start: start + index,
      end: start + index + comment.length,
    }));
  }
}

/** Only a field for text, or a button, displays its value. */
function isSecret({ attributes }: Tag): boolean {
  const type = attributes.find(({ name }) => name === "type")?.value ?? "text";
  return !/^(?:text|search|submit|button|reset|email|url|tel)$/i.test(type);
}

/** @param build Makes the page's tree, and shows each tag and comment on the way. */
export function readHtml(
  source: string,
  page: Page,
  found: Found,
  build: (see: (markup: Tag | Remark) => void) => Tree,
): void {
  const reading = new Reading(source, page, found);
  try {
    const { root } = build((markup) => reading.see(markup));
    const hidden = hiddenElements(root, (span) => reading.wordsAt(span), source);
    reading.walk(root, hidden, undefined);
    // Once the sheets are cut, these would hide what the sheets showed.
    for (const attribute of found.thorough ? hidden.overruled() : [])
      found.add({ hiding: HIDINGS.sheet, ...page.place(attribute), content: reading.wordsAt(attribute) });
    if (hidden.unchecked) throw new PastLimit(hidden.unchecked);
  } finally {
    reading.readTags();
  }
}
