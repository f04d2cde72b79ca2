// Renders Markdown as far as it takes to see what is left out.
import { lineBefore, skipBack, skipForward } from "../../../text";
import type { Span } from "../../../types";
import { HIDINGS, joinParts } from "../../passage";
import { readBlocks } from "./blocks";
import { readDefinitions, type Use } from "./definitions";
import { readInline, type References } from "./inline";
import type { Found } from "../found";
import { checkParts, type Budget } from "../limits";
import type { Footnote, Leaf, Outline, Part } from "./outline";
import { RenderedPage, type Page } from "../page";

/** Keeps track of which definitions and footnotes are used. Of two with one label, the first is. */
class Uses implements References {
  readonly any: boolean;
  /** In the order of their first citations. */
  readonly cited = new Set<Footnote>();
  readonly linked = new Map<Leaf, Use>();
  readonly #definitions: Map<string, Leaf>;
  readonly #footnotes: Map<string, Footnote>;

  constructor({ definitions, footnotes }: Outline) {
    this.any = definitions.length + footnotes.length > 0;
    this.#definitions = new Map(definitions.toReversed());
    this.#footnotes = new Map(footnotes.toReversed().map((footnote) => [footnote.label, footnote]));
  }

  link(label: string, shown: boolean, named: boolean): boolean {
    const definition = this.#definitions.get(label);
    if (!definition) return false;
    const use = this.linked.get(definition) ?? { shown: false, empty: false, named: false };
    this.linked.set(definition, { shown: use.shown || shown, empty: use.empty || !shown, named: use.named || named });
    return true;
  }

  footnote(label: string): boolean {
    const footnote = this.#footnotes.get(label);
    if (footnote) this.cited.add(footnote);
    return footnote !== undefined;
  }
}

/** A block with the line breaks and the marks of containers that set it apart. */
function withMargins(source: string, { start, end }: Span): Span {
  const isSpace = (cp: number): boolean => cp <= 0x20;
  const lineStart = start - lineBefore(source, start, 200).length;
  return { start: skipBack(source, lineStart, isSpace), end: skipForward(source, end, isSpace) };
}

/** Adds what Markdown itself leaves out to `found`. Gives the page, if there is raw HTML that may hide more. */
export function renderMarkdown(source: string, found: Found, budget: Budget): Page | undefined {
  const outline = readBlocks(source, /[[{%]/, found, budget);
  const uses = new Uses(outline);
  const page = new RenderedPage(source.length);
  let copies = 0;

  const render = (part: Part): void => {
    if (typeof part === "string") return page.tag(part === "<li>" ? part : `${part}\n`);
    const { kind, text, start, end, list } = part;
    const tag = part.tag === "p" && list?.loose === false ? "" : part.tag;
    if (tag) page.tag(`<${tag}>`);
    let from = start;
    for (const html of kind === "html" ? [part] : kind === "inline" ? readInline(part, uses, found) : []) {
      page.text(from, html.start);
      page.copy(text.slice(html.start - start, html.end - start), html.start);
      checkParts(++copies);
      found.verbatim.push(html);
      from = html.end;
    }
    if (from > start) found.leaves.push(part);
    page.text(from, end);
    page.tag(tag ? `</${tag}>\n` : "\n");
  };

  outline.parts.forEach(render);
  for (const leaf of outline.linking) readInline(leaf, uses, found);
  // The set grows while it is read, since one footnote may cite another.
  for (const { parts } of uses.cited) ["<ol><li>", ...parts, "</li></ol>"].forEach(render);

  let covered = 0;
  for (const footnote of outline.footnotes) {
    const { start, end } = footnote;
    if (uses.cited.has(footnote) || start < covered) continue;
    const [, label = "", body = ""] = /^\[\^([^\]]*)\]:\s*([^]*)/.exec(source.slice(start, end)) ?? [];
    const content = joinParts([label.length > 15 ? label : "", body]);
    found.add({ hiding: HIDINGS.footnote, start, end: (covered = end), content });
  }
  readDefinitions(source, outline, uses.linked, found);
  for (const used of [...uses.cited, ...uses.linked.keys()]) found.kept.push(withMargins(source, used));
  return copies > 0 ? page : undefined;
}

/** Adds all the code to `found`, that of unused footnotes too. */
export function readCode(source: string, withSpans: boolean, found: Found, budget: Budget): void {
  const outline = readBlocks(source, withSpans ? /`/ : undefined, found, budget);
  if (!withSpans) return;
  const uses = new Uses(outline);
  for (const part of [outline.parts, outline.linking, ...outline.footnotes.map(({ parts }) => parts)].flat())
    if (typeof part !== "string" && part.kind === "inline" && part.text.includes("`")) readInline(part, uses, found);
}
