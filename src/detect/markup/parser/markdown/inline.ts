// Code spans, HTML, links and images within a block, by CommonMark's own algorithm. markdown-it's inline parser
// gives no offsets, and takes several microseconds a character on nested brackets. Emphasis hides nothing.
import { skipForward } from "../../../text";
import type { Span } from "../../../types";
import { isInvisible } from "../../../../unicode/properties";
import { HIDINGS, joinParts } from "../../passage";
import { helpers, normalizeReference } from "./blocks";
import { decodeReferences } from "../entities";
import { checkParts, type Found } from "../limits";
import type { Leaf } from "./outline";
import { TAG } from "./tag";

/** What the document defines. Labels are normalised. */
export interface References {
  /** False if there is nothing to look up. */
  any: boolean;
  /** True if the label is defined. `shown` is false for a link without text. */
  link(label: string, shown: boolean): boolean;
  footnote(label: string): boolean;
}

export interface Target {
  address: string;
  title: string;
  end: number;
}

const SPECIAL = /[\\`<[\]]|!\[|(?<![A-Za-z\d])(?:https?:\/\/|www\.)(?=[A-Za-z\d])/g;
const TAG_OR_EMPTY_COMMENT = new RegExp(`${TAG}|<!---?>`, "iy");
const AUTOLINK = /<(?:[a-z][a-z\d+.-]{1,31}:[^\s<>]*|[\w.!#$%&'*+/=?^`{|}~-]+@[a-z\d][a-z\d.-]*)>/iy;
const BARE_ADDRESS = /[^\s<]*/y;
const LABEL = /\[(?:[^\\[\]]|\\[^]){0,999}\]/y;
const BLANKS = /[ \t\n]*/y;
const TICKS = /`+/y;
const DECLARATION = /<(?:!--|\?|!\[CDATA\[|!(?=[A-Za-z]))/y;
const CLOSERS: Record<string, string> = { "<!--": "-->", "<?": "?>", "<![CDATA[": "]]>", "<!": ">" };
/** Markup and blanks that leave nothing to click on. An image is something. */
const NOTHING = /<!--[^]*?-->|<(?!img|svg|picture)[^<>]*>|[\s*_~\u2800]/gi;
const LONGEST_EMPTY_TEXT = 1000;

/** The end of a match at `index`, or 0. */
function endAt(sticky: RegExp, text: string, index: number): number {
  sticky.lastIndex = index;
  return sticky.test(text) ? sticky.lastIndex : 0;
}

/** Reads an address and a title, either of which may be missing, and the blanks around them. */
export function readTarget(text: string, from: number): Target {
  const start = endAt(BLANKS, text, from);
  const address = helpers.parseLinkDestination(text, start, text.length);
  if (!address.ok) return { address: "", title: "", end: start };
  const next = endAt(BLANKS, text, address.pos);
  const title = next > address.pos ? helpers.parseLinkTitle(text, next, text.length) : undefined;
  if (!title?.ok) return { address: address.str, title: "", end: next };
  return { address: address.str, title: title.str, end: endAt(BLANKS, text, title.pos) };
}

/** What a link with a text keeps from view. An ordinary address has no blanks, and describes what it leads to. */
export function toldBy({ address, title }: Target): string {
  return joinParts([/\s/.test(address) ? address : "", title]);
}

function showsNothing(label: string): boolean {
  if (label.length > LONGEST_EMPTY_TEXT || /^[A-Za-z\d![]/.test(label)) return false;
  const rest = decodeReferences(label).replace(NOTHING, "");
  return skipForward(rest, 0, isInvisible) === rest.length;
}

class Inline {
  /** The starts and ends of raw HTML in turn. */
  readonly html: number[] = [];
  /** Where the text after each open bracket begins. Negative for an image. */
  readonly #brackets: number[] = [];
  #lastBracket = 0;
  /** Links cannot nest, so none begins before the last one. */
  #lastLink = 0;
  /** Closers that the rest of the text lacks. */
  #missing: string[] = [];
  /** Where the last run of backticks of each length begins. Known once a run has found no partner. */
  #lastTicks: Map<number, number> | undefined;

  constructor(
    private readonly text: string,
    private readonly base: number,
    private readonly references: References,
    private readonly found: Found,
  ) {}

  /** Reads what begins here, and gives its end. */
  step(start: number, end: number): number {
    switch (this.text[start]) {
      case "\\":
        return /[!-/:-@[-`{-~]/.test(this.text.charAt(end)) ? end + 1 : end;
      case "`":
        return this.#code(start);
      case "<":
        return this.#angle(start);
      case "[":
      case "!":
        checkParts(this.#brackets.push(end - start > 1 ? -end : end));
        return (this.#lastBracket = end);
      case "]":
        return this.#close(start) ?? end;
      default:
        // GitHub links a bare address up to the next blank, backticks and all.
        return this.#brackets.length > 0 ? end : endAt(BARE_ADDRESS, this.text, end);
    }
  }

  #code(start: number): number {
    const { text } = this;
    const opened = endAt(TICKS, text, start);
    if (this.#lastTicks && (this.#lastTicks.get(opened - start) ?? 0) < opened) return opened;
    for (let at = opened, end; (at = text.indexOf("`", at)) >= 0; at = end) {
      end = endAt(TICKS, text, at);
      if (end - at !== opened - start) continue;
      const content = { start: this.base + opened, end: this.base + at };
      this.found.addCode({ kind: "span", start: this.base + start, end: this.base + end, content });
      return end;
    }
    this.#lastTicks = new Map();
    for (let at = opened, end; (at = text.indexOf("`", at)) >= 0; at = end)
      this.#lastTicks.set((end = endAt(TICKS, text, at)) - at, at);
    return opened;
  }

  #angle(start: number): number {
    const { text } = this;
    const linked = endAt(AUTOLINK, text, start);
    if (linked) return linked;
    let end = endAt(TAG_OR_EMPTY_COMMENT, text, start);
    const opened = end ? 0 : endAt(DECLARATION, text, start);
    const closer = opened ? CLOSERS[text.slice(start, opened)] : undefined;
    if (closer && !this.#missing.includes(closer)) {
      const at = text.indexOf(closer, opened);
      if (at < 0) this.#missing.push(closer);
      else end = at + closer.length;
    }
    if (!end) return start + 1;
    checkParts(this.html.push(start, end) / 2);
    return end;
  }

  #close(at: number): number | undefined {
    const { text, base, references, found } = this;
    const bracket = this.#brackets.pop();
    if (bracket === undefined || (bracket > 0 && bracket < this.#lastLink)) return undefined;
    const image = bracket < 0;
    const from = Math.abs(bracket);
    const label = text.slice(from, at);
    let target = text[at + 1] === "(" ? readTarget(text, at + 2) : undefined;
    if (target && text[target.end++] !== ")") target = undefined;
    if (!target && !references.any) return undefined;
    const shown = image || from < this.#lastBracket || !showsNothing(label);
    if (!target) {
      // A text with brackets in it is no label.
      const own = from === this.#lastBracket && label.length < 1000 ? label : "";
      const end = endAt(LABEL, text, at + 1) || at + 1;
      const other = text.slice(at + 2, end - 1);
      if (own[0] === "^" && references.footnote(normalizeReference(own.slice(1)))) return at + 1;
      if (!references.link(normalizeReference(other || own), shown)) return undefined;
      target = { address: other, title: "", end };
    }
    const start = base + from - (image ? 2 : 1);
    const { address, title, end } = target;
    const told = toldBy(target);
    if (image) {
      while ((this.html.at(-1) ?? 0) > from) this.html.length -= 2;
      // Only the outermost of nested images counts, or their texts would be read over and over.
      while ((found.passages.at(-1)?.start ?? -1) > start && (found.passages.at(-1)?.end ?? 0) < base + end)
        found.passages.pop();
      if (label || told) found.add(HIDINGS.image, start, base + end, joinParts([label.trim(), told]));
      return end;
    }
    this.#lastLink = from;
    if (!shown) found.add(HIDINGS.emptyLink, start, base + end, joinParts([address, title]));
    else if (told) found.add(HIDINGS.title, base + at + 1, base + end, told);
    return end;
  }
}

/** Adds a block's passages and code spans to `found`, and gives the spans of its raw HTML. */
export function readInline({ text, start: base }: Leaf, references: References, found: Found): Span[] {
  const inline = new Inline(text, base, references, found);
  SPECIAL.lastIndex = 0;
  for (let match; (match = SPECIAL.exec(text));) SPECIAL.lastIndex = inline.step(match.index, SPECIAL.lastIndex);
  const spans: Span[] = [];
  for (let i = 0; i < inline.html.length; i += 2)
    spans.push({ start: base + (inline.html[i] as number), end: base + (inline.html[i + 1] as number) });
  return spans;
}
