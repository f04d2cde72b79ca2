// Renders Markdown as far as it takes to see what is left out.
import { HIDINGS, joinParts } from "../../passage";
import { readBlocks } from "./blocks";
import { readInline, readTarget, toldBy, type References } from "./inline";
import { checkParts, type Budget, type Found } from "../limits";
import type { Footnote, Leaf, Outline, Part } from "./outline";
import { RenderedPage, type Page } from "../page";

/** Keeps track of which definitions and footnotes are used. Of two with one label, the first is. */
class Uses implements References {
  readonly any: boolean;
  /** In the order of their first citations. */
  readonly cited = new Set<Footnote>();
  /** For each definition in use, whether every link to it has a text. */
  readonly linked = new Map<Leaf, boolean>();
  readonly #definitions: Map<string, Leaf>;
  readonly #footnotes: Map<string, Footnote>;

  constructor({ definitions, footnotes }: Outline) {
    this.any = definitions.length + footnotes.length > 0;
    this.#definitions = new Map(definitions.toReversed());
    this.#footnotes = new Map(footnotes.toReversed().map((footnote) => [footnote.label, footnote]));
  }

  link(label: string, shown: boolean): boolean {
    const definition = this.#definitions.get(label);
    if (definition) this.linked.set(definition, shown && this.linked.get(definition) !== false);
    return definition !== undefined;
  }

  footnote(label: string): boolean {
    const footnote = this.#footnotes.get(label);
    if (footnote) this.cited.add(footnote);
    return footnote !== undefined;
  }
}

function addDefinition({ text, start, end }: Leaf, linked: boolean | undefined, found: Found): void {
  const label = /^\[((?:[^\\\]]|\\[^])*)\]:/.exec(text);
  const target = readTarget(text, label?.[0].length ?? 0);
  if (linked) return found.add(HIDINGS.title, start, end, toldBy(target));
  // Labels such as `//` and `comment`, and addresses such as `#`, only make it a comment.
  const words = [label?.[1] ?? "", target.address].filter((part) => !/^(?:comment|[\W_]{0,3})$/i.test(part));
  found.add(HIDINGS.definition, start, end, joinParts([...words, target.title]));
}

/** Adds what Markdown itself leaves out to `found`. Gives the page, if there is raw HTML that may hide more. */
export function renderMarkdown(source: string, found: Found, budget: Budget): Page | undefined {
  const outline = readBlocks(source, /[[{]/, found, budget);
  const uses = new Uses(outline);
  const page = new RenderedPage();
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
      from = html.end;
    }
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
    found.add(HIDINGS.footnote, start, (covered = end), content);
  }
  for (const [, leaf] of outline.definitions) addDefinition(leaf, uses.linked.get(leaf), found);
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
