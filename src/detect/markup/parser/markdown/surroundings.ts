// Whether a comment or an element can leave Markdown whole. What it stands beside may take a new meaning without it:
// `[a]<!-- -->(b)` becomes a link, and `<!-- --> # a` a heading. In doubt only its inside goes.
import { lineAfter, lineBefore, lineEnd } from "../../../text";
import type { Span } from "../../../types";
import type { Leaf } from "./outline";

/** How a passage can go with its markup. */
export interface Exit {
  /** A mark can stand in its place. */
  cut?: boolean;
  /** What to delete, which takes in the line that it would leave empty. */
  deletion?: Span;
}

/** Further than this nothing is looked at, and nothing assumed. */
const REACH = 400;
/** Characters that begin or end nothing in Markdown. */
const INERT = /[\s\da-z.,;?'"\x80-\uffff]/i;
const CLOSES = /(?:\w[*_~`]{1,3}|[)!:%])$/;
const IN_ADDRESS = /(?::\/\/|www\.)\S{0,400}$/;
const CONTAINER_MARKS = /^(?:[\s>]|[-*+][ \t]|\d{1,9}[.)][ \t])*$/;
const MARKUP = /<!--[^<>]*-->|<\/?[a-z][a-z\d]*(?: [a-z-]+(?:="[^"<>\n]*"|='[^'<>\n]*')?)*>/i;
/** The start of a line that can only be text. */
const PLAIN_START = /^ {0,3}(?:[a-z\x80-\uffff]|$)/i;
const MEANINGFUL = /[*_`[\]\\~<|$@]|:\/\/|www\./;
/** After a mark, these would go on with its paragraph: code, a tag, a definition, an underline, a table's row. */
const NEEDS_OWN_BLOCK = /^(?: {4}|\t|\s*(?:<(?!!--)|\[[^\]]*\]:|[-=]+\s*$|(?!1\D)\d+[.)]))|\|/;

const isBlank = (text: string): boolean => text.trim() === "";

/** True if the text reads the same as raw HTML and as Markdown, whichever of its elements go too. */
function isPlain(html: string): boolean {
  const parts = html.split(MARKUP).flatMap((part) => part.split("\n"));
  return (
    html.length < REACH &&
    parts.every((part) => PLAIN_START.test(part.replace(/^[.,;]/, "a")) && !MEANINGFUL.test(part))
  );
}

function nextLineStart(source: string, index: number): number {
  const end = lineEnd(source, index);
  return Math.min(source.length, end + (source.startsWith("\r\n", end) ? 2 : 1));
}

class Surroundings {
  /** The rest of the lines that the passage begins and ends on. */
  readonly #before: string;
  readonly #after: string;
  readonly #startsLine: boolean;
  /** The lines after it, without the marks of quotes. */
  readonly #below: string[];

  constructor(
    private readonly source: string,
    private readonly span: Span,
    private readonly first: Leaf,
    private readonly last: Leaf,
  ) {
    this.#before = lineBefore(source, span.start, REACH);
    // On a block's later lines, its own text tells the marks of containers from signs that only look like them.
    const inLeaf = lineBefore(first.text, span.start - first.start, REACH);
    this.#startsLine = this.#before.length < REACH && CONTAINER_MARKS.test(this.#before) && isBlank(inLeaf);
    this.#after = lineAfter(source, span.end, REACH);
    const lines =
      this.#startsLine || first !== last ? source.slice(span.end, span.end + REACH).split(/\r\n?|\n/, 9) : [];
    const quoted = this.#before.includes(">");
    this.#below = lines.slice(1).map((line) => (quoted ? line.replace(/^[\s>]*> ?/, "") : line));
  }

