// Code spans, HTML, links and images within a block, by CommonMark's own algorithm. markdown-it's inline parser
// gives no offsets, and takes several microseconds a character on nested brackets. Emphasis hides nothing.
import { skipForward } from "../../../text";
import type { Span } from "../../../types";
import { isInvisible } from "../../../../unicode/properties";
import { HIDINGS, joinParts } from "../../passage";
import { normalizeReference } from "./blocks";
import { decodeReferences } from "../entities";
import type { Found } from "../found";
import { checkParts } from "../limits";
import type { Leaf } from "./outline";
import { TAG } from "./tag";
import { addAddress, addShownTarget, isWordyLabel, readTarget, unshownPieces } from "./targets";

/** What the document defines. Labels are normalised. */
export interface References {
  /** False if there is nothing to look up. */
  any: boolean;
  /** True if the label is defined. `shown` is false for a link without text; `named` is true if the label is its text. */
  link(label: string, shown: boolean, named: boolean): boolean;
  footnote(label: string): boolean;
}

const SPECIAL = /[\\`<[\]]|!\[|(?<![A-Za-z\d])(?:https?:\/\/|www\.)(?=[A-Za-z\d])/g;
const TAG_OR_EMPTY_COMMENT = new RegExp(`${TAG}|<!---?>`, "iy");
const AUTOLINK = /<(?:[a-z][a-z\d+.-]{1,31}:[^\s<>]*|[\w.!#$%&'*+/=?^`{|}~-]+@[a-z\d][a-z\d.-]*)>/iy;
const BARE_ADDRESS = /[^\s<]*/y;
const LABEL = /\[(?:[^\\[\]]|\\[^]){0,999}\]/y;
const TICKS = /`+/y;
const DECLARATION = /<(?:!--|\?|!\[CDATA\[|!(?=[A-Za-z]))/y;
const CLOSERS: Record<string, string> = { "<!--": "-->", "<?": "?>", "<![CDATA[": "]]>", "<!": ">" };
/** Markup and blanks that leave nothing to click on. An image is something. */
const NOTHING = /<!--[^]{0,1000}?-->|<(?!img|svg|picture)[^<>]*>|[\s*_~\u2800]/gi;
const LONGEST_EMPTY_TEXT = 1000;

/** The end of a match at `index`, or 0. */
function endAt(sticky: RegExp, text: string, index: number): number {
  sticky.lastIndex = index;
  return sticky.test(text) ? sticky.lastIndex : 0;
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
    let target = text[at + 1] === "(" ? readTarget(text, at + 2, base) : undefined;
    if (target && text[target.end++] !== ")") target = undefined;
    if (!target && !references.any) return undefined;
    const shown = image || from < this.#lastBracket || !showsNothing(label);
    const inner = { start: base + from, end: base + at };
    const outer = { start: inner.start - 1, end: inner.end + 1 };
    /** The text is also the name of a definition, and so cannot go. */
    let names = false;
    if (!target) {
      // A text with brackets in it is no label.
      const own = from === this.#lastBracket && label.length < 1000 ? label : "";
      const end = endAt(LABEL, text, at + 1) || at + 1;
      const other = text.slice(at + 2, end - 1);
      if (own[0] === "^" && references.footnote(normalizeReference(own.slice(1)))) return at + 1;
      names = other === "";
      if (!references.link(normalizeReference(other || own), shown, names && !image)) return undefined;
      const addressAt = isWordyLabel(other) ? { start: outer.end, end: base + end } : undefined;
      target = { address: other, addressAt, addressEnd: base + end, title: "", end };
    } else addAddress(text, base, target, found);
    const { address, title, end } = target;
    const span = { start: outer.start - Number(image), end: base + end };
    checkParts(found.verbatim.push({ start: outer.end, end: span.end }) / 5);
    if (image) {
      while ((this.html.at(-1) ?? 0) > from) this.html.length -= 2;
      // Only the outermost of nested images counts, or their texts would be read over and over.
      while ((found.passages.at(-1)?.start ?? -1) > span.start && (found.passages.at(-1)?.end ?? 0) <= inner.end)
        found.passages.pop();
      found.images.push(span);
      const words = { text: label, cut: names ? outer : inner, deletion: names ? undefined : inner };
      addShownTarget(HIDINGS.image, span, target, words, found);
      return end;
    }
    this.#lastLink = from;
    if ((this.html.at(-1) ?? 0) > from) found.links.push({ ...span, textEnd: inner.end });
    if (shown) addShownTarget(HIDINGS.title, { start: outer.end, end: span.end }, target, undefined, found);
    else {
      const { cuts, deletion } = unshownPieces(target, false);
      const isInline = text[at + 1] === "(";
      found.add({
        hiding: HIDINGS.emptyLink,
        ...span,
        content: joinParts([address, title]),
        cuts,
        deletion: isInline ? deletion : [],
      });
    }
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