  exit(): Exit {
    const { span, first, last } = this;
    const opens = this.#startsLine && span.start === first.start;
    const rest = last.text.slice(span.end - last.start, span.end - last.start + REACH);
    if (opens && isBlank(rest) && rest.length < REACH && /^p?$/.test(last.tag)) return this.#asBlock();
    if (first === last && first.kind === "html" && !opens) return this.#inHtml();
    if (first === last && first.kind === "inline") return this.#inText();
    // What is left of its last block is raw HTML now, and will be read as Markdown.
    const next = this.#below[0] ?? "";
    const ends = isBlank(next) || (PLAIN_START.test(next) && !rest.includes("<"));
    const fits = opens && !first.afterList && last.kind === "html" && isPlain(rest) && ends;
    return fits ? { cut: true, deletion: span } : {};
  }

  /** With its line, if it is alone there and in no list's first line. */
  #lines(): Span | undefined {
    if (!/^[\s>]*$/.test(this.#before) || !isBlank(this.#after) || this.#after.length === REACH) return undefined;
    return { start: this.span.start - this.#before.length, end: nextLineStart(this.source, this.span.end) };
  }

  /** An empty line would end the block of HTML. */
  #inHtml(): Exit {
    const alone = this.#startsLine && isBlank(this.#after);
    return { cut: true, deletion: alone ? this.#lines() : this.span };
  }

  #inText(): Exit {
    const { source, span, first } = this;
    const [before, after] = [this.#before, this.#after];
    const [left, right] = [before.at(-1) ?? " ", after[0] ?? " "];
    const isFree = (side: string, edge: string): boolean => INERT.test(side) || edge.includes(side);
    const fitsLeft =
      isFree(left, first.tag === "td" ? ">(|" : ">(") || (/[\s.,;]/.test(right) && CLOSES.test(before.slice(-4)));
    const inRow = first.tag === "td" && isBlank(after) && isBlank(source.slice(first.start, span.start));
    if (!fitsLeft || !isFree(right, first.tag === "td" ? "<):|" : "<):") || inRow || IN_ADDRESS.test(before)) return {};
    // After a tag alone, the line would begin a block of HTML.
    if (isBlank(after) && /^[^<a-z]*<[^<>]*>\s*$/i.test(before)) return {};
    if (!this.#startsLine) return { cut: true, deletion: span };
    if (!isBlank(after)) return PLAIN_START.test(after) ? { cut: true, deletion: span } : {};
    return first.tag === "p" && PLAIN_START.test(this.#below[0] ?? "") ? { cut: true, deletion: this.#lines() } : {};
  }

  #asBlock(): Exit {
    const { source, span, first } = this;
    const next = this.#below[0] ?? "";
    const following = this.#below.find((line) => !isBlank(line)) ?? "";
    const inItem = /[^\s>]/.test(this.#before);
    // It ends the list above it, or is all that holds its own item open.
    const joinsList = first.afterList === true && /^(?:\s\s|\t|\s*\d+[.)])/.test(following);
    if (joinsList) return {};
    const cut = isBlank(next) || !NEEDS_OWN_BLOCK.test(next);
    if (inItem) return { cut, deletion: /\d/.test(this.#before) || /^\s/.test(following) ? undefined : span };
    const lines = this.#lines();
    const above = source.slice(Math.max(0, (lines?.start ?? 0) - 4), lines?.start);
    if (!lines || this.#before.includes(">")) return { cut, deletion: span };
    // An empty line parts what stands above and below it, unless that is parted already.
    const nextItem = /^( *)(?:[-*+]|\d{1,9}[.)]) /.exec(next)?.[1];
    const isParted =
      isBlank(next) || (first.list !== undefined && (nextItem?.length ?? Infinity) < this.#before.length);
    if (!/^$|\n\r?\n$/.test(above)) return { cut, deletion: isParted ? lines : span };
    return { cut, deletion: { start: lines.start, end: isBlank(next) ? nextLineStart(source, lines.end) : lines.end } };
  }
}

/** @param leaves The blocks with HTML in them that the passage reaches into. */
export function exitOf(source: string, span: Span, leaves: Leaf[]): Exit {
  const [first, last] = [leaves[0], leaves.at(-1)];
  if (!first || !last || span.start < first.start) return {};
  // A comment that is never closed takes all the rest with it.
  if (span.end > last.end) return span.start === first.start ? { cut: true, deletion: span } : {};
  return new Surroundings(source, span, first, last).exit();
}
